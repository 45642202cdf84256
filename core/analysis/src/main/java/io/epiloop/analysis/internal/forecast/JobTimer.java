package io.epiloop.analysis.internal.forecast;

import io.epiloop.analysis.Span;
import io.epiloop.analysis.internal.forecast.Cost.Basis;
import io.epiloop.analysis.internal.forecast.Pilot.Lap;
import io.epiloop.analysis.internal.forecast.Pilot.Stretch;
import io.epiloop.engine.BatchSize;
import io.epiloop.engine.internal.CostModel;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Variant;

/** Times one job in turns. Each turn replaces what the one before found, because the JVM has compiled more of the code by then. */
final class JobTimer {
    /** The mean events of this many whole replicates are trusted. */
    private static final int FEWEST_FOR_A_MEAN = 8;

    /** With fewer, a lap's time went on its days and not on its events. */
    private static final int FEWEST_EVENTS_TO_TIME = 1000;

    private static final int MOST_GROWTH = 8;

    private static final int LANES_FOR_EVENTS = 64;
    private static final int LANES_FOR_DRAWS = 16;

    /** A huge model gets fewer lanes, down to 4, so that the pilot covers some days. */
    private static final double DRAWS_IN_A_STEP = 100_000;

    /** Until the plain code of the draws has run this long, it may be many times slower than it will be. */
    private static final double COLD_SECONDS = 0.6;

    /** The cost model gives the pace of simple rates on wide vectors. */
    private static final double MARGIN_OF_A_GUESS = 2;

    /** Beside cold vector code, a smaller share says only that the policies' code is cold too. */
    private static final double TELLING_SHARE = 0.1;

    private final Job job;
    private final Variant variant;
    private final CostModel.Guess guess;
    private final double plainGuess;
    private final int batch;
    private final boolean isEventByEvent;

    /** Of one replicate. */
    private Cost cost;

    /** The whole laps of all turns. Their events are right, however slow the code was. */
    private Stretch wholeSoFar = Stretch.NONE;

    /** The events of a replicate in closed loop, from a quicker method; NaN until they are known. */
    private double eventsOfCourse = Double.NaN;

    private double secondsSimulated;
    private double longestLapSeconds;

    /** The share of the timed cost, beyond the rows, that the run will have. */
    private double scale = 1;

    /** These two describe the lap that the cost rests on. */
    private double decidingShare;

    private boolean hasColdVectors;

    private boolean lacksCourse;
    private boolean vector;
    private boolean hasHadTurn;
    private int nextReplicate;

    JobTimer(Job job) {
        this.job = job;
        this.variant = StandIns.withoutExternalPolicies(job.variant());
        this.guess = CostModel.guess(variant);
        int replicates = variant.simulation().replicates();
        this.batch = Math.min(replicates, BatchSize.local(variant, guess.seconds(), replicates, 1));
        this.isEventByEvent = variant.simulation().method().traits().isEventByEvent();
        double rows = CostModel.secondsToRecord(variant);
        this.plainGuess = CostModel.drawsInLanes(variant)
                ? rows + CostModel.SPEED_UP_OF_DRAWS * (guess.seconds() - rows)
                : guess.seconds();
        this.cost = new Cost(plainGuess, isEventByEvent ? guess.events() : 0, Basis.GUESSED);
    }

    Job job() {
        return job;
    }

    /** Of all the replicates that the job stands for. */
    Cost cost() {
        double rows = Math.min(cost.seconds(), CostModel.secondsToRecord(variant));
        double deciding = decidingShare * (cost.seconds() - rows);
        double simulating = scale * (cost.seconds() - rows - deciding);
        Basis basis = cost.basis();
        if (hasColdVectors) {
            double guessed = MARGIN_OF_A_GUESS * (guess.seconds() - rows) * cost.events() / guess.events();
            if (guessed < simulating) {
                simulating = Math.max(0, guessed);
                deciding = decidingShare > TELLING_SHARE ? deciding : 0;
                basis = basis == Basis.TIMED ? Basis.COUNTED : basis;
            }
        }
        return new Cost(rows + deciding + simulating, cost.events(), basis).times(job.weight());
    }

    /** Whether another turn may find the vector code compiled. */
    boolean hasColdVectors() {
        return hasColdVectors;
    }

    double vectorGain() {
        return job.weight() * CostModel.vectorGain(variant, guess);
    }

    /**
     * The vector code of the draws takes longer to compile than the pilot lasts. So they are timed on the plain path, and
     * scaled by the usual gain.
     */
    void choosePath(boolean usesVectors) {
        boolean draws = CostModel.drawsInLanes(variant);
        vector = usesVectors && !draws;
        // Under 8 lanes, the vector path gains about half as much.
        scale = usesVectors && draws ? (batch < 8 ? 2 : 1) / CostModel.SPEED_UP_OF_DRAWS : 1;
    }

    private int lanes() {
        if (CostModel.drawsInLanes(variant)) {
            return BatchSize.near(
                    Math.max(4, Math.min(LANES_FOR_DRAWS, DRAWS_IN_A_STEP / StandIns.transitions(variant))));
        }
        return vector && CostModel.firesInLanes(variant) ? LANES_FOR_EVENTS : 1;
    }

    /**
     * Runs laps until the time is used. They grow while they prove quick, so replicates that die out early are sampled
     * until one takes off.
     */
    void takeTurn(Pilot pilot, double until, double deadline) {
        int fewest = Math.min(batch, lanes());
        double fit = hasHadTurn ? (until - pilot.now()) / cost.seconds() : 0;
        hasHadTurn = true;
        Stretch whole = Stretch.NONE;
        while (true) {
            int count = Math.max(fewest, Math.min(batch, BatchSize.near(0.7 * fit)));
            Lap lap = pilot.run(variant, next(count), !job.isTrial(), vector, until, deadline);
            secondsSimulated += lap.all().seconds() - lap.setUpSeconds();
            longestLapSeconds = Math.max(longestLapSeconds, lap.all().seconds());
            if (!lap.isWhole()) {
                // A lap that the deadline has cut to a stub knows less than the laps before it.
                if (lap.all().seconds() >= Math.max(whole.seconds(), longestLapSeconds / 4)) {
                    cost = unlessCold(extrapolated(whole, lap, count));
                    restOn(lap);
                }
                return;
            }
            whole = whole.plus(lap.all());
            wholeSoFar = wholeSoFar.plus(lap.all());
            lacksCourse = false;
            cost = new Cost(whole.seconds() / whole.replicates(), meanEvents(), Basis.TIMED);
            restOn(lap);
            fit = Math.min(
                    MOST_GROWTH * count, (until - pilot.now()) / (lap.all().seconds() / count));
            if (!(fit >= fewest) || whole.replicates() >= variant.simulation().replicates()) {
                return;
            }
        }
    }

    private void restOn(Lap lap) {
        decidingShare = lap.decidingShare();
        hasColdVectors = vector && CostModel.firesInLanes(variant) && lap.isCold();
    }

    /** The run's own replicates, in turn, so one that fails here fails there too. */
    private Span next(int count) {
        int first = (nextReplicate + count - 1) / count * count;
        first = first + count <= variant.simulation().replicates() ? first : 0;
        nextReplicate = first + count;
        return new Span(first, count);
    }

    private double meanEvents() {
        return isEventByEvent ? wholeSoFar.events() / wholeSoFar.replicates() : 0;
    }

    /** From a lap that was cut short. The cost follows the events where they are simulated one by one, and else the days. */
    private Cost extrapolated(Stretch whole, Lap lap, int count) {
        Stretch late = lap.late();
        double fixed = lap.setUpSeconds() / batch + CostModel.secondsToRecord(variant);
        boolean isNetwork = variant.model() instanceof NetworkModel;
        boolean isFarOn = lap.all().replicates() > count / 3.0;
        if (isEventByEvent && late.events() >= FEWEST_EVENTS_TO_TIME && !(isNetwork && isFarOn)) {
            double known = wholeSoFar.replicates() >= FEWEST_FOR_A_MEAN ? meanEvents() : eventsOfCourse;
            lacksCourse = Double.isNaN(known) && !isNetwork;
            double events = Math.max(
                    Double.isNaN(known) ? guess.events() : known,
                    (whole.events() + lap.all().events()) / (whole.replicates() + count));
            boolean isChecked =
                    !Double.isNaN(known) || (!isNetwork && variant.policies().isEmpty());
            return new Cost(
                    fixed + events * late.seconds() / late.events(),
                    events,
                    isChecked ? Basis.TIMED : Basis.UNCHECKED_EPIDEMIC);
        }
        if (!(late.replicates() > 0)) {
            return cost;
        }
        // A network's days differ too much in cost to go by the latest alone.
        Stretch paced = isNetwork ? lap.all().minus(new Stretch(lap.setUpSeconds(), 0, 0)) : late;
        double seconds = count * (fixed + paced.seconds() / paced.replicates());
        return new Cost(
                (whole.seconds() + seconds) / (whole.replicates() + count),
                isEventByEvent ? lap.all().events() / lap.all().replicates() : 0,
                Basis.TIMED);
    }

    /** The cost of the draws follows closely from their number, which is then the better guide. */
    private Cost unlessCold(Cost timed) {
        boolean isCold =
                CostModel.drawsInLanes(variant) && secondsSimulated < COLD_SECONDS && timed.seconds() > 2 * plainGuess;
        return isCold ? new Cost(1.5 * plainGuess, 0, Basis.GUESSED) : timed;
    }

    /** Whether the cost rests on a guess of the events, which {@link #followCourse} would improve. */
    boolean lacksCourse() {
        return lacksCourse;
    }

    /** Counts the events under a quicker method, in closed loop, because a lockdown may cut them a hundredfold. */
    void followCourse(Pilot pilot, double until, double deadline) {
        Variant quick = StandIns.forCountingEvents(variant);
        Stretch whole = Stretch.NONE;
        int most = Math.min(variant.simulation().replicates(), 4 * FEWEST_FOR_A_MEAN);
        for (int first = 0; first < most && (first == 0 || pilot.now() < until); first += Math.max(1, first / 2)) {
            // One whole replicate is worth more than the time that it takes from the other laps.
            double limit = first == 0 ? (until + deadline) / 2 : until;
            Lap lap = pilot.run(quick, new Span(first, Math.max(1, first / 2)), false, false, limit, deadline);
            whole = lap.isWhole() ? whole.plus(lap.all()) : whole;
            if (!lap.isWhole()) {
                break;
            }
        }
        if (whole.replicates() > 0) {
            eventsOfCourse = whole.events() / whole.replicates();
            cost = new Cost(cost.seconds() * eventsOfCourse / cost.events(), eventsOfCourse, Basis.TIMED);
        }
    }
}
