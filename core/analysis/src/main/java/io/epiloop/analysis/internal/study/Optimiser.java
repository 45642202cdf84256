package io.epiloop.analysis.internal.study;

import io.epiloop.analysis.internal.report.SearchWarnings;
import io.epiloop.analysis.internal.statistics.Estimate;
import io.epiloop.analysis.internal.summary.QuantileSummary;
import io.epiloop.engine.SimulationException;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Variant;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Searches for the least mean cost under constraints. A generation shares its random numbers, and the next has new ones. Points
 * that keep the constraints rank first, by cost, and the others by how far they miss (Deb, "An efficient constraint handling
 * method for genetic algorithms", 2000). Where there is noise, the leaders of the last generations meet in a larger final.
 */
public final class Optimiser {
    private static final int FINALISTS = 8;
    private static final int FINAL_FACTOR = 8;
    private static final int MOST_IN_THE_FINAL = 100_000;

    /** The doubt is the miss at the unfavourable end of each interval. */
    private record Score(Map<String, Double> point, double cost, double miss, double doubt) {}

    private static final Comparator<Score> BEST_FIRST = Comparator.comparing(
                    (Score score) -> Double.isNaN(score.cost()))
            .thenComparingDouble(Score::miss)
            .thenComparingDouble(Score::cost);

    private final Question.Optimise question;
    private final Trials trials;
    private final Variant variant;
    private final List<String> outcomes;

    public Optimiser(Question.Optimise question, Trials trials) {
        this.question = question;
        this.trials = trials;
        this.variant = trials.variant(question.variant());
        this.outcomes = SearchWarnings.outcomes(question);
    }

    public Conclusion optimise() {
        CmaEs evolution = new CmaEs(question.parameters().size(), trials.seed(0));
        int finalReplicates = Math.min(MOST_IN_THE_FINAL, FINAL_FACTOR * question.replicates());
        Deque<List<Score>> generations = new ArrayDeque<>();
        for (int number = 1; number <= question.generations(); number++) {
            List<Map<String, Double>> points =
                    evolution.ask().stream().map(this::point).toList();
            if (points.isEmpty()) {
                break;
            }
            long after = (long) (question.generations() - number) * points.size() * question.replicates()
                    + (variant.isRandom() ? (long) FINALISTS * finalReplicates : 0);
            List<Score> scores = score(
                    points,
                    number,
                    question.replicates(),
                    "optimising, generation " + number + " of " + question.generations(),
                    after);
            evolution.tell(scores.stream()
                    .mapToInt(score -> (int) scores.stream()
                            .filter(other -> BEST_FIRST.compare(other, score) < 0)
                            .count())
                    .toArray());
            generations.addFirst(scores);
        }
        Score best = variant.isRandom()
                ? holdFinal(generations, finalReplicates)
                : generations.stream().flatMap(List::stream).min(BEST_FIRST).orElseThrow();
        if (!Double.isFinite(best.cost())) {
            throw new SimulationException("optimise: " + question.outcome() + " was not finite at the best point, "
                    + Trials.describe(best.point()));
        }
        Conclusion.Builder conclusion = trials.conclusion(best.point());
        List<Score> undefined = generations.stream()
                .flatMap(List::stream)
                .filter(score -> Double.isNaN(score.cost() + score.miss()))
                .toList();
        if (!undefined.isEmpty()) {
            conclusion.addWarnings("An outcome of the search was not a number at " + undefined.size()
                    + " of the points tried, such as "
                    + Trials.describe(undefined.get(0).point())
                    + ". Those were ranked last, so a better point may lie among them.");
        }
        return conclusion.build();
    }

    /**
     * Half the finalists lead by their means, and half among those that kept the constraints beyond doubt. One that does so in
     * the final wins over one that only seems to, since the best means are found just outside a bound as often as inside.
     */
    private Score holdFinal(Deque<List<Score>> newestFirst, int replicates) {
        Comparator<Score> surestFirst = Comparator.comparingDouble(Score::doubt).thenComparing(BEST_FIRST);
        List<Map<String, Double>> finalists = newestFirst.stream()
                .flatMap(scores -> Stream.of(BEST_FIRST, surestFirst)
                        .map(order -> Collections.min(scores, order).point()))
                .distinct()
                .limit(FINALISTS)
                .toList();
        return Collections.min(
                score(finalists, question.generations() + 1, replicates, "optimising, the final", 0),
                Comparator.comparing((Score score) -> Double.isNaN(score.cost()) || !(score.doubt() <= 0))
                        .thenComparing(BEST_FIRST));
    }

    private Map<String, Double> point(double[] shares) {
        Map<String, Double> point = new LinkedHashMap<>();
        for (int i = 0; i < shares.length; i++) {
            point.put(
                    question.parameters().get(i).name(),
                    question.parameters().get(i).at(shares[i]));
        }
        return point;
    }

    private List<Score> score(List<Map<String, Double>> points, int number, int replicates, String stage, long after) {
        List<Map<String, Double>> distinct = points.stream().distinct().toList();
        List<double[][]> values = trials.run(
                distinct.stream()
                        .map(point -> new Trials.Candidate(question.variant(), point))
                        .toList(),
                outcomes,
                trials.seed(number),
                replicates,
                stage,
                after);
        return points.stream()
                .map(point -> score(point, values.get(distinct.indexOf(point))))
                .toList();
    }

    private Score score(Map<String, Double> point, double[][] values) {
        double miss = 0;
        double doubt = 0;
        for (Question.Constraint constraint : question.constraints()) {
            Estimate estimate =
                    Estimate.forSearch(variant, constraint.outcome(), values[outcomes.indexOf(constraint.outcome())]);
            double scale =
                    (constraint.isUpper() ? 1 : -1) * (constraint.bound() == 0 ? 1 : Math.abs(constraint.bound()));
            miss += Math.max(0, (estimate.mean() - constraint.bound()) / scale);
            doubt += Math.max(
                    0, ((constraint.isUpper() ? estimate.high() : estimate.low()) - constraint.bound()) / scale);
        }
        double mean = QuantileSummary.of(values[0].clone()).mean();
        return new Score(point, question.maximise() ? -mean : mean, miss, doubt);
    }
}
