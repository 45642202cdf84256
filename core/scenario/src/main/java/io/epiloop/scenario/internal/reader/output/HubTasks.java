package io.epiloop.scenario.internal.reader.output;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Problem;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.HubLayout;
import io.epiloop.scenario.internal.HubLayout.Column;
import io.epiloop.scenario.internal.HubLayout.Content;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.SpellingHints;
import io.epiloop.scenario.internal.reader.output.HubConfig.ModelTask;
import io.epiloop.scenario.internal.strata.Strata;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/**
 * Checks a scenario against the tasks.json that {@code outputs.hub.tasks} names, and writes what the hub asks for into
 * the scenario, which then no longer needs the file.
 */
public final class HubTasks {
    /** One quantity of a target, by the texts of its task columns. */
    private record Submitted(ModelTask task, Map<String, String> cells) {}

    private final Field hub;
    private final HubRound round;
    private final List<Variant> variants;
    private final LocalDate start;
    private final List<Submitted> submitted = new ArrayList<>();
    private final HubLabels labels;

    private HubTasks(Field hub, HubLabels labels, HubRound round, List<Variant> variants, LocalDate start) {
        this.hub = hub;
        this.labels = labels;
        this.round = round;
        this.variants = variants;
        this.start = start;
    }

    /** Throws an {@link InvalidScenarioException} if the scenario cannot make a file that the hub accepts. */
    public static Node.Mapping inline(
            Node.Mapping document,
            Datasets datasets,
            List<String> notes,
            Function<Node.Mapping, List<Variant>> reader) {
        List<Problem> problems = new ArrayList<>();
        Field hub = Field.root(document, problems).get(OutputReader.OUTPUTS).get(OutputReader.HUB);
        if (!hub.get(HubKeys.TASKS).isPresent()) {
            return document;
        }
        Node.Mapping without = document.patched(asHub(new Node.Empty(0)));
        List<Variant> variants = reader.apply(without);
        Optional<HubTasks> tasks = HubConfig.open(hub.get(HubKeys.TASKS), datasets)
                .flatMap(config -> start(hub, variants)
                        .flatMap(start -> HubRound.choose(hub, config, start)
                                .map(round ->
                                        new HubTasks(hub, new HubLabels(document, round), round, variants, start))));
        Optional<Node> resolved = tasks.map(HubTasks::resolve);
        if (!problems.isEmpty()) {
            throw new InvalidScenarioException(
                    problems.stream().distinct().limit(FixedLimits.PROBLEMS).toList());
        }
        HubRound round = tasks.orElseThrow().round;
        notes.add("hub.csv is for round " + round.id() + ", and its horizon 1 is the week from "
                + round.firstWeekEnd().minusDays(6) + " to " + round.firstWeekEnd());
        tasks.orElseThrow().labels.note().ifPresent(notes::add);
        return without.patched(asHub(resolved.orElseThrow()));
    }

    private static Node.Mapping asHub(Node hub) {
        return Node.Mapping.of(OutputReader.OUTPUTS, Node.Mapping.of(OutputReader.HUB, hub));
    }

    private static Optional<LocalDate> start(Field hub, List<Variant> variants) {
        if (!variants.stream().allMatch(variant -> HubReader.fits(hub, variant.simulation()))) {
            return Optional.empty();
        }
        return variants.stream()
                .map(variant -> Objects.requireNonNull(variant.simulation().startDate()))
                .max(LocalDate::compareTo);
    }

    private Node resolve() {
        Map<String, Node> entries = entriesOf(hub);
        entries.keySet().removeAll(List.of(HubKeys.TASKS.name(), HubKeys.ROUND.name(), HubKeys.SAMPLES.name()));
        if (hub.get(HubKeys.SAMPLES).isPresent()
                && round.round().tasks().stream()
                        .noneMatch(task -> task.outputTypes().containsKey("sample"))) {
            hub.get(HubKeys.SAMPLES).problem("has no effect, because this round takes no samples");
        }
        Map<String, Node> columns = new LinkedHashMap<>();
        round.columns()
                .forEach(column ->
                        columns.put(column.name(), scalar(column.content().key())));
        entries.put(HubKeys.COLUMNS.name(), new Node.Mapping(columns, hub.node().line()));
        entries.put(HubKeys.ORIGIN_DATE.name(), scalar(round.origin().toString()));
        entries.put(HubKeys.FIRST_WEEK_ENDS.name(), scalar(round.firstWeekEnd().toString()));
        Map<String, Node> targets = new LinkedHashMap<>();
        for (Field target : hub.get(HubKeys.TARGETS).entries()) {
            List<Node> quantities = HubReader.quantities(target).stream()
                    .map(quantity -> resolve(target.name(), quantity))
                    .toList();
            targets.put(
                    target.name(),
                    target.node() instanceof Node.Sequence
                            ? new Node.Sequence(quantities, target.node().line())
                            : quantities.get(0));
        }
        entries.put(
                HubKeys.TARGETS.name(),
                new Node.Mapping(targets, hub.get(HubKeys.TARGETS).node().line()));
        round.round().tasks().forEach(this::checkComplete);
        return HubSettings.hoisted(new Node.Mapping(entries, hub.node().line()));
    }

    /**
     * A target may stand in several model tasks, such as one for each kind of location. The first that accepts its
     * column values is used.
     */
    private Node resolve(String name, Field quantity) {
        Map<String, Node> entries = entriesOf(quantity);
        if (HubReader.isSummedTotal(name, quantity)) {
            quantity.problem(HubReader.NEEDS_AT_END);
        }
        List<String> known = new ArrayList<>();
        List<String> refusals = new ArrayList<>();
        for (ModelTask task : round.round().tasks()) {
            for (HubConfig.Target target : task.targets()) {
                known.add(target.name());
                if (target.name().equals(name) || target.id().equals(name)) {
                    Map<String, String> cells = cells(task, target, quantity);
                    Optional<String> refusal = refusal(task, target, cells);
                    if (refusal.isEmpty()) {
                        submitted.add(new Submitted(task, cells));
                        Map<String, Node> values = entriesOf(quantity.get(HubKeys.VALUES));
                        cells.forEach((column, text) -> values.put(column, scalar(text)));
                        entries.put(
                                HubKeys.VALUES.name(),
                                new Node.Mapping(values, quantity.node().line()));
                        entries.putAll(rowsOf(task).settings(quantity));
                        return new Node.Mapping(entries, quantity.node().line());
                    }
                    refusals.add(refusal.get());
                }
            }
        }
        quantity.problem(refusals.isEmpty() ? SpellingHints.unknown("target", name, known) : refusals.get(0));
        return quantity.node();
    }

    private HubRows rowsOf(ModelTask task) {
        return new HubRows(
                hub,
                round,
                task,
                start,
                variants.stream()
                        .mapToDouble(variant -> variant.simulation().days())
                        .min()
                        .orElseThrow(),
                variants.stream()
                        .mapToInt(variant -> variant.simulation().replicates())
                        .min()
                        .orElseThrow());
    }

    /** A column that the scenario leaves open is filled in where the hub leaves no choice. */
    private Map<String, String> cells(ModelTask task, HubConfig.Target target, Field quantity) {
        Map<String, String> cells = new LinkedHashMap<>();
        for (Column column : round.columns()) {
            if (!column.content().isOfTheTarget()) {
                continue;
            }
            List<String> allowed = task.values(column.name()).all();
            Field given = HubReader.given(hub, quantity, column);
            if (target.keys().containsKey(column.name())) {
                cells.put(column.name(), target.keys().get(column.name()));
            } else if (allowed.isEmpty()) {
                cells.put(column.name(), HubLayout.MISSING);
            } else if (given.isPresent()) {
                cells.put(column.name(), labels.spelled(given.text().orElse(""), column.name(), allowed));
            } else if (round.round().idIsColumn() && round.round().id().equals(column.name())) {
                cells.put(column.name(), round.id());
            } else {
                cells.put(column.name(), allowed.size() == 1 ? allowed.get(0) : "");
            }
        }
        return cells;
    }

    private Optional<String> refusal(ModelTask task, HubConfig.Target target, Map<String, String> cells) {
        if (!target.isWeekly()) {
            return Optional.of("the hub does not ask for this target week by week, and epiloop writes no other kind");
        }
        for (Column column : round.columns()) {
            List<String> allowed = task.values(column.name()).all();
            for (String text : texts(column, cells)) {
                if (!allowed.contains(text) && !(allowed.isEmpty() && text.equals(HubLayout.MISSING))) {
                    return Optional.of((text.isEmpty()
                                    ? "the hub has a column " + column.name()
                                    : "the hub has no " + column.name() + " '" + text + "'")
                            + "; " + remedy(column) + " one of " + HubRound.listed(allowed));
                }
            }
        }
        return Optional.empty();
    }

    private static String remedy(Column column) {
        return switch (column.content()) {
            case SCENARIO_ID -> "name each variant as";
            case ORIGIN_DATE -> "set origin_date to";
            default -> "write values: {" + column.name() + ": …} with";
        };
    }

    /**
     * The texts that one quantity writes in a column. Those of horizons and target dates are left to {@link HubRows}.
     */
    private List<String> texts(Column column, Map<String, String> cells) {
        return switch (column.content()) {
            case SCENARIO_ID -> variants.stream().map(Variant::name).toList();
            case ORIGIN_DATE -> List.of(round.origin().toString());
            case HORIZON, TARGET_END_DATE -> List.of();
            default -> List.of(Objects.requireNonNull(cells.get(column.name())));
        };
    }

    /** Whatever is submitted must come with every required value of each other column. */
    private void checkComplete(ModelTask task) {
        List<Map<String, String>> own = submitted.stream()
                .filter(each -> each.task().equals(task))
                .map(Submitted::cells)
                .toList();
        List<String> absent = task.targets().stream()
                .filter(target -> task.requires(target)
                        && !hub.get(HubKeys.TARGETS).entry(target.name()).isPresent()
                        && !hub.get(HubKeys.TARGETS).entry(target.id()).isPresent())
                .map(HubConfig.Target::name)
                .toList();
        if (!absent.isEmpty()) {
            hub.get(HubKeys.TARGETS).problem("the hub requires " + HubRound.listed(absent) + " too; add them here");
            return;
        }
        for (Map<String, String> cells : own) {
            for (Column column : round.columns()) {
                List<String> missing = task.values(column.name()).required().stream()
                        .filter(text -> isMissing(column, text, cells, own))
                        .toList();
                if (!missing.isEmpty()) {
                    hub.problem("the hub requires the " + column.name() + " " + HubRound.listed(missing) + " too; "
                            + (column.content() == Content.SCENARIO_ID
                                    ? "add a variant of each name"
                                    : "beside " + cells + ", list a quantity with each in its 'values'"));
                    return;
                }
            }
        }
    }

    private boolean isMissing(Column column, String text, Map<String, String> cells, List<Map<String, String>> all) {
        if (column.content() == Content.SCENARIO_ID) {
            return !texts(column, cells).contains(text);
        }
        // A file is for one round, so the other values of the round's column are not missing.
        return column.content().isOfTheTarget()
                && !(round.round().idIsColumn() && round.round().id().equals(column.name()))
                && !all.contains(Strata.with(cells, column.name(), text));
    }

    /** A copy of the entries. Giving a key that tasks.json decides is a problem. */
    private Map<String, Node> entriesOf(Field field) {
        Map<String, Node> entries = new LinkedHashMap<>();
        for (Field entry : field.entries()) {
            if (!field.name().equals(HubKeys.VALUES.name())
                    && !entry.name().equals(HubKeys.SAMPLES.name())
                    && HubKeys.ROW_KEYS.names().contains(entry.name())) {
                entry.problem("has no effect, because the hub's tasks decide it");
            }
            entries.put(entry.name(), entry.node());
        }
        return entries;
    }

    private Node scalar(String text) {
        return new Node.Scalar(text, hub.node().line());
    }
}
