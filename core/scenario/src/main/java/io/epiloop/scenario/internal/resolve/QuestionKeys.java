package io.epiloop.scenario.internal.resolve;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.Default.inWords;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.TEXT;
import static io.epiloop.scenario.internal.document.ValueType.either;
import static io.epiloop.scenario.internal.document.ValueType.listOf;
import static io.epiloop.scenario.internal.document.ValueType.named;
import static io.epiloop.scenario.internal.document.ValueType.oneOf;

import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Section;
import java.util.List;
import java.util.Map;

/** The keys of {@code compare}, {@code solve} and {@code optimise}, which {@link QuestionReader} reads. */
final class QuestionKeys {
    static final Map<String, Boolean> IS_LOGARITHMIC = Map.of("linear", false, "log", true);
    static final Map<String, Boolean> USES_GRADIENT = Map.of("evolution", false, "gradient", true);

    static final Section COMPARE_KEYS = new Section();
    static final Key BASELINE =
            COMPARE_KEYS.add("baseline", TEXT, OPTIONAL, "The variant with which each of the others is compared.");
    static final Key COST_MAP = COMPARE_KEYS.add(
            "cost_map", listOf(TEXT), OPTIONAL, "Two outcomes against which the variants are plotted.");
    static final Key HIGHER_IS_BETTER = COMPARE_KEYS.add(
            "higher_is_better",
            listOf(TEXT),
            OPTIONAL,
            "The outcomes of which more is better, such as output. For all others, less is better.");
    static final Key REGRET = COMPARE_KEYS.add(
            "regret",
            listOf(TEXT),
            inWords("the first six outcomes that belong to no stratum"),
            "The outcomes for which regret and the value of learning are reported, under uncertain parameters.");

    static final Section SOLVE_KEYS = new Section();
    static final Key VARIANT = SOLVE_KEYS.add(
            "variant",
            TEXT,
            inWords("the only variant"),
            "The variant that is searched. Required if there are several.");
    static final Key PARAMETER = SOLVE_KEYS.add("parameter", TEXT, REQUIRED, "The parameter that is solved for.");
    static final Key MIN = SOLVE_KEYS.add("min", NUMBER, REQUIRED, "The lowest value to try.");
    static final Key MAX = SOLVE_KEYS.add("max", NUMBER, REQUIRED, "The highest value to try.");
    static final Key SCALE = SOLVE_KEYS.add(
            "scale", oneOf(IS_LOGARITHMIC.keySet()), byDefault("linear"), "The scale on which the range is searched.");
    static final Key OUTCOME =
            SOLVE_KEYS.add("outcome", TEXT, REQUIRED, "The outcome whose mean must meet the target.");
    static final Key TARGET = SOLVE_KEYS.add("target", NUMBER, OPTIONAL, "The mean to reach. Give this or equals.");
    static final Key EQUALS =
            SOLVE_KEYS.add("equals", TEXT, OPTIONAL, "Another variant, whose mean is the target. Give this or target.");
    static final Key SOLVE_REPLICATES = SOLVE_KEYS.add(
            "replicates",
            NUMBER,
            inWords("those of the variant"),
            "The replicates of each trial, if the variant is random.");

    static final Key STEP =
            new Key("step", NUMBER, OPTIONAL, "Restricts the search to min, min + step, min + 2 step, and so on.");
    static final Section RANGE_KEYS = new Section(MIN, MAX, STEP, SCALE);

    static final Section SCHEDULE_KEYS = new Section(MIN, MAX, STEP, SCALE);
    static final Key EVERY = SCHEDULE_KEYS.add(
            "every", NUMBER, byDefault(7), "The length of each piece of the schedule, in whole days.");
    static final Key FROM = SCHEDULE_KEYS.add(
            "from",
            NUMBER,
            inWords("day 0, or the last day that is fitted"),
            "The day on which the first piece begins.");
    static final Key UNTIL = SCHEDULE_KEYS.add(
            "until", NUMBER, inWords("the last day"), "The day on which the lever returns to its starting value.");

    static final Key QUANTILE = new Key(
            "quantile", NUMBER, OPTIONAL, "Uses this quantile of the outcome in place of its mean, such as 0.95.");
    static final Key TAIL_MEAN = new Key(
            "tail_mean",
            NUMBER,
            OPTIONAL,
            "Uses the mean of the worst replicates in place of the overall mean: 0.1 takes the worst tenth.");

    static final Section BOUND_KEYS = new Section();
    static final Key AT_LEAST = BOUND_KEYS.add(
            "min",
            either(NUMBER, listOf(NUMBER)),
            OPTIONAL,
            "The outcome's mean must be at least this. A list runs one search for each value, which traces the trade-off.");
    static final Key AT_MOST = BOUND_KEYS.add(
            "max",
            either(NUMBER, listOf(NUMBER)),
            OPTIONAL,
            "The outcome's mean must be at most this. A list runs one search for each value, which traces the trade-off.");

    static {
        BOUND_KEYS.include(List.of(QUANTILE, TAIL_MEAN));
    }

    static final Section OPTIMISE_KEYS = new Section(VARIANT);
    static final Key PARAMETERS = OPTIMISE_KEYS.add(
            "parameters",
            named(RANGE_KEYS),
            OPTIONAL,
            "The parameters to search, each with its range. Give this, schedule or both.");
    static final Key SCHEDULE = OPTIMISE_KEYS.add(
            "schedule",
            named(SCHEDULE_KEYS),
            OPTIONAL,
            "The levers for which to find the best value in each period, each with its range.");
    static final Key MINIMISE = OPTIMISE_KEYS.add(
            "minimise", TEXT, OPTIONAL, "The outcome whose mean should be lowest. Give this or maximise.");
    static final Key MAXIMISE = OPTIMISE_KEYS.add(
            "maximise", TEXT, OPTIONAL, "The outcome whose mean should be highest. Give this or minimise.");
    static final Key SUBJECT_TO =
            OPTIMISE_KEYS.add("subject_to", named(BOUND_KEYS), OPTIONAL, "Outcomes, each with bounds on its mean.");
    static final Key OPTIMISE_REPLICATES =
            OPTIMISE_KEYS.add("replicates", NUMBER, byDefault(128), SOLVE_REPLICATES.description());
    static final Key GENERATIONS = OPTIMISE_KEYS.add(
            "generations",
            NUMBER,
            inWords("300 steps; or 10 generations, and 10 more for each value, up to 300"),
            "The most generations that the search runs, or steps of the gradient method.");
    static final Key METHOD = OPTIMISE_KEYS.add(
            "method",
            oneOf(USES_GRADIENT.keySet()),
            inWords("gradient for a schedule whose outcomes are smooth, and otherwise evolution"),
            "How to search: evolution is CMA-ES, and gradient is sequential quadratic programming on finite differences.");

    static {
        OPTIMISE_KEYS.include(List.of(QUANTILE, TAIL_MEAN));
    }

    static final Key COMPARE = new Key(
            "compare",
            COMPARE_KEYS,
            OPTIONAL,
            "How the variants are compared: against a baseline, on a cost map, and by regret.");
    static final Key SOLVE = new Key(
            "solve", SOLVE_KEYS, OPTIONAL, "Finds the value of a parameter at which an outcome's mean meets a target.");
    static final Key OPTIMISE = new Key(
            "optimise", OPTIMISE_KEYS, OPTIONAL, "Searches parameters or a schedule for the best value of an outcome.");
    static final List<Key> SECTIONS = List.of(COMPARE, SOLVE, OPTIMISE);

    private QuestionKeys() {}
}
