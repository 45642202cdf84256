package io.epiloop.engine.internal.compartment;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.math.GammaNoise;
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
    private final SplitMix random = new SplitMix();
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
        return next(i, number, replicate.processKey, sd, replicate.slots()[process.slot()]);
    }

    private double next(int i, long number, long key, double sd, double current) {
        RandomProcess process = processes.get(i);
        random.at(SplitMix.key(SplitMix.key(key, nameKeys[i]), number));
        if (process.kind() == Kind.RANDOM_WALK) {
            return current + sd * Math.sqrt(process.everyDays()) * random.normal();
        }
        double shape = process.everyDays() / (sd * sd);
        if (shape != noise.shape()) {
            noise = new GammaNoise(shape);
        }
        return noise.sample(random);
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
     * @param sdsByLane as {@link #sds} gives them; all must be valid
     */
    public void step(double day, double[] cells, int[] columns, long[] keys, double[][] sdsByLane, int lanes) {
        for (Period period : periods) {
            double number = Math.rint(day / period.days());
            if (Simulation.snap(number * period.days()) == day) {
                for (int i : period.members()) {
                    int column = columns[processes.get(i).slot()];
                    for (int lane = 0; lane < lanes; lane++) {
                        cells[column + lane] =
                                next(i, (long) number, keys[lane], sdsByLane[lane][i], cells[column + lane]);
                    }
                }
            }
        }
    }

    private static SimulationException failure(
            RandomProcess process, String cause, CompartmentReplicate replicate, double day) {
        return new SimulationException(
                replicate.index, day, "with the parameters that were drawn, " + process.name() + " " + cause);
    }
}
