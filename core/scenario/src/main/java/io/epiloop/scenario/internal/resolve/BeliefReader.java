package io.epiloop.scenario.internal.resolve;

import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.Origin;
import io.epiloop.scenario.Problem;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.control.Belief;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.compartment.CompartmentReader;
import io.epiloop.scenario.internal.reader.outcome.OutcomeReader;
import io.epiloop.scenario.internal.reader.policy.BeliefSource;
import io.epiloop.scenario.internal.reader.policy.PredictiveKeys;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads the beliefs of a variant's predictive policies, with the readers of any scenario. */
final class BeliefReader implements BeliefSource {
    private final Origin origin;

    BeliefReader(Origin origin) {
        this.origin = origin;
    }

    /** A belief inherits the mistakes of its scenario, and each of those is told once. */
    static List<Problem> withoutEchoes(List<Problem> problems) {
        String key = "." + PredictiveKeys.BELIEVES.name();
        return problems.stream()
                .filter(echo -> !echo.key().endsWith(key)
                        || problems.stream()
                                .noneMatch(own -> !own.key().endsWith(key)
                                        && own.line() == echo.line()
                                        && echo.cause().startsWith(lead(own))))
                .toList();
    }

    private static String lead(Problem problem) {
        return "in the belief, " + problem.key() + ": ";
    }

    @Override
    public Optional<Open> open(Field policy) {
        Field believes = policy.get(PredictiveKeys.BELIEVES);
        if (BeliefDocument.namesAFile(believes.node())) {
            believes.problem(
                    "cannot name a file; read it into a parameter or a table of the scenario, and name that here");
            return Optional.empty();
        }
        if (BeliefDocument.isNetwork(origin.document())
                && !believes.get(ScenarioKeys.MODEL)
                        .get(CompartmentReader.COMPARTMENTS)
                        .isPresent()) {
            believes.problem("a predictive policy plans with compartments; give their model here, as in"
                    + " {model: {compartments: {S: 9990, I: 10, R: 0}, transitions: {...}}}");
            return Optional.empty();
        }
        Node.Mapping document = BeliefDocument.of(origin.document(), policy);
        if (BeliefDocument.isNetwork(document)) {
            believes.problem("a predictive policy plans with compartments; remove 'type: network' here");
            return Optional.empty();
        }
        List<Problem> problems = new ArrayList<>();
        StrataExpander.Expanded expanded = StrataExpander.expand(document, origin.datasets(), problems);
        Field root = Field.root(expanded.document(), problems);
        Optional<VariantReader.Definitions> defined = VariantReader.define(
                root,
                expanded.strata(),
                VariantReader.parameters(root, expanded.arrays()),
                origin.datasets(),
                null,
                note -> {});
        Runnable report = () -> StrataProblems.merged(problems, expanded.strata())
                .forEach(problem ->
                        believes.holding(new Node.Empty(problem.line())).problem(lead(problem) + problem.cause()));
        if (defined.isEmpty()) {
            report.run();
        }
        return defined.map(definitions ->
                new Open(definitions.names(), definitions.levers(), root.get(OutcomeReader.OUTCOMES), () -> {
                    Belief belief = finish(definitions);
                    report.run();
                    return problems.isEmpty() ? Optional.of(belief) : Optional.empty();
                }));
    }

    private static Belief finish(VariantReader.Definitions definitions) {
        CompartmentModel model = (CompartmentModel) definitions.model().get();
        Field root = definitions.root();
        if (definitions.names().modelVaries()) {
            root.get(ScenarioKeys.PARAMETERS)
                    .problem(
                            "a parameter with a distribution sets the day of an event or the shape of a table; give it a"
                                    + " number under believes.parameters");
        }
        if (model.events().stream().anyMatch(event -> event.condition() != null)) {
            root.get(ScenarioKeys.MODEL)
                    .get(CompartmentReader.EVENTS)
                    .problem("a plan can foresee only events with plain 'at' and 'every'; list those alone under"
                            + " believes.model.events, or write [] there");
        }
        Simulation timing = definitions.timing();
        return new Belief(model, definitions.draws(), definitions.levers(), timing.method(), timing.stepDays());
    }
}
