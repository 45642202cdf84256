/**
 * policy-controller: answers each request for decisions with the built-in policies. It keeps no state.
 *
 * <p>May use: {@code policy}, {@code protocol}, {@code scenario.internal.reader.policy}, {@code support}.
 */
package io.epiloop.controller;
