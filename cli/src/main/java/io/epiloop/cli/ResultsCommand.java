package io.epiloop.cli;

import io.epiloop.support.RunState;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "results",
        description = "Print a completed run's table and write its output folder.",
        footer = {"%nExample:", "  epiloop results ID --out my-results"})
final class ResultsCommand implements Callable<Integer> {
    @Parameters(paramLabel = "ID", description = "The run's id, or a start of it that fits no other run.")
    private String id = "";

    @Option(names = "--wait", description = "Follow an unfinished run until it ends. Ctrl-C does not cancel it.")
    private boolean waits;

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Mixin
    private ServerOptions serverOptions = new ServerOptions();

    @Override
    public Integer call() throws IOException, InterruptedException {
        ServerClient server = serverOptions.require();
        ServerClient.RunStatus run = server.run(id);
        if (run.state() != RunState.COMPLETED && !waits) {
            throw CommandFailure.failed("only a completed run has results, and the state of this one is "
                    + run.state().key() + (run.state().hasEnded() ? "" : "; add --wait to follow it"));
        }
        Path folder = output.prepare(run.id());
        if (run.state() != RunState.COMPLETED) {
            RunFollower.awaitCompletion(server, run.id());
        }
        server.fetchResults(run.id(), folder);
        InputCopies.fetch(folder, server);
        return 0;
    }
}
