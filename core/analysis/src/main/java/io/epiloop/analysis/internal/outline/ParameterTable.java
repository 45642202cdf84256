package io.epiloop.analysis.internal.outline;

import io.epiloop.analysis.Exhibit;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

/** The table of a scenario's parameters: each as it is written, and what variants, sweeps and searches make of it. */
public final class ParameterTable {
    private ParameterTable() {}

    /** The document is that of {@link Scenario#json}, which the caller has already read. */
    public static Exhibit of(Scenario scenario, Node document) {
        Field root = Field.root(document, new ArrayList<>());
        Map<String, List<String>> changes = new LinkedHashMap<>();
        root.entry("parameters").entries().forEach(each -> changes.put(each.name(), new ArrayList<>()));
        BiConsumer<String, String> note = (name, text) ->
                changes.computeIfAbsent(name, key -> new ArrayList<>()).add(text);
        root.entry("sweep").entries().forEach(each -> note.accept(each.name(), "swept over " + Written.text(each)));
        for (Field variant : root.entry("variants").entries()) {
            String in = " in " + variant.name();
            for (Field each : variant.entry("parameters").entries()) {
                note.accept(each.name(), (each.isPresent() ? Written.text(each) : "removed") + in);
            }
            for (Field each : variant.entry("sweep").entries()) {
                note.accept(each.name(), (each.isPresent() ? "swept over " + Written.text(each) : "not swept") + in);
            }
        }
        for (int v = 0; v < scenario.variants().size(); v++) {
            Variant variant = scenario.variants().get(v);
            for (Question.Range range : searched(scenario.question().searchOf(v))) {
                Double found = variant.swept().get(range.name());
                if (found != null && changes.containsKey(range.name())) {
                    note.accept(range.name(), "searched, and run at " + Numbers.text(found) + " in " + variant.name());
                }
            }
        }
        boolean anyChanges = changes.values().stream().anyMatch(each -> !each.isEmpty());
        int columns = anyChanges ? 3 : 2;
        return new Exhibit(
                "Parameters",
                scenario.hasFit() ? "Each distribution is a prior of the fit." : "",
                List.of("parameter", "value", "changed to").subList(0, columns),
                changes.entrySet().stream()
                        .map(entry -> List.of(
                                        entry.getKey(),
                                        Written.text(root.entry("parameters").entry(entry.getKey())),
                                        Written.shortened(String.join("; ", entry.getValue())))
                                .subList(0, columns))
                        .toList());
    }

    private static List<Question.Range> searched(Optional<Question.Search> asked) {
        Question.Search search = asked.orElse(null);
        if (search instanceof Question.Solve solve) {
            return List.of(solve.parameter());
        }
        return search instanceof Question.Optimise optimise ? optimise.parameters() : List.of();
    }
}
