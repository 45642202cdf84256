package io.epiloop.scenario.internal.reader.policy;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.ValueType.EXPRESSION;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.TEXT;
import static io.epiloop.scenario.internal.document.ValueType.named;

import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.Section;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Reads a policy of {@code type: external}, which a program of the user's decides. docs/reference/python.md has the protocol. */
final class ExternalReader {
    private static final Section RANGE_KEYS = new Section();
    private static final Key MIN =
            RANGE_KEYS.add("min", NUMBER, REQUIRED, "The lowest value that the controller may set.");
    private static final Key MAX =
            RANGE_KEYS.add("max", NUMBER, REQUIRED, "The highest value that the controller may set.");

    static final Section KEYS = new Section();
    private static final Key CONTROLLER = KEYS.add(
            "controller",
            TEXT,
            REQUIRED,
            "The name under which your program runs. It becomes part of the name of a Kafka topic.");
    private static final Key SIGNALS =
            KEYS.add("signals", named(EXPRESSION), REQUIRED, "What the controller sees, each with its expression.");
    private static final Key LEVERS = KEYS.add(
            "levers", named(RANGE_KEYS), REQUIRED, "The levers that the controller moves, each with its range.");
    private static final Key MEMORY =
            KEYS.add("memory", NUMBER, byDefault(0), "How many numbers the controller remembers for each replicate.");
    private static final Key SETTINGS =
            KEYS.add("settings", named(NUMBER), OPTIONAL, "Named numbers that the controller gets with each request.");

    private static final int MOST_MEMORY = 1000;

    private ExternalReader() {}

    static void read(PolicyForm form) {
        Field controller = form.field(CONTROLLER);
        String name = controller.text().orElse("x");
        if (!PolicySpec.External.isName(name)) {
            controller.problem("names a topic, so it is at most 64 letters, digits and '-'");
        }
        List<Field> signals = form.field(SIGNALS).entries();
        List<Field> levers = form.field(LEVERS).entries();
        if (signals.isEmpty()) {
            form.field(SIGNALS).problem("give at least one signal with its expression, as in {cases: I}");
        }
        if (levers.isEmpty()) {
            form.field(LEVERS).problem("give at least one lever with its range, as in {lockdown: {min: 0, max: 1}}");
        }
        signals.forEach(signal ->
                form.signal(new Variant.Series(signal.name(), form.names().state(signal))));
        double[] min = levers.stream()
                .mapToDouble(
                        lever -> form.names().number(lever.allow(RANGE_KEYS).get(MIN)))
                .toArray();
        double[] max = IntStream.range(0, min.length)
                .mapToDouble(i -> form.names().number(levers.get(i).get(MAX), n -> !(n < min[i]), "at least min"))
                .toArray();
        int memory = (int) form.names().whole(form.field(MEMORY), 0, MOST_MEMORY);
        Map<String, Node> settings = new LinkedHashMap<>();
        form.field(SETTINGS)
                .entries()
                .forEach(entry -> settings.put(
                        entry.name(), new Node.Scalar(Numbers.text(form.names().number(entry)), 0)));
        form.set(SIGNALS.name(), signals.stream().map(Field::name).toList());
        form.set(LEVERS.name(), levers.stream().map(Field::name).toList());
        form.set(
                PolicyForm.INITIAL,
                levers.stream()
                        .mapToDouble(lever -> form.lever(lever, lever.name()))
                        .toArray());
        form.set(MIN.name(), min);
        form.set(MAX.name(), max);
        form.set(MEMORY.name(), memory);
        form.set(SETTINGS.name(), new Node.Mapping(settings, 0));
        form.remembers(memory);
        form.external(new PolicySpec.External(name, min, max, memory));
    }
}
