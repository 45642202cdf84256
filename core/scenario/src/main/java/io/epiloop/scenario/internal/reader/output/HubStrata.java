package io.epiloop.scenario.internal.reader.output;

import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.strata.Strata;
import io.epiloop.scenario.internal.strata.StrataText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Repeats a hub's quantity such as {@code {of: D.region, values: {location: region}}} for each label of the indices in its values. */
public final class HubStrata {
    private HubStrata() {}

    public static Node.Mapping expand(Node.Mapping document, boolean isSparse) {
        Field root = Field.root(document, new ArrayList<>());
        Strata strata = new Strata(root.get(Strata.STRATA));
        Map<String, Node> targets = new LinkedHashMap<>();
        for (Field target : root.get(OutputReader.OUTPUTS)
                .get(OutputReader.HUB)
                .get(HubKeys.TARGETS)
                .entries()) {
            List<Field> quantities = HubReader.quantities(target);
            if (quantities.stream()
                    .anyMatch(quantity -> !indices(quantity, strata).isEmpty())) {
                targets.put(
                        target.name(),
                        new Node.Sequence(
                                quantities.stream()
                                        .flatMap(quantity -> repeated(quantity, strata, isSparse).stream())
                                        .toList(),
                                target.node().line()));
            }
        }
        return targets.isEmpty()
                ? document
                : document.patched(Node.Mapping.of(
                        OutputReader.OUTPUTS,
                        Node.Mapping.of(
                                OutputReader.HUB, Node.Mapping.of(HubKeys.TARGETS, new Node.Mapping(targets, 0)))));
    }

    /** By column. */
    private static Map<String, String> indices(Field quantity, Strata strata) {
        Map<String, String> indices = new LinkedHashMap<>();
        for (Field value : quantity.get(HubKeys.VALUES).entries()) {
            value.text().filter(strata::isIndex).ifPresent(index -> indices.put(value.name(), index));
        }
        return indices;
    }

    private static List<Node> repeated(Field quantity, Strata strata, boolean isSparse) {
        Map<String, String> indices = indices(quantity, strata);
        if (!(quantity.node() instanceof Node.Mapping mapping)
                || !(quantity.get(HubKeys.OF).node() instanceof Node.Scalar of)) {
            return List.of(quantity.node());
        }
        List<Node> repeated = new ArrayList<>();
        for (Map<String, String> choice :
                strata.choices(indices.values().stream().distinct().toList(), of.line())) {
            String text = new StrataText(strata, isSparse).fill(of.text(), choice);
            Node.Mapping one = mapping.patched(Node.Mapping.of(HubKeys.OF, new Node.Scalar(text, of.line())));
            for (Map.Entry<String, String> index : indices.entrySet()) {
                one = one.patched(Node.Mapping.setting(
                        HubKeys.VALUES, index.getKey(), choice.getOrDefault(index.getValue(), "")));
            }
            repeated.add(one);
        }
        return repeated;
    }
}
