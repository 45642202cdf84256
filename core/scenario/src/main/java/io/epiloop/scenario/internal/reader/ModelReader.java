package io.epiloop.scenario.internal.reader;

import io.epiloop.scenario.Model;
import java.util.List;

/** Reads one type of {@code model} section in two steps, because the other sections use its names in between. */
public interface ModelReader {
    /** Defines the model's names, in slots from {@code firstSlot} on, and returns those that are reported. */
    List<String> declare(int firstSlot);

    /** Reads the rest. No expression is read after this. */
    Model finish();
}
