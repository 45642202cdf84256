package io.epiloop.cli;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "runs",
        description = "List a server's runs, newest first.",
        footer = {"%nExample:", "  epiloop runs --server http://localhost:8080"})
final class RunsCommand implements Callable<Integer> {
    @Mixin
    private ServerOptions serverOptions = new ServerOptions();

    @Override
    public Integer call() throws IOException {
        print(serverOptions.require().runs());
        return 0;
    }

    static void print(List<ServerClient.RunStatus> runs) {
        Terminal.printTable(
                List.of("id", "state", "replicates", "created", "name"),
                runs.stream()
                        .map(run -> List.of(
                                run.id(),
                                run.state().key(),
                                run.replicatesDone() + "/" + run.replicates(),
                                run.createdAt().replaceFirst("\\.\\d+", ""),
                                run.name()))
                        .toList());
    }
}
