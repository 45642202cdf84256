package io.epiloop.cli;

import io.epiloop.engine.Work;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.List;
import java.util.stream.Collectors;

/** Estimates the events and the processor time of a scenario, from a sample of its variants. */
record CostEstimate(double events, double coreSeconds, double exactSeconds, double leapSeconds) {
    private static final int MOST_SAMPLED = 12;
    private static final double LONG_SECONDS = 300;

    static CostEstimate of(Scenario scenario) {
        List<Variant> variants = scenario.variants();
        int sampled = Math.min(MOST_SAMPLED, variants.size());
        double events = 0;
        double seconds = 0;
        double exact = 0;
        double leap = 0;
        for (int i = 0; i < sampled; i++) {
            Variant variant = variants.get(i * variants.size() / sampled);
            double weight = (double) variant.simulation().replicates() * variants.size() / sampled;
            Work work = Work.of(variant);
            events += variant.simulation().method().isStochastic() ? weight * work.events() : 0;
            seconds += weight * work.seconds();
            if (variant.simulation().method().traits().isEventByEvent()) {
                exact += weight * work.seconds();
                leap += weight * work.leapSeconds();
            }
        }
        return new CostEstimate(events, seconds, exact, leap);
    }

    /** Says what would run and what it would cost, with advice if another method would be far faster. */
    static String describe(Scenario scenario) {
        CostEstimate estimate = of(scenario);
        String methods = scenario.variants().stream()
                .map(variant -> variant.simulation().method().key())
                .distinct()
                .collect(Collectors.joining(" and "));
        String text = Terminal.printable(scenario.name()) + ": "
                + Terminal.count(scenario.variants().size(), "variant") + ", "
                + Terminal.count(scenario.replicates(), "replicate") + " in all, method " + methods + ", seed "
                + scenario.seed()
                + (scenario.variants().stream().anyMatch(variant -> variant.model() instanceof NetworkModel)
                        ? ".\nRough cost if everyone is infected: "
                        : ".\nRough cost: ")
                + (estimate.events >= 1
                        ? Terminal.count((long) Numbers.rounded(estimate.events, 2), "event") + ", "
                        : "")
                + Terminal.duration(estimate.coreSeconds) + " of one core.";
        text += scenario.question().search() != null ? " The trials of the search come on top." : "";
        text += scenario.hasPrecision() ? " The precision may add replicates." : "";
        return estimate.exactSeconds > LONG_SECONDS && estimate.exactSeconds > 10 * estimate.leapSeconds
                ? text + "\nMethod exact would take about " + Terminal.duration(estimate.exactSeconds)
                        + " where leap would take about " + Terminal.duration(estimate.leapSeconds)
                        + ". Write 'method: leap' under simulation to switch."
                : text;
    }
}
