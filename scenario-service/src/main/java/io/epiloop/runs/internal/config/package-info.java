/**
 * The typed settings of scenario-service.
 *
 * <p>May use: no other package.
 */
package io.epiloop.runs.internal.config;
