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
final class Quantities {
    private final Symbols symbols;
    private final ScenarioDraft draft;
    private final MathMl math;
    private final Map<String, Name> names = new HashMap<>();

    /** By the id of the species. */
    private final Map<String, Name> keptConcentrations = new LinkedHashMap<>();

    Quantities(XmlElement model, Symbols symbols, ScenarioDraft draft, RatesOfChange rates, Consumer<String> notes) {
        this.symbols = symbols;
        this.draft = draft;
        this.math = new MathMl(
                model.list("FunctionDefinitions").stream()
                        .collect(Collectors.toMap(tag -> tag.get("id"), tag -> tag, (first, later) -> first)),
                new MathFunctions(draft::helper),
                rates::of);
        // The ids that are free to keep their names go first, so that a renamed one takes none of theirs.
        symbols.all().stream()
                .sorted(Comparator.comparing(tag -> ScenarioDraft.RESERVED.contains(tag.get("id"))))
                .forEach(tag -> addName(tag, notes));
        for (XmlElement tag : symbols.all()) {
            String id = tag.get("id");
            String compartment = tag.get("compartment");
            if (symbols.rateRule(id).isPresent()
                    && symbols.isConcentration(id)
                    && (symbols.hasRule(compartment) || symbols.isSetByEvents(compartment))) {
                keptConcentrations.put(id, new Name(draft.fresh(id + "_concentration")));
            }
        }
    }

    private void addName(XmlElement tag, Consumer<String> notes) {
        String id = tag.get("id");
        String name = draft.fresh(id);
        names.put(id, new Name(name));
        if (!name.equals(id)) {
            notes.accept(tag + " is named " + name + ", because '" + id + "' is built in");
        }
        if (!tag.get("name").isEmpty()
                && !tag.get("name").replaceAll("\\W", "_").equals(id)) {
            draft.descriptions.put(name, tag.get("name"));
        }
    }

    void addAll() {
        symbols.all().stream()
                .filter(tag -> !tag.name().equals("reaction"))
                .sorted(Comparator.comparing(tag -> tag.name().equals("species")))
                .forEach(this::add);
    }

    private void add(XmlElement tag) {
        String id = tag.get("id");
        String name = name(id);
        boolean isSpecies = tag.name().equals("species");
        Optional<Formula> rule = symbols.assignmentRule(id)
                .map(formula -> amount(id, read(formula)))
                .or(() ->
                        symbols.algebraicRule(id).map(formula -> AlgebraicRules.solve(read(formula), new Name(name))));
        if (rule.isPresent()) {
            draft.observables.put(name, rule.get());
        } else if (symbols.rateRule(id).isPresent()) {
            addRateRule(tag, read(symbols.rateRule(id).get()));
        } else if (isSpecies && (symbols.reacts(id) || symbols.isSetByEvents(id))) {
            draft.compartments.put(name, start(tag));
        } else if (isSpecies) {
            draft.observables.put(name, fixedAmount(tag));
        } else if (symbols.isSetByEvents(id)) {
            draft.variables.put(name, start(tag));
        } else if (symbols.hasValue(id)) {
            draft.parameters.put(name, start(tag));
        }
    }

    /** An observable would follow a size or a species that changes, so the amount is held in a parameter. */
    private Formula fixedAmount(XmlElement species) {
        Formula start = start(species);
        if (start.names().allMatch(draft.parameters::containsKey)) {
            return start;
        }
        String name = draft.fresh(name(species.get("id")) + "_start");
        draft.parameters.put(name, start);
        return new Name(name);
    }

    private void addRateRule(XmlElement tag, Formula rate) {
        String id = tag.get("id");
        Name concentration = keptConcentrations.get(id);
        String kept = concentration == null ? name(id) : concentration.name();
        if (concentration == null) {
            draft.compartments.put(kept, start(tag));
        } else {
            draft.compartments.put(kept, startingConcentration(tag));
            draft.observables.put(name(id), amount(id, concentration));
        }
        draft.transitions.put(
                draft.fresh(kept + "_change"),
                new ScenarioDraft.Transition(
                        Map.of(), Map.of(kept, 1), concentration == null ? amount(id, rate) : rate));
        draft.reasonsForOde.add(tag + " has a rate rule");
    }

    /** The starting value, or a species' starting amount. It may read anything; {@link StartingValues} resolves that. */
    private Formula start(XmlElement tag) {
        String id = tag.get("id");
        Optional<XmlElement> assigned = symbols.initialAssignment(id);
        if (assigned.isPresent()) {
            return tag.name().equals("compartment")
                    ? math.read(assigned.get(), this::valueWithoutSize)
                    : amount(id, read(assigned.get()));
        }
        return switch (tag.name()) {
            case "species" ->
                tag.get("initialConcentration").isEmpty()
                        ? MathMl.number(tag.get("initialAmount"), tag)
                        : MathMl.number(tag.get("initialConcentration"), tag).times(size(id));
            case "speciesReference" -> writtenStoichiometry(tag);
            default -> MathMl.number(tag.get(tag.name().equals("compartment") ? "size" : "value"), tag);
        };
    }

    /** A starting size may read a concentration that is given as such, which as amount / size would be a circle. */
    private Formula valueWithoutSize(String id) {
        XmlElement tag = symbols.get(id);
        boolean isGiven = !tag.get("initialConcentration").isEmpty()
                && symbols.initialAssignment(id).isEmpty()
                && !symbols.isComputed(id);
        return isGiven && symbols.isConcentration(id) ? startingConcentration(tag) : value(id);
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
        XmlElement tag = symbols.get(id);
        if (!symbols.hasValue(id)) {
            throw new SbmlException(tag + " has no " + (tag.name().equals("parameter") ? "value" : "size")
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
