package io.epiloop.analysis.internal.study;

import com.google.protobuf.ByteString;
import io.epiloop.analysis.internal.report.SearchWarnings;
import io.epiloop.analysis.internal.statistics.Estimate;
import io.epiloop.analysis.internal.statistics.TailEstimates;
import io.epiloop.analysis.internal.summary.QuantileSummary;
import io.epiloop.engine.SimulationException;
import io.epiloop.protocol.Conclusion;
import io.epiloop.protocol.internal.OptimiserState;
import io.epiloop.protocol.internal.OptimiserState.Point;
import io.epiloop.protocol.internal.OptimiserState.Score;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.Statistic;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The search of {@code optimise}: CMA-ES for the least cost under constraints. The trials of one generation share their random
 * numbers, and each generation has new ones. Points that keep the constraints rank first, by cost, and the others by their
 * violation (Deb, "An efficient constraint handling method for genetic algorithms", 2000).
 *
 * <p>If the variant is random, a last round called the final runs the best 8 points of the latest generations again, with 8 times
 * the replicates.
 */
final class Optimiser implements Search {
    private static final int FINALISTS = 8;
    private static final int FINAL_FACTOR = 8;
    private static final int MOST_FINAL_REPLICATES = 100_000;

    static final Comparator<Score> BEST_FIRST = Comparator.comparing((Score score) -> Double.isNaN(score.getCost()))
            .thenComparingDouble(Score::getViolation)
            .thenComparingDouble(Score::getCost);

    private static final Comparator<Score> SAFEST_FIRST =
            Comparator.comparingDouble(Score::getWorstViolation).thenComparing(BEST_FIRST);

    /**
     * In the final, a point whose whole interval keeps the constraints beats one whose mean alone does. Otherwise the winner would
     * lie just outside a bound as often as inside.
     */
    private static final Comparator<Score> WINNER_FIRST = Comparator.comparing(
                    (Score score) -> Double.isNaN(score.getCost()) || !(score.getWorstViolation() <= 0))
            .thenComparing(BEST_FIRST);

    private final Scenario scenario;
    private final Question.Optimise question;
    private final Variant variant;
    private final List<String> outcomes;
    private final Trials trials;
    private final CmaEs strategy;
    private final OptimiserState.Builder state;

    /** An empty state starts the search. */
    Optimiser(Scenario scenario, Question.Optimise question, OptimiserState state) {
        this.scenario = scenario;
        this.question = question;
        this.variant = scenario.variants().get(question.variant());
        this.outcomes = SearchWarnings.outcomes(question);
        this.trials = new Trials(
                variant,
                question.parameters().stream().map(Question.Range::name).toList(),
                outcomes);
        this.strategy = state.hasStrategy()
                ? new CmaEs(state.getStrategy())
                : CmaEs.start(question.parameters().size(), Trials.seed(scenario, 0));
        this.state = state.toBuilder();
    }

    @Override
    public Optional<TrialRound> ask() {
        int finalReplicates = Math.min(MOST_FINAL_REPLICATES, FINAL_FACTOR * question.replicates());
        if (isEvolving()) {
            int number = strategy.state().getGenerations() + 1;
            long after = (long) (question.generations() - number) * strategy.populationSize() * question.replicates()
                    + (variant.isRandom() ? (long) FINALISTS * finalReplicates : 0);
            String stage = "optimising, generation " + number + " of " + question.generations();
            return Optional.of(round(generation(), number, question.replicates(), stage, after));
        }
        if (!variant.isRandom() || state.getFinalHasRun()) {
            return Optional.empty();
        }
        return Optional.of(round(
                state.getFinalistsList(), question.generations() + 1, finalReplicates, "optimising, the final", 0));
    }

    @Override
    public void tell(List<double[][]> values) {
        if (!isEvolving()) {
            state.setBest(Collections.min(scores(state.getFinalistsList(), values), WINNER_FIRST))
                    .setFinalHasRun(true);
            return;
        }
        List<Score> scores = scores(generation(), values);
        strategy.tell(scores.stream()
                .mapToInt(score -> (int) scores.stream()
                        .filter(other -> BEST_FIRST.compare(other, score) < 0)
                        .count())
                .toArray());
        rememberLeaders(scores);
        List<Score> undefined = scores.stream()
                .filter(score -> Double.isNaN(score.getCost() + score.getViolation()))
                .toList();
        if (!undefined.isEmpty()) {
            state.setUndefinedCount(state.getUndefinedCount() + undefined.size())
                    .setUndefinedExample(undefined.get(0).getPoint());
        }
    }

    @Override
    public Conclusion conclusion() {
        Map<String, Double> best = named(state.getBest().getPoint());
        if (!Double.isFinite(state.getBest().getCost())) {
            throw new SimulationException(
                    "optimise: " + question.outcome() + " was not finite at the best point, " + Trials.describe(best));
        }
        Conclusion.Builder conclusion = Trials.conclusion(best);
        if (state.getUndefinedCount() > 0) {
            conclusion.addWarnings("An outcome of the search was not a number at " + state.getUndefinedCount()
                    + " of the points tried, such as " + Trials.describe(named(state.getUndefinedExample()))
                    + ". Those were ranked last, so a better point may lie among them.");
        }
        return conclusion.build();
    }

    @Override
    public ByteString save() {
        return state.setStrategy(strategy.state()).build().toByteString();
    }

    private boolean isEvolving() {
        return !strategy.state().getStopped() && strategy.state().getGenerations() < question.generations();
    }

    /** Each generation sends two points to the final, its best and its safest, and they push the oldest finalists out. */
    private void rememberLeaders(List<Score> scores) {
        Score leader = Collections.min(scores, BEST_FIRST);
        if (!state.hasBest() || BEST_FIRST.compare(leader, state.getBest()) <= 0) {
            state.setBest(leader);
        }
        List<Point> finalists = Stream.concat(
                        Stream.of(leader, Collections.min(scores, SAFEST_FIRST)).map(Score::getPoint),
                        state.getFinalistsList().stream())
                .distinct()
                .limit(FINALISTS)
                .toList();
        state.clearFinalists().addAllFinalists(finalists);
    }

    private List<Point> generation() {
        return strategy.ask().stream()
                .map(shares -> Point.newBuilder()
                        .addAllValues(Vectors.boxed(Vectors.of(
                                shares.length, i -> question.parameters().get(i).at(shares[i]))))
                        .build())
                .toList();
    }

    private Map<String, Double> named(Point point) {
        Map<String, Double> parameters = new LinkedHashMap<>();
        for (int i = 0; i < point.getValuesCount(); i++) {
            parameters.put(question.parameters().get(i).name(), point.getValues(i));
        }
        return parameters;
    }

    /** Steps and bounds can make several points equal, and those share one trial. */
    private TrialRound round(List<Point> points, int seedNumber, int replicates, String stage, long replicatesAfter) {
        long seed = Trials.seed(scenario, seedNumber);
        return new TrialRound(
                points.stream()
                        .distinct()
                        .map(point -> trials.at(named(point), seed, replicates))
                        .toList(),
                replicates,
                stage,
                replicatesAfter);
    }

    private List<Score> scores(List<Point> points, List<double[][]> values) {
        List<Point> distinct = points.stream().distinct().toList();
        return points.stream()
                .map(point -> score(point, values.get(distinct.indexOf(point))))
                .toList();
    }

    private Score score(Point point, double[][] values) {
        double violation = 0;
        double worstViolation = 0;
        for (Question.Constraint constraint : question.constraints()) {
            Estimate estimate = TailEstimates.forSearch(
                    variant,
                    constraint.outcome(),
                    constraint.statistic(),
                    values[outcomes.indexOf(constraint.outcome())]);
            double scale =
                    (constraint.isUpper() ? 1 : -1) * (constraint.bound() == 0 ? 1 : Math.abs(constraint.bound()));
            double worst = constraint.isUpper() ? estimate.high() : estimate.low();
            // A schedule has so many values that it closes in on its bound, and the final would find no point safely
            // inside.
            double ranked = question.settings().pieces().isEmpty() ? estimate.mean() : (estimate.mean() + worst) / 2;
            violation += Math.max(0, (ranked - constraint.bound()) / scale);
            worstViolation += Math.max(0, (worst - constraint.bound()) / scale);
        }
        Statistic objective = question.settings().objective();
        double value = objective.isMean()
                ? QuantileSummary.of(values[0].clone()).mean()
                : TailEstimates.of(objective, values[0]).mean();
        return Score.newBuilder()
                .setPoint(point)
                .setCost(question.maximise() ? -value : value)
                .setViolation(violation)
                .setWorstViolation(worstViolation)
                .build();
    }
}
