package io.epiloop.cli;

import io.epiloop.cli.internal.terminal.ProgressBar;
import io.epiloop.cli.internal.terminal.Terminal;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "status",
        description = "Show where a run stands.",
        footer = {"%nExample:", "  epiloop status ID"})
final class StatusCommand implements Callable<Integer> {
    @Parameters(paramLabel = "ID", description = "The run's id, or a start of it that fits no other run.")
    private String id = "";

    @Mixin
    private ServerOptions serverOptions = new ServerOptions();

    @Override
    public Integer call() throws IOException {
        ServerClient.RunStatus run = serverOptions.require().run(id);
        RunsCommand.print(List.of(run));
        if (!run.state().hasEnded() && run.replicatesSimulated() > 0) {
            System.out.println(ProgressBar.percent(run.replicatesSimulated(), run.replicates()) + " simulated");
        }
        if (run.seed() != null) {
            System.out.println("Seed " + run.seed());
        }
        Stream.of(run.stage(), run.error())
                .filter(Objects::nonNull)
                .forEach(line -> System.out.println(Terminal.printable(line)));
        run.notes().forEach(note -> System.out.println("Note: " + Terminal.printable(note)));
        return 0;
    }
}
