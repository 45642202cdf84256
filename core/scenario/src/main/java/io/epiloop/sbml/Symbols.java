package io.epiloop.sbml;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a model's identifiers stand for, as it runs and at its start. Species are kept as amounts. */
final class Symbols {
    private static final int DEEPEST = 100;

    private final Map<String, Tag> declared = new LinkedHashMap<>();
    private final Map<String, Tag> rules;
    private final Map<String, Tag> initials;
    private final Set<String> setByEvents;
    private final Set<String> taken = new HashSet<>(Set.of("t", "pi", "and", "or", "not"));
    private final Map<String, String> names = new HashMap<>();
    private final Map<String, String> starts = new HashMap<>();
    private final Set<String> inProgress = new HashSet<>();
    private final MathMl math;

    Symbols(Tag model) {
        Stream.of("Compartments", "Species", "Parameters", "Reactions")
                .flatMap(list -> model.list(list).stream())
                .forEach(tag -> {
                    if (!tag.get("id").matches("[A-Za-z_]\\w*") || declared.put(tag.get("id"), tag) != null) {
                        throw new SbmlException(tag + " needs an id of its own, of letters, digits and '_'");
                    }
                });
        declared.keySet().stream()
                .sorted(Comparator.comparing(taken::contains))
                .toList()
                .forEach(id -> names.put(id, fresh(id)));
        rules = byKey(model.list("Rules"), "variable");
        initials = byKey(model.list("InitialAssignments"), "symbol");
        setByEvents = byKey(
                        model.list("Events").stream()
                                .flatMap(event -> event.list("EventAssignments").stream())
                                .toList(),
                        "variable")
                .keySet();
        math = new MathMl(byKey(model.list("FunctionDefinitions"), "id"));
        Stream.of(rules.keySet(), initials.keySet(), setByEvents)
                .flatMap(Set::stream)
                .sorted()
                .forEach(this::get);
    }

    private static Map<String, Tag> byKey(List<Tag> tags, String key) {
        return tags.stream().collect(Collectors.toMap(tag -> tag.get(key), tag -> tag, (first, later) -> first));
    }

    /** A name that nothing has yet. */
    String fresh(String wanted) {
        String name = wanted.replaceAll("\\W", "_");
        while (!taken.add(name)) {
            name += "_";
        }
        return name;
    }

    Tag get(String id) {
        return Optional.ofNullable(declared.get(id))
                .orElseThrow(
                        () -> new SbmlException(
                                "'" + id
                                        + "' is no species, compartment, parameter or reaction; epiloop cannot import a stoichiometry that is read or set by its id"));
    }

    String name(String id) {
        return Objects.requireNonNull(names.get(get(id).get("id")));
    }

    Optional<String> rule(String id) {
        return Optional.ofNullable(rules.get(id)).map(rule -> running(rule.math(), Map.of()));
    }

    boolean isSetByEvents(String id) {
        return setByEvents.contains(id);
    }

    /** A compartment may have no size, as long as nothing needs it. */
    boolean hasValue(Tag tag) {
        return !(tag.get("size") + tag.get("value")).isEmpty()
                || initials.containsKey(tag.get("id"))
                || rules.containsKey(tag.get("id"));
    }

    /** The locals give the names of a reaction's own parameters. */
    String running(Tag formula, Map<String, String> locals) {
        return math.write(formula, id -> locals.containsKey(id) ? locals.get(id) : current(id));
    }

    /** Turns the value that a formula gives a symbol into what is kept of it. */
    String kept(String id, String value) {
        return isConcentration(get(id)) ? value + " * " + current(get(id).get("compartment")) : value;
    }

    /** What is kept of a symbol at the start, as an expression over parameters. */
    String keptAtStart(String id) {
        Tag tag = get(id);
        Tag formula = rules.containsKey(id) ? rules.get(id) : initials.get(id);
        if (formula != null) {
            String value = math.write(formula.math(), this::atStart);
            return isConcentration(tag) ? value + " * " + atStart(tag.get("compartment")) : value;
        }
        return switch (tag.name()) {
            case "species" ->
                tag.get("initialConcentration").isEmpty()
                        ? MathMl.number(tag.get("initialAmount"), tag)
                        : MathMl.number(tag.get("initialConcentration"), tag) + " * " + atStart(tag.get("compartment"));
            case "reaction" -> throw SbmlException.unsupported("a starting value that reads the rate of " + tag);
            default -> MathMl.number(tag.get(tag.name().equals("compartment") ? "size" : "value"), tag);
        };
    }

    /** Whether a formula reads nothing that changes. */
    boolean isFixed(Tag formula) {
        return running(formula, Map.of()).equals(math.write(formula, this::atStart));
    }

    private boolean isConcentration(Tag tag) {
        return tag.name().equals("species")
                && !tag.flag("hasOnlySubstanceUnits", false)
                && !get(tag.get("compartment")).get("spatialDimensions").matches("0(\\.0*)?");
    }

    private String current(String id) {
        if (id.equals(MathMl.TIME)) {
            return "t";
        }
        Tag tag = get(id);
        if (tag.name().matches("compartment|parameter") && !hasValue(tag)) {
            throw new SbmlException(tag + " has no " + (tag.name().equals("parameter") ? "value" : "size")
                    + ", and a formula needs it");
        }
        if (tag.name().equals("reaction")) {
            throw SbmlException.unsupported("a formula that reads the rate of " + tag);
        }
        return isConcentration(tag) ? "(" + name(id) + " / " + current(tag.get("compartment")) + ")" : name(id);
    }

    private String atStart(String id) {
        if (id.equals(MathMl.TIME)) {
            return "0";
        }
        Tag tag = get(id);
        if (tag.name().matches("compartment|parameter") && !rules.containsKey(id) && !isSetByEvents(id)) {
            return current(id);
        }
        if (!starts.containsKey(id)) {
            if (!inProgress.add(id) || inProgress.size() > DEEPEST) {
                throw new SbmlException("the starting value of " + tag + " depends on itself");
            }
            starts.put(
                    id,
                    "(" + keptAtStart(id) + (isConcentration(tag) ? " / " + atStart(tag.get("compartment")) : "")
                            + ")");
            inProgress.remove(id);
        }
        return Objects.requireNonNull(starts.get(id));
    }
}
