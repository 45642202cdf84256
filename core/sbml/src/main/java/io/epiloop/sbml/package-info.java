/**
 * Imports an SBML model as a scenario.
 *
 * <p>May use: {@code expression}, {@code scenario}.
 */
package io.epiloop.sbml;
