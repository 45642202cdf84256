package io.epiloop.cli;

import io.epiloop.analysis.LocalRun;
import io.epiloop.analysis.Replay;
import io.epiloop.analysis.internal.chart.StratumLabels;
import io.epiloop.analysis.internal.export.TreeSheets;
import io.epiloop.cli.internal.terminal.ProgressBar;
import io.epiloop.cli.internal.terminal.Terminal;
import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.policy.Policies;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.control.ControlProblem;
import io.epiloop.scenario.internal.control.PlannedLever;
import io.epiloop.scenario.internal.reader.policy.PolicyTypes;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "replay",
        description = "Simulate one replicate again, and show each day's signals, decisions and state.",
        footer = {"%nExample:", "  epiloop replay results/on-off-lockdown --variant early --replicate 7"})
final class ReplayCommand implements Callable<Integer> {
    /** With more compartments than this, a table of every stratum is too wide to read. */
    private static final int MOST_COMPARTMENTS_SHOWN = 40;

    private static final int MOST_PIECES_SHOWN = 4;

    @Mixin
    private ScenarioOptions input = new ScenarioOptions();

    @Option(names = "--variant", paramLabel = "NAME", description = "The variant; required if there are several.")
    private @Nullable String name;

    @Option(names = "--replicate", paramLabel = "N", description = "The replicate, as in outcomes.csv (default: 0).")
    private int replicate;

    @Option(names = "--csv", description = "Print CSV with every digit, in place of a table.")
    private boolean csv;

    @Option(
            names = "--stratum",
            paramLabel = "LABELS",
            description = "Show the totals and one stratum, such as north or old.north.")
    private @Nullable String stratum;

    @Option(
            names = "--tree",
            paramLabel = "DIR",
            description =
                    "For a network: write who infected whom to DIR, and show R and the generation interval by day.")
    private @Nullable Path tree;

    @Option(
            names = "--count",
            paramLabel = "N",
            description = "With --tree: pool N replicates, from --replicate on (default: 1).")
    private @Nullable Integer count;

    @Override
    public Integer call() throws IOException {
        Scenario scenario = input.readSelfContained();
        if (scenario.seedWasChosen()) {
            throw CommandFailure.badInput(
                    "the scenario has no seed; give the run's output folder in its place, or --seed");
        }
        List<String> names = scenario.variants().stream().map(Variant::name).toList();
        if (name == null ? names.size() > 1 : !names.contains(name)) {
            throw CommandFailure.badInput("choose a --variant from: "
                    + names.stream().limit(30).collect(Collectors.joining(", ")) + (names.size() > 30 ? ", …" : ""));
        }
        Variant variant = scenario.variants().get(name == null ? 0 : names.indexOf(name));
        scenario = withFound(scenario, names.indexOf(variant.name()));
        if (replicate < 0 || replicate >= variant.simulation().mostReplicates()) {
            throw CommandFailure.badInput(
                    "--replicate must be from 0 to " + (variant.simulation().mostReplicates() - 1));
        }
        if (tree != null) {
            writeTrees(scenario, names.indexOf(variant.name()), tree);
            return 0;
        }
        if (count != null) {
            throw CommandFailure.badInput("--count has no effect without --tree");
        }
        Replay replay = Replay.of(
                fitted(scenario).variants().get(names.indexOf(variant.name())),
                replicate,
                Policies::decide,
                columns(scenario, variant).and(nearPlans(variant)));
        if (csv) {
            Stream.concat(Stream.of(replay.headings()), replay.rows(Numbers::text).stream())
                    .forEach(row -> System.out.println(String.join(",", row)));
        } else {
            Terminal.printTable(
                    replay.headings(),
                    replay.rows(value -> Numbers.text(value == Math.rint(value) ? value : Numbers.rounded(value, 4))));
        }
        return 0;
    }

    /** No search is run again. An output folder has what it found. */
    private Scenario withFound(Scenario scenario, int position) throws IOException {
        if (scenario.question().searchOf(position).isEmpty()) {
            return scenario;
        }
        List<Variant> variants = new ArrayList<>(scenario.variants());
        Map<String, Double> found = input.found(variants.get(position).name());
        if (found.isEmpty()) {
            System.err.println(
                    "Note: no search is run; give the run's output folder, or the parameters that it found with --set.");
            return scenario;
        }
        try {
            variants.set(position, variants.get(position).withParameters(found));
        } catch (InvalidScenarioException e) {
            throw CommandFailure.badInput(
                    "with the values that the search found, " + e.problems().get(0));
        }
        return scenario.with(variants);
    }

    private void writeTrees(Scenario scenario, int position, Path folder) throws IOException {
        Variant variant = scenario.variants().get(position);
        if (!(variant.model() instanceof NetworkModel)) {
            throw CommandFailure.badInput(
                    "--tree needs a network model, because compartments do not say who infected whom");
        }
        int replicates = count == null ? 1 : count;
        int most = variant.simulation().mostReplicates() - replicate;
        if (replicates < 1 || replicates > most) {
            throw CommandFailure.badInput("--count must be from 1 to " + most);
        }
        if (stratum != null) {
            throw CommandFailure.badInput("--stratum has no effect with --tree");
        }
        List<Path> files = List.of(folder.resolve("tree.csv"), folder.resolve("reproduction.csv"));
        if (files.stream().anyMatch(Files::exists)) {
            throw CommandFailure.badInput(folder + " holds a tree already; choose another folder, or remove it");
        }
        TreeSheets sheets = new TreeSheets(fitted(scenario).variants().get(position));
        Files.createDirectories(folder);
        try (Writer trees = Files.newBufferedWriter(files.get(0));
                Writer days = Files.newBufferedWriter(files.get(1))) {
            sheets.trees(replicate, replicates, Controller.near(Policies.GROUPED))
                    .writeCsv(trees);
            sheets.byDay().writeCsv(days);
        }
        List<String> lines = Files.readAllLines(files.get(1));
        if (csv) {
            lines.forEach(System.out::println);
        } else {
            List<List<String>> rows =
                    lines.stream().map(line -> List.of(line.split(",", -1))).toList();
            Terminal.printTable(rows.get(0), rows.subList(1, rows.size()));
        }
        System.err.println("The tree is in " + files.get(0) + ", and this table in " + files.get(1) + ".");
    }

    private static Scenario fitted(Scenario scenario) throws IOException {
        if (!scenario.hasFit()) {
            return scenario;
        }
        System.err.println("Note: the fit runs again first, to find this replicate's past.");
        try (ProgressBar progress = new ProgressBar()) {
            return LocalRun.fitted(
                    scenario,
                    Policies.GROUPED,
                    EngineOptions.DEFAULT,
                    Runtime.getRuntime().availableProcessors(),
                    standing ->
                            progress.show(standing.done(), standing.simulated(), standing.total(), standing.stage()));
        }
    }

    /** A table has only the first few values of each plan. */
    private Predicate<String> nearPlans(Variant variant) {
        Set<String> hidden = new HashSet<>();
        for (int p = 0; p < variant.policies().size() && !csv; p++) {
            PolicySpec policy = variant.policies().get(p);
            if (policy.type().equals(PolicyTypes.PREDICTIVE)) {
                ControlProblem problem = ControlProblem.of(policy);
                for (int piece = MOST_PIECES_SHOWN; piece < problem.pieces(); piece++) {
                    for (PlannedLever lever : problem.levers()) {
                        hidden.add((p + 1) + "." + problem.planLabel(lever, piece));
                    }
                }
            }
        }
        if (!hidden.isEmpty()) {
            System.err.println("Note: this table has the first " + MOST_PIECES_SHOWN
                    + " values of each plan, and --csv gives all.");
        }
        return heading -> !hidden.contains(heading);
    }

    private Predicate<String> columns(Scenario scenario, Variant variant) {
        StratumLabels labels = new StratumLabels(scenario);
        if (stratum != null) {
            List<String> chosen = List.of(stratum.split("\\.", -1));
            for (String label : chosen) {
                if (!labels.isLabel(label)) {
                    throw CommandFailure.badInput(
                            "--stratum takes labels from the scenario's strata, joined by dots, and '" + label
                                    + "' is not one");
                }
            }
            return heading -> {
                List<String> own = labels.in(heading);
                return chosen.containsAll(own) || own.containsAll(chosen);
            };
        }
        if (csv
                || labels.isEmpty()
                || !(variant.model() instanceof CompartmentModel model)
                || model.compartments().size() <= MOST_COMPARTMENTS_SHOWN) {
            return heading -> true;
        }
        System.err.println("Note: this table has only the totals. --stratum adds one stratum, and --csv gives all.");
        return heading -> labels.in(heading).isEmpty();
    }
}
