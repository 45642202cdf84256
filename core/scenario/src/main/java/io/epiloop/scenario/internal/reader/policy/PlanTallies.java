package io.epiloop.scenario.internal.reader.policy;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.internal.SlotRewriter;
import io.epiloop.scenario.Problem;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.control.ControlProblem;
import io.epiloop.scenario.internal.control.Criterion;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.outcome.OutcomeReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The outcomes that a predictive policy with conditions adds to its variant. The policy reports its least bad plans through
 * a lever that no expression can name, which is −1 until its first decision.
 */
public final class PlanTallies {
    private PlanTallies() {}

    /** The levers of all such policies. Their slots follow one another. */
    public static List<Variant.Lever> levers(Field policies, int firstSlot) {
        List<Field> tallied = tallied(policies);
        return IntStream.range(0, tallied.size())
                .mapToObj(i -> new Variant.Lever(leverName(i), -1, firstSlot + 2 * i))
                .toList();
    }

    /** The name of one policy's lever. Empty if the policy has no conditions. */
    static Optional<String> leverName(Field policies, Field policy) {
        int position = tallied(policies).stream().map(Field::path).toList().indexOf(policy.path());
        return position < 0 ? Optional.empty() : Optional.of(leverName(position));
    }

    /** The spaces keep it apart from any name in a scenario. */
    private static String leverName(int position) {
        return (ControlProblem.LEAST_BAD_PLANS + ControlProblem.outcomeSuffix(position)).replace('_', ' ');
    }

    private static List<Field> tallied(Field policies) {
        return policies.node() instanceof Node.Sequence
                ? policies.items().stream()
                        .filter(policy -> PredictiveKeys.isPredictive(policy)
                                && policy.get(PredictiveKeys.SUBJECT_TO).node() instanceof Node.Sequence list
                                && !list.items().isEmpty())
                        .toList()
                : List.of();
    }

    /** Adds the outcomes after the scenario's own. The tallies are the last of the levers. */
    public static void addOutcomes(Field root, Namespace names, List<Variant.Lever> levers, OutcomeReader outcomes) {
        List<Field> tallied = tallied(root.get(PolicyReader.POLICIES));
        Field own = root.get(OutcomeReader.OUTCOMES);
        for (int i = 0; i < tallied.size(); i++) {
            Expr tally =
                    new Expr.Slot(levers.get(levers.size() - tallied.size() + i).slot());
            outcomes.addPeak(
                    own.entry(ControlProblem.LEAST_BAD_PLANS + ControlProblem.outcomeSuffix(i)),
                    Expr.call(Op.MAX, tally, Expr.zero()));
            Optional<Expr> broken = brokenToday(tallied.get(i), names, levers, own);
            if (broken.isPresent()) {
                // Conditions are about whole days, from the policy's first.
                Expr counts = Expr.call(
                        Op.AND,
                        Expr.call(Op.GREATER_OR_EQUAL, tally, Expr.zero()),
                        Expr.call(Op.EQUAL, Expr.time(), Expr.call(Op.FLOOR, Expr.time())));
                outcomes.addPeak(
                        own.entry(ControlProblem.BROKE_CONDITION + ControlProblem.outcomeSuffix(i)),
                        Expr.call(Op.AND, counts, broken.get()));
            }
        }
    }

    /**
     * Whether the true epidemic breaks a condition on one day. Only a limit on a peak has a meaning beyond the horizon.
     * Empty if there is none, or if one names something that only the belief has.
     */
    private static Optional<Expr> brokenToday(
            Field policy, Namespace names, List<Variant.Lever> levers, Field outcomes) {
        List<Problem> problems = new ArrayList<>();
        Field quiet = Field.root(Node.Mapping.NONE, problems);
        CriterionReader reader = new CriterionReader(names, levers, outcomes, 1);
        List<Expr> broken = new ArrayList<>();
        for (Field item :
                policy.get(PredictiveKeys.SUBJECT_TO).reportingLike(quiet).items()) {
            if (!(item.node() instanceof Node.Scalar)) {
                continue;
            }
            for (Criterion condition : reader.conditions(item)) {
                if (condition.isDaily() && !condition.value().reads(measure -> measure != condition.peak())) {
                    Expr today = reader.measures().get(condition.peak()).of();
                    broken.add(Expr.call(
                            Op.GREATER,
                            SlotRewriter.replace(condition.value(), condition.peak(), today),
                            new Expr.Constant(condition.limit())));
                }
            }
        }
        boolean lacksName =
                problems.stream().anyMatch(problem -> problem.cause().startsWith("unknown"));
        return lacksName ? Optional.empty() : broken.stream().reduce((a, b) -> Expr.call(Op.OR, a, b));
    }
}
