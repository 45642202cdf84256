package io.epiloop.scenario.internal.reader.compartment;

import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.TEXT;
import static io.epiloop.scenario.internal.document.ValueType.listOf;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.scenario.CompartmentModel.Compartment;
import io.epiloop.scenario.CompartmentModel.Term;
import io.epiloop.scenario.CompartmentModel.Transition;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.reader.Namespace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Writes out the chain of a compartment with k stages (the linear chain trick).
 *
 * <p>If its exits have the per-person hazards h₁, h₂, …, people move along the chain at k·Σh and leave the last stage
 * at k·h₁, k·h₂, …. The stay is then gamma-distributed with shape k and the same mean, and the exits keep their
 * shares. A transition that is not an exit takes people from every stage at its own hazard, and they keep their stage
 * if they enter a compartment with as many.
 */
final class StageChains {
    static final Section KEYS = new Section();
    private static final Key COUNT =
            KEYS.add("count", NUMBER, REQUIRED, "The number of stages, which is the shape of the gamma distribution.");
    static final Key EXITS = KEYS.add(
            "exits",
            listOf(TEXT),
            inWords("every transition out of the compartment"),
            "The transitions that are taken from the last stage, such as recovery. The others, such as travel, take people from every stage.");

    private final Field section;
    private final Map<String, List<Integer>> counterSlots;
    private final Map<Compartment, List<Expr>> exitHazards = new LinkedHashMap<>();
    private final List<Transition> transitions = new ArrayList<>();

    private StageChains(Field section, Map<String, List<Integer>> counterSlots) {
        this.section = section;
        this.counterSlots = counterSlots;
    }

    /** The number of stages that {@code model.stages} gives a compartment. */
    static int count(Field entry, Namespace names) {
        if (!entry.isPresent()) {
            return 1;
        }
        Field count = entry.node() instanceof Node.Mapping ? entry.allow(KEYS).get(COUNT) : entry;
        return Math.max(1, (int) names.whole(count, 1, FixedLimits.STAGES));
    }

    static List<Transition> writeOut(
            Field section,
            Map<String, Compartment> compartments,
            List<WrittenTransition> written,
            Map<String, List<Integer>> counterSlots) {
        check(section, compartments, written);
        StageChains stages = new StageChains(section, counterSlots);
        written.forEach(stages::add);
        stages.exitHazards.forEach(stages::addChain);
        return stages.transitions;
    }

    private static void check(Field section, Map<String, Compartment> compartments, List<WrittenTransition> written) {
        Map<String, Map<String, WrittenTransition>> waysOut = new HashMap<>();
        for (WrittenTransition transition : section.isPresent() ? written : List.<WrittenTransition>of()) {
            for (Compartment source : transition.sources().keySet()) {
                if (transition.takes(source) > 0) {
                    waysOut.computeIfAbsent(source.name(), name -> new HashMap<>())
                            .put(transition.name(), transition);
                }
            }
        }
        for (Field entry : section.entries()) {
            Compartment compartment = compartments.get(entry.name());
            if (compartment == null) {
                entry.unknown("compartment", entry.name(), compartments::keySet);
                continue;
            }
            Map<String, WrittenTransition> leaving = waysOut.getOrDefault(compartment.name(), Map.of());
            List<Field> exits = entry.get(EXITS).items();
            exits.stream()
                    .filter(exit -> leaving.values().stream().noneMatch(transition -> refersTo(exit, transition)))
                    .forEach(exit -> exit.choice("way out of " + entry.name(), leaving));
            if (leaving.isEmpty() || (entry.get(EXITS).isPresent() && exits.isEmpty())) {
                entry.problem("stages have no effect, because no transition ends a stay in " + entry.name());
            }
        }
    }

    private void add(WrittenTransition transition) {
        for (Compartment source : transition.sources().keySet()) {
            if (source.stages() > 1 && transition.takes(source) > 0) {
                addStaged(transition, source);
                return;
            }
        }
        addPlain(transition);
    }

    private void addStaged(WrittenTransition transition, Compartment source) {
        if (!transition.sources().equals(Map.of(source, 1))) {
            transition
                    .field()
                    .problem(source.name()
                            + " has stages, so a transition out of it must take one person and no one else");
            return;
        }
        Expr hazard = without(transition.rate(), source.total())
                .orElseGet(() -> Expr.call(Op.DIVIDE, transition.rate(), source.total()));
        if (isExit(transition, source)) {
            exitHazards.computeIfAbsent(source, key -> new ArrayList<>()).add(hazard);
            Expr faster = Expr.call(Op.MULTIPLY, new Expr.Constant(source.stages()), hazard);
            addFromStage(
                    transition.name(),
                    source,
                    source.stages() - 1,
                    targets(transition, transition.targets(), 0, 0),
                    faster);
        } else {
            for (int stage = 0; stage < source.stages(); stage++) {
                addFromStage(
                        transition.name(),
                        source,
                        stage,
                        targets(transition, transition.targets(), source.stages(), stage),
                        hazard);
            }
        }
    }

    /**
     * Adds a transition that takes nobody out of a staged compartment. A person in one who stands on both sides, like
     * the infector in {@code S + I -> E + I}, keeps their stage and only has to exist.
     */
    private void addPlain(WrittenTransition transition) {
        List<Term> sources = new ArrayList<>();
        Map<Compartment, Integer> targets = new LinkedHashMap<>(transition.targets());
        Expr rate = transition.rate();
        for (Map.Entry<Compartment, Integer> entry : transition.sources().entrySet()) {
            Compartment source = entry.getKey();
            if (source.stages() == 1) {
                sources.add(new Term(source.slot(), entry.getValue()));
            } else {
                targets.put(source, -transition.takes(source));
                rate = Expr.call(
                        Op.IF,
                        Expr.call(Op.GREATER, source.total(), new Expr.Constant(entry.getValue() - 1)),
                        rate,
                        Expr.zero());
            }
        }
        transitions.add(new Transition(transition.name(), sources, targets(transition, targets, 0, 0), rate));
    }

    private void addChain(Compartment compartment, List<Expr> hazards) {
        Expr hazard = Expr.call(Op.MULTIPLY, new Expr.Constant(compartment.stages()), Expr.sum(hazards));
        for (int stage = 0; stage < compartment.stages() - 1; stage++) {
            String name = "stage " + (stage + 1) + " of " + compartment.name();
            addFromStage(name, compartment, stage, List.of(new Term(compartment.slot() + stage + 1, 1)), hazard);
        }
    }

    private void addFromStage(String name, Compartment source, int stage, List<Term> targets, Expr hazard) {
        int slot = source.slot() + stage;
        transitions.add(new Transition(
                name, List.of(new Term(slot, 1)), targets, Expr.call(Op.MULTIPLY, hazard, new Expr.Slot(slot))));
    }

    private List<Term> targets(
            WrittenTransition transition, Map<Compartment, Integer> targets, int sameStages, int stage) {
        List<Term> terms = new ArrayList<>();
        targets.forEach((target, count) ->
                terms.add(new Term(target.slot() + (target.stages() == sameStages ? stage : 0), count)));
        counterSlots.getOrDefault(transition.name(), List.of()).forEach(counter -> terms.add(new Term(counter, 1)));
        return terms;
    }

    private boolean isExit(WrittenTransition transition, Compartment source) {
        Field exits = section.entry(source.name()).get(EXITS);
        return !exits.isPresent() || exits.items().stream().anyMatch(exit -> refersTo(exit, transition));
    }

    /** Without its indices, a name stands for the transition in every stratum. */
    private static boolean refersTo(Field exit, WrittenTransition transition) {
        return exit.text()
                .filter(name -> TransitionNames.isPartOf(transition.name(), name))
                .isPresent();
    }

    /** The product with one of its factors struck out, if it has that factor. */
    private static Optional<Expr> without(Expr product, Expr factor) {
        if (product.equals(factor)) {
            return Optional.of(Expr.one());
        }
        if (!(product instanceof Expr.Call call) || (call.op() != Op.MULTIPLY && call.op() != Op.DIVIDE)) {
            return Optional.empty();
        }
        Expr left = call.arguments().get(0);
        Expr right = call.arguments().get(1);
        return without(left, factor)
                .map(rest -> Expr.call(call.op(), rest, right))
                .or(() -> call.op() == Op.DIVIDE
                        ? Optional.empty()
                        : without(right, factor).map(rest -> Expr.call(Op.MULTIPLY, left, rest)));
    }
}
