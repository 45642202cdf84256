package io.epiloop.cli;

import io.epiloop.cli.internal.terminal.ProgressBar;
import io.epiloop.support.RunState;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;

/** Shows the progress and the notes of a run on a server until it ends, and rides out a restart of the server. */
final class RunFollower {
    private static final long LONGEST_POLL_MS = 400;
    private static final Duration LONGEST_OUTAGE = Duration.ofMinutes(10);

    private RunFollower() {}

    /** Returns if the run completes, and throws a {@link CommandFailure} if it ends otherwise. */
    static void awaitCompletion(ServerClient server, String id) throws IOException, InterruptedException {
        ServerClient.RunStatus run = follow(server, id);
        if (run.state() != RunState.COMPLETED) {
            throw CommandFailure.failed(
                    run.state() == RunState.FAILED ? "the run failed: " + run.error() : "the run was cancelled");
        }
    }

    private static ServerClient.RunStatus follow(ServerClient server, String id)
            throws IOException, InterruptedException {
        try (ProgressBar progress = new ProgressBar()) {
            long pauseMs = 20;
            int notesShown = 0;
            for (Instant heard = Instant.now(); ; Thread.sleep(pauseMs)) {
                pauseMs = Math.min(LONGEST_POLL_MS, pauseMs + 5);
                try {
                    ServerClient.RunStatus run = server.run(id);
                    heard = Instant.now();
                    while (notesShown < run.notes().size()) {
                        progress.printAbove(
                                "Note from the server: " + run.notes().get(notesShown++));
                    }
                    if (run.waitingFor() == null) {
                        progress.show(run.replicatesDone(), run.replicatesSimulated(), run.replicates(), run.stage());
                    } else {
                        progress.showWait(run.replicatesDone(), run.replicates(), run.waitingFor());
                    }
                    if (run.state().hasEnded()) {
                        return run;
                    }
                } catch (IOException e) {
                    if (heard.plus(LONGEST_OUTAGE).isBefore(Instant.now())) {
                        throw e;
                    }
                }
            }
        }
    }
}
