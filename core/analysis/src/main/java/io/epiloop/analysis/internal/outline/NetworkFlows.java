package io.epiloop.analysis.internal.outline;

import io.epiloop.scenario.internal.document.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Draws a network model as the states that one person passes through, with an arrow of infection for each layer of contacts. */
final class NetworkFlows {
    private NetworkFlows() {}

    static void draw(FlowDiagram diagram, Field model, LeverUse levers) {
        diagram.box("S", "susceptible");
        diagram.box("E", "latent", stay(model.entry("latent")));
        diagram.box("I", "infectious", stay(model.entry("infectious")));
        diagram.box("R", "recovered");
        addInfection(diagram, model, levers);
        arrow(diagram, "E", "I", "", "flow", List.of());
        arrow(diagram, "I", "R", "", "flow", List.of());
        if (model.entry("immunity").isPresent()) {
            diagram.box("R", stay(model.entry("immunity")));
            arrow(diagram, "R", "S", "waning", "flow", List.of());
        }
        Field hospital = model.entry("hospital");
        if (hospital.isPresent()) {
            diagram.box("in_hospital", stay(hospital.entry("stay")));
            diagram.box("dead");
            arrow(diagram, "I", "in_hospital", "admission", "source", List.of());
            arrow(diagram, "in_hospital", "dead", "some die", "flow", List.of());
        }
        Field vaccination = model.entry("vaccination");
        if (vaccination.isPresent()) {
            diagram.box("vaccinated");
            arrow(diagram, "S", "vaccinated", "vaccination", "source", levers.in(vaccination.entry("doses")));
        }
        String response = Written.text(model.entry("response").entry("type"));
        if (!response.isEmpty() && !response.equals("none")) {
            diagram.box("quarantined");
            List<String> moving = Stream.of("test_capacity", "quarantine_threshold")
                    .filter(levers::has)
                    .toList();
            arrow(diagram, "I", "quarantined", response, "source", moving);
        }
        List<Field> groups = model.entry("groups").entries();
        if (!groups.isEmpty()) {
            diagram.remarks.add(new FlowDiagram.Remark(
                    "groups", Written.shortened(groups.stream().map(Field::name).collect(Collectors.joining(", ")))));
        }
    }

    /** The lever {@code lockdown} acts on all layers, unless one of them reads it. */
    private static void addInfection(FlowDiagram diagram, Field model, LeverUse levers) {
        List<Field> named = model.entry("layers").entries();
        boolean locksAll = levers.has("lockdown")
                && named.stream()
                        .noneMatch(layer -> levers.in(layer.entry("activity")).contains("lockdown"));
        for (Field layer : named.isEmpty() ? List.of(model) : named) {
            String name = named.isEmpty() ? "contacts" : layer.name();
            List<String> moving = new ArrayList<>(levers.in(layer.entry("activity")));
            if (locksAll) {
                moving.add("lockdown");
            }
            arrow(diagram, "S", "E", name, "flow", moving);
            Field who = layer.entry("who");
            diagram.remarks.add(new FlowDiagram.Remark(
                    name, Written.text(layer.entry("graph")) + (who.isPresent() ? " among " + Written.text(who) : "")));
        }
        if (model.entry("imports").isPresent()) {
            arrow(diagram, "S", "E", "imports", "event", List.of());
        }
    }

    private static String stay(Field stay) {
        return stay.entry("mean").isPresent() ? "mean days: " + Written.text(stay.entry("mean")) : "";
    }

    private static void arrow(
            FlowDiagram diagram, String from, String to, String name, String kind, List<String> levers) {
        diagram.arrows.add(new FlowDiagram.Arrow(from, to, name, kind, levers));
    }
}
