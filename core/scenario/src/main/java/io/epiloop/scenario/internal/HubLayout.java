package io.epiloop.scenario.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The columns and rows of a file in the hubverse's model-output format.
 *
 * @param columns the task columns, which come before output_type, output_type_id and value
 * @param originDay the day of the simulation that the origin date is
 * @param firstWeekEndDay the last day of the week at horizon 1
 */
public record HubLayout(List<Column> columns, int originDay, int firstWeekEndDay, List<Target> targets) {
    /** The 23 levels that most hubs ask for. */
    public static final List<Double> STANDARD_QUANTILES = IntStream.concat(
                    IntStream.of(10, 25, 975, 990), IntStream.rangeClosed(1, 19).map(i -> 50 * i))
            .sorted()
            .mapToObj(thousandths -> thousandths / 1000.0)
            .toList();

    public static final List<Column> STANDARD_COLUMNS = Arrays.stream(Content.values())
            .filter(content -> content != Content.VALUE)
            .map(content -> new Column(content.key(), content))
            .toList();

    /** The hubverse's word for a cell without a value. */
    public static final String MISSING = "NA";

    /** What a task column holds. {@link #VALUE} is a text that the scenario gives, such as an age group. */
    public enum Content {
        ORIGIN_DATE,
        SCENARIO_ID,
        TARGET,
        HORIZON,
        TARGET_END_DATE,
        LOCATION,
        VALUE;

        /** As a scenario spells it. */
        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }

        /** What hubs mean by a column of this name. */
        public static Content usualFor(String column) {
            return switch (column) {
                case "origin_date", "reference_date", "forecast_date", "model_projection_date" -> ORIGIN_DATE;
                case "scenario_id", "scenario" -> SCENARIO_ID;
                case "target" -> TARGET;
                case "horizon" -> HORIZON;
                case "target_end_date", "target_date" -> TARGET_END_DATE;
                case "location" -> LOCATION;
                default -> VALUE;
            };
        }

        /** Whether the column has one text for each {@link Target}. */
        public boolean isOfTheTarget() {
            return this == TARGET || this == LOCATION || this == VALUE;
        }
    }

    public record Column(String name, Content content) {}

    /**
     * One weekly quantity, for one location and so on.
     *
     * @param cells the text of each column that passes {@link Content#isOfTheTarget}
     * @param points which of mean and median are written
     * @param samples how many replicates are written, at most
     */
    public record Target(
            String name,
            Map<String, String> cells,
            List<Integer> horizons,
            List<String> points,
            List<Double> quantiles,
            int samples,
            Bounds bounds) {}

    /** What the hub allows as a value. */
    public record Bounds(double min, double max, boolean whole) {
        public static final Bounds NONE = new Bounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false);
    }

    /** Every week from day 0, with the standard columns and quantiles. */
    public static HubLayout standard(String location, List<String> targets, int weeks, int samples) {
        return new HubLayout(
                STANDARD_COLUMNS,
                0,
                6,
                targets.stream()
                        .map(name -> new Target(
                                name,
                                Map.of("target", name, "location", location),
                                IntStream.rangeClosed(1, weeks).boxed().toList(),
                                List.of(),
                                STANDARD_QUANTILES,
                                samples,
                                Bounds.NONE))
                        .toList());
    }

    /** The last day of the week at a horizon. */
    public int endDay(int horizon) {
        return firstWeekEndDay + 7 * (horizon - 1);
    }
}
