/**
 * YAML documents with their line numbers, merge patches, the declarations of keys, and spelling hints.
 *
 * <p>May use: {@code scenario}.
 */
package io.epiloop.scenario.internal.document;
