package io.epiloop.scenario.internal.reader.output;

import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.HubLayout.Column;
import io.epiloop.scenario.internal.HubLayout.Content;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.output.HubConfig.ModelTask;
import io.epiloop.scenario.internal.reader.output.HubConfig.OutputType;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Works out which weeks and output types are written for the targets of one model task: all that the hub requires, and what is
 * optional as far as the simulation can give it.
 *
 * @param start the date of day 0
 * @param days the fewest days that a variant has
 * @param replicates the fewest replicates that a variant has
 */
record HubRows(Field hub, HubRound round, ModelTask task, LocalDate start, double days, int replicates) {
    private static final Set<String> SUPPORTED = Set.of("mean", "median", "quantile", "sample");
    private static final int FURTHEST_WEEKS = 1000;

    /** The rows of one quantity, as values for {@link HubKeys#ROW_KEYS}. */
    Map<String, Node> settings(Field quantity) {
        task.outputTypes().forEach((name, type) -> {
            if (type.isRequired() && !SUPPORTED.contains(name)) {
                quantity.problem("the hub requires the output type " + name
                        + ", and epiloop writes mean, median, quantile and sample only");
            }
        });
        List<OutputType> types = task.outputTypes().entrySet().stream()
                .filter(type -> SUPPORTED.contains(type.getKey()))
                .map(Map.Entry::getValue)
                .toList();
        Map<String, Node> settings = new LinkedHashMap<>();
        settings.put(HubKeys.HORIZONS.name(), list(horizons(quantity).stream().map(String::valueOf)));
        settings.put(HubKeys.POINTS.name(), list(Stream.of("mean", "median").filter(task.outputTypes()::containsKey)));
        settings.put(
                HubKeys.QUANTILES.name(), list(type("quantile").stream().flatMap(type -> type.ids().all().stream())));
        settings.putAll(samples(quantity, types.size() == 1));
        types.stream()
                .flatMap(type -> type.bound("minimum").stream())
                .max(Double::compare)
                .ifPresent(min -> settings.put(HubKeys.MIN.name(), number(min)));
        types.stream()
                .flatMap(type -> type.bound("maximum").stream())
                .min(Double::compare)
                .ifPresent(max -> settings.put(HubKeys.MAX.name(), number(max)));
        if (types.stream().anyMatch(OutputType::isWhole)) {
            settings.put(HubKeys.WHOLE.name(), new Node.Scalar("true", 0));
        }
        if (types.isEmpty()) {
            quantity.problem("the hub takes it in no output type that epiloop writes; remove this target");
        }
        return settings;
    }

    /** The scenario's own count stands if the hub allows it. Optional samples are left out if there are too few replicates. */
    private Map<String, Node> samples(Field quantity, boolean isOnlyType) {
        Optional<OutputType> offered = type("sample");
        Field given =
                quantity.get(HubKeys.SAMPLES).isPresent() ? quantity.get(HubKeys.SAMPLES) : hub.get(HubKeys.SAMPLES);
        if (offered.isEmpty()) {
            if (quantity.get(HubKeys.SAMPLES).isPresent()) {
                given.problem("has no effect, because the hub takes no samples of this target");
            }
            return Map.of(HubKeys.SAMPLES.name(), number(0));
        }
        OutputType type = offered.get();
        boolean needed = type.isRequired() || isOnlyType;
        double count = given.isPresent()
                ? given.text()
                        .filter(text -> text.matches("\\d+"))
                        .map(Double::valueOf)
                        .orElse(Double.NaN)
                : needed || replicates >= type.fewestSamples()
                        ? Math.max(type.fewestSamples(), Math.min(type.mostSamples(), given.defaultNumber()))
                        : 0;
        if (count == 0 && !needed) {
            return Map.of(HubKeys.SAMPLES.name(), number(0));
        }
        if (!(count >= type.fewestSamples() && count <= type.mostSamples())) {
            given.problem("the hub takes from " + type.fewestSamples() + " to " + type.mostSamples() + " samples");
        }
        return new TreeMap<>(Map.of(
                HubKeys.SAMPLES.name(), number(count), HubKeys.MIN_SAMPLES.name(), number(type.fewestSamples())));
    }

    /** {@link HubReader} refuses a required week that the simulation does not cover, and says how long it must be. */
    private Set<Integer> horizons(Field quantity) {
        Set<Integer> horizons = new TreeSet<>();
        List<Integer> allowed = allowedHorizons();
        // A hub with many origin dates lists the target dates of all of them. So the horizons decide what is required,
        // and the dates do so only if there is no column of horizons.
        Optional<Column> leading = timeColumns().min(Comparator.comparing(Column::content));
        if (leading.isEmpty() || allowed.isEmpty()) {
            quantity.problem("none of the hub's horizons and target dates fits weeks that end on "
                    + round.firstWeekEnd() + " and every seventh day from it; see 'first_week_ends' and 'columns'");
            return horizons;
        }
        Column column = leading.get();
        for (int horizon : allowed) {
            long firstDay = ChronoUnit.DAYS.between(start, round.end(horizon)) - 6;
            boolean isAhead = column.content() == Content.HORIZON || horizon >= 1;
            if (values(column).required().contains(text(column, horizon))
                    || (isAhead && firstDay >= 0 && firstDay + 7 <= days)) {
                horizons.add(horizon);
            }
        }
        List<String> written =
                horizons.stream().map(horizon -> text(column, horizon)).toList();
        List<String> missing = values(column).required().stream()
                .filter(text -> !written.contains(text))
                .toList();
        if (!missing.isEmpty()) {
            quantity.problem("the hub requires the " + column.name() + " " + HubRound.listed(missing)
                    + ", which does not fit weeks that end on " + round.firstWeekEnd() + "; see 'first_week_ends'");
        }
        return horizons.isEmpty()
                ? Set.of(allowed.stream()
                        .filter(horizon -> horizon >= 1)
                        .findFirst()
                        .orElse(allowed.get(0)))
                : horizons;
    }

    private List<Integer> allowedHorizons() {
        IntStream horizons = IntStream.rangeClosed(-FURTHEST_WEEKS, FURTHEST_WEEKS);
        for (Column column : timeColumns().toList()) {
            Set<String> allowed = Set.copyOf(values(column).all());
            horizons = horizons.filter(horizon -> allowed.contains(text(column, horizon)));
        }
        return horizons.boxed().toList();
    }

    private Stream<Column> timeColumns() {
        return round.columns().stream()
                .filter(column -> column.content() == Content.HORIZON || column.content() == Content.TARGET_END_DATE);
    }

    private HubConfig.Values values(Column column) {
        return task.values(column.name());
    }

    private String text(Column column, int horizon) {
        return column.content() == Content.HORIZON
                ? Integer.toString(horizon)
                : round.end(horizon).toString();
    }

    private Optional<OutputType> type(String name) {
        return Optional.ofNullable(task.outputTypes().get(name));
    }

    private static Node list(Stream<String> texts) {
        return new Node.Sequence(
                texts.<Node>map(text -> new Node.Scalar(text, 0)).toList(), 0);
    }

    private static Node number(double value) {
        return new Node.Scalar(Numbers.text(value), 0);
    }
}
