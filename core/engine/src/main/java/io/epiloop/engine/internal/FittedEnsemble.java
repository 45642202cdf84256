package io.epiloop.engine.internal;

import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.SimulationException;
import io.epiloop.engine.Trajectories;
import io.epiloop.engine.internal.loop.Particles;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.fit.Fit;
import io.epiloop.scenario.internal.fit.FitPoints;
import java.util.List;
import java.util.stream.IntStream;

/** Runs replicates that each repeat one fitted history, and go on from its end under their variant. */
public final class FittedEnsemble {
    /** The digits of a solver's results depend on which transitions are counted. */
    private static final double TOLERANCE_OF_EQUATIONS = 2e-5;

    private FittedEnsemble() {}

    public static Trajectories run(
            Variant variant, int first, int count, Controller controller, EngineOptions options) {
        return afterPast(variant, first, count, controller, options).finish();
    }

    /** Paused on the last row of the data, under the variant. */
    public static Ensemble afterPast(
            Variant variant, int first, int count, Controller controller, EngineOptions options) {
        FitPoints posterior = variant.origin().points();
        if (posterior == null || posterior.purpose() != FitPoints.Purpose.FORECAST) {
            throw new SimulationException(
                    "the scenario has a fit, so its variants can run only in a study, after that fit");
        }
        Variant past = variant.fittedPast();
        Fit fit = past.origin().fit();
        List<FitPoints.Point> draws = posterior.of(first, count);
        Ensemble ensemble = new Ensemble(past, first, count, controller, Watched.unwatched(options));
        for (int i = 0; i < posterior.parameters().size(); i++) {
            int parameter = i;
            ensemble.withParameter(
                    posterior.parameters().get(i),
                    draws.stream().mapToDouble(draw -> draw.values()[parameter]).toArray());
        }
        ensemble.withStreams(keys(draws, -1)).advanceTo(0);
        for (int row = 0; row < fit.fittedRows(); row++) {
            if (Particles.renewAtRows(past)) {
                ensemble.renewStreams(keys(draws, row));
            }
            ensemble.advanceTo(fit.days()[row]);
        }
        for (int position = 0; position < count; position++) {
            checkHistory(past, ensemble.slots(position), draws.get(position), first + position);
        }
        Ensemble future = takeOver(ensemble, variant, options);
        future.renewStreams(IntStream.range(first, first + count)
                .mapToLong(replicate -> SplitMix.key(variant.simulation().seed(), replicate + 1L))
                .toArray());
        return future;
    }

    /** Throws a {@link SimulationException} if the variant could not go on from its past. It simulates no day. */
    public static void checkTakeOver(Variant variant) {
        Ensemble past = new Ensemble(variant.fittedPast(), 0, 1, requests -> List.of(), EngineOptions.DEFAULT);
        var unused = takeOver(past.advanceTo(0), variant, EngineOptions.DEFAULT);
    }

    private static long[] keys(List<FitPoints.Point> draws, int row) {
        return draws.stream()
                .mapToLong(draw -> Particles.key(draw.key(), row, draw.particleAt(row)))
                .toArray();
    }

    private static void checkHistory(Variant past, double[] slots, FitPoints.Point draw, int replicate) {
        double tolerance = past.simulation().method().isStochastic() ? 0 : TOLERANCE_OF_EQUATIONS * draw.checksum();
        if (!(Math.abs(Particles.checksum(past, slot -> slots[slot]) - draw.checksum()) <= tolerance)) {
            throw new SimulationException(
                    replicate,
                    slots[Expr.TIME],
                    "its past is not the one that was fitted, so something in the variant reaches the days before; define the variant's"
                            + " own observables and signals outside 'variants'");
        }
    }

    private static Ensemble takeOver(Ensemble past, Variant variant, EngineOptions options) {
        try {
            return past.continuedUnder(variant, options);
        } catch (IllegalArgumentException e) {
            throw new SimulationException(e.getMessage()
                    + (variant.model() instanceof NetworkModel
                            ? ". Define the levers outside 'variants', and let a variant move them with a policy"
                            : ". Define compartments, levers, signals and all that count() counts outside 'variants', and let a variant switch"
                                    + " them on with a parameter"));
        }
    }
}
