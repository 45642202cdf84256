package io.epiloop.sbml;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Scenario;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns an SBML Level 2 or 3 core model into a scenario. docs/data.md says what becomes of each part. */
public final class SbmlImport {
    private final Symbols symbols;
    private final Consumer<String> notes;
    private final Map<String, String> parameters = new LinkedHashMap<>();
    private final Map<String, String> compartments = new LinkedHashMap<>();
    private final Map<String, String> helpers = new LinkedHashMap<>();
    private final Map<String, String> transitions = new LinkedHashMap<>();
    private final Map<String, String> observables = new LinkedHashMap<>();
    private final List<String> events = new ArrayList<>();

    /** For each parameter that events set, the compartment that holds the number of the latest one to do so. */
    private final Map<String, String> switches = new HashMap<>();

    private SbmlImport(Tag model, Consumer<String> notes) {
        this.symbols = new Symbols(model);
        this.notes = notes;
    }

    /** The scenario as YAML, checked. Throws an {@link SbmlException} for a file that has no such form. */
    public static String scenario(byte[] file, double days, Consumer<String> notes) {
        Tag model = Features.check(Tag.parse(file));
        SbmlImport made = new SbmlImport(model, notes);
        Stream.of("Compartments", "Parameters")
                .flatMap(list -> model.list(list).stream())
                .filter(made.symbols::hasValue)
                .forEach(made::addQuantity);
        model.list("Species").forEach(made::addSpecies);
        model.list("Reactions").forEach(made::addReaction);
        model.list("Events").forEach(made::addEvent);
        if (made.events.size() > 1) {
            notes.accept("events of one moment fire in the order written, and each sees what the earlier ones did");
        }
        String title = (model.get("name").isEmpty() ? model.get("id") : model.get("name"))
                .replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", " ");
        return made.checked(title.substring(0, Math.min(200, title.length())), days);
    }

    private void addQuantity(Tag tag) {
        String id = tag.get("id");
        Optional<String> rule = symbols.rule(id);
        if (rule.isPresent()) {
            observables.put(symbols.name(id), rule.get());
        } else if (symbols.isSetByEvents(id)) {
            switches.put(id, symbols.fresh(id + "_set_by"));
            compartments.put(Objects.requireNonNull(switches.get(id)), "0");
            helpers.put(symbols.name(id), symbols.keptAtStart(id));
        } else {
            parameters.put(symbols.name(id), symbols.keptAtStart(id));
        }
    }

    private void addSpecies(Tag species) {
        String id = species.get("id");
        Optional<String> rule = symbols.rule(id);
        if (rule.isPresent()) {
            observables.put(symbols.name(id), symbols.kept(id, rule.get()));
        } else {
            (reacts(id) || symbols.isSetByEvents(id) ? compartments : observables)
                    .put(symbols.name(id), symbols.keptAtStart(id));
        }
    }

    private boolean reacts(String id) {
        return !symbols.get(id).flag("boundaryCondition", false)
                && !symbols.get(id).flag("constant", false)
                && symbols.rule(id).isEmpty();
    }

    private void addReaction(Tag reaction) {
        Tag law = reaction.child("kineticLaw").orElseThrow();
        String name = symbols.name(reaction.get("id"));
        Map<String, String> locals = new HashMap<>();
        for (Tag local : Stream.of("Parameters", "LocalParameters")
                .flatMap(list -> law.list(list).stream())
                .toList()) {
            String own = symbols.fresh(name + "_" + local.get("id"));
            locals.put(local.get("id"), own);
            parameters.put(own, MathMl.number(local.get("value"), local));
        }
        String from = side(reaction, "Reactants");
        String to = side(reaction, "Products");
        if (from.isEmpty() && to.isEmpty()) {
            return;
        }
        Optional<List<String>> halves =
                reaction.flag("reversible", true) ? halves(law.math(), locals) : Optional.empty();
        transitions.put(
                name,
                (from + " -> " + to).strip() + " @ "
                        + bare(halves.map(both -> both.get(0)).orElseGet(() -> symbols.running(law.math(), locals))));
        halves.ifPresent(both -> {
            transitions.put(symbols.fresh(name + "_reverse"), (to + " -> " + from).strip() + " @ " + bare(both.get(1)));
            notes.accept(reaction + " is reversible, and the two terms of its law become two transitions");
        });
    }

    /** The two terms of a law that is a difference, perhaps times or over something else. */
    private Optional<List<String>> halves(Tag law, Map<String, String> locals) {
        List<Tag> parts = law.children();
        String op =
                law.name().equals("apply") && parts.size() > 2 ? parts.get(0).name() : "";
        if (op.equals("minus")) {
            return Optional.of(List.of(symbols.running(parts.get(1), locals), symbols.running(parts.get(2), locals)));
        }
        for (int i = 1; i < (op.equals("times") ? parts.size() : op.equals("divide") ? 2 : 0); i++) {
            Tag difference = parts.get(i);
            String rest = parts.stream()
                    .skip(1)
                    .filter(part -> !part.equals(difference))
                    .map(part -> (op.equals("times") ? " * " : " / ") + symbols.running(part, locals))
                    .collect(Collectors.joining());
            Optional<List<String>> inner = halves(difference, locals);
            if (inner.isPresent()) {
                return inner.map(both ->
                        both.stream().map(half -> "(" + half + rest + ")").toList());
            }
        }
        return Optional.empty();
    }

    private String side(Tag reaction, String list) {
        return reaction.list(list).stream()
                .filter(term -> reacts(term.get("species")))
                .map(term -> {
                    String count =
                            term.get("stoichiometry").isEmpty() ? "1" : MathMl.number(term.get("stoichiometry"), term);
                    if (!count.matches("\\d{1,9}")) {
                        throw SbmlException.unsupported(
                                "the stoichiometry " + count + " in " + reaction + ", which is not a whole number");
                    }
                    return count.equals("0")
                            ? ""
                            : (count.equals("1") ? "" : count + " ") + symbols.name(term.get("species"));
                })
                .filter(term -> !term.isEmpty())
                .collect(Collectors.joining(" + "));
    }

    private void addEvent(Tag event) {
        Tag trigger = event.child("trigger").orElseThrow(() -> new SbmlException(event + " has no trigger"));
        String condition = bare(symbols.running(trigger.math(), Map.of()));
        Matcher timed = Pattern.compile("t >= (0\\.\\d+|[1-9][\\d.]*)").matcher(condition);
        // A trigger that counts as true before the start does not fire there.
        boolean skipsStart = !timed.matches() && trigger.flag("initialValue", true);
        StringJoiner sets = new StringJoiner(", ", "{", "}");
        for (Tag assignment : event.list("EventAssignments")) {
            String id = assignment.get("variable");
            String target = switches.getOrDefault(id, symbols.name(id));
            String value = symbols.kept(id, symbols.running(assignment.math(), Map.of()));
            if (switches.containsKey(id)) {
                if (!symbols.isFixed(assignment.math())) {
                    throw SbmlException.unsupported(event + ", which sets '" + id
                            + "' from something that changes; only a species can be set so");
                }
                helpers.put(
                        symbols.name(id),
                        "if(" + target + " == " + (events.size() + 1) + ", " + value + ", "
                                + helpers.get(symbols.name(id)) + ")");
                value = Integer.toString(events.size() + 1);
            }
            sets.add(target + ": " + scalar(skipsStart ? "if(t > 0, " + value + ", " + target + ")" : value));
        }
        if (!event.list("EventAssignments").isEmpty()) {
            events.add("    - {" + (timed.matches() ? "at: " + timed.group(1) : "when: " + scalar(condition))
                    + ", set: " + sets + "}\n");
        }
    }

    /** Under method exact, unless the amounts are not whole. */
    private String checked(String title, double days) {
        String text = "version: 1\n" + (title.isBlank() ? "" : "name: " + scalar(title) + "\n")
                + section("", "parameters", parameters) + "model:\n"
                + section("  ", "compartments", compartments) + section("  ", "helpers", helpers)
                + section("  ", "transitions", transitions)
                + (events.isEmpty() ? "" : "  events:\n" + String.join("", events))
                + section("", "observables", observables)
                + "simulation: {days: " + Numbers.text(days) + ", method: ";
        try {
            Scenario.read(text + "ode}\n");
        } catch (InvalidScenarioException e) {
            throw new SbmlException("the model does not make a sound scenario: "
                    + e.problems().stream()
                            .map(problem -> problem.key() + ": " + problem.cause())
                            .collect(Collectors.joining("; ")));
        }
        try {
            Scenario.read(text + "exact}\n");
            return text + "exact}\n";
        } catch (InvalidScenarioException e) {
            notes.accept("not all amounts are whole numbers, so the method is ode");
            return text + "ode}\n";
        }
    }

    private static String section(String indent, String key, Map<String, String> entries) {
        return entries.isEmpty()
                ? ""
                : entries.entrySet().stream()
                        .map(entry -> indent + "  " + entry.getKey() + ": " + scalar(bare(entry.getValue())) + "\n")
                        .collect(Collectors.joining("", indent + key + ":\n", ""));
    }

    /** Without brackets round the whole. */
    private static String bare(String expression) {
        int depth = 0;
        for (int i = 0; i < expression.length() - 1; i++) {
            depth += expression.charAt(i) == '(' ? 1 : expression.charAt(i) == ')' ? -1 : 0;
            if (depth == 0) {
                return expression;
            }
        }
        return depth == 0 ? expression : bare(expression.substring(1, expression.length() - 1));
    }

    private static String scalar(String text) {
        return text.matches("(?!(?i)null$)(-> )?\\w[\\w .()*/+^@<>=-]*") ? text : "'" + text.replace("'", "''") + "'";
    }
}
