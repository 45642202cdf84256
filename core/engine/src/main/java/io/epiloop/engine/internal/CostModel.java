package io.epiloop.engine.internal;

import io.epiloop.engine.internal.compartment.codegen.VectorPath;
import io.epiloop.engine.internal.loop.CostEstimate;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.Method;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.fit.FitPoints;
import io.epiloop.scenario.internal.reader.policy.PolicyTypes;

/** What a variant's size and method say about its cost, with nothing timed. The constants are fitted to the benchmarks. */
public final class CostModel {
    /** Of one replicate on one core, with its rows. */
    public record Guess(double events, double seconds) {}

    /** Vector code is slow until the JVM has compiled it, so a run with fewer events is quicker on the plain path. */
    public static final double FEWEST_EVENTS_FOR_VECTORS = 1e7;

    /** How many times as quickly the vector path draws. */
    public static final double SPEED_UP_OF_DRAWS = 5.5;

    /** What the vector path of the draws loses, once in each process, until the JVM has compiled it. */
    public static final double WARM_UP_OF_DRAWS_SECONDS = 3;

    private static final double SECONDS_PER_DRAW = 17e-9;
    private static final double SECONDS_PER_VALUE = 20e-9;

    private static final int POLICIES_THAT_ASK_DAILY = 16;

    private CostModel() {}

    /** Whether it has so many policies, such as one for each region, that some hold breaks on nearly every day. */
    public static boolean asksDaily(Variant variant) {
        return variant.policies().size() >= POLICIES_THAT_ASK_DAILY;
    }

    /** Whether it has a predictive policy. */
    public static boolean plansAhead(Variant variant) {
        return variant.policies().stream().anyMatch(policy -> policy.type().equals(PolicyTypes.PREDICTIVE));
    }

    /** It counts no events where the cost does not follow them, which spares setting up the model. */
    public static Guess guess(Variant variant) {
        FitPoints points = variant.origin().points();
        int particles = points != null && runsFilters(variant) ? points.particles() : 1;
        Guess one = guessOfOneEpidemic(variant);
        return new Guess(particles * one.events(), particles * one.seconds());
    }

    /** Whether each of its replicates is a particle filter of a fit. */
    public static boolean runsFilters(Variant variant) {
        FitPoints points = variant.origin().points();
        return points != null && points.purpose() != FitPoints.Purpose.FORECAST;
    }

    private static Guess guessOfOneEpidemic(Variant variant) {
        if (drawsInLanes(variant)) {
            return new Guess(0, SECONDS_PER_DRAW * draws(variant) + secondsToRecord(variant));
        }
        CostEstimate model = Engines.cost(variant);
        return new Guess(model.events(), model.seconds() + secondsToRecord(variant));
    }

    /** What it costs to record and summarise the rows of one replicate. */
    public static double secondsToRecord(Variant variant) {
        return SECONDS_PER_VALUE
                * variant.simulation().reportDays().length
                * variant.columns().size();
    }

    /** Whether each step draws for many replicates side by side. A lane then costs the same whether it is used or not. */
    public static boolean drawsInLanes(Variant variant) {
        Method method = variant.simulation().method();
        return method.isStochastic() && method.traits().hasFixedSteps() && !variant.modelVaries();
    }

    /** Whether the vector path may fire its events, one in each lane at a time. */
    public static boolean firesInLanes(Variant variant) {
        return variant.model() instanceof CompartmentModel
                && variant.simulation().method().traits().isEventByEvent()
                && !variant.simulation().isSparse();
    }

    /** The steps that this process has taken on the plain path while a model's generated code was not yet compiled. */
    public static long stepsWhileWaitingForCode() {
        return VectorPath.stepsWhileWaiting();
    }

    /** The share of its warm-up that the vector path wins back in one replicate. A run takes that path if the shares pass 1. */
    public static double vectorGain(Variant variant, Guess guess) {
        if (drawsInLanes(variant)) {
            return draws(variant) * SECONDS_PER_DRAW * (SPEED_UP_OF_DRAWS - 1) / WARM_UP_OF_DRAWS_SECONDS;
        }
        return firesInLanes(variant) ? guess.events() / FEWEST_EVENTS_FOR_VECTORS : 0;
    }

    private static double draws(Variant variant) {
        Simulation simulation = variant.simulation();
        return simulation.days()
                / simulation.stepDays()
                * (((CompartmentModel) variant.model()).transitions().size() + 2);
    }
}
