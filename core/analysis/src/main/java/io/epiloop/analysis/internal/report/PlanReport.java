package io.epiloop.analysis.internal.report;

import io.epiloop.analysis.Exhibit;
import io.epiloop.analysis.OutcomeTable;
import io.epiloop.analysis.Results;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.control.ControlProblem;
import io.epiloop.scenario.internal.reader.policy.PolicyTypes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Says how well the predictive policies of a run kept their conditions. */
public final class PlanReport {
    private static final String NOT_KNOWN = "not known";

    private PlanReport() {}

    public static Optional<Exhibit> exhibit(Results results, List<OutcomeTable.Row> outcomes) {
        List<List<String>> rows = new ArrayList<>();
        List<Variant> variants = results.scenario().variants();
        for (int v = 0; v < variants.size(); v++) {
            Variant variant = variants.get(v);
            List<PolicySpec> tallied = variant.policies().stream()
                    .filter(policy -> policy.type().equals(PolicyTypes.PREDICTIVE)
                            && !ControlProblem.of(policy).conditions().isEmpty())
                    .toList();
            for (int p = 0; p < tallied.size(); p++) {
                String suffix = ControlProblem.outcomeSuffix(p);
                double[] leastBad =
                        results.outcome(v, variant.outcomes().names().indexOf(ControlProblem.LEAST_BAD_PLANS + suffix));
                if (leastBad.length == 0) {
                    continue;
                }
                double risk = ControlProblem.of(tallied.get(p)).risk();
                rows.add(List.of(
                        variant.name() + (tallied.size() > 1 ? ", policy " + (p + 1) : ""),
                        risk > 0 ? percent(risk) : "none stated",
                        OutcomeTable.find(outcomes, variant.name(), ControlProblem.BROKE_CONDITION + suffix)
                                .map(PlanReport::share)
                                .orElse(NOT_KNOWN),
                        percent((double) Arrays.stream(leastBad)
                                        .filter(count -> count > 0)
                                        .count()
                                / leastBad.length),
                        Numbers.text(Numbers.rounded(Arrays.stream(leastBad).sum() / leastBad.length, 3))));
            }
        }
        return Optional.of(new Exhibit(
                "Predictive control",
                "The risk is that of one plan, under the policy's belief. An epidemic has many plans, and the belief may be"
                        + " wrong. A least bad plan is taken when none keeps the conditions."
                        + (rows.stream().anyMatch(row -> row.contains(NOT_KNOWN))
                                ? " Breaks are known only for limits on a peak, whose names the epidemic has too; add"
                                        + " observables with the belief's names."
                                : ""),
                List.of(
                        "variant",
                        "risk",
                        "epidemics that ever broke a condition",
                        "epidemics with a least bad plan",
                        "least bad plans per epidemic"),
                rows));
    }

    private static String share(OutcomeTable.Row row) {
        return percent(row.mean())
                + (row.meanHigh() > row.meanLow()
                        ? " (" + percent(row.meanLow()) + " to " + percent(row.meanHigh()) + ")"
                        : "");
    }

    private static String percent(double share) {
        return Numbers.text(Numbers.rounded(100 * share, 3)) + "%";
    }
}
