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
    @Parameters(paramLabel = "ID", description = "The run's id, or a start of it that fits no other run.")
    private String id = "";

    @Mixin
    private ServerOptions serverOptions = new ServerOptions();

    @Override
    public Integer call() throws IOException {
        ServerClient server = serverOptions.require();
        String whole = server.run(id).id();
        server.deleteRun(whole);
        System.err.println("Deleted the run " + whole);
        return 0;
    }
}
