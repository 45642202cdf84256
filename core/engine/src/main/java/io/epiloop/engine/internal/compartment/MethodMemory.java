package io.epiloop.engine.internal.compartment;

/** What a method carries for one replicate from one stop to the next, besides the counts and the random streams. */
public interface MethodMemory {
    MethodMemory copy();
}
