package io.epiloop.analysis.internal.forecast;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.CostModel;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Shares the pilot's time among jobs, in rounds that grow longer.
 *
 * <p>Code that the JVM has not compiled yet is 10 to 100 times slower, so the cost starts too high and falls. The pilot
 * stops once the run looks short, once the cost has settled and it has itself taken a fair share of the run's time, or at
 * its deadline.
 */
final class PilotSchedule {
    /** Times are shown in whole seconds, so no more is to be learnt about a run that looks this short. */
    private static final double SHORT_RUN_SECONDS = 2;

    private static final double MOST_SHARE_OF_RUN = 0.15;

    /** A cost that a round has cut below this share of itself has not settled. */
    private static final double STILL_FALLING = 0.7;

    private static final double FIRST_ROUND_SECONDS = 0.05;

    /** The next round takes this share of the time so far, which bounds the time that is wasted after the code has warmed up. */
    private static final double GROWTH = 0.5;

    /** Before this, a lap that was cut short says more about cold code than about the length of a replicate. */
    private static final double SECONDS_BEFORE_COURSES = 0.4;

    private final Pilot pilot;
    private final List<JobTimer> timers;
    private final boolean vector;
    private final Set<JobTimer> followed = new HashSet<>();
    private @Nullable SimulationException failure;

    /** @param mayGrow whether the run may add replicates that no job stands for */
    PilotSchedule(Pilot pilot, List<Job> jobs, boolean allowsVectors, boolean mayGrow) {
        this.pilot = pilot;
        this.timers = jobs.stream().map(JobTimer::new).toList();
        this.vector = allowsVectors
                && (mayGrow || timers.stream().mapToDouble(JobTimer::vectorGain).sum() > 1);
        timers.forEach(timer -> timer.choosePath(vector));
    }

    boolean usesVectors() {
        return vector;
    }

    Cost cost(Predicate<Job> which) {
        List<JobTimer> chosen =
                timers.stream().filter(timer -> which.test(timer.job())).toList();
        Cost sum = Cost.sum(chosen.stream().map(JobTimer::cost).toList());
        boolean warmsUp = vector
                && chosen.stream()
                        .anyMatch(timer -> CostModel.drawsInLanes(timer.job().variant()));
        return new Cost(sum.seconds() + (warmsUp ? CostModel.WARM_UP_OF_DRAWS_SECONDS : 0), sum.events(), sum.basis());
    }

    /** The first failure of a replicate, which ends the pilot. */
    @Nullable
    SimulationException failure() {
        return failure;
    }

    /** Whether some job's replicates would fire more events than its scenario allows. */
    boolean passesWorkLimit() {
        return timers.stream()
                .anyMatch(timer -> timer.cost().events() / timer.job().weight()
                        > timer.job().variant().simulation().maxSteps());
    }

    /** @param improved is called whenever the cost has changed */
    void run(double deadline, Runnable improved) {
        double start = pilot.now();
        double before;
        do {
            before = cost(job -> true).seconds();
            double left = deadline - pilot.now();
            double seconds = FIRST_ROUND_SECONDS + GROWTH * (pilot.now() - start);
            double end = pilot.now() + (2 * seconds > left ? left : seconds);
            for (int i = 0; i < timers.size() && failure == null && pilot.now() < deadline; i++) {
                JobTimer timer = timers.get(i);
                double share = Math.max(end - pilot.now(), seconds / 2 * (timers.size() - i) / timers.size())
                        / (timers.size() - i);
                if (timer.lacksCourse() && pilot.now() - start > SECONDS_BEFORE_COURSES && followed.add(timer)) {
                    followCourse(timer, pilot.now() + share / 2, deadline);
                }
                takeTurn(timer, pilot.now() + share, deadline);
                improved.run();
            }
        } while (failure == null && isWorthGoingOn(before, pilot.now() - start, deadline - pilot.now()));
    }

    /** A round that is much shorter than those before it would replace a good estimate by a worse one. */
    private boolean isWorthGoingOn(double secondsBefore, double spent, double left) {
        Cost cost = cost(job -> true);
        boolean isFalling = cost.seconds() < STILL_FALLING * secondsBefore;
        boolean isLong =
                cost.seconds() > SHORT_RUN_SECONDS && (isFalling || spent < MOST_SHARE_OF_RUN * cost.seconds());
        boolean isCold = cost.basis() != Cost.Basis.TIMED && timers.stream().anyMatch(JobTimer::hasColdVectors);
        return left > spent / 4 && (isLong || isCold || cost.basis() == Cost.Basis.GUESSED);
    }

    private void takeTurn(JobTimer timer, double until, double deadline) {
        try {
            timer.takeTurn(pilot, until, deadline);
        } catch (SimulationException e) {
            failure = e.inVariant(timer.job().variant().name());
        }
    }

    private void followCourse(JobTimer timer, double until, double deadline) {
        try {
            timer.followCourse(pilot, until, deadline);
        } catch (SimulationException e) {
            // Coarse steps may fail where the scenario's method does not, so the guess of the events stands.
        }
    }
}
