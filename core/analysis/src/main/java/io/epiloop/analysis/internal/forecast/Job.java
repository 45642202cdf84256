package io.epiloop.analysis.internal.forecast;

import io.epiloop.analysis.Study;
import io.epiloop.analysis.internal.study.ResumableStudy;
import io.epiloop.analysis.internal.study.StudyStep;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A variant or a trial that the pilot times, on behalf of itself and of others like it.
 *
 * @param weight how many of the run's replicates it stands for
 */
record Job(Variant variant, double weight, boolean isTrial) {
    private static final int MOST_VARIANTS = 12;
    private static final int MOST_TRIALS = 4;

    /** The models of a sample have about this many transitions together, or people, so that all are set up within the pilot. */
    private static final double TRANSITIONS = 10_000;

    private static final double PEOPLE = 4e6;

    private static final double GOLDEN_SECTION = 0.6180339887498949;

    /** Variants that differ in their method or their replicates differ widely in cost, so each such group has its own sample. */
    static List<Job> ofVariants(Scenario scenario) {
        Map<List<Object>, List<Variant>> groups = new LinkedHashMap<>();
        for (Variant variant : scenario.variants()) {
            List<Object> kind =
                    List.of(variant.model().getClass(), variant.simulation().method(), (int)
                            Math.log10(variant.simulation().replicates()));
            groups.computeIfAbsent(kind, key -> new ArrayList<>()).add(variant);
        }
        List<Job> jobs = new ArrayList<>();
        for (List<Variant> group : groups.values()) {
            int most = affordable(group.get(0), MOST_VARIANTS)
                    * group.size()
                    / scenario.variants().size();
            List<Variant> sample = sample(group, Math.max(1, most));
            double scale = replicates(group) / replicates(sample);
            sample.forEach(variant ->
                    jobs.add(new Job(variant, scale * variant.simulation().replicates(), false)));
        }
        return jobs;
    }

    /** The first trials of a search stand for all that the search expects to need. Building them may take long, or fail. */
    static List<Job> ofTrials(Scenario scenario) {
        if (scenario.question().search() == null
                || !(ResumableStudy.start(scenario).ask() instanceof StudyStep.Simulate step)) {
            return List.of();
        }
        Variant searched = scenario.variants().get(scenario.question().search().variant());
        List<Study.Task> sample = sample(step.round().tasks(), affordable(searched, MOST_TRIALS));
        double weight = (double) (step.round().replicatesLeft() - scenario.replicates()) / sample.size();
        return sample.stream()
                .map(task -> new Job(task.variant().get(), weight, true))
                .toList();
    }

    /** At most so many of the jobs, which then stand for all of them. */
    static List<Job> thinned(List<Job> jobs, int most) {
        List<Job> sample = sample(jobs, most);
        double scale = jobs.stream().mapToDouble(Job::weight).sum()
                / sample.stream().mapToDouble(Job::weight).sum();
        return sample.stream()
                .map(job -> new Job(job.variant, scale * job.weight, job.isTrial))
                .toList();
    }

    private static int affordable(Variant variant, int most) {
        double fit = variant.model() instanceof NetworkModel network
                ? PEOPLE / network.population()
                : TRANSITIONS
                        / ((CompartmentModel) variant.model()).transitions().size();
        return (int) Math.max(1, Math.min(most, fit));
    }

    /** One from each of so many equal parts. Its place in the part moves on, or all would share one value of a sweep's inner axis. */
    private static <T> List<T> sample(List<T> all, int count) {
        if (all.size() <= count) {
            return all;
        }
        return IntStream.range(0, count)
                .map(i -> (int) ((i + (0.5 + i * GOLDEN_SECTION) % 1) * all.size() / count))
                .distinct()
                .mapToObj(all::get)
                .toList();
    }

    private static double replicates(List<Variant> variants) {
        return variants.stream()
                .mapToDouble(variant -> variant.simulation().replicates())
                .sum();
    }
}
