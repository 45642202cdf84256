package io.epiloop.analysis.internal.outline;

import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Draws a compartment model. All strata of a compartment share its box, and a move between them is a line in that box. */
final class CompartmentFlows {
    private static final Pattern TERM = Pattern.compile("(\\d{1,6})?\\s*\\*?\\s*(\\D.*)", Pattern.DOTALL);

    private final FlowDiagram diagram;

    private CompartmentFlows(FlowDiagram diagram) {
        this.diagram = diagram;
    }

    static void draw(FlowDiagram diagram, Field model, Field strata, LeverUse levers) {
        CompartmentFlows flows = new CompartmentFlows(diagram);
        for (Field compartment : model.entry("compartments").entries()) {
            String name = Written.quantity(compartment.name());
            String by = compartment.name().replaceFirst("^[^.]*\\.?", "").replace(".", ", ");
            diagram.box(
                    name,
                    by.isEmpty()
                                    || !strata.entry(Written.quantity(by.replace(", ", ".")))
                                            .isPresent()
                            ? by
                            : "by " + by);
        }
        for (Field stages : model.entry("stages").entries()) {
            Field count = stages.entry("count").isPresent() ? stages.entry("count") : stages;
            if (diagram.boxes.containsKey(Written.quantity(stages.name()))) {
                diagram.box(Written.quantity(stages.name()), Written.text(count) + " stages");
            }
        }
        model.entry("transitions").entries().forEach(each -> flows.addTransition(each, levers.in(each)));
        for (Field event : model.entry("events").items()) {
            String when = event.entry("at").isPresent() ? "at " + Written.text(event.entry("at")) : "event";
            for (Field move : event.entry("move").items()) {
                flows.add(
                        Written.quantity(Written.text(move.entry("from"))),
                        Written.quantity(Written.text(move.entry("to"))),
                        event.entry("every").isPresent() ? "every " + Written.text(event.entry("every")) : when,
                        "event",
                        levers.in(move.entry(move.entry("share").isPresent() ? "share" : "count")));
            }
        }
        for (Field dimension : strata.entries()) {
            diagram.remarks.add(new FlowDiagram.Remark(
                    dimension.name(),
                    dimension.node() instanceof Node.Sequence labels
                            ? String.format(
                                    Locale.ROOT, "%,d strata", labels.items().size())
                            : "the strata in " + Written.text(dimension.entry("path"))));
        }
    }

    /** Arrows show the balance, so {@code S + I -> 2 I} is one arrow from S to I. */
    private void addTransition(Field transition, List<String> levers) {
        String text = transition.node() instanceof Node.Scalar scalar ? scalar.text() : "";
        String[] sides = text.replaceFirst("(?s)@.*", "").split("->", -1);
        if (sides.length != 2) {
            return;
        }
        String name = Written.quantity(transition.name());
        diagram.remarks.add(new FlowDiagram.Remark(transition.name(), Written.text(transition)));
        Map<String, Integer> balance = new LinkedHashMap<>();
        addTerms(balance, sides[0], -1);
        List<String> sources = List.copyOf(balance.keySet());
        addTerms(balance, sides[1], 1);
        List<String> losing = where(balance, change -> change < 0);
        List<String> gaining = where(balance, change -> change > 0);
        if (losing.isEmpty() && gaining.isEmpty()) {
            sources.forEach(source -> add(source, source, name, "flow", levers));
            return;
        }
        List<String> causes =
                sources.stream().filter(source -> !gaining.contains(source)).toList();
        boolean isCaused = losing.isEmpty() && !causes.isEmpty();
        for (String from : isCaused ? causes : losing.isEmpty() ? List.of("") : losing) {
            for (String to : gaining.isEmpty() ? List.of("") : gaining) {
                add(from, to, name, isCaused ? "source" : "flow", levers);
            }
        }
    }

    private static void addTerms(Map<String, Integer> balance, String side, int sign) {
        for (String part : side.split("\\+", -1)) {
            Matcher term = TERM.matcher(part.strip());
            if (term.matches()) {
                int count = term.group(1) == null ? 1 : Integer.parseInt(term.group(1));
                balance.merge(Written.quantity(term.group(2)), sign * count, Integer::sum);
            }
        }
    }

    private static List<String> where(Map<String, Integer> balance, IntPredicate test) {
        return balance.entrySet().stream()
                .filter(entry -> test.test(entry.getValue()))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** An arrow to a compartment that does not exist is left out; the scenario's check reports it. */
    private void add(String from, String to, String name, String kind, List<String> levers) {
        if (!Stream.of(from, to).allMatch(end -> end.isEmpty() || diagram.boxes.containsKey(end))) {
            return;
        }
        if (!from.equals(to)) {
            diagram.arrows.add(new FlowDiagram.Arrow(from, to, name, kind, levers));
        } else if (!from.isEmpty()) {
            diagram.box(from, "between strata: " + name);
        }
    }
}
