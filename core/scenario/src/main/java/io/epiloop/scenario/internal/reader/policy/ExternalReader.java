package io.epiloop.scenario.internal.reader.policy;

import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Reads a policy of {@code type: external}, which a program of the user's decides. docs/python.md has the protocol. */
final class ExternalReader {
    private static final int MOST_MEMORY = 1000;

    private ExternalReader() {}

    static void read(PolicyForm form) {
        Field controller = form.field("controller");
        String name = controller.text().orElse("x");
        if (!PolicySpec.External.isName(name)) {
            controller.problem("names a topic, so it is at most 64 letters, digits and '-'");
        }
        List<Field> signals = form.field("signals").entries();
        List<Field> levers = form.field("levers").entries();
        if (signals.isEmpty()) {
            form.field("signals").problem("give at least one signal with its expression, as in {cases: I}");
        }
        if (levers.isEmpty()) {
            form.field("levers").problem("give at least one lever with its range, as in {lockdown: {min: 0, max: 1}}");
        }
        signals.forEach(signal ->
                form.signal(new Variant.Series(signal.name(), form.names().state(signal))));
        double[] min = levers.stream()
                .mapToDouble(
                        lever -> form.names().number(lever.allow("min", "max").get("min")))
                .toArray();
        double[] max = IntStream.range(0, min.length)
                .mapToDouble(i -> form.names().number(levers.get(i).get("max"), n -> !(n < min[i]), "at least min"))
                .toArray();
        int memory =
                form.field("memory").isPresent() ? (int) form.names().whole(form.field("memory"), 0, MOST_MEMORY) : 0;
        Map<String, Node> settings = new LinkedHashMap<>();
        form.field("settings")
                .entries()
                .forEach(entry -> settings.put(
                        entry.name(), new Node.Scalar(Numbers.text(form.names().number(entry)), 0)));
        form.set("signals", signals.stream().map(Field::name).toList());
        form.set("levers", levers.stream().map(Field::name).toList());
        form.set(
                "initial",
                levers.stream()
                        .mapToDouble(lever -> form.lever(lever, lever.name()))
                        .toArray());
        form.set("min", min);
        form.set("max", max);
        form.set("memory", memory);
        form.set("settings", new Node.Mapping(settings, 0));
        form.remembers(memory);
        form.external(new PolicySpec.External(name, min, max, memory));
    }
}
