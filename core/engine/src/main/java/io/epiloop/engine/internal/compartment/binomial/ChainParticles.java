package io.epiloop.engine.internal.compartment.binomial;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.engine.internal.compartment.RandomProcesses;
import io.epiloop.engine.internal.compartment.Stepper;
import io.epiloop.engine.internal.loop.Particles;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.expression.Expr;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Particles under method binomial, kept as one array for each slot. A filter pauses after every few steps, and moving each particle
 * into a lane and out again as an object would cost more than those steps. Here a tile of particles is gathered straight from its
 * ancestors' columns, and runs to the next row.
 *
 * <p>A particle is nothing but its slots. So the model may have no conditional event and no daily cap, which remember more.
 */
public final class ChainParticles implements Particles {
    /** The columns of a tile should stay in the cache, so a model with more slots takes narrower tiles. */
    private static final int SLOTS_OF_A_SMALL_MODEL = 64;

    private static final int NARROWEST_TILE = 32;

    /** A group of this size has tiles of its own, in which what follows from its parameters is computed once. */
    private static final int FEWEST_FOR_OWN_TILES = 96;

    private final CompiledModel model;
    private final List<LeverMove> moves;
    private final int count;
    private final StepKernels kernels;
    private final StepGrid grid;
    private final StepPlan plan;
    private final ChainStep chain;
    private final double[] cells;
    private final int[] columns;

    /** The slots that are the same in all lanes of a tile. */
    private final BitSet shared;

    private final SlotColumns allSlots;
    private final int[] allLanes;

    /** They lend the plain code to the particles of a tile, for timed events and the first values of processes. */
    private final CompartmentReplicate[] standIns;

    /** Of the model's change days, those that need the stand-ins. On the others, only processes change. */
    private final BitSet eventful = new BitSet();

    private final int each;

    /** No tile reaches across a multiple of this. */
    private final int stretch;

    private final double[][] sdsByGroup;
    private final long[] processKeys;
    private final long[] replicateKeys;
    private final long[] stepKeys;
    private double[][] state;
    private double[][] next;
    private double day;
    private int nextChange;
    private int nextMove;

    /**
     * Particles before day 0.
     *
     * @param starts the slots before day 0 of each group of particles, with its parameters
     * @param each how many particles a group has
     */
    public ChainParticles(
            CompiledModel model, Stepper stepper, List<LeverMove> moves, List<double[]> starts, int each) {
        int slots = model.rates.slotCount();
        stretch = each >= FEWEST_FOR_OWN_TILES ? each : starts.size() * each;
        int capacity = Math.min(
                slots <= SLOTS_OF_A_SMALL_MODEL ? StepKernels.BLOCK : NARROWEST_TILE,
                Math.max(NARROWEST_TILE, Integer.highestOneBit(2 * stretch - 1)));
        this.model = model;
        this.moves = moves;
        count = starts.size() * each;
        kernels = StepKernels.choose(model.options.vector());
        grid = new StepGrid(model.simulation.stepDays());
        shared = sharedSlots(model, starts, stretch == each);
        plan = new StepPlan(model, capacity, StepKernels.BLOCK / capacity, shared::get);
        columns = IntStream.range(0, slots).map(plan.layout::ofSlot).toArray();
        allSlots = new SlotColumns(IntStream.range(0, slots).toArray(), plan.layout);
        allLanes = IntStream.range(0, capacity).toArray();
        cells = plan.layout.newCells();
        chain = new ChainStep(plan, kernels, cells, false);
        replicateKeys = new long[capacity];
        stepKeys = new long[capacity];
        standIns = new CompartmentReplicate[Math.min(count, capacity)];
        Arrays.setAll(standIns, lane -> new CompartmentReplicate(model, stepper, 0, starts.get(0), true));
        this.each = each;
        sdsByGroup = starts.stream().map(model.processes::sds).toArray(double[][]::new);
        processKeys = new long[capacity];
        DoubleStream firstValues = model.definition.processes().isEmpty() ? DoubleStream.empty() : DoubleStream.of(0);
        DoubleStream.concat(firstValues, model.events.days(model.simulation.days()))
                .mapToInt(eventDay -> Arrays.binarySearch(model.changeDays, eventDay))
                .filter(found -> found >= 0)
                .forEach(eventful::set);
        if (!Arrays.stream(sdsByGroup)
                .flatMapToDouble(Arrays::stream)
                .allMatch(sd -> sd >= 0 && sd < Double.POSITIVE_INFINITY)) {
            // The plain code says what is wrong.
            eventful.set(0, model.changeDays.length);
        }
        state = new double[slots][count];
        next = new double[slots][count];
        for (int group = 0; group < starts.size(); group++) {
            double[] first = new CompartmentReplicate(model, stepper, 0, starts.get(group), true).slots();
            for (int slot = 0; slot < slots; slot++) {
                Arrays.fill(state[slot], group * each, (group + 1) * each, first[slot]);
            }
        }
    }

    /** The time, and the parameters and levers unless they differ between the groups of a tile. */
    private static BitSet sharedSlots(CompiledModel model, List<double[]> starts, boolean tilesHaveOneGroup) {
        double[] first = starts.get(0);
        BitSet shared = new BitSet();
        IntStream.range(0, model.stateSlots[0])
                .filter(slot -> tilesHaveOneGroup
                        || starts.stream().allMatch(start -> Double.compare(start[slot], first[slot]) == 0))
                .forEach(shared::set);
        model.definition.variables().forEach(variable -> shared.clear(variable.slot()));
        model.definition.processes().forEach(process -> shared.clear(process.slot()));
        return shared;
    }

    public static boolean suit(CompiledModel model) {
        return model.simulation.method().traits().isChainBinomial()
                && model.size() > 0
                && model.events.conditions().isEmpty()
                && model.definition.dailyCaps().caps().isEmpty();
    }

    @Override
    public double[] column(int slot) {
        return state[slot];
    }

    @Override
    public void advance(int[] ancestors, long[] keys, double to) {
        int firstChange = nextChange;
        int firstMove = nextMove;
        int used;
        for (int first = 0; first < count; first += used) {
            used = Math.min(standIns.length, stretch - first % stretch);
            nextChange = firstChange;
            nextMove = firstMove;
            gather(ancestors, first, used);
            renewStreams(keys, first, used, to);
            run(first, used, to);
            for (int slot = 0; slot < columns.length; slot++) {
                System.arraycopy(cells, columns[slot], next[slot], first, used);
            }
        }
        double[][] old = state;
        state = next;
        next = old;
        day = to;
    }

    private void gather(int[] ancestors, int first, int used) {
        for (int slot = Expr.TIME + 1; slot < columns.length; slot++) {
            double[] from = state[slot];
            if (shared.get(slot)) {
                fill(slot, from[first], used);
            } else {
                gather(from, ancestors, first, used, columns[slot]);
            }
        }
    }

    private void gather(double[] from, int[] ancestors, int first, int used, int column) {
        for (int lane = 0; lane < used; lane++) {
            cells[column + lane] = from[ancestors[first + lane]];
        }
    }

    private void renewStreams(long[] keys, int first, int used, double to) {
        int nextEventful = eventful.nextSetBit(nextChange);
        boolean needsStandIns = nextEventful >= 0 && model.changeDays[nextEventful] <= to;
        for (int lane = 0, end = changeDay() <= to ? used : 0; lane < end; lane++) {
            processKeys[lane] = RandomProcesses.renewedKey(keys[first + lane]);
        }
        System.arraycopy(keys, first, replicateKeys, 0, used);
        for (int lane = 0; needsStandIns && lane < used; lane++) {
            standIns[lane].renewStreams(keys[first + lane]);
        }
    }

    private double changeDay() {
        return nextChange < model.changeDays.length ? model.changeDays[nextChange] : Double.POSITIVE_INFINITY;
    }

    private double moveDay() {
        return nextMove < moves.size() ? moves.get(nextMove).day() : Double.POSITIVE_INFINITY;
    }

    private void run(int first, int used, double to) {
        double now = day;
        while (true) {
            fill(Expr.TIME, now, used);
            if (changeDay() == now) {
                change(first, used, now);
                nextChange++;
            }
            if (now == to) {
                return;
            }
            for (; moveDay() == now; nextMove++) {
                fill(moves.get(nextMove).lever().slot(), moves.get(nextMove).value(), used);
            }
            StepGrid.Leg leg = grid.leg(now, Math.min(to, Math.min(changeDay(), moveDay())));
            take(leg, used);
            now = leg.to();
        }
    }

    private void fill(int slot, double value, int used) {
        Arrays.fill(cells, columns[slot], columns[slot] + used, value);
    }

    private void change(int first, int used, double now) {
        if (!eventful.get(nextChange)) {
            int from = 0;
            while (from < used) {
                int group = (first + from) / each;
                int to = Math.min(used, (group + 1) * each - first);
                model.processes.step(now, cells, columns, processKeys, sdsByGroup[group], from, to);
                from = to;
            }
            return;
        }
        for (int lane = 0; lane < used; lane++) {
            double[] slots = standIns[lane].slots();
            for (int slot = 0; slot < columns.length; slot++) {
                slots[slot] = cells[columns[slot] + lane];
            }
            standIns[lane].change(now);
        }
        allSlots.load(standIns, allLanes, used, cells);
    }

    private void take(StepGrid.Leg leg, int used) {
        int lanes = (used + kernels.width() - 1) / kernels.width() * kernels.width();
        Arrays.fill(cells, plan.days, plan.days + used, leg.days());
        for (long step = 0; step < leg.steps(); step++) {
            model.options.checkCancelled();
            for (int lane = 0; lane < used; lane++) {
                stepKeys[lane] = SplitMix.key(replicateKeys[lane], leg.firstStep() + step);
            }
            fill(Expr.TIME, grid.dayAfter(leg, step), used);
            if (chain.take(stepKeys, used, lanes) >= 0) {
                throw new SimulationException(
                        0, grid.dayAfter(leg, step), "a rate is negative, or a count grows without bound");
            }
        }
    }
}
