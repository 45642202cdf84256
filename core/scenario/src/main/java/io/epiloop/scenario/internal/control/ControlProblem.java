package io.epiloop.scenario.internal.control;

import io.epiloop.scenario.Outcomes;
import io.epiloop.scenario.PolicySpec;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * All the settings of a predictive policy. It watches daily, and plans every so many days. A plan has one value of each
 * lever for each coming decision, and the first of those is ordered.
 *
 * @param measures the calls such as {@code peak(I)}, over the days 0 to {@code horizonDays} after a decision
 * @param risk the chance of breaking a condition that a plan may have, or 0 to look at the expected course alone
 * @param inputs the belief's levers, and with {@code sees} its state
 * @param reports empty with {@code sees}
 */
public record ControlProblem(
        Belief belief,
        int everyDays,
        int horizonDays,
        int delayDays,
        List<PlannedLever> levers,
        List<Outcomes.Measure> measures,
        Criterion cost,
        List<Criterion> conditions,
        double risk,
        int rollouts,
        List<Input> inputs,
        List<ReportModel> reports) {

    /** The policy's signal at a position gives the total of some consecutive slots. */
    public record Input(int signal, int slot, int stages) {}

    /** The one setting of a predictive policy, which holds the {@linkplain #encode encoded} problem. */
    public static final String SETTING = "problem";

    /** The outcome that counts the decisions at which no plan kept the conditions. */
    public static final String LEAST_BAD_PLANS = "least_bad_plans";

    /** The outcome that says whether the epidemic ever broke a condition. */
    public static final String BROKE_CONDITION = "broke_condition";

    private static final Pattern ENCODED = Pattern.compile('"' + SETTING + "\":\"([^\"]*)\"");

    /** What ends the names of those outcomes, by the policy's position among the predictive ones with conditions. */
    public static String outcomeSuffix(int position) {
        return position == 0 ? "" : "_" + (position + 1);
    }

    /** The problem of a policy of type predictive. */
    public static ControlProblem of(PolicySpec policy) {
        return decode(ENCODED.matcher(policy.settings())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1));
    }

    /** Throws an {@link IllegalArgumentException} unless {@link #encode} of this release wrote the text. */
    public static ControlProblem decode(String text) {
        return RecordCodec.decode(text, ControlProblem.class);
    }

    public String encode() {
        return RecordCodec.encode(this);
    }

    /** How many values of each lever a plan has: one for each decision that takes effect within the horizon. */
    public int pieces() {
        return (horizonDays - delayDays + everyDays - 1) / everyDays;
    }

    /** How many of the latest orders may be in force on the day of a decision or after it. */
    public int ordersKept() {
        return 1 + (delayDays + everyDays - 1) / everyDays;
    }

    /** The numbers that are estimated: the unknown parameters, the state, and the history behind each report. */
    public int estimateSize() {
        return belief.unknowns().size()
                + belief.model().slotCount()
                - belief.firstStateSlot()
                + reports.stream().mapToInt(ReportModel::historyDays).sum();
    }

    /** The policy's memory starts with these values, which it renews daily. */
    public List<String> beliefLabels() {
        return Stream.concat(
                        belief.shown().stream().map(each -> "believes " + each.name()),
                        belief.unknowns().stream().map(each -> "believes sd of " + each.name()))
                .toList();
    }

    /** These values follow, and are renewed at each decision. The plan comes last, by lever and then by day. */
    public List<String> planLabels() {
        List<String> labels = new ArrayList<>(List.of("expects " + cost.name()));
        conditions.forEach(condition -> labels.add("expects " + condition.name()));
        if (risk > 0) {
            labels.add("expects risk");
        }
        for (PlannedLever lever : levers) {
            for (int piece = 0; piece < pieces(); piece++) {
                labels.add(planLabel(lever, piece));
            }
        }
        return labels;
    }

    /** It ends with the days from the decision until that value takes effect. */
    public String planLabel(PlannedLever lever, int piece) {
        return "plans " + lever.name() + " +" + (delayDays + piece * everyDays);
    }

    /** A bound on the numbers that the policy remembers. */
    public long mostMemory() {
        long estimate = estimateSize();
        return beliefLabels().size()
                + planLabels().size()
                + levers.size() * (ordersKept() + 1L)
                + 2
                + estimate
                + (reports.isEmpty() ? 0 : estimate * (estimate + 1) / 2);
    }
}
