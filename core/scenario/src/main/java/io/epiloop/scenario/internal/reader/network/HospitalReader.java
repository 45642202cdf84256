package io.epiloop.scenario.internal.reader.network;

import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;

import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.network.Hospital;
import io.epiloop.scenario.internal.reader.Namespace;
import org.jspecify.annotations.Nullable;

/** Reads {@code hospital}. Who is admitted and who dies may differ by group, so {@link GroupReader} reads that. */
final class HospitalReader {
    static final Section KEYS = new Section();
    static final Key SHARE = KEYS.add(
            "share",
            NUMBER,
            inWords("required, unless each group has its own"),
            "The share of cases with symptoms that are admitted.");
    static final Key FATALITY = KEYS.add(
            "fatality", NUMBER, byDefault(0), "The share of admitted cases that die, at the end of their stay.");
    private static final Key DELAY =
            KEYS.add("delay", StayReader.TYPES, REQUIRED, "The time from symptoms to admission.");
    private static final Key STAY = KEYS.add("stay", StayReader.TYPES, REQUIRED, "The time in hospital.");

    private HospitalReader() {}

    static @Nullable Hospital read(Field hospital, Namespace names) {
        return hospital.allow(KEYS).isPresent()
                ? new Hospital(
                        new StayReader(hospital.get(DELAY), names, 0).read(),
                        new StayReader(hospital.get(STAY), names, 0).read())
                : null;
    }
}
