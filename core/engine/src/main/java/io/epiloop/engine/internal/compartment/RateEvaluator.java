package io.epiloop.engine.internal.compartment;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.loop.BulkEvaluator;
import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.CompartmentModel.Term;
import io.epiloop.scenario.CompartmentModel.Transition;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.MethodTraits;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Evaluates the transitions' rates. A transition whose sources lack the people to fire has rate zero. */
public final class RateEvaluator {
    /** So many rates come from strata, and share a few forms. */
    private static final int FEWEST_FOR_BULK = 512;

    private final List<Transition> transitions;
    private final List<Expr> formulas;
    private final Evaluator coefficients;
    private final Term[][] sources;
    private final double[] jumpDays;
    private final int phaseSlot;
    private final boolean varies;
    private final @Nullable RateEnvelope envelope;

    // One of these is compiled on first use, because some methods evaluate the formulas in their own way.
    private @Nullable Evaluator evaluator;
    private @Nullable BulkEvaluator bulk;

    /**
     * Each rate goes through {@code forMethod} last. Under a binomial chain it is not rewritten, and has no
     * coefficients and no days on which it jumps.
     */
    RateEvaluator(CompartmentModel model, int firstStateSlot, Simulation simulation, UnaryOperator<Expr> forMethod) {
        MethodTraits method = simulation.method().traits();
        boolean stopsAtJumps = !method.isChainBinomial();
        transitions = model.transitions();
        phaseSlot = model.slotCount();
        RateRewriter rewriter = new RateRewriter(firstStateSlot, phaseSlot);
        formulas = transitions.stream()
                .map(transition ->
                        forMethod.apply(stopsAtJumps ? rewriter.rewrite(transition.rate()) : transition.rate()))
                .toList();
        coefficients = new Evaluator(rewriter.coefficients());
        jumpDays = rewriter.jumpDays();
        sources = transitions.stream()
                .map(transition -> transition.sources().toArray(Term[]::new))
                .toArray(Term[][]::new);
        varies = formulas.stream().anyMatch(Expr::readsTime);
        envelope = varies && method.isEventByEvent() && simulation.isSqueezed() && !simulation.isSparse()
                ? RateEnvelope.of(
                        formulas,
                        slot -> slot >= firstStateSlot && slot < phaseSlot,
                        phaseSlot + 1 + coefficients.size())
                : null;
    }

    /** The model's slots, the phase, the coefficients and any bound slots. */
    public int slotCount() {
        return phaseSlot + 1 + coefficients.size() + (envelope == null ? 0 : envelope.slots());
    }

    /** Null unless the rates vary with time and their thinning is squeezed. */
    public @Nullable RateEnvelope envelope() {
        return envelope;
    }

    public List<Expr> formulas() {
        return formulas;
    }

    public Term[] sources(int transition) {
        return sources[transition];
    }

    /** The counts that some transition takes from, or needs, at a rate that is not in proportion to them. */
    public List<Expr> sourcesOfFlatRates() {
        return IntStream.range(0, sources.length)
                .boxed()
                .flatMap(j -> Arrays.stream(sources[j])
                        .<Expr>map(source -> new Expr.Slot(source.slot()))
                        .filter(count -> !isProportional(formulas.get(j), count)))
                .distinct()
                .toList();
    }

    private static boolean isProportional(Expr rate, Expr count) {
        return rate.equals(count)
                || (rate instanceof Expr.Call call
                        && (call.op() == Op.MULTIPLY || call.op() == Op.DIVIDE)
                        && (isProportional(call.arguments().get(0), count)
                                || (call.op() == Op.MULTIPLY
                                        && isProportional(call.arguments().get(1), count))));
    }

    /** Whether a rate changes with time other than by jumps on known days. */
    public boolean varies() {
        return varies;
    }

    DoubleStream jumpDays() {
        return Arrays.stream(jumpDays);
    }

    /** Sets the coefficients for the levers in the slots and the stretch that starts on the day. */
    void refresh(double[] slots, double day) {
        int found = Arrays.binarySearch(jumpDays, day);
        int next = found >= 0 ? found + 1 : -found - 1;
        slots[phaseSlot] = next < jumpDays.length ? (day + jumpDays[next]) / 2 : 2 * day + 1;
        coefficients.run(slots);
        for (int i = 0; i < coefficients.size(); i++) {
            slots[phaseSlot + 1 + i] = coefficients.get(i);
        }
    }

    /** Whether its sources hold the whole people that it takes. */
    public boolean canFire(int transition, double[] slots) {
        for (Term source : sources[transition]) {
            if (slots[source.slot()] <= source.count() - 1) {
                return false;
            }
        }
        return true;
    }

    /** Fills in the rates as their formulas give them, even if a source is empty or a rate is negative. */
    public void raw(double[] slots, double[] into) {
        if (sources.length >= FEWEST_FOR_BULK) {
            bulk = bulk != null ? bulk : new BulkEvaluator(formulas);
            bulk.run(slots);
            for (int j = 0; j < sources.length; j++) {
                into[j] = bulk.get(j);
            }
        } else {
            evaluator = evaluator != null ? evaluator : new Evaluator(formulas);
            evaluator.run(slots);
            for (int j = 0; j < sources.length; j++) {
                into[j] = evaluator.get(j);
            }
        }
    }

    /** Fills in the rates on a day and returns their sum, added in order. Fails on one that is negative or not finite. */
    public double evaluate(CompartmentReplicate replicate, double day, double[] into) {
        double[] slots = replicate.slots();
        slots[Expr.TIME] = day;
        raw(slots, into);
        double total = 0;
        for (int j = 0; j < sources.length; j++) {
            double rate = canFire(j, slots) ? into[j] : 0;
            into[j] = rate;
            total += rate;
            if (!(rate >= 0 && total < Double.POSITIVE_INFINITY)) {
                throw failure(replicate, day, j, Numbers.text(rate));
            }
        }
        return total;
    }

    public SimulationException failure(CompartmentReplicate replicate, double day, int transition, String value) {
        return new SimulationException(
                replicate.index,
                day,
                "the rate of '" + transitions.get(transition).name() + "' is " + value
                        + "; a rate must be finite and not negative"
                        + (value.matches("-\\d.*") ? ", unless model.allow_negative is true" : ""));
    }
}
