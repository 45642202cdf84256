package io.epiloop.scenario.internal.reader.fit;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.Section;
import io.epiloop.scenario.internal.fit.Fit;
import io.epiloop.scenario.internal.reader.FileKeys;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.strata.Strata;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Reads the {@code fit} section. That must come before the model is finished, because an observation may count a transition. */
public record FitReader(Field root, Namespace names, Simulation simulation, Datasets datasets, Consumer<String> notes) {
    private static final int FEWEST_DRAWS = 100;
    private static final int MOST_DATA_ROWS = 10_000;

    /** The posterior travels in one Kafka record, with a key and a likelihood for each draw. */
    private static final int MOST_POSTERIOR_VALUES = 70_000;

    /** {@code isSignal} says which slots belong to a signal. */
    public Fit read(Strata strata, List<Draw> priors, IntPredicate isSignal) {
        Field fit = root.get(FitKeys.FIT).allow(FitKeys.KEYS);
        checkPriors(fit, priors);
        ObservationFiles files = new ObservationFiles(fit, strata, names, simulation, datasets, notes);
        List<ObservationReader> streams = new ArrayList<>();
        for (Field entry : fit.get(FitKeys.OBSERVATIONS).entries()) {
            ObservationReader stream = new ObservationReader(entry, names, simulation, files, notes);
            if (stream.expressions().stream().anyMatch(expression -> expression.reads(isSignal))) {
                entry.problem(
                        "reads a signal, which only policies may see; observe the model's own quantities, and write a"
                                + " reporting delay as a compartment");
            }
            streams.add(stream);
        }
        if (streams.isEmpty()) {
            fit.problem("give at least one of 'observations', as in {cases: {of: I, likelihood: {type: poisson}}}");
        } else if (fit.get(FitKeys.DATA).isPresent()
                && fit.get(FitKeys.OBSERVATIONS).entries().stream()
                        .allMatch(entry -> entry.get(FitKeys.DATA).isPresent())) {
            fit.get(FitKeys.DATA).problem("has no effect, because every observation names a file of its own");
        }
        int draws = (int) names.whole(
                fit.get(FitKeys.DRAWS),
                FEWEST_DRAWS,
                MOST_POSTERIOR_VALUES / (Math.min(priors.size(), Fit.MOST_PARAMETERS) + 2));
        int particles = fit.get(FitKeys.PARTICLES).isPresent()
                ? (int) names.whole(fit.get(FitKeys.PARTICLES), 1, Fit.MOST_PARTICLES)
                : 0;
        double heldBack = fit.get(FitKeys.BACKTEST).isPresent()
                ? names.number(fit.get(FitKeys.BACKTEST), n -> n > 0, "above 0")
                : 0;
        Fit.Approach approach =
                fit.get(FitKeys.METHOD).choice("method", FitKeys.APPROACHES).orElse(Fit.Approach.AUTO);
        byte[] reused = reused(fit);
        if (streams.isEmpty()
                || streams.stream()
                        .anyMatch(stream -> stream.dataDays().findAny().isEmpty())) {
            return new Fit(new double[0], 0, 0, List.of(), draws, particles, approach, reused);
        }
        double[] dataDays = streams.stream()
                .flatMapToDouble(ObservationReader::dataDays)
                .sorted()
                .distinct()
                .toArray();
        double last = dataDays[dataDays.length - 1];
        double lastValue = streams.stream()
                .flatMapToDouble(ObservationReader::daysWithValues)
                .max()
                .orElse(last);
        double lastFitted = heldBack > 0 ? Simulation.snap(lastValue - heldBack) : last;
        int fitted =
                (int) Arrays.stream(dataDays).filter(day -> day <= lastFitted).count();
        if (fitted == 0) {
            fit.get(FitKeys.BACKTEST)
                    .problem("holds back all the data; they span " + Numbers.text(last - dataDays[0]) + " days");
        }
        if (dataDays.length > MOST_DATA_ROWS) {
            fit.problem("the data may have " + MOST_DATA_ROWS + " times at most; add them up over longer periods");
        }
        double[] days = DoubleStream.concat(
                        Arrays.stream(dataDays), streams.stream().flatMapToDouble(stream -> stream.daysAfter(last)))
                .sorted()
                .distinct()
                .toArray();
        return new Fit(
                days,
                fitted,
                dataDays.length,
                streams.stream().map(stream -> stream.over(days, last)).toList(),
                draws,
                particles,
                approach,
                reused);
    }

    private static void checkPriors(Field fit, List<Draw> priors) {
        if (priors.size() > Fit.MOST_PARAMETERS) {
            fit.problem("can fit " + Fit.MOST_PARAMETERS + " parameters at most, and " + priors.size()
                    + " have a distribution; fix some, or let strata share one");
        }
    }

    private byte @Nullable [] reused(Field fit) {
        Field reuse = fit.get(FitKeys.REUSE);
        if (!reuse.isPresent()) {
            return null;
        }
        if (!(reuse.node() instanceof Node.Mapping)) {
            reuse.problem("name the file as in {path: results/first/fit.json}");
            return null;
        }
        reuse.allow((Section) FitKeys.REUSE.type());
        for (Key unused : List.of(FitKeys.DRAWS, FitKeys.METHOD, FitKeys.PARTICLES)) {
            if (fit.get(unused).isPresent()) {
                fit.get(unused).problem("has no effect with 'reuse'");
            }
        }
        return datasets.read(reuse.get(FileKeys.PATH), FitKeys.REUSE.name(), byte[].class, bytes -> bytes)
                .orElse(null);
    }
}
