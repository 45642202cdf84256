package io.epiloop.engine.internal.compartment;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.math.GammaNoise;
import io.epiloop.engine.internal.math.Ziggurat;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.engine.random.Xoshiro;
import io.epiloop.expression.Evaluator;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.RandomProcess;
import io.epiloop.scenario.internal.RandomProcess.Kind;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Moves a model's random processes on. Each draw is keyed by the replicate, the process's name and the number of the
 * period. So a process takes the same course in every variant and under every method, whatever other processes there
 * are, and a replicate holds nothing for it but one key.
 */
public final class RandomProcesses {
    private record Period(double days, int[] members) {}

    private final List<RandomProcess> processes;
    private final Map<String, RandomProcess> byName = new HashMap<>();
    private final Period[] periods;
    private final long[] nameKeys;
    private final Evaluator sds;
    private final Evaluator starts;
    private long[] drawKeys = {};
    private double[] scratch = {};
    private int[] list = {};
    private GammaNoise noise = new GammaNoise(1);

    RandomProcesses(List<RandomProcess> processes) {
        this.processes = processes;
        processes.forEach(process -> byName.put(process.name(), process));
        periods = processes.stream()
                .mapToDouble(RandomProcess::everyDays)
                .distinct()
                .mapToObj(days -> new Period(
                        days,
                        IntStream.range(0, processes.size())
                                .filter(i -> processes.get(i).everyDays() == days)
                                .toArray()))
                .toArray(Period[]::new);
        nameKeys = processes.stream()
                .mapToLong(process -> process.name().chars().asLongStream().reduce(0, SplitMix::key))
                .toArray();
        sds = new Evaluator(processes.stream().map(RandomProcess::sd).toList());
        starts = new Evaluator(processes.stream().map(RandomProcess::start).toList());
    }

    /** The key after a replicate's streams have been renewed. */
    public static long renewedKey(long key) {
        return ~key;
    }

    static long key(long seed, int replicate) {
        return Xoshiro.stream(seed, replicate, Xoshiro.Purpose.PROCESSES).next();
    }

    /** The days on which any process changes. */
    DoubleStream days(Simulation simulation) {
        return Arrays.stream(periods).flatMapToDouble(period -> Arrays.stream(simulation.multiplesOf(period.days())));
    }

    /** Gives each process that changes on this day its new value. On day 0 that is its first. */
    void step(CompartmentReplicate replicate, double day) {
        double[] slots = replicate.slots();
        if (day == 0) {
            starts.run(slots);
        }
        boolean hasSds = false;
        for (Period period : periods) {
            double number = Math.rint(day / period.days());
            if (Simulation.snap(number * period.days()) != day) {
                continue;
            }
            if (!hasSds) {
                sds.run(slots);
                hasSds = true;
            }
            for (int i : period.members()) {
                slots[processes.get(i).slot()] =
                        day == 0 ? first(i, replicate, day) : next(i, (long) number, replicate, day);
            }
        }
    }

    /**
     * Carries the values over from a replicate of another model. A random walk of the same name goes on from where it
     * is, and gamma noise keeps its value if its law is the same. Any other process starts on this day.
     */
    void carryOver(RandomProcesses other, CompartmentReplicate from, CompartmentReplicate to, double day) {
        sds.run(to.slots());
        starts.run(to.slots());
        for (int i = 0; i < processes.size(); i++) {
            RandomProcess process = processes.get(i);
            RandomProcess old = other.byName.get(process.name());
            boolean goesOn = old != null
                    && old.kind() == process.kind()
                    && (old.kind() == Kind.RANDOM_WALK
                            || (old.everyDays() == process.everyDays()
                                    && old.sd().equals(process.sd())));
            to.slots()[process.slot()] = old != null && goesOn ? from.slots()[old.slot()] : first(i, to, day);
        }
    }

    private double first(int i, CompartmentReplicate replicate, double day) {
        RandomProcess process = processes.get(i);
        if (process.kind() == Kind.GAMMA_NOISE) {
            return next(i, (long) Simulation.snap(day / process.everyDays()), replicate, day);
        }
        if (!Double.isFinite(starts.get(i))) {
            throw failure(process, "starts at " + Numbers.text(starts.get(i)), replicate, day);
        }
        return starts.get(i);
    }

    private double next(int i, long number, CompartmentReplicate replicate, double day) {
        RandomProcess process = processes.get(i);
        double sd = sds.get(i);
        if (!(sd >= 0 && sd < Double.POSITIVE_INFINITY)) {
            throw failure(process, "has the sd " + Numbers.text(sd) + ", which must be 0 or more", replicate, day);
        }
        long key = SplitMix.key(replicate.processKey, drawKey(i, number));
        return process.kind() == Kind.RANDOM_WALK
                ? replicate.slots()[process.slot()] + sd * Math.sqrt(process.everyDays()) * Ziggurat.normal(key)
                : noise(process, sd).sample(key);
    }

    /** The part of a draw's key that all replicates share. */
    private long drawKey(int i, long number) {
        return SplitMix.key(nameKeys[i], number);
    }

    private GammaNoise noise(RandomProcess process, double sd) {
        double shape = process.everyDays() / (sd * sd);
        if (shape != noise.shape()) {
            noise = new GammaNoise(shape);
        }
        return noise;
    }

    /** The sd of each process under the parameters in the slots. */
    public double[] sds(double[] slots) {
        sds.run(slots);
        return IntStream.range(0, processes.size()).mapToDouble(sds::get).toArray();
    }

    /**
     * As {@link #step(CompartmentReplicate, double)} after day 0, for replicates whose slots lie in columns.
     *
     * @param columns the first cell of each slot
     * @param sds as {@link #sds} gives them, for the lanes from {@code from} up to {@code to}; all must be valid
     */
    public void step(double day, double[] cells, int[] columns, long[] keys, double[] sds, int from, int to) {
        if (drawKeys.length < to - from) {
            drawKeys = new long[to - from];
            scratch = new double[to - from];
            list = new int[to - from];
        }
        for (Period period : periods) {
            double number = Math.rint(day / period.days());
            if (Simulation.snap(number * period.days()) == day) {
                for (int i : period.members()) {
                    RandomProcess process = processes.get(i);
                    int first = columns[process.slot()] + from;
                    hash(keys, from, to - from, drawKey(i, (long) number));
                    if (process.kind() == Kind.RANDOM_WALK) {
                        walk(sds[i] * Math.sqrt(process.everyDays()), to - from, cells, first);
                    } else {
                        noise(process, sds[i]).sample(drawKeys, to - from, cells, first, scratch, list);
                    }
                }
            }
        }
    }

    private void hash(long[] keys, int from, int count, long part) {
        for (int i = 0; i < count; i++) {
            drawKeys[i] = SplitMix.key(keys[from + i], part);
        }
    }

    private void walk(double sd, int count, double[] cells, int first) {
        for (int i = 0; i < count; i++) {
            cells[first + i] += sd * Ziggurat.normal(drawKeys[i]);
        }
    }

    private static SimulationException failure(
            RandomProcess process, String cause, CompartmentReplicate replicate, double day) {
        return new SimulationException(
                replicate.index, day, "with the parameters that were drawn, " + process.name() + " " + cause);
    }
}
