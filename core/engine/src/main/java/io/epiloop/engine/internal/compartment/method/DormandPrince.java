package io.epiloop.engine.internal.compartment.method;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;

/**
 * Steps of the Dormand–Prince 8(5,3) method (Hairer, Nørsett and Wanner, <i>Solving Ordinary Differential Equations I</i>,
 * section II.10), for many equations. Unlike Hipparchus's integrator, whose tableau it uses, it allocates nothing, takes 12
 * evaluations for a step that nobody looks into, and interpolates only the counts that are asked for.
 */
final class DormandPrince {
    /** The right-hand side. */
    interface Slopes {
        void evaluate(double time, double[] counts, double[] into);
    }

    /** A sum of stages, without those whose weight is 0. */
    private record Weights(int[] stages, double[] values) {
        static Weights of(double... all) {
            int[] stages =
                    IntStream.range(0, all.length).filter(s -> all[s] != 0).toArray();
            return new Weights(
                    stages, Arrays.stream(stages).mapToDouble(s -> all[s]).toArray());
        }
    }

    private static final DormandPrince853Integrator TABLEAU = new DormandPrince853Integrator(0, 1, 0, 1);

    /** Both are indexed by the stage less 1. */
    private static final double[] NODES = TABLEAU.getC();

    private static final Weights[] INPUTS =
            Arrays.stream(TABLEAU.getA()).map(Weights::of).toArray(Weights[]::new);

    /** This stage is the slope at the step's end, and so the next step's first. Those after it serve the interpolation. */
    private static final int END_STAGE = 12;

    private static final int STAGES = 16;

    private static final Weights FIFTH_ORDER_ERROR = Weights.of(
            0.01312004499419488,
            0,
            0,
            0,
            0,
            -1.2251564463762044,
            -0.4957589496572502,
            1.6643771824549864,
            -0.35032884874997366,
            0.3341791187130175,
            0.08192320648511571,
            -0.022355307863886294);
    private static final Weights THIRD_ORDER_ERROR = Weights.of(
            -0.18980075407240762,
            0,
            0,
            0,
            0,
            4.450312892752409,
            1.8915178993145003,
            -5.801203960010585,
            -0.42268232132379197,
            -0.1521609496625161,
            0.20136540080403034,
            0.022651792198360825);

    /** The last four terms of the interpolating polynomial. The first three follow from the step's ends. */
    private static final double[][] HIGH_TERMS = {
        {
            -8.428938276109013,
            0,
            0,
            0,
            0,
            0.5667149535193777,
            -3.0689499459498917,
            2.38466765651207,
            2.1170345824450285,
            -0.871391583777973,
            2.2404374302607883,
            0.6315787787694688,
            -0.08899033645133331,
            18.148505520854727,
            -9.194632392478356,
            -4.436036387594894
        },
        {
            10.427508642579134,
            0,
            0,
            0,
            0,
            242.28349177525817,
            165.20045171727028,
            -374.5467547226902,
            -22.113666853125302,
            7.733432668472264,
            -30.674084731089398,
            -9.332130526430229,
            15.697238121770845,
            -31.139403219565178,
            -9.35292435884448,
            35.81684148639408
        },
        {
            19.985053242002433,
            0,
            0,
            0,
            0,
            -387.0373087493518,
            -189.17813819516758,
            527.8081592054236,
            -11.573902539959631,
            6.8812326946963,
            -1.0006050966910838,
            0.7777137798053443,
            -2.778205752353508,
            -60.19669523126412,
            84.32040550667716,
            11.99229113618279
        },
        {
            -25.69393346270375,
            0,
            0,
            0,
            0,
            -154.18974869023643,
            -231.5293791760455,
            357.6391179106141,
            93.4053241836243,
            -37.45832313645163,
            104.0996495089623,
            29.8402934266605,
            -43.53345659001114,
            96.32455395918828,
            -39.17726167561544,
            -149.72683625798564
        }
    };

    private static final int TERMS = 7;

    /** So many counts of a sum stay in the processor's first cache. */
    private static final int BLOCK = 1024;

    private final double[][] stages;
    private final double[] input;
    private final double[] fifthOrderErrors;
    private final double[] thirdOrderErrors;
    private double[] start;
    private double[] end;

    /** The terms of each count's polynomial, which are up to date if its stamp is the number of attempts. */
    private final double[] terms;

    private final long[] stamps;
    private long attempts;

    private Slopes slopes = (time, counts, into) -> {};
    private double time;
    private double step;
    private int stagesKnown;

    DormandPrince(int dimension) {
        stages = new double[STAGES][dimension];
        input = new double[dimension];
        fifthOrderErrors = new double[dimension];
        thirdOrderErrors = new double[dimension];
        start = new double[dimension];
        end = new double[dimension];
        terms = new double[TERMS * dimension];
        stamps = new long[dimension];
    }

    /** Starts at time 0. */
    void begin(Slopes equations, double[] counts) {
        slopes = equations;
        time = 0;
        System.arraycopy(counts, 0, start, 0, start.length);
        slopes.evaluate(0, start, stages[0]);
    }

    /** Tries a step from the present time, which stays as it is until {@link #accept}. */
    void attempt(double length) {
        step = length;
        attempts++;
        stagesKnown = 1;
        evaluateUpTo(END_STAGE);
        advance(INPUTS[END_STAGE - 1], end);
        add(FIFTH_ORDER_ERROR, fifthOrderErrors, 0, start.length);
        add(THIRD_ORDER_ERROR, thirdOrderErrors, 0, start.length);
    }

    void accept() {
        evaluateUpTo(END_STAGE + 1);
        double[] counts = start;
        start = end;
        end = counts;
        double[] first = stages[0];
        stages[0] = stages[END_STAGE];
        stages[END_STAGE] = first;
        time += step;
    }

    double time() {
        return time;
    }

    double[] start() {
        return start;
    }

    double[] end() {
        return end;
    }

    /** Of each count in the latest attempt, per unit of time. */
    double[] fifthOrderErrors() {
        return fifthOrderErrors;
    }

    double[] thirdOrderErrors() {
        return thirdOrderErrors;
    }

    /** A guess from the present slope alone. */
    double onTangent(int count, double at) {
        return start[count] + (at - time) * stages[0][count];
    }

    /** Within the latest attempt, or a little beyond it, after {@link #prepareToInterpolate}. */
    double interpolate(int count, double at) {
        if (stamps[count] != attempts) {
            fit(count);
        }
        double share = (at - time) / step;
        double value = 0;
        for (int term = TERMS - 1; term >= 0; term--) {
            value = (value + terms[TERMS * count + term]) * (term % 2 == 0 ? share : 1 - share);
        }
        return start[count] + step * value;
    }

    /** Costs four evaluations, of which the next step saves one. */
    void prepareToInterpolate() {
        evaluateUpTo(STAGES);
    }

    private void fit(int count) {
        stamps[count] = attempts;
        // The difference of the ends would lose a small change of a large count.
        Weights solution = INPUTS[END_STAGE - 1];
        double meanSlope = 0;
        for (int i = 0; i < solution.stages().length; i++) {
            meanSlope += solution.values()[i] * stages[solution.stages()[i]][count];
        }
        int first = TERMS * count;
        terms[first] = meanSlope;
        terms[first + 1] = stages[0][count] - meanSlope;
        terms[first + 2] = 2 * meanSlope - stages[0][count] - stages[END_STAGE][count];
        for (int term = 0; term < HIGH_TERMS.length; term++) {
            double sum = 0;
            for (int stage = 0; stage < STAGES; stage++) {
                sum += HIGH_TERMS[term][stage] * stages[stage][count];
            }
            terms[first + 3 + term] = sum;
        }
    }

    private void evaluateUpTo(int count) {
        for (; stagesKnown < count; stagesKnown++) {
            if (stagesKnown != END_STAGE) {
                advance(INPUTS[stagesKnown - 1], input);
            }
            slopes.evaluate(
                    time + NODES[stagesKnown - 1] * step, stagesKnown == END_STAGE ? end : input, stages[stagesKnown]);
        }
    }

    private void advance(Weights weights, double[] into) {
        for (int from = 0; from < into.length; from += BLOCK) {
            int to = Math.min(into.length, from + BLOCK);
            add(weights, into, from, to);
            scaleAndAdd(start, step, into, from, to);
        }
    }

    private void add(Weights weights, double[] into, int from, int to) {
        Arrays.fill(into, from, to, 0);
        for (int i = 0; i < weights.stages().length; i++) {
            addMultiple(weights.values()[i], stages[weights.stages()[i]], into, from, to);
        }
    }

    private static void addMultiple(double factor, double[] values, double[] into, int from, int to) {
        for (int i = from; i < to; i++) {
            into[i] += factor * values[i];
        }
    }

    private static void scaleAndAdd(double[] base, double factor, double[] into, int from, int to) {
        for (int i = from; i < to; i++) {
            into[i] = base[i] + factor * into[i];
        }
    }
}
