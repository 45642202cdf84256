package io.epiloop.scenario.internal.reader.output;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.Outputs;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.HubLayout;
import io.epiloop.scenario.internal.HubLayout.Column;
import io.epiloop.scenario.internal.HubLayout.Content;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.outcome.OutcomeReader;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads {@code outputs.hub}, once {@link HubTasks} has written into it what a hub's tasks.json asks for. */
final class HubReader {

    static final String NEEDS_AT_END =
            "a cumulative target needs 'at_end: true', the value at the end of the week; without it,"
                    + " a target is the sum of the week's seven rows, or with 'new' the rise over the week";

    private static final int FURTHEST_DAYS = 1_000_000;

    private final Field hub;
    private final Namespace names;
    private final Simulation simulation;
    private final OutcomeReader outcomes;
    private final List<Column> columns;
    private final int originDay;
    private final int firstWeekEndDay;
    private final boolean fits;

    HubReader(Field hub, Namespace names, Simulation simulation, OutcomeReader outcomes) {
        this.hub = hub.allow(HubKeys.KEYS);
        this.names = names;
        this.simulation = simulation;
        this.outcomes = outcomes;
        this.columns = HubColumns.read(hub.get(HubKeys.COLUMNS));
        this.fits = fits(hub, simulation);
        this.originDay = day(hub.get(HubKeys.ORIGIN_DATE), 0);
        this.firstWeekEndDay = day(hub.get(HubKeys.FIRST_WEEK_ENDS), originDay + 6);
    }

    /** Whether weekly values can be made from the rows of this simulation. If not, that is a problem. */
    static boolean fits(Field hub, Simulation simulation) {
        boolean fits = simulation.startDate() != null && simulation.reportEveryDays() == 1 && simulation.days() >= 7;
        if (!fits) {
            hub.problem("needs simulation.start_date, daily rows, and at least seven days");
        }
        return fits;
    }

    /** A target is one quantity, or a list of them that differ in their location or the like. */
    static List<Field> quantities(Field target) {
        return target.node() instanceof Node.Sequence ? target.items() : List.of(target);
    }

    /** Hubs name a running total "cum death" or the like. Summing its seven rows would make it seven times too large. */
    static boolean isSummedTotal(String target, Field quantity) {
        return target.matches("(?i)(.*[^a-z])?cum(ulative)?([^a-z].*)?")
                && !quantity.get(HubKeys.AT_END).isPresent();
    }

    static void checkAcrossVariants(Field hub, List<Variant> variants, List<String> notes) {
        for (Field target : hub.get(HubKeys.TARGETS).entries()) {
            if (quantities(target).stream().anyMatch(quantity -> isSummedTotal(target.name(), quantity))) {
                notes.add(target.path() + ": " + NEEDS_AT_END);
            }
        }
        notes.addAll(IncidenceNotes.of(hub.get(HubKeys.TARGETS), variants));
        Outputs.Hub asked = variants.get(0).outputs().hub();
        if (asked != null
                && variants.size() > 1
                && !HubColumns.has(asked.layout().columns(), Content.SCENARIO_ID)) {
            hub.problem("has no column for the scenario_id, so the rows of " + variants.size()
                    + " variants could not be told apart; keep one variant");
        }
    }

    Outputs.Hub read() {
        List<Field> named = hub.get(HubKeys.TARGETS).entries();
        if (named.stream().allMatch(target -> quantities(target).isEmpty())) {
            hub.get(HubKeys.TARGETS).problem("give at least one target, as in {inc death: {of: D, new: true}}");
        }
        if (hub.get(HubKeys.ROUND).isPresent()) {
            hub.get(HubKeys.ROUND).problem("has no effect without 'tasks'");
        }
        if (hub.get(HubKeys.LOCATION).isPresent() && !HubColumns.has(columns, Content.LOCATION)) {
            hub.get(HubKeys.LOCATION).problem("has no effect, because no column holds the location");
        }
        List<HubLayout.Target> targets = new ArrayList<>();
        Set<Map<String, String>> seen = new HashSet<>();
        for (Field target : named) {
            for (Field quantity : quantities(target)) {
                HubLayout.Target read = target(HubColumns.label(target, target.name()), quantity);
                if (!seen.add(read.cells())) {
                    quantity.problem("its rows could not be told from those of another target; give each its own"
                            + " values, as in values: {location: \"01\"}, and list a column for the target");
                }
                targets.add(read);
            }
        }
        return new Outputs.Hub(
                hub.get(HubKeys.LOCATION).isPresent()
                        ? hub.get(HubKeys.LOCATION).text().orElse("")
                        : "",
                named.stream().map(Field::name).toList(),
                fits ? (int) (simulation.days() / 7) : 0,
                count(hub.get(HubKeys.SAMPLES)),
                new HubLayout(columns, originDay, firstWeekEndDay, targets));
    }

    private HubLayout.Target target(String name, Field quantity) {
        Expr of = names.state(quantity.allow(HubKeys.QUANTITY_KEYS).get(HubKeys.OF));
        boolean isNew = quantity.get(HubKeys.NEW).flag();
        List<Integer> horizons = fits ? horizons(setting(quantity, HubKeys.HORIZONS)) : List.of();
        boolean atEnd = quantity.get(HubKeys.AT_END).flag();
        if (isNew && atEnd) {
            quantity.problem("give 'new' for the rise over the week, or 'at_end' for the value after it, and not both");
        }
        for (int horizon : horizons) {
            if (atEnd) {
                outcomes.addWeekEnd(of, firstDay(horizon));
            } else {
                outcomes.addWeek(of, isNew, firstDay(horizon));
            }
        }
        Field levels = setting(quantity, HubKeys.QUANTILES);
        HubLayout.Target target = new HubLayout.Target(
                name,
                cells(name, quantity),
                horizons,
                setting(quantity, HubKeys.POINTS).items().stream()
                        .flatMap(item -> item.choice("point", HubKeys.POINT_ESTIMATES).stream())
                        .distinct()
                        .toList(),
                levels.isPresent()
                        ? levels.items().stream()
                                .map(names::share)
                                .distinct()
                                .sorted()
                                .toList()
                        : HubLayout.STANDARD_QUANTILES,
                count(setting(quantity, HubKeys.SAMPLES)),
                new HubLayout.Bounds(
                        bound(setting(quantity, HubKeys.MIN), Double.NEGATIVE_INFINITY),
                        bound(setting(quantity, HubKeys.MAX), Double.POSITIVE_INFINITY),
                        setting(quantity, HubKeys.WHOLE).flag()));
        int fewest = count(setting(quantity, HubKeys.MIN_SAMPLES));
        if (Math.min(simulation.replicates(), target.samples()) < fewest) {
            hub.problem("the hub wants " + fewest + " samples of each task at least; raise "
                    + (target.samples() < fewest ? "samples" : "simulation.replicates") + " to that");
        }
        return target;
    }

    private Map<String, String> cells(String name, Field quantity) {
        List<String> known = columns.stream()
                .filter(column -> column.content().isOfTheTarget())
                .map(Column::name)
                .toList();
        hub.get(HubKeys.VALUES).allowNames(known);
        quantity.get(HubKeys.VALUES).allowNames(known);
        Map<String, String> cells = new HashMap<>();
        for (Column column : columns) {
            if (!column.content().isOfTheTarget()) {
                continue;
            }
            Field given = given(hub, quantity, column);
            if (given.isPresent() || column.content() == Content.LOCATION) {
                cells.put(
                        column.name(),
                        given.text().map(text -> HubColumns.label(given, text)).orElse(""));
            } else if (column.content() == Content.TARGET) {
                cells.put(column.name(), name);
            } else {
                hub.problem("say what the column '" + column.name() + "' holds, as in values: {" + column.name()
                        + ": all}, or give 'columns' as a mapping, as in {" + column.name() + ": target_end_date}");
            }
        }
        return cells;
    }

    /** The field that gives a column's text for one quantity: its own, or else the hub's. It may be absent. */
    static Field given(Field hub, Field quantity, Column column) {
        Field shared = hub.get(HubKeys.VALUES).entry(column.name());
        Field own = quantity.get(HubKeys.VALUES).entry(column.name());
        return own.isPresent()
                ? own
                : !shared.isPresent() && column.content() == Content.LOCATION ? hub.get(HubKeys.LOCATION) : shared;
    }

    /** By default, every week from horizon 1 that the simulation covers. */
    private List<Integer> horizons(Field field) {
        List<Integer> horizons = field.isPresent()
                ? field.items().stream()
                        .map(item -> (int) names.whole(item, -FURTHEST_DAYS, FURTHEST_DAYS))
                        .distinct()
                        .sorted()
                        .toList()
                : IntStream.rangeClosed(1, Math.max(1, (int) ((simulation.days() - firstDay(1)) / 7)))
                        .boxed()
                        .toList();
        if (horizons.isEmpty()) {
            field.problem("give at least one horizon, as in [1, 2, 3, 4]");
            return horizons;
        }
        int first = horizons.get(0);
        int last = horizons.get(horizons.size() - 1);
        if (firstDay(first) < 0) {
            hub.problem("horizon " + first + " begins on " + date(firstDay(first))
                    + "; let simulation.start_date be that day or an earlier one");
        } else if (firstDay(last) + 7 > simulation.days()) {
            hub.problem("horizon " + last + " ends with " + date(firstDay(last) + 6) + "; raise simulation.days to "
                    + (firstDay(last) + 7));
        } else if (first < last
                && !HubColumns.has(columns, Content.HORIZON)
                && !HubColumns.has(columns, Content.TARGET_END_DATE)) {
            hub.problem("has no column for the horizon or the target_end_date, so its weeks could not be told apart");
        } else {
            return horizons;
        }
        return List.of();
    }

    private int firstDay(int horizon) {
        return firstWeekEndDay - 6 + 7 * (horizon - 1);
    }

    private LocalDate date(int day) {
        return Objects.requireNonNull(simulation.startDate()).plusDays(day);
    }

    private int day(Field date, int otherwise) {
        return date.isPresent() && fits ? (int) names.whole(date, -FURTHEST_DAYS, FURTHEST_DAYS) : otherwise;
    }

    private Field setting(Field quantity, Key key) {
        return quantity.get(key).isPresent() ? quantity.get(key) : hub.get(key);
    }

    private int count(Field field) {
        return (int) names.whole(field, 0, Integer.MAX_VALUE);
    }

    private double bound(Field field, double otherwise) {
        return field.isPresent() ? names.number(field) : otherwise;
    }
}
