/** The layout of a hub's file, which the scenario reader hands to the writer. It is not offered to users. */
package io.epiloop.scenario.internal.hub;
