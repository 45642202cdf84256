package io.epiloop.sbml;

import io.epiloop.expression.Op;
import io.epiloop.sbml.Formula.Literal;
import io.epiloop.sbml.Formula.Name;
import io.epiloop.scenario.Numbers;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Prints a finished draft. */
final class ScenarioYaml {
    private static final int LONGEST_PROSE = 200;

    private final ScenarioDraft draft;
    private final StringBuilder text = new StringBuilder();

    private ScenarioYaml(ScenarioDraft draft) {
        this.draft = draft;
    }

    static String of(ScenarioDraft draft, String title, boolean allowNegative, double days, String method) {
        ScenarioYaml yaml = new ScenarioYaml(draft);
        yaml.line("version: 1");
        if (!prose(title).isBlank()) {
            yaml.line("name: " + scalar(prose(title)));
        }
        yaml.section("", "parameters", draft.parameters, FormulaText::of);
        yaml.line("model:");
        if (allowNegative) {
            yaml.line("  allow_negative: true");
        }
        yaml.section("  ", "compartments", draft.compartments, FormulaText::of);
        yaml.section("  ", "variables", draft.variables, FormulaText::of);
        yaml.section("  ", "helpers", draft.helpers, FormulaText::of);
        yaml.section("  ", "transitions", draft.transitions, ScenarioYaml::transition);
        if (!draft.events.isEmpty()) {
            yaml.line("  events:");
            draft.events.forEach(yaml::event);
        }
        yaml.section("", "observables", draft.observables, FormulaText::of);
        yaml.line("simulation: {days: " + Numbers.text(days) + ", method: " + method + "}");
        return yaml.text.toString();
    }

    private <T> void section(String indent, String key, Map<String, T> entries, Function<T, String> writer) {
        if (!entries.isEmpty()) {
            line(indent + key + ":");
        }
        entries.forEach((name, value) -> line(indent + "  " + scalar(name) + ": " + scalar(writer.apply(value))
                + (draft.descriptions.containsKey(name) ? "  # " + prose(draft.descriptions.get(name)) : "")));
    }

    private static String transition(ScenarioDraft.Transition transition) {
        return (side(transition.from()) + " -> " + side(transition.to())).strip() + " @ "
                + FormulaText.of(transition.rate());
    }

    private static String side(Map<String, Integer> counts) {
        return counts.entrySet().stream()
                .map(term -> (term.getValue() == 1 ? "" : term.getValue() + " ") + term.getKey())
                .collect(Collectors.joining(" + "));
    }

    private void event(ScenarioDraft.Event event) {
        Optional<Formula> day = day(event).filter(own -> isAlone(event, own));
        line("    - " + (day.isPresent() ? "at: " : "when: ") + formula(day.orElse(event.trigger())) + "  # "
                + prose(event.label()));
        if (!event.firesAtStart() && !isFalseAtStart(event.trigger())) {
            line("      fires_at_start: false");
        }
        if (event.delay() != null) {
            line("      delay: " + formula(event.delay()));
        }
        if (event.priority() != null) {
            line("      priority: " + formula(event.priority()));
        }
        if (!event.persistent()) {
            line("      persistent: false");
        }
        if (event.evaluatesAtTrigger() && day.isEmpty()) {
            line("      evaluate: at_trigger");
        }
        line(event.assignments().entrySet().stream()
                .map(entry -> scalar(entry.getKey()) + ": " + formula(entry.getValue()))
                .collect(Collectors.joining(", ", "      set: {", "}")));
    }

    /**
     * The day of an event that can be written with {@code at}: its trigger is like t >= 5, and it has no other timing.
     */
    private static Optional<Formula> day(ScenarioDraft.Event event) {
        return event.trigger().is(Op.GREATER_OR_EQUAL)
                        && isFalseAtStart(event.trigger())
                        && event.delay() == null
                        && event.priority() == null
                        && event.persistent()
                ? Optional.of(event.trigger().argument(1))
                : Optional.empty();
    }

    /**
     * Whether time triggers no other event on that day. Only then is {@code at} safe, because it fires before any
     * condition is tested.
     */
    private boolean isAlone(ScenarioDraft.Event event, Formula day) {
        return draft.events.stream()
                .filter(other -> !other.equals(event))
                .allMatch(other -> !draft.inputs(other.trigger()).contains(Name.TIME.name())
                        || day(other).filter(own -> !own.equals(day)).isPresent());
    }

    /** Whether a trigger is false on day 0 whatever values the parameters get, as t >= 5 is. */
    private static boolean isFalseAtStart(Formula trigger) {
        return (trigger.is(Op.GREATER) || trigger.is(Op.GREATER_OR_EQUAL))
                && trigger.argument(0).equals(Name.TIME)
                && trigger.argument(1) instanceof Literal day
                && day.value() > 0
                && Double.isFinite(day.value());
    }

    private void line(String line) {
        text.append(line).append('\n');
    }

    private static String formula(Formula formula) {
        return scalar(FormulaText.of(formula));
    }

    /** The model's own words, on one line. */
    private static String prose(String words) {
        return words.codePoints()
                .limit(LONGEST_PROSE)
                .mapToObj(Character::toString)
                .collect(Collectors.joining())
                .replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", " ");
    }

    private static String scalar(String text) {
        return text.matches("(?!(?i)null$)(-> |-)?[\\w(][\\w .()*/+^@<>=!-]*")
                ? text
                : "'" + text.replace("'", "''") + "'";
    }
}
