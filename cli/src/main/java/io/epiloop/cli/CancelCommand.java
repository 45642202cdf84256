package io.epiloop.cli;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "cancel",
        description = "Cancel a run.",
        footer = {"%nExample:", "  epiloop cancel ID"})
final class CancelCommand implements Callable<Integer> {
    @Parameters(paramLabel = "ID", description = "The run's id, or a start of it that fits no other run.")
    private String id = "";

    @Mixin
    private ServerOptions serverOptions = new ServerOptions();

    @Override
    public Integer call() throws IOException {
        RunsCommand.print(List.of(serverOptions.require().cancel(id)));
        return 0;
    }
}
