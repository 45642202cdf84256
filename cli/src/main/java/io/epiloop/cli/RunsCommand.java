package io.epiloop.cli;

import io.epiloop.cli.internal.terminal.Terminal;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "runs",
        description = "List a server's runs, newest first.",
        footer = {"%nExample:", "  epiloop runs --server http://localhost:8080"})
final class RunsCommand implements Callable<Integer> {
    private static final List<String> HEADINGS = List.of("id", "state", "replicates", "created", "name", "waiting for");

    @Mixin
    private ServerOptions serverOptions = new ServerOptions();

    @Override
    public Integer call() throws IOException {
        print(serverOptions.require().runs());
        return 0;
    }

    /** The last column is there only if some run waits. */
    static void print(List<ServerClient.RunStatus> runs) {
        int columns = HEADINGS.size() - (runs.stream().allMatch(run -> run.waitingFor() == null) ? 1 : 0);
        Terminal.printTable(
                HEADINGS.subList(0, columns),
                runs.stream().map(run -> row(run).subList(0, columns)).toList());
    }

    private static List<String> row(ServerClient.RunStatus run) {
        return List.of(
                run.id(),
                run.state().key(),
                run.replicatesDone() + "/" + run.replicates(),
                wholeSeconds(run.createdAt()),
                run.name(),
                Objects.toString(run.waitingFor(), ""));
    }

    static String wholeSeconds(String time) {
        return time.replaceFirst("\\.\\d+", "");
    }
}
