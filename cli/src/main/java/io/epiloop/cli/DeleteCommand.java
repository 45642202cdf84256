package io.epiloop.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "delete",
        description = "Cancel a run, and drop it from the server with its results.",
        footer = {"%nExample:", "  epiloop delete ID"})
final class DeleteCommand implements Callable<Integer> {
    @Parameters(paramLabel = "ID", description = "The run.")
    private String id = "";

    @Mixin
    private ServerOptions serverOptions = new ServerOptions();

    @Override
    public Integer call() throws IOException {
        serverOptions.require().deleteRun(id);
        System.err.println("Deleted the run " + id);
        return 0;
    }
}
