package io.epiloop.cli;

import io.epiloop.cli.internal.http.QueryString;
import io.epiloop.cli.internal.terminal.Terminal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "runs",
        description = "List a server's runs, newest first.",
        footer = {"%nExample:", "  epiloop runs --tag draft --server http://localhost:8080"})
final class RunsCommand implements Callable<Integer> {
    private static final List<String> HEADINGS =
            List.of("id", "state", "replicates", "created", "name", "by", "changed", "tags", "note", "waiting for");

    /** The columns after these are left out if they are empty. */
    private static final int FIXED_COLUMNS = 5;

    @Option(
            names = "--search",
            paramLabel = "WORDS",
            description = "Only runs with these words in their name, note, tags, submitter or changed parameters.")
    private @Nullable String search;

    @Option(names = "--tag", paramLabel = "NAME", description = "Only runs with this tag; may be repeated.")
    private List<String> tags = new ArrayList<>();

    @Option(names = "--limit", paramLabel = "N", description = "How many runs to list at most (default: 1000).")
    private int limit = 1000;

    @Mixin
    private ServerOptions serverOptions = new ServerOptions();

    @Override
    public Integer call() throws IOException {
        if (limit < 1 || limit > 1_000_000) {
            throw CommandFailure.badInput("--limit must be from 1 to 1000000");
        }
        List<ServerClient.RunStatus> runs = serverOptions
                .require()
                .runs(new QueryString()
                        .add("search", search)
                        .addEach("tag", tags)
                        .add("limit", Integer.toString(limit + 1)));
        print(runs.subList(0, Math.min(limit, runs.size())));
        if (runs.size() > limit) {
            System.err.println("There are older runs too. Raise --limit, or choose with --search or --tag.");
        }
        return 0;
    }

    static void print(List<ServerClient.RunStatus> runs) {
        List<List<String>> rows = runs.stream().map(RunsCommand::row).toList();
        List<Integer> columns = IntStream.range(0, HEADINGS.size())
                .filter(column -> column < FIXED_COLUMNS
                        || rows.stream().anyMatch(row -> !row.get(column).isEmpty()))
                .boxed()
                .toList();
        Terminal.printTable(
                columns.stream().map(HEADINGS::get).toList(),
                rows.stream()
                        .map(row -> columns.stream().map(row::get).toList())
                        .toList());
    }

    /** A run takes one line, whatever its note holds. */
    private static List<String> row(ServerClient.RunStatus run) {
        return Stream.of(
                        run.id(),
                        run.state().key(),
                        run.replicatesDone() + "/" + run.replicates(),
                        wholeSeconds(run.createdAt()),
                        run.name(),
                        Objects.toString(run.submittedBy(), ""),
                        run.changed().entrySet().stream()
                                .map(parameter -> parameter.getKey() + "=" + parameter.getValue())
                                .collect(Collectors.joining(", ")),
                        String.join(", ", run.tags()),
                        run.note(),
                        Objects.toString(run.waitingFor(), ""))
                .map(cell -> cell.replaceAll("[\\n\\t]+", " "))
                .toList();
    }

    static String wholeSeconds(String time) {
        return time.replaceFirst("\\.\\d+", "");
    }
}
