package io.epiloop.scenario.internal.reader.output;

import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.strata.Strata;
import io.epiloop.table.internal.array.ForeignLabels;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Spells the labels of strata as a hub does. A label cannot hold "-" or "+", so a0_15 must stand for "0-15". */
final class HubLabels {
    private final HubRound round;
    private final List<List<String>> dimensions;
    private final Set<String> respelled = new LinkedHashSet<>();

    HubLabels(Node.Mapping document, HubRound round) {
        Field section = Field.root(document, new ArrayList<>()).get(Strata.STRATA);
        Strata strata = new Strata(section);
        this.round = round;
        this.dimensions = section.entries().stream()
                .map(dimension -> strata.labels(dimension.name()))
                .toList();
    }

    /** The text stays as it is if it is no label, if the hub knows it, or if no allowed value matches it. */
    String spelled(String text, String column, List<String> allowed) {
        if (round.round().tasks().stream()
                .anyMatch(task -> task.values(column).all().contains(text))) {
            return text;
        }
        Optional<String> match = dimensions.stream()
                .filter(labels -> labels.contains(text))
                .findFirst()
                .flatMap(labels -> ForeignLabels.of(text, labels, allowed));
        match.ifPresent(value -> respelled.add(text + " as '" + value + "'"));
        return match.orElse(text);
    }

    Optional<String> note() {
        return respelled.isEmpty()
                ? Optional.empty()
                : Optional.of("hub.csv spells labels as the hub does: " + String.join(", ", respelled));
    }
}
