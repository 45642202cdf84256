package io.epiloop.scenario.internal.reader.output;

import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Keeps a resolved scenario short when a hub has hundreds of quantities with the same horizons and quantiles. */
final class HubSettings {
    private HubSettings() {}

    /** Moves each setting on which all quantities agree up to the hub. */
    static Node.Mapping hoisted(Node.Mapping hub) {
        List<Field> targets =
                Field.root(hub, new ArrayList<>()).get(HubKeys.TARGETS).entries();
        Map<Key, Node> shared = new LinkedHashMap<>();
        for (Key key : HubKeys.ROW_KEYS.keys()) {
            List<Node> values = targets.stream()
                    .flatMap(target -> HubReader.quantities(target).stream())
                    .map(quantity -> quantity.get(key).node())
                    .distinct()
                    .toList();
            if (values.size() == 1 && !(values.get(0) instanceof Node.Empty)) {
                shared.put(key, values.get(0));
            }
        }
        Map<String, Node> shortened = new LinkedHashMap<>();
        targets.forEach(target -> shortened.put(target.name(), without(target.node(), shared)));
        Map<String, Node> entries = new LinkedHashMap<>(hub.entries());
        entries.put(HubKeys.TARGETS.name(), new Node.Mapping(shortened, hub.line()));
        shared.forEach((key, value) -> entries.put(key.name(), value));
        return new Node.Mapping(entries, hub.line());
    }

    private static Node without(Node node, Map<Key, Node> shared) {
        if (node instanceof Node.Sequence list) {
            return new Node.Sequence(
                    list.items().stream().map(item -> without(item, shared)).toList(), list.line());
        }
        return node instanceof Node.Mapping mapping
                ? shared.keySet().stream().reduce(mapping, Node.Mapping::without, (first, last) -> last)
                : node;
    }
}
