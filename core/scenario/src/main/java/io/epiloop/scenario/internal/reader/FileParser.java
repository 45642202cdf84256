package io.epiloop.scenario.internal.reader;

import java.io.IOException;

/** Turns the bytes of a data file into what a scenario takes from it. */
public interface FileParser<T> {
    T parse(byte[] bytes) throws IOException;
}
