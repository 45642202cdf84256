package io.epiloop.cli;

import io.epiloop.cli.internal.terminal.Terminal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "datasets",
        description = "List the files that a server keeps for scenarios, newest first, or delete some.",
        footer = {"%nExample:", "  epiloop datasets --delete SHA256"})
final class DatasetsCommand implements Callable<Integer> {
    @Option(
            names = "--delete",
            paramLabel = "SHA256",
            arity = "1..*",
            description = "Delete these datasets, in turn. One that a stored run needs is refused.")
    private List<String> unwanted = new ArrayList<>();

    @Mixin
    private ServerOptions serverOptions = new ServerOptions();

    @Override
    public Integer call() throws IOException {
        ServerClient server = serverOptions.require();
        if (unwanted.isEmpty()) {
            Terminal.printTable(
                    List.of("sha256", "bytes", "runs", "created"),
                    server.datasets().stream().map(DatasetsCommand::row).toList());
        }
        for (String sha256 : unwanted) {
            server.deleteDataset(sha256);
            System.err.println("Deleted the dataset " + sha256);
        }
        return 0;
    }

    private static List<String> row(ServerClient.Dataset dataset) {
        return List.of(
                dataset.sha256(),
                Long.toString(dataset.bytes()),
                dataset.runs() == null ? "" : dataset.runs().toString(),
                dataset.createdAt() == null ? "" : RunsCommand.wholeSeconds(dataset.createdAt()));
    }
}
