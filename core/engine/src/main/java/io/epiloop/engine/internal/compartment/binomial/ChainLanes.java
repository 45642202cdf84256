package io.epiloop.engine.internal.compartment.binomial;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.Limits;
import io.epiloop.scenario.Numbers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Takes replicates through the steps of a leg side by side, one in each lane. They need not be on the same day. After
 * each leg their slots are up to date, so a lane may change hands at any stop.
 */
final class ChainLanes {
    private final CompiledModel model;
    private final StepKernels kernels;
    private final StepGrid grid;
    private final StepPlan plan;
    private final double[] cells;
    private final ChainStep chain;

    /** The slots that a step changes. */
    private final SlotColumns counts;

    /** The other slots that a step reads, such as levers and drawn parameters. */
    private final SlotColumns inputs;

    /** The column of the time, or {@link ColumnLayout#NONE} if nothing reads it. */
    private final int time;

    private final CompartmentReplicate[] replicates;
    private final StepGrid.Leg[] legs;
    private final long[] replicateKeys;
    private final long[] stepKeys;

    /** The replicate's next change day when its counts were last stored. If that has moved on, events have fired. */
    private final double[] changeDays;

    /** The lanes whose counts are not in their columns yet. */
    private final int[] stale;

    private int staleCount;
    private final int[] allLanes;

    ChainLanes(CompiledModel model, StepKernels kernels, int capacity) {
        this.model = model;
        this.kernels = kernels;
        this.grid = new StepGrid(model.simulation.stepDays());
        this.plan = new StepPlan(model, capacity, StepKernels.BLOCK / capacity, slot -> false);
        ColumnLayout layout = plan.layout;
        BitSet changed = new BitSet();
        Arrays.stream(model.changed).flatMapToInt(Arrays::stream).forEach(changed::set);
        this.counts = new SlotColumns(changed.stream().toArray(), layout);
        this.inputs = new SlotColumns(
                IntStream.range(Expr.TIME + 1, model.rates.slotCount())
                        .filter(slot -> layout.has(slot) && !changed.get(slot))
                        .toArray(),
                layout);
        this.time = layout.has(Expr.TIME) ? layout.ofSlot(Expr.TIME) : ColumnLayout.NONE;
        this.cells = layout.newCells();
        this.chain = new ChainStep(plan, kernels, cells, true);
        this.replicates = new CompartmentReplicate[capacity];
        this.legs = new StepGrid.Leg[capacity];
        this.replicateKeys = new long[capacity];
        this.stepKeys = new long[capacity];
        this.changeDays = new double[capacity];
        this.stale = new int[capacity];
        this.allLanes = IntStream.range(0, capacity).toArray();
    }

    int capacity() {
        return replicates.length;
    }

    /**
     * The counts stay where they are if the replicate took its last leg in this lane, and no event can have fired since. A
     * lever that has moved may have set off any conditional event.
     */
    @SuppressWarnings("ReferenceEquality")
    void put(int lane, CompartmentReplicate replicate, StepGrid.Leg leg) {
        if (replicates[lane] != replicate
                || legs[lane].to() != leg.from()
                || changeDays[lane] != replicate.nextChangeDay()
                || plan.wasTrue.length > 0) {
            stale[staleCount++] = lane;
        }
        replicates[lane] = replicate;
        legs[lane] = leg;
        cells[plan.days + lane] = leg.days();
    }

    /** Takes the replicates of the first lanes to the ends of their legs, which must have equally many steps. */
    void run(int used) {
        counts.load(replicates, stale, staleCount, cells);
        loadInputs(allLanes, used);
        staleCount = 0;
        int lanes = (used + kernels.width() - 1) / kernels.width() * kernels.width();
        // The spare lanes of the last vector take the steps too, and so lose the counts that they held.
        Arrays.fill(changeDays, used, lanes, Double.NaN);
        for (long step = 0; step < legs[0].steps(); step++) {
            model.options.checkCancelled();
            for (int lane = 0; lane < used; lane++) {
                stepKeys[lane] = SplitMix.key(replicateKeys[lane], legs[lane].firstStep() + step);
            }
            setTime(step, used);
            int failed = chain.take(stepKeys, used, lanes);
            if (failed >= 0) {
                throw failure(failed, step);
            }
            if (plan.wasTrue.length > 0) {
                settleEvents(step + 1, used, lanes);
            }
        }
        store(allLanes, used, legs[0].steps());
    }

    private void setTime(long steps, int used) {
        for (int lane = 0; time != ColumnLayout.NONE && lane < used; lane++) {
            cells[time + lane] = grid.dayAfter(legs[lane], steps);
        }
    }

    /** A replicate with an event to see to is brought up to date, and the plain code fires the event. */
    private void settleEvents(long steps, int used, int lanes) {
        setTime(steps, used);
        plan.conditions.run(kernels, cells, lanes);
        int count = 0;
        for (int lane = 0; lane < used; lane++) {
            double due = model.events.nextDueDay(replicates[lane]);
            if (cells[plan.differs + lane] != 0
                    || (due < Double.POSITIVE_INFINITY && due <= grid.dayAfter(legs[lane], steps))) {
                stale[count++] = lane;
            }
        }
        store(stale, count, steps);
        for (int i = 0; i < count; i++) {
            model.events.settle(replicates[stale[i]], grid.dayAfter(legs[stale[i]], steps));
        }
        counts.load(replicates, stale, count, cells);
        loadInputs(stale, count);
    }

    private void loadInputs(int[] lanes, int count) {
        inputs.load(replicates, lanes, count, cells);
        for (int i = 0; i < count; i++) {
            int lane = lanes[i];
            CompartmentReplicate replicate = replicates[lane];
            replicateKeys[lane] = replicate.chainKey;
            cells[plan.fired + lane] = 0;
            for (int event = 0; event < plan.wasTrue.length; event++) {
                cells[plan.wasTrue[event] + lane] = replicate.wasTrue[event] ? 1 : 0;
            }
        }
    }

    /** Brings some replicates up to date, after so many steps of their legs. */
    private void store(int[] lanes, int count, long steps) {
        for (int i = 0; i < count; i++) {
            int lane = lanes[i];
            replicates[lane].clock = steps == legs[lane].steps() ? legs[lane].to() : grid.dayAfter(legs[lane], steps);
            replicates[lane].fired += (long) cells[plan.fired + lane];
            cells[plan.fired + lane] = 0;
            changeDays[lane] = replicates[lane].nextChangeDay();
        }
        int failed = counts.store(replicates, lanes, count, cells);
        if (failed >= 0) {
            throw overflow(replicates[failed], replicates[failed].clock);
        }
    }

    /**
     * The columns are half-way through a step. So the replicate takes the earlier steps again by itself, from its slots,
     * and its rates are then looked at one by one.
     */
    private SimulationException failure(int lane, long step) {
        CompartmentReplicate replicate = replicates[lane];
        double day = grid.dayAfter(legs[lane], step);
        if (replicate.clock < day) {
            ChainRunner.alone(model).advance(replicate, day);
        }
        model.rates.evaluate(replicate, day, new double[model.size()]);
        return overflow(replicate, day);
    }

    private static SimulationException overflow(CompartmentReplicate replicate, double day) {
        return new SimulationException(
                replicate.index,
                day,
                "a count has passed " + Numbers.text(Limits.COUNT) + "; the model grows without bound");
    }
}
