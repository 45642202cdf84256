package io.epiloop.scenario.internal.reader;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.ValueType.EXPRESSION;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.either;
import static io.epiloop.scenario.internal.document.ValueType.named;
import static io.epiloop.scenario.internal.document.ValueType.perStratum;

import io.epiloop.scenario.Model;
import io.epiloop.scenario.internal.document.Key;
import java.util.List;

/** Reads one type of {@code model} section in two steps, because the other sections use its names in between. */
public interface ModelReader {
    Key LEVERS = new Key(
            "levers",
            perStratum(NUMBER),
            OPTIONAL,
            "The control inputs that policies may set, such as lockdown, each with its starting value.");
    Key TABLES = new Key(
            "tables",
            named(either(TimeTableReader.KEYS, TableFiles.KEYS)),
            OPTIONAL,
            "Quantities that change by the calendar, such as a seasonal factor. Give their values here or in a file.");
    Key HELPERS = new Key(
            "helpers",
            named(EXPRESSION),
            OPTIONAL,
            "Named expressions for use elsewhere, such as the force of infection. They are not recorded.");

    /** Defines the model's names, in slots from {@code firstSlot} on, and returns those that are reported. */
    List<String> declare(int firstSlot);

    /**
     * Reads the rest of the model. It comes after all other sections, because each {@code count()} in them adds a slot.
     */
    Model finish();
}
