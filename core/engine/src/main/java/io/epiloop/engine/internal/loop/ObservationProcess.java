package io.epiloop.engine.internal.loop;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.random.Binomial;
import io.epiloop.engine.random.Poisson;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.engine.random.Xoshiro;
import io.epiloop.scenario.Limits;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.SignalSpec;
import io.epiloop.scenario.Simulation;

/** Makes one signal of one replicate, a day at a time. Its random stream is its own, so it changes no bit of the epidemic. */
final class ObservationProcess {
    private final SignalSpec spec;
    private final int replicate;
    private final boolean countsPeople;
    private Xoshiro random;
    private final SplitMix noise = new SplitMix();

    /** What will be reported on each of the coming days; a ring. */
    private final double[] pipeline;

    private final double[] reported;
    private final double[] truths;
    private double previous;
    private int day;

    ObservationProcess(SignalSpec spec, Simulation simulation, int replicate) {
        this.spec = spec;
        this.replicate = replicate;
        this.countsPeople = simulation.method().isStochastic();
        this.random = stream(spec, simulation.seed(), replicate);
        this.pipeline = new double[spec.delay().length];
        this.reported = new double[spec.averageDays()];
        this.truths = new double[spec.averageDays()];
    }

    private static Xoshiro stream(SignalSpec spec, long seed, int replicate) {
        return Xoshiro.stream(SplitMix.key(seed, spec.name().hashCode()), replicate, Xoshiro.Purpose.SIGNALS);
    }

    /** Takes over the history and the random stream of a signal with as long a delay and average. */
    void continueFrom(ObservationProcess other) {
        System.arraycopy(other.pipeline, 0, pipeline, 0, pipeline.length);
        System.arraycopy(other.reported, 0, reported, 0, reported.length);
        System.arraycopy(other.truths, 0, truths, 0, truths.length);
        random = other.random.copy();
        previous = other.previous;
        day = other.day;
    }

    void renewStream(long key) {
        random = stream(spec, key, 0);
    }

    /** To be called on each whole day, in order, with the value of the true quantity and the share of it that is detected. */
    void report(double value, double detected, double[] slots) {
        if (!(detected >= 0 && detected <= 1)) {
            throw new SimulationException(
                    replicate,
                    day,
                    "signals." + spec.name() + ".detected is " + Numbers.text(detected)
                            + ", and must be from 0 to 1; keep the distributions of its parameters within that range");
        }
        double truth = !spec.isNew() ? value : day == 0 ? 0 : value - previous;
        previous = value;
        send(share(truth, detected));
        double arrived = counted(pipeline[day % pipeline.length] * spec.weekdays()[day % 7] * noise());
        pipeline[day % pipeline.length] = 0;
        slots[spec.slot()] = spec.scale() * average(reported, arrived);
        slots[spec.slot() + 1] = spec.scale() * average(truths, truth);
        day++;
    }

    /** A binomial draw for a whole number of people under a stochastic method, and else the plain product. */
    private double share(double amount, double share) {
        return countsPeople && amount >= 0 && amount <= Limits.COUNT && amount == Math.rint(amount)
                ? Binomial.sample(random, amount, share)
                : amount * share;
    }

    /** With {@code new}, each case draws its own delay. Without it, the signal is convolved with the delay distribution, and values before day 0 equal that of day 0. */
    private void send(double amount) {
        double left = amount;
        double chanceLeft = 1;
        for (int lag = 0; lag < pipeline.length && left != 0; lag++) {
            double chance = spec.delay()[lag];
            double part = lag == pipeline.length - 1 || chance >= chanceLeft
                    ? left
                    : spec.isNew() ? share(left, chance / chanceLeft) : amount * chance;
            pipeline[(day + lag) % pipeline.length] += day == 0 ? left : part;
            left -= part;
            chanceLeft -= chance;
        }
    }

    private double noise() {
        if (spec.noise() == 0) {
            return 1;
        }
        double variance = StrictMath.log1p(spec.noise() * spec.noise());
        return StrictMath.exp(Math.sqrt(variance) * noise.at(random.next()).normal() - variance / 2);
    }

    /** A negative binomial count is a Poisson one whose mean has a gamma factor of mean 1. */
    private double counted(double mean) {
        double size = spec.countsSize();
        if (size == 0) {
            return mean;
        }
        double factor = Double.isInfinite(size) ? 1 : noise.at(random.next()).gamma(size) / size;
        double rate = Math.max(0, mean) * factor;
        return rate <= Limits.COUNT ? Poisson.sample(random, rate) : Math.rint(rate);
    }

    /** The moving average over the latest days, or over all days while there are fewer. */
    private double average(double[] ring, double today) {
        ring[day % ring.length] = today;
        double sum = 0;
        for (double value : ring) {
            sum += value;
        }
        return sum / Math.min(day + 1, ring.length);
    }
}
