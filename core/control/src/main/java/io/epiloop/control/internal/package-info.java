/**
 * Model predictive control: a policy that estimates the state, plans over a horizon, and orders the plan's first values.
 *
 * <p>May use: {@code control.internal.estimate}, {@code control.internal.plan}, {@code expression}, {@code scenario},
 * {@code scenario.internal.control}.
 */
package io.epiloop.control.internal;
