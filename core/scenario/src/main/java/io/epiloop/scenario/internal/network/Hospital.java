package io.epiloop.scenario.internal.network;

import io.epiloop.scenario.NetworkModel.Stay;

/** Severe cases are admitted after a delay from their symptoms. At the end of their stay they leave, or die. */
public record Hospital(Stay delay, Stay stay) {}
