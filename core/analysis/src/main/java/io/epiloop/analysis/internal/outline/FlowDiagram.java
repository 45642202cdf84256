package io.epiloop.analysis.internal.outline;

import io.epiloop.analysis.internal.chart.AsciiJson;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The boxes and arrows of a model, as the JSON that flow-diagram.js lays out. It is made from the scenario's text and not from the
 * compiled model, so a draft with errors has one too, and 3,000 regions are still one box for each compartment.
 */
public final class FlowDiagram {
    /** @param details lines under the name, such as the strata */
    record Box(String name, List<String> details) {}

    /**
     * @param from empty for arrivals from outside
     * @param to empty for departures
     * @param kind {@code flow}; {@code event} for a move on some days; {@code source} if nobody leaves the first box
     * @param levers those that its rate reads
     */
    record Arrow(String from, String to, String name, String kind, List<String> levers) {}

    /** A line of the key under the diagram. */
    record Remark(String name, String text) {}

    final Map<String, Box> boxes = new LinkedHashMap<>();
    final Set<Arrow> arrows = new LinkedHashSet<>();
    final List<Remark> remarks = new ArrayList<>();

    private FlowDiagram() {}

    /** Of the scenario without its variants, or of the first variant if only those have a model. */
    public static FlowDiagram of(Node document) {
        Field root = Field.root(document, new ArrayList<>());
        List<Field> variants = root.entry("variants").entries();
        Field model = root.entry("model").isPresent() || variants.isEmpty()
                ? root.entry("model")
                : variants.get(0).entry("model");
        FlowDiagram diagram = new FlowDiagram();
        LeverUse levers = new LeverUse(model, root);
        if (Written.text(model.entry("type")).equals("network")) {
            NetworkFlows.draw(diagram, model, levers);
        } else {
            CompartmentFlows.draw(diagram, model, root.entry("strata"), levers);
        }
        diagram.addPolicies("", root);
        variants.forEach(variant -> diagram.addPolicies(" in " + variant.name(), variant));
        List<String> changing = variants.stream()
                .filter(variant -> variant.entry("model").isPresent())
                .map(Field::name)
                .toList();
        if (!changing.isEmpty()) {
            diagram.remarks.add(new Remark("model changed by", Written.shortened(String.join(", ", changing))));
        }
        return diagram;
    }

    private void addPolicies(String where, Field owner) {
        for (Field policy : owner.entry("policies").items()) {
            String levers = Stream.of(
                            Stream.of(Written.text(policy.entry("lever"))),
                            policy.entry("levers").entries().stream().map(Field::name),
                            policy.entry("set").entries().stream().map(Field::name))
                    .flatMap(names -> names)
                    .filter(name -> !name.isEmpty())
                    .collect(Collectors.joining(", "));
            String signal = Written.text(policy.entry("signal"));
            if (!levers.isEmpty()) {
                remarks.add(new Remark(
                        "policy" + where,
                        Written.text(policy.entry("type")) + (signal.isEmpty() ? "" : " watches " + signal + " and")
                                + " sets " + levers));
            }
        }
    }

    void box(String name, String... details) {
        Box box = boxes.computeIfAbsent(name, key -> new Box(name, new ArrayList<>()));
        Stream.of(details)
                .filter(detail -> !detail.isEmpty() && !box.details().contains(detail))
                .forEach(box.details()::add);
    }

    public String json() {
        return AsciiJson.of(json -> {
            json.writeStartObject();
            json.writeArrayFieldStart("boxes");
            for (Box box : boxes.values()) {
                json.writeStartObject();
                json.writeStringField("name", box.name());
                AsciiJson.writeTexts(json, "details", box.details());
                json.writeEndObject();
            }
            json.writeEndArray();
            json.writeArrayFieldStart("arrows");
            for (Arrow arrow : arrows) {
                json.writeStartObject();
                json.writeStringField("from", arrow.from());
                json.writeStringField("to", arrow.to());
                json.writeStringField("name", arrow.name());
                json.writeStringField("kind", arrow.kind());
                AsciiJson.writeTexts(json, "levers", arrow.levers());
                json.writeEndObject();
            }
            json.writeEndArray();
            json.writeArrayFieldStart("remarks");
            for (Remark remark : remarks) {
                AsciiJson.writeTexts(json, List.of(remark.name(), remark.text()));
            }
            json.writeEndArray();
            json.writeEndObject();
        });
    }
}
