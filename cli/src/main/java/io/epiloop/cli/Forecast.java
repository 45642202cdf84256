package io.epiloop.cli;

import io.epiloop.engine.Work;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.List;
import java.util.stream.Collectors;

/** What a scenario would cost, from a sample of its variants. */
record Forecast(double events, double coreSeconds, double exactSeconds, double leapSeconds) {
    private static final int MOST_SAMPLED = 12;
    private static final double LONG_SECONDS = 300;

    static Forecast of(Scenario scenario) {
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
        return new Forecast(events, seconds, exact, leap);
    }

    /** What would run, its cost, and advice if another method would be far faster. */
    static String describe(Scenario scenario) {
        Forecast forecast = of(scenario);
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
                + (forecast.events >= 1
                        ? Terminal.count((long) Numbers.rounded(forecast.events, 2), "event") + ", "
                        : "")
                + Terminal.duration(forecast.coreSeconds) + " of one core.";
        text += scenario.question().search() != null ? " The trials of the search come on top." : "";
        text += scenario.hasPrecision() ? " The precision may add replicates." : "";
        return forecast.exactSeconds > LONG_SECONDS && forecast.exactSeconds > 10 * forecast.leapSeconds
                ? text + "\nMethod exact would take about " + Terminal.duration(forecast.exactSeconds)
                        + " where leap would take about " + Terminal.duration(forecast.leapSeconds)
                        + ". Write 'method: leap' under simulation to switch."
                : text;
    }
}
