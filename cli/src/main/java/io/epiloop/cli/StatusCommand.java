package io.epiloop.cli;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "status", description = "Show where a run stands.")
final class StatusCommand implements Callable<Integer> {
    @Parameters(paramLabel = "ID", description = "The run.")
    private String id = "";

    @Mixin
    private ServerOptions where = new ServerOptions();

    @Override
    public Integer call() throws IOException {
        Server.Run run = where.require().run(id);
        RunsCommand.print(List.of(run));
        if (run.error() != null) {
            System.out.println(Terminal.printable(run.error()));
        }
        return 0;
    }
}
