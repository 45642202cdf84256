package io.epiloop.sbml;

import io.epiloop.expression.Op;
import io.epiloop.sbml.Formula.Literal;
import io.epiloop.sbml.Formula.Name;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Gives each species, compartment, parameter and stoichiometry its place in the scenario, and reads formulas over them.
 *
 * <p>A species' name always means its amount. The amount is also what the scenario keeps, with one exception: where a
 * rate rule drives a concentration in a compartment whose size varies, the concentration is kept, and the amount is an
 * observable. The amount's own rate would need the derivative of the size.
 */
final class QuantityImporter {
    private final SbmlSymbols symbols;
    private final ScenarioDraft draft;
    private final MathMl math;
    private final Map<String, Name> names = new HashMap<>();

    /** By the id of the species. */
    private final Map<String, Name> keptConcentrations = new LinkedHashMap<>();

    QuantityImporter(
            XmlElement model, SbmlSymbols symbols, ScenarioDraft draft, RatesOfChange rates, Consumer<String> notes) {
        this.symbols = symbols;
        this.draft = draft;
        this.math = new MathMl(
                model.list("FunctionDefinitions").stream()
                        .collect(Collectors.toMap(
                                element -> element.get("id"), element -> element, (first, later) -> first)),
                new MathFunctions(draft::helper),
                rates::of);
        // Reserved ids such as t are renamed last, so that their new names cannot collide with other ids.
        symbols.all().stream()
                .sorted(Comparator.comparing(element -> ScenarioDraft.RESERVED.contains(element.get("id"))))
                .forEach(element -> addName(element, notes));
        for (XmlElement element : symbols.all()) {
            String id = element.get("id");
            String compartment = element.get("compartment");
            if (symbols.rateRule(id).isPresent()
                    && symbols.isConcentration(id)
                    && (symbols.hasRule(compartment) || symbols.isSetByEvents(compartment))) {
                keptConcentrations.put(id, new Name(draft.unusedName(id + "_concentration")));
            }
        }
    }

    private void addName(XmlElement element, Consumer<String> notes) {
        String id = element.get("id");
        String name = draft.unusedName(id);
        names.put(id, new Name(name));
        if (!name.equals(id)) {
            notes.accept(element + " is named " + name + ", because '" + id + "' is built in");
        }
        if (!element.get("name").isEmpty()
                && !element.get("name").replaceAll("\\W", "_").equals(id)) {
            draft.descriptions.put(name, element.get("name"));
        }
    }

    void addAll() {
        symbols.all().stream()
                .filter(element -> !element.name().equals("reaction"))
                .sorted(Comparator.comparing(element -> element.name().equals("species")))
                .forEach(this::add);
    }

    private void add(XmlElement element) {
        String id = element.get("id");
        String name = name(id);
        boolean isSpecies = element.name().equals("species");
        Optional<Formula> rule = symbols.assignmentRule(id)
                .map(formula -> amount(id, read(formula)))
                .or(() ->
                        symbols.algebraicRule(id).map(formula -> AlgebraicRules.solve(read(formula), new Name(name))));
        if (rule.isPresent()) {
            draft.observables.put(name, rule.get());
        } else if (symbols.rateRule(id).isPresent()) {
            addRateRule(element, read(symbols.rateRule(id).get()));
        } else if (isSpecies && (symbols.reacts(id) || symbols.isSetByEvents(id))) {
            draft.compartments.put(name, start(element));
        } else if (isSpecies) {
            draft.observables.put(name, fixedAmount(element));
        } else if (symbols.isSetByEvents(id)) {
            draft.variables.put(name, start(element));
        } else if (symbols.hasValue(id)) {
            draft.parameters.put(name, start(element));
        }
    }

    /**
     * The amount of a species that never changes. If its starting value reads something that does change, it is stored
     * in a parameter, so that it keeps its value of day 0.
     */
    private Formula fixedAmount(XmlElement species) {
        Formula start = start(species);
        if (start.names().allMatch(draft.parameters::containsKey)) {
            return start;
        }
        String name = draft.unusedName(name(species.get("id")) + "_start");
        draft.parameters.put(name, start);
        return new Name(name);
    }

    private void addRateRule(XmlElement element, Formula rate) {
        String id = element.get("id");
        Name concentration = keptConcentrations.get(id);
        String kept = concentration == null ? name(id) : concentration.name();
        if (concentration == null) {
            draft.compartments.put(kept, start(element));
        } else {
            draft.compartments.put(kept, startingConcentration(element));
            draft.observables.put(name(id), amount(id, concentration));
        }
        draft.transitions.put(
                draft.unusedName(kept + "_change"),
                new ScenarioDraft.Transition(
                        Map.of(), Map.of(kept, 1), concentration == null ? amount(id, rate) : rate));
        draft.reasonsForOde.add(element + " has a rate rule");
    }

    /** The starting value, or a species' starting amount. It may read anything; {@link StartingValues} resolves that. */
    private Formula start(XmlElement element) {
        String id = element.get("id");
        Optional<XmlElement> assigned = symbols.initialAssignment(id);
        if (assigned.isPresent()) {
            return element.name().equals("compartment")
                    ? math.read(assigned.get(), this::valueWithoutSize)
                    : amount(id, read(assigned.get()));
        }
        return switch (element.name()) {
            case "species" ->
                element.get("initialConcentration").isEmpty()
                        ? MathMl.number(element.get("initialAmount"), element)
                        : MathMl.number(element.get("initialConcentration"), element)
                                .times(size(id));
            case "speciesReference" -> writtenStoichiometry(element);
            default -> MathMl.number(element.get(element.name().equals("compartment") ? "size" : "value"), element);
        };
    }

    /**
     * An id's value in the formula for a compartment's starting size. A given concentration is used directly, because
     * amount / size would be circular.
     */
    private Formula valueWithoutSize(String id) {
        XmlElement element = symbols.get(id);
        boolean isGiven = !element.get("initialConcentration").isEmpty()
                && symbols.initialAssignment(id).isEmpty()
                && !symbols.isComputed(id);
        return isGiven && symbols.isConcentration(id) ? startingConcentration(element) : value(id);
    }

    private Formula startingConcentration(XmlElement species) {
        return symbols.initialAssignment(species.get("id"))
                .map(this::read)
                .orElseGet(() -> species.get("initialConcentration").isEmpty()
                        ? start(species).over(size(species.get("id")))
                        : MathMl.number(species.get("initialConcentration"), species));
    }

    static Formula writtenStoichiometry(XmlElement term) {
        return term.get("stoichiometry").isEmpty() ? Literal.ONE : MathMl.number(term.get("stoichiometry"), term);
    }

    String name(String id) {
        return Objects.requireNonNull(names.get(symbols.get(id).get("id"))).name();
    }

    Formula read(XmlElement formula) {
        return read(formula, Map.of());
    }

    /** A reaction's local parameters hide other symbols of the same id. */
    Formula read(XmlElement formula, Map<String, Formula> locals) {
        return math.read(formula, id -> locals.containsKey(id) ? locals.get(id) : value(id));
    }

    /** What an id stands for in a formula. */
    Formula value(String id) {
        XmlElement element = symbols.get(id);
        if (!symbols.hasValue(id)) {
            throw new SbmlException(element + " has no " + (element.name().equals("parameter") ? "value" : "size")
                    + ", and a formula needs it");
        }
        Formula name = new Name(name(id));
        if (!symbols.isConcentration(id)) {
            return name;
        }
        Formula concentration = keptConcentrations.get(id);
        return concentration != null ? concentration : Formula.call(Op.DIVIDE, name, size(id));
    }

    /**
     * What an event sets, given the values that it assigns by id. A concentration becomes an amount at the size that its
     * compartment has just before the event, and a change of size changes no amount.
     */
    Map<String, Formula> effects(Map<String, Formula> values) {
        Map<String, Formula> effects = new LinkedHashMap<>();
        values.forEach((id, value) -> {
            Name concentration = keptConcentrations.get(id);
            effects.put(
                    concentration == null ? name(id) : concentration.name(),
                    concentration == null ? amount(id, value) : value);
        });
        Map<String, Formula> direct = Map.copyOf(effects);
        keptConcentrations.forEach((id, concentration) -> {
            Formula newSize = after(size(id), direct);
            if (!newSize.equals(size(id))) {
                Formula value = direct.getOrDefault(concentration.name(), concentration);
                effects.put(concentration.name(), value.times(size(id)).over(newSize));
            }
        });
        return effects;
    }

    /** The value that a formula will have after the assignments. */
    private Formula after(Formula formula, Map<String, Formula> assignments) {
        return formula.substitute(name -> draft.inputs(name).stream().noneMatch(assignments::containsKey)
                ? name
                : draft.definition(name.name())
                        .map(definition -> after(definition, assignments))
                        .orElseGet(() -> assignments.getOrDefault(name.name(), name)));
    }

    /** Turns the value that a formula gives a species into an amount, and leaves any other as it is. */
    private Formula amount(String id, Formula value) {
        return symbols.isConcentration(id) ? value.times(size(id)) : value;
    }

    private Formula size(String species) {
        String compartment = symbols.get(species).get("compartment");
        if (!symbols.get(compartment).name().equals("compartment")) {
            throw new SbmlException(symbols.get(species) + " lies in '" + compartment + "', which is no compartment");
        }
        return value(compartment);
    }
}
