package io.epiloop.sbml;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A model's identifiers, and what changes each of them. A rule or assignment without a formula changes nothing. */
final class SbmlSymbols {
    private final Map<String, XmlElement> declared = new LinkedHashMap<>();
    private final Map<String, XmlElement> assignmentRules;
    private final Map<String, XmlElement> rateRules;
    private final Map<String, XmlElement> initialAssignments;
    private final Set<String> setByEvents;
    private final Set<String> inReactions;
    private final Set<String> readByFormulas;
    private final Map<String, XmlElement> algebraicRules;

    SbmlSymbols(XmlElement model) {
        assignmentRules = formulas(rules(model, "assignmentRule"), "variable");
        rateRules = formulas(rules(model, "rateRule"), "variable");
        initialAssignments = formulas(model.list("InitialAssignments").stream(), "symbol");
        setByEvents = formulas(
                        model.list("Events").stream().flatMap(event -> event.list("EventAssignments").stream()),
                        "variable")
                .keySet();
        List<XmlElement> terms = model.list("Reactions").stream()
                .flatMap(reaction -> Stream.of("Reactants", "Products").flatMap(side -> reaction.list(side).stream()))
                .toList();
        inReactions = terms.stream().map(term -> term.get("species")).collect(Collectors.toSet());
        readByFormulas = model.children().stream()
                .filter(list -> !list.name().equals("listOfFunctionDefinitions"))
                .flatMap(XmlElement::identifiers)
                .collect(Collectors.toSet());
        List<String> assigned = Stream.of(
                        assignmentRules.keySet(), rateRules.keySet(), initialAssignments.keySet(), setByEvents)
                .flatMap(Set::stream)
                .toList();

        Stream.of("Compartments", "Species", "Parameters", "Reactions")
                .flatMap(list -> model.list(list).stream())
                .forEach(this::declare);
        // A stoichiometry that nothing reads or sets is just a number in its reaction.
        Set<String> used = new HashSet<>(readByFormulas);
        used.addAll(assigned);
        terms.stream().filter(term -> used.contains(term.get("id"))).forEach(this::declare);
        for (String id : assigned) {
            if (get(id).name().equals("reaction")) {
                throw new SbmlException(get(id) + " has its rate from its law, and cannot be assigned");
            }
            if (assignmentRules.containsKey(id) && (rateRules.containsKey(id) || setByEvents.contains(id))) {
                throw new SbmlException(get(id) + " has an assignmentRule, so nothing else may change it");
            }
        }
        algebraicRules = AlgebraicRules.byUnknown(
                rules(model, "algebraicRule")
                        .flatMap(rule -> rule.math().stream())
                        .toList(),
                this::isFree);
    }

    private static Stream<XmlElement> rules(XmlElement model, String kind) {
        return model.list("Rules").stream().filter(rule -> rule.name().equals(kind));
    }

    private static Map<String, XmlElement> formulas(Stream<XmlElement> assignments, String key) {
        Map<String, XmlElement> formulas = new LinkedHashMap<>();
        assignments.forEach(element -> element.math().ifPresent(math -> formulas.putIfAbsent(element.get(key), math)));
        return formulas;
    }

    private void declare(XmlElement element) {
        if (!element.get("id").matches("[A-Za-z_]\\w*") || declared.put(element.get("id"), element) != null) {
            throw new SbmlException(element + " needs an id of its own, of letters, digits and '_'");
        }
    }

    /**
     * Whether an id can be the unknown of an algebraic rule: it is not constant, and nothing else changes it. In Level
     * 2, all but species are constant by default.
     */
    private boolean isFree(String id) {
        XmlElement element = declared.get(id);
        return element != null
                && !element.flag("constant", !element.name().equals("species"))
                && !assignmentRules.containsKey(id)
                && !rateRules.containsKey(id)
                && !setByEvents.contains(id)
                && (!inReactions.contains(id) || element.flag("boundaryCondition", false));
    }

    /** The declared elements, in the order of their declarations. */
    List<XmlElement> all() {
        return List.copyOf(declared.values());
    }

    boolean has(String id) {
        return declared.containsKey(id);
    }

    XmlElement get(String id) {
        return Optional.ofNullable(declared.get(id))
                .orElseThrow(() -> new SbmlException(
                        "'" + id + "' is no species, compartment, parameter, reaction or stoichiometry"));
    }

    Optional<XmlElement> assignmentRule(String id) {
        return Optional.ofNullable(assignmentRules.get(id));
    }

    Optional<XmlElement> algebraicRule(String id) {
        return Optional.ofNullable(algebraicRules.get(id));
    }

    Optional<XmlElement> rateRule(String id) {
        return Optional.ofNullable(rateRules.get(id));
    }

    Optional<XmlElement> initialAssignment(String id) {
        return Optional.ofNullable(initialAssignments.get(id));
    }

    boolean isSetByEvents(String id) {
        return setByEvents.contains(id);
    }

    boolean isRead(String id) {
        return readByFormulas.contains(id);
    }

    /** Whether a rule gives its value at every moment. */
    boolean isComputed(String id) {
        return assignmentRules.containsKey(id) || algebraicRules.containsKey(id);
    }

    boolean hasRule(String id) {
        return isComputed(id) || rateRules.containsKey(id);
    }

    /** Whether it is a species whose amount reactions change. */
    boolean reacts(String id) {
        XmlElement element = get(id);
        return element.name().equals("species")
                && !element.flag("boundaryCondition", false)
                && !element.flag("constant", false)
                && !hasRule(id);
    }

    /** A compartment or a parameter may have no value, as long as nothing needs it. */
    boolean hasValue(String id) {
        XmlElement element = get(id);
        return !element.name().matches("compartment|parameter")
                || !(element.get("size") + element.get("value")).isEmpty()
                || initialAssignments.containsKey(id)
                || isComputed(id);
    }

    /** Whether it is a species whose id means its concentration in formulas. In a zero-dimensional compartment without a size, it means the amount. */
    boolean isConcentration(String id) {
        XmlElement element = get(id);
        return element.name().equals("species")
                && !element.flag("hasOnlySubstanceUnits", false)
                && (hasValue(element.get("compartment"))
                        || !get(element.get("compartment"))
                                .get("spatialDimensions")
                                .matches("0(\\.0*)?"));
    }
}
