package io.epiloop.analysis.internal.forecast;

import io.epiloop.analysis.Span;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** A machine with a clock of its own, on which each replicate costs what a test says. */
final class FakePilot implements Pilot {
    /** One replicate, once the code is compiled. Its time goes evenly on its events. */
    record Replicate(double seconds, double events) {}

    interface Model {
        Replicate replicate(Variant variant, int index);
    }

    private static final double TICK = 0.001;

    final List<Variant> variants = new ArrayList<>();
    final List<Span> spans = new ArrayList<>();

    /** Until then, all takes 50 times as long. */
    double coldUntil;

    /** From the time, to how many times as long all takes then, apart from that. */
    DoubleUnaryOperator slowness = time -> 1;

    double setUpSeconds;
    double decidingShare;

    /** From the share of a lap's work that is done, to the share of its days. */
    DoubleUnaryOperator days = share -> share;

    private final Model model;
    private double now;

    FakePilot(Model model) {
        this.model = model;
    }

    @Override
    public double now() {
        return now;
    }

    @Override
    public Lap run(Variant variant, Span span, boolean withSeries, boolean vector, double until, double deadline) {
        variants.add(variant);
        spans.add(span);
        double seconds = 0;
        double events = 0;
        for (int index = span.first(); index < span.end(); index++) {
            seconds += model.replicate(variant, index).seconds();
            events += model.replicate(variant, index).events();
        }
        double start = now;
        now += setUpSeconds;
        double end = Math.min(deadline, Math.max(until, now + 4 * setUpSeconds));
        List<Stretch> samples = new ArrayList<>(List.of(new Stretch(setUpSeconds, 0, 0)));
        double share = 0;
        do {
            double pace = seconds * (now < coldUntil ? 50 : 1) * slowness.applyAsDouble(now);
            double step = Math.min(TICK / pace, 1 - share);
            share += step;
            now += step * pace;
            samples.add(new Stretch(now - start, span.count() * days.applyAsDouble(share), share * events));
        } while (share < 1 && now < end);
        Stretch all = samples.get(samples.size() - 1);
        return new Lap(
                share >= 1,
                all,
                setUpSeconds,
                all.minus(samples.get((samples.size() - 1) / 2)),
                decidingShare,
                vector && now < coldUntil);
    }
}
