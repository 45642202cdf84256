package io.epiloop.scenario.internal.resolve;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.OutcomeFunction;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.SearchSettings;
import io.epiloop.scenario.internal.Statistic;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.SpellingHints;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.policy.PolicyTypes;
import io.epiloop.scenario.internal.strata.Strata;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the section {@code optimise}. A list of bounds asks for a frontier: one search, and one variant, for each of them. */
final class OptimiseReader {
    private static final int MOST_PARAMETERS = 50;
    private static final int MOST_FRONTIER_POINTS = 20;
    private static final int MOST_GENERATIONS = 300;

    /** By default, a quantile or a tail mean rests on at least this many replicates of each trial. */
    private static final int IN_A_TAIL = 25;

    /**
     * The searches, and the variants that take the place of the one that was named.
     *
     * @param bounded the outcome that has a list of bounds, or else empty
     */
    record Searches(List<Question.Optimise> searches, List<Variant> variants, String bounded) {}

    private final Field section;
    private final Namespace names;
    private final ScheduleReader schedule;
    private final Variant variant;
    private final List<Question.Constraint> constraints = new ArrayList<>();

    /** The values that one of the constraints takes in turn. */
    private final List<Question.Constraint> frontier = new ArrayList<>();

    OptimiseReader(Field section, Namespace names, Variant searched) {
        this.section = section;
        this.names = names;
        this.schedule = new ScheduleReader(section.get(QuestionKeys.SCHEDULE), names, searched);
        this.variant = schedule.variant();
    }

    Searches read(int position) {
        List<Question.Range> ranges = ranges();
        boolean maximise = section.get(QuestionKeys.MAXIMISE).isPresent();
        String outcome = section.hasOneOf(QuestionKeys.MINIMISE, QuestionKeys.MAXIMISE)
                ? QuestionReader.among(
                        section.get(maximise ? QuestionKeys.MAXIMISE : QuestionKeys.MINIMISE),
                        "outcome",
                        variant.outcomes().proper())
                : "";
        Statistic objective = statistic(section, outcome, !maximise);
        section.get(QuestionKeys.SUBJECT_TO).entries().forEach(this::readConstraints);
        List<String> watched = Stream.concat(
                        Stream.of(outcome), allConstraints().map(Question.Constraint::outcome))
                .filter(variant.outcomes().proper()::contains)
                .toList();
        SearchSettings settings = new SearchSettings(objective, usesGradient(ranges, watched), schedule.pieces());
        int generations = section.get(QuestionKeys.GENERATIONS).isPresent()
                ? (int) names.whole(section.get(QuestionKeys.GENERATIONS), 1, MOST_GENERATIONS)
                : settings.usesGradient() ? MOST_GENERATIONS : Math.min(MOST_GENERATIONS, 10 + 10 * ranges.size());
        int replicates = replicates(objective);
        List<Question.Optimise> searches = new ArrayList<>();
        List<Variant> variants = new ArrayList<>();
        for (int i = 0; i < Math.max(1, frontier.size()); i++) {
            List<Question.Constraint> own = Stream.concat(
                            frontier.stream().skip(i).limit(1), constraints.stream())
                    .toList();
            searches.add(new Question.Optimise(
                    position + i, replicates, ranges, outcome, maximise, own, generations, settings));
            variants.add(frontier.isEmpty() ? variant : named(frontier.get(i)));
        }
        return new Searches(
                searches, variants, frontier.isEmpty() ? "" : frontier.get(0).outcome());
    }

    private Variant named(Question.Constraint bound) {
        String name = variant.name() + "[" + bound.outcome() + "=" + Numbers.text(bound.bound()) + "]";
        return variant.origin().read(name, variant.swept(), Node.Mapping.NONE, null);
    }

    private Stream<Question.Constraint> allConstraints() {
        return Stream.concat(frontier.stream(), constraints.stream());
    }

    private List<Question.Range> ranges() {
        Field parameters = section.get(QuestionKeys.PARAMETERS);
        List<Question.Range> ranges = parameters.entries().stream()
                .map(entry ->
                        QuestionReader.range(entry.allow(QuestionKeys.RANGE_KEYS), entry, entry.name(), variant, names))
                .toList();
        if ((ranges.isEmpty() && section.get(QuestionKeys.SCHEDULE).entries().isEmpty())
                || ranges.size() > MOST_PARAMETERS) {
            parameters.problem("give 1 to " + MOST_PARAMETERS
                    + " parameters with their bounds, as in {trigger: {min: 100, max: 5000}}, or a 'schedule'");
        }
        parameters.entries().stream()
                .filter(entry -> schedule.ranges().stream()
                        .anyMatch(piece -> piece.name().equals(entry.name())))
                .forEach(entry -> entry.problem("is a piece of the schedule, which is searched already"));
        return Stream.concat(ranges.stream(), schedule.ranges().stream()).toList();
    }

    /** A name with an index bounds the outcome of each label. */
    private void readConstraints(Field entry) {
        Strata strata = new Strata(
                Field.root(variant.origin().document(), new ArrayList<>()).get(Strata.STRATA));
        List<String> outcomes = variant.outcomes().proper().stream()
                .filter(outcome -> StrataExpander.standsFor(entry.name(), outcome, strata))
                .toList();
        if (outcomes.isEmpty()) {
            entry.problem(SpellingHints.unknown(
                    "outcome", entry.name(), variant.outcomes().proper()));
        } else if (outcomes.size() > 1
                && entry.entries().stream().anyMatch(bound -> bound.node() instanceof Node.Sequence)) {
            entry.problem("a list of bounds needs one outcome; write one that is the max() of these");
        } else {
            outcomes.forEach(outcome -> readConstraints(entry, outcome));
        }
    }

    private void readConstraints(Field entry, String outcome) {
        List<Field> bounds = entry.node() instanceof Node.Mapping
                ? entry.allow(QuestionKeys.BOUND_KEYS).entries().stream()
                        .filter(bound -> bound.name().equals(QuestionKeys.AT_MOST.name())
                                || bound.name().equals(QuestionKeys.AT_LEAST.name()))
                        .toList()
                : List.of();
        if (bounds.isEmpty()) {
            entry.problem("give a bound on its mean, as in {max: 0.05}");
        }
        for (Field bound : bounds) {
            boolean isUpper = bound.name().equals(QuestionKeys.AT_MOST.name());
            Statistic statistic = statistic(entry, outcome, isUpper);
            if (!(bound.node() instanceof Node.Sequence)) {
                constraints.add(new Question.Constraint(outcome, names.number(bound), isUpper, statistic));
                continue;
            }
            double[] values = bound.items().stream()
                    .mapToDouble(names::number)
                    .distinct()
                    .sorted()
                    .toArray();
            if (!frontier.isEmpty()) {
                bound.problem("only one bound may be a list, because a frontier has two outcomes");
            } else if (values.length < Math.max(2, bound.items().size()) || values.length > MOST_FRONTIER_POINTS) {
                bound.problem(
                        "give one bound, or a list of 2 to " + MOST_FRONTIER_POINTS + " different ones for a frontier");
            } else {
                for (double value : values) {
                    frontier.add(new Question.Constraint(outcome, value, isUpper, statistic));
                }
            }
        }
    }

    private Statistic statistic(Field place, String outcome, boolean isHighBad) {
        Field quantile = place.get(QuestionKeys.QUANTILE);
        Field tail = place.get(QuestionKeys.TAIL_MEAN);
        if (!quantile.isPresent() && !tail.isPresent()) {
            return Statistic.MEAN;
        }
        Field given = quantile.isPresent() ? quantile : tail;
        if (quantile.isPresent() && tail.isPresent()) {
            place.problem("give either 'quantile' or 'tail_mean'");
        } else if (!variant.isRandom()) {
            given.problem("has no effect, because nothing in the variant is random");
        } else if (variant.outcomes().conditions().contains(outcome)) {
            given.problem("'" + outcome + "' is only true or false; remove this to use its probability");
        }
        return new Statistic(
                quantile.isPresent()
                        ? Statistic.Kind.QUANTILE
                        : isHighBad ? Statistic.Kind.UPPER_TAIL : Statistic.Kind.LOWER_TAIL,
                names.number(given, n -> n >= 0.001 && n <= 0.999, "from 0.001 to 0.999"));
    }

    private int replicates(Statistic objective) {
        Field field = section.get(QuestionKeys.OPTIMISE_REPLICATES);
        double tail = allConstraints()
                .mapToDouble(constraint -> constraint.statistic().tailShare())
                .reduce(objective.tailShare(), Math::min);
        int replicates = QuestionReader.replicates(
                field,
                variant.isRandom(),
                Math.max((int) field.defaultNumber(), (int) Math.rint(IN_A_TAIL / tail)),
                names);
        if (field.isPresent() && variant.isRandom() && replicates > 1 && replicates * tail < 2 - 1e-9) {
            field.problem("leaves fewer than 2 replicates in the tail; give " + (int) Math.ceil(2 / tail - 1e-9)
                    + " or more");
        }
        return replicates;
    }

    /** A search of parameters alone keeps CMA-ES by default, so that it gives what it always has. */
    private boolean usesGradient(List<Question.Range> ranges, List<String> watched) {
        Field method = section.get(QuestionKeys.METHOD);
        Optional<String> obstacle = obstacleToGradients(ranges, watched);
        boolean usesGradient = method.isPresent()
                ? method.choice("method", QuestionKeys.USES_GRADIENT).orElse(false)
                : !schedule.pieces().isEmpty()
                        && obstacle.isEmpty()
                        && !variant.isRandom()
                        && variant.policies().stream()
                                .allMatch(policy -> policy.type().equals(PolicyTypes.SCHEDULE));
        if (usesGradient && obstacle.isPresent()) {
            method.problem(obstacle.get() + ", and so has no slope; write 'evolution'");
        }
        if (!usesGradient
                && ranges.size() > MOST_PARAMETERS
                && !schedule.pieces().isEmpty()) {
            section.get(QuestionKeys.SCHEDULE)
                    .problem("method evolution searches " + MOST_PARAMETERS
                            + " values at most, and this has " + ranges.size() + "; raise 'every'"
                            + (obstacle.isEmpty() ? ", or write 'method: gradient'" : ""));
        }
        return usesGradient;
    }

    private Optional<String> obstacleToGradients(List<Question.Range> ranges, List<String> watched) {
        return Stream.concat(
                        ranges.stream()
                                .filter(range -> range.step() > 0)
                                .map(range -> range.name() + " moves in steps"),
                        watched.stream()
                                .filter(outcome -> !variant.isRandom() && jumps(outcome))
                                .map(outcome -> "the outcome " + outcome + " changes by jumps"))
                .findFirst();
    }

    private boolean jumps(String outcome) {
        return variant.outcomes().conditions().contains(outcome)
                || variant.outcomes().measuresOf(outcome).stream()
                        .anyMatch(measure -> measure.function() == OutcomeFunction.PEAK_DAY
                                || (measure.of() instanceof Expr.Call call
                                        && call.op().givesTruth())
                                || variant.levers().stream()
                                        .anyMatch(lever -> measure.of().reads(slot -> slot == lever.switchesSlot())));
    }
}
