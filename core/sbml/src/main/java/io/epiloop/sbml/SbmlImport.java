package io.epiloop.sbml;

import io.epiloop.sbml.Formula.Literal;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Scenario;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns an SBML Level 2 or 3 core model into a scenario. docs/reference/sbml.md says what becomes of each part. */
public final class SbmlImport {
    private SbmlImport() {}

    /** The scenario as YAML, checked. Throws an {@link SbmlException} for a file that has no such form. */
    public static String scenario(byte[] file, double days, Consumer<String> notes) {
        XmlElement model = UnsupportedFeatures.check(XmlElement.parse(file));
        ScenarioDraft draft = translate(model, notes);
        ZeroOverZero.writeOut(draft);
        StartingValues.resolve(draft);
        requireFiniteStart(draft);

        Optional<String> reason = new MethodChoice(draft, days).reasonForOde();
        reason.ifPresent(why -> notes.accept(why + ", so the method is ode"));
        boolean allowNegative = !SignAnalysis.neverNegative(draft);

        LongFormulas.split(draft);
        draft.dropUnusedHelpers();
        return checked(ScenarioYaml.of(
                draft,
                model.get(model.get("name").isEmpty() ? "id" : "name"),
                allowNegative,
                days,
                reason.isPresent() ? "ode" : "exact"));
    }

    private static ScenarioDraft translate(XmlElement model, Consumer<String> notes) {
        ScenarioDraft draft = new ScenarioDraft();
        SbmlSymbols symbols = new SbmlSymbols(model);
        RatesOfChange rates = new RatesOfChange(draft);
        QuantityImporter quantities = new QuantityImporter(model, symbols, draft, rates, notes);
        quantities.addAll();
        model.list("Reactions").forEach(new ReactionImporter(model, symbols, quantities, draft, notes)::add);
        addConstraints(model, quantities, draft, notes);
        notePlaceholders(model, symbols, notes);
        EventImporter events = new EventImporter(model, quantities, draft);
        rates.define();

        // Evaluating each name once refuses any circular definition, which the later steps would follow for ever.
        DraftEvaluator start = DraftEvaluator.atStart(draft);
        Stream.of(draft.parameters, draft.helpers, draft.observables, draft.compartments, draft.variables)
                .forEach(section -> section.keySet().forEach(start::of));

        new EventOrder(events.asWritten(), draft).check(notes);
        events.addAll();
        if (draft.compartments.isEmpty()) {
            String name = draft.unusedName("nobody");
            draft.compartments.put(name, Literal.ZERO);
            draft.descriptions.put(name, "a scenario needs a compartment");
            draft.reasonsForOde.add("nothing in the model is left to chance");
        }
        return draft;
    }

    /**
     * COPASI exports what Level 2 cannot express, such as rateOf or a random draw, as a function whose value is NaN.
     */
    private static void notePlaceholders(XmlElement model, SbmlSymbols symbols, Consumer<String> notes) {
        model.list("FunctionDefinitions").stream()
                .filter(function -> symbols.isRead(function.get("id"))
                        && function.math()
                                .flatMap(lambda -> lambda.child("notanumber"))
                                .isPresent())
                .forEach(
                        function -> notes.accept(
                                function
                                        + " is NaN in SBML, whatever an annotation says, so a condition on it such as '<' never holds"));
    }

    /** A constraint changes nothing. It only says when the results stop being valid. */
    private static void addConstraints(
            XmlElement model, QuantityImporter quantities, ScenarioDraft draft, Consumer<String> notes) {
        List<XmlElement> conditions = model.list("Constraints").stream()
                .flatMap(constraint -> constraint.math().stream())
                .toList();
        for (XmlElement condition : conditions) {
            String name = draft.unusedName("constraint_" + (conditions.indexOf(condition) + 1));
            draft.observables.put(name, quantities.read(condition));
            notes.accept("a constraint is reported as '" + name + "'; the model holds only until that turns 0");
        }
    }

    private static void requireFiniteStart(ScenarioDraft draft) {
        DraftEvaluator start = DraftEvaluator.atStart(draft);
        Stream.concat(draft.compartments.keySet().stream(), draft.variables.keySet().stream())
                .filter(name -> !Double.isFinite(start.of(name)))
                .findFirst()
                .ifPresent(name -> {
                    throw SbmlException.unsupported(
                            "'" + name + "', which changes from a starting value of " + Numbers.text(start.of(name)));
                });
        draft.transitions.forEach((name, transition) -> {
            if (draft.isFixed(transition.rate()) && !Double.isFinite(start.of(transition.rate()))) {
                throw SbmlException.unsupported(
                        "the rate of '" + name + "', which is " + Numbers.text(start.of(transition.rate())));
            }
        });
    }

    private static String checked(String yaml) {
        try {
            Scenario.read(yaml);
            return yaml;
        } catch (InvalidScenarioException e) {
            throw new SbmlException("the model does not make a sound scenario: "
                    + e.problems().stream()
                            .map(problem -> problem.key() + ": " + problem.cause())
                            .collect(Collectors.joining("; ")));
        }
    }
}
