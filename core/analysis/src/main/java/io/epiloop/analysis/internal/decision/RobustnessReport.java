package io.epiloop.analysis.internal.decision;

import io.epiloop.analysis.Comparison;
import io.epiloop.analysis.Exhibit;
import io.epiloop.analysis.Results;
import io.epiloop.analysis.internal.statistics.Estimate;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.resolve.SharedDraws;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The tables on how a choice among the variants fares under uncertain parameters. */
public final class RobustnessReport {
    private static final int MOST_UNASKED_OUTCOMES = 6;
    private static final int MOST_LISTED = 20;
    private static final int MOST_NAMED = 4;

    private RobustnessReport() {}

    /** None, unless at least two variants share their drawn parameters. */
    public static List<Exhibit> exhibits(Results results) {
        List<Variant> variants = results.scenario().variants();
        List<Integer> group = SharedDraws.largestGroup(variants);
        List<List<String>> rows = new ArrayList<>();
        List<String> undefined = new ArrayList<>();
        LearningTable learning = new LearningTable();
        for (String outcome : outcomes(results, group)) {
            Choice choice = Choice.among(group, results, outcome);
            if (choice.options().size() < 2 || choice.draws() < SharedDraws.FEWEST_REPLICATES) {
                continue;
            }
            List<Regret> regrets = Regret.of(choice);
            if (regrets.isEmpty()) {
                undefined.add(outcome);
                continue;
            }
            regrets.stream().limit(MOST_LISTED).forEach(regret -> rows.add(row(choice, regret)));
            learning.add(choice, regrets.get(0));
        }
        undefined.forEach(outcome -> rows.add(List.of("", outcome, "not always finite", "", "", "", "")));
        return rows.isEmpty()
                ? List.of()
                : List.of(
                        new Exhibit(
                                "Regret",
                                note(results, group),
                                List.of(
                                        "variant",
                                        "outcome",
                                        "mean regret",
                                        "95% interval",
                                        "worst tenth of regret",
                                        "worst tenth of outcome",
                                        "chance best"),
                                rows),
                        learning.exhibit(results, group));
    }

    /** Those that the scenario asks for, or else the first few that belong to no stratum. */
    private static List<String> outcomes(Results results, List<Integer> group) {
        List<String> asked = results.scenario().question().comparison().regret();
        return asked != null
                ? asked
                : group.stream()
                        .flatMap(v -> results.scenario().variants().get(v).outcomes().proper().stream())
                        .filter(name -> !name.contains("."))
                        .distinct()
                        .limit(MOST_UNASKED_OUTCOMES)
                        .toList();
    }

    private static List<String> row(Choice choice, Regret regret) {
        return List.of(
                choice.variant(regret.option()).name(),
                choice.outcome(),
                shown(regret.mean()),
                interval(regret.mean()),
                shown(regret.worstRegret()),
                shown(regret.worstOutcome()),
                Comparison.percent(regret.chanceBest()));
    }

    private static String shown(Estimate estimate) {
        return estimate.show(estimate.mean());
    }

    /** For a quantity that cannot be negative. Draws that all agree give no interval. */
    static String interval(Estimate estimate) {
        return estimate.low() < estimate.high()
                ? new Estimate(estimate.high(), Math.max(0, estimate.low()), estimate.high()).interval()
                : "n/a";
    }

    private static String note(Results results, List<Integer> group) {
        List<Variant> variants = results.scenario().variants();
        Set<Integer> members = new HashSet<>(group);
        Set<String> higher = results.scenario().question().comparison().higherIsBetter();
        List<String> others = IntStream.range(0, variants.size())
                .filter(v -> !members.contains(v))
                .mapToObj(v -> variants.get(v).name())
                .toList();
        return "By how much a variant falls short of the best one in the same draw of the parameters. A worst tenth is the mean"
                + " over that tenth of the draws. Better is lower"
                + (higher.isEmpty() ? "." : ", but higher for " + String.join(", ", higher) + ".")
                + (group.stream().map(variants::get).anyMatch(SharedDraws::leavesChance)
                        ? " Each draw has one random epidemic, so regret includes bad luck."
                        : "")
                + (group.size() > MOST_LISTED
                        ? " These are the best " + MOST_LISTED + " of " + group.size() + " variants."
                        : "")
                + (others.isEmpty()
                        ? ""
                        : " Left out for other draws or another seed: "
                                + String.join(", ", others.subList(0, Math.min(MOST_NAMED, others.size())))
                                + (others.size() > MOST_NAMED
                                        ? " and " + (others.size() - MOST_NAMED) + " more."
                                        : "."));
    }
}
