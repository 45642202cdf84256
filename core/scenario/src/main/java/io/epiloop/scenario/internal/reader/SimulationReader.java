package io.epiloop.scenario.internal.reader;

import io.epiloop.scenario.Limit;
import io.epiloop.scenario.Method;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.MethodTraits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads the {@code simulation} section. */
public final class SimulationReader {

    private static final double SHORTEST_DAYS = 1e-6;

    private SimulationReader() {}

    /** Null if there is none. It is read before all else, because any expression may hold a date. */
    public static @Nullable LocalDate startDate(Field section) {
        Field field = section.get(SimulationKeys.START_DATE);
        if (!field.isPresent()) {
            return null;
        }
        try {
            return field.text().map(LocalDate::parse).orElse(LocalDate.EPOCH);
        } catch (DateTimeParseException e) {
            field.problem("'" + e.getParsedString() + "' is not a date written year-month-day, such as 2020-03-19");
            return LocalDate.EPOCH;
        }
    }

    /** All but the replicates and the precision, which {@link #withReplicates} adds once the signals are known. */
    public static Simulation read(Field section, Namespace names, @Nullable LocalDate startDate) {
        section.allow(SimulationKeys.KEYS);
        Optional<Method> chosen = section.get(SimulationKeys.METHOD).choice("method", SimulationKeys.METHODS);
        // After an unknown method, reading goes on with any, to find the other problems.
        Method method = chosen.orElse(Method.EXACT);
        double longest = startDate == null ? 1e15 : 1e6;
        double days = Simulation.snap(names.number(
                section.get(SimulationKeys.DAYS),
                n -> n >= SHORTEST_DAYS && n <= longest,
                "from 0.000001 to " + Numbers.text(longest)));
        double reportEvery = period(section.get(SimulationKeys.REPORT_EVERY), names, days, "rows");
        double step = chosen.isPresent() ? step(section, names, method, days) : 0;
        double tolerance = chosen.isPresent() ? tolerance(section.get(SimulationKeys.TOLERANCE), names, method) : 0;
        if (method.traits().hasFixedSteps()) {
            requireWholeSteps(section.get(SimulationKeys.REPORT_EVERY), reportEvery, method, step);
        }
        return new Simulation(
                method,
                days,
                1,
                seed(section.get(SimulationKeys.SEED), names),
                reportEvery,
                step,
                tolerance,
                maxSteps(section.get(SimulationKeys.MAX_STEPS), names, method),
                startDate,
                null,
                isSparse(section),
                isSqueezed(section.get(SimulationKeys.THINNING)));
    }

    private static boolean isSqueezed(Field field) {
        return field.isPresent()
                && field.choice("thinning", SimulationKeys.THINNINGS).orElse(false);
    }

    /** It is read before the strata, because it decides how a sum over them is added up. */
    public static boolean isSparse(Field section) {
        Field field = section.get(SimulationKeys.ALGORITHM);
        return field.isPresent()
                && field.choice("algorithm", SimulationKeys.ALGORITHMS).orElse(false);
    }

    public static Simulation withReplicates(Simulation simulation, Field section, Namespace names, boolean isRandom) {
        Field field = section.get(SimulationKeys.REPLICATES);
        boolean isGiven = field.isPresent()
                && !(field.node() instanceof Node.Scalar scalar && scalar.text().equals(SimulationKeys.AUTO));
        double replicates =
                isGiven ? names.whole(field, 1, Integer.MAX_VALUE) : isRandom ? SimulationKeys.AUTO_REPLICATES : 1;
        return simulation
                .withReplicates((int) replicates)
                .withPrecision(precision(section.get(SimulationKeys.PRECISION), names, replicates, isRandom));
    }

    private static Simulation.@Nullable Precision precision(
            Field field, Namespace names, double fewest, boolean isRandom) {
        if (!field.isPresent()) {
            return null;
        }
        if (!isRandom) {
            field.problem("has no effect, because nothing in the variant is random");
        }
        Field most = field.allow(SimulationKeys.PRECISION_KEYS).get(SimulationKeys.MAX_REPLICATES);
        return new Simulation.Precision(
                field.get(SimulationKeys.OUTCOME).text().orElse(""),
                names.number(field.get(SimulationKeys.RELATIVE), n -> n > 0 && n < 1, "above 0 and below 1"),
                (int)
                        (most.isPresent()
                                ? names.whole(most, (long) Math.max(1, fewest), Limit.REPLICATES.most())
                                : Math.max(fewest, Math.min(most.defaultNumber(), Limit.REPLICATES.most()))));
    }

    /** A number of days between rows or decisions; a message calls them {@code what}. */
    public static double period(Field field, Namespace names, double days, String what) {
        double period = names.number(field, n -> n >= SHORTEST_DAYS, "at least 0.000001");
        if (days / period >= Limit.ROWS.most()) {
            field.problem("gives " + Numbers.text(Math.floor(days / period) + 1) + " " + what + ", and "
                    + Limit.ROWS.refusal() + "; choose a longer period");
            return Double.NaN;
        }
        return period;
    }

    public static void requireWholeSteps(Field field, double period, Method method, double step) {
        if (period > 0 && step > 0 && !Simulation.isMultiple(period, step)) {
            field.problem("under method " + method.key() + ", " + Numbers.text(period)
                    + " must be a multiple of the step, " + Numbers.text(step));
        }
    }

    private static double step(Field section, Namespace names, Method method, double days) {
        Field field = section.get(SimulationKeys.STEP);
        if (method.traits().hasFixedSteps()) {
            double least = Math.max(SHORTEST_DAYS, Double.isNaN(days) ? 0 : days / FixedLimits.EULER_STEPS);
            return names.number(field, n -> n >= least, "at least " + Numbers.text(least));
        }
        if (field.isPresent()) {
            field.problem("has no effect under method " + method.key() + "; only "
                    + thatTake(MethodTraits::hasFixedSteps) + " a step");
        }
        return 0;
    }

    private static double maxSteps(Field field, Namespace names, Method method) {
        if (field.isPresent() && !method.traits().hasWorkLimit()) {
            field.problem("has no effect under method " + method.key());
        }
        return names.number(field, n -> n >= 1, "at least 1");
    }

    private static double tolerance(Field field, Namespace names, Method method) {
        MethodTraits.Tolerance range = method.traits().tolerance();
        if (range == null) {
            if (field.isPresent()) {
                field.problem("has no effect under method " + method.key() + "; only "
                        + thatTake(traits -> traits.tolerance() != null) + " a tolerance");
            }
            return 0;
        }
        return field.isPresent()
                ? names.number(
                        field,
                        n -> n >= range.least() && n <= range.most(),
                        "from " + Numbers.text(range.least()) + " to " + Numbers.text(range.most()))
                : range.usual();
    }

    /** Such as "leap and ode take". */
    private static String thatTake(Predicate<MethodTraits> trait) {
        List<String> keys = SimulationKeys.methodsThat(trait);
        return String.join(" and ", keys) + (keys.size() == 1 ? " takes" : " take");
    }

    public static long seed(Field field, Namespace names) {
        // Digits are read as they stand, because a double would lose the end of a long seed.
        if (field.node() instanceof Node.Scalar scalar && scalar.text().matches("-?\\d{1,19}")) {
            try {
                return Long.parseLong(scalar.text());
            } catch (NumberFormatException e) {
                field.problem("must fit a signed 64-bit integer");
                return 0;
            }
        }
        return (long) names.whole(field, 0, 1L << 53);
    }
}
