package io.epiloop.cli.internal.pipe;

import io.epiloop.cli.internal.process.OutOfMemory;
import io.epiloop.engine.SimulationException;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Scenario;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Optional;

/**
 * Takes one order after another, so that later runs find their code compiled. Python sends {@code simulate} or {@code
 * environment}, and the last reply is {@code done}, {@code invalid} or {@code failed}. A failure ends the process.
 */
public final class PipeServer {
    /** Python gives no more work to a process that has been idle for half as long. */
    private static final Duration LONGEST_IDLE = Duration.ofMinutes(20);

    /** A larger heap is collected after a run, which gives its memory back to the system. */
    private static final long MOST_IDLE_BYTES = 1L << 29;

    private final Caller caller;

    private PipeServer(Caller caller) {
        this.caller = caller;
    }

    /**
     * Reads standard input, and returns the exit status.
     *
     * @param replies the path of the pipe to Python. Standard output would not do, because the JVM prints its own warnings there
     */
    public static int serve(String replies) {
        try {
            return new PipeServer(Caller.at(System.in, new FileOutputStream(replies))).serve();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private int serve() {
        try {
            for (Optional<Message> next = caller.next(LONGEST_IDLE);
                    next.isPresent();
                    next = caller.next(LONGEST_IDLE)) {
                carryOut(next.get());
                if (Runtime.getRuntime().totalMemory() > MOST_IDLE_BYTES) {
                    System.gc();
                }
            }
            return 0;
        } catch (IOException | InterruptedException | RuntimeException | Error failure) {
            caller.sendJson("failed", cause(failure));
            return 1;
        }
    }

    private void carryOut(Message message) throws IOException, InterruptedException {
        Order order = Caller.JSON.readValue(message.body(), Order.class);
        try {
            Scenario scenario = order.read(caller);
            if (message.kind().equals("simulate")) {
                PipedRun.run(scenario, order.threadCount(), caller);
            } else {
                play(scenario, order.threadCount());
            }
        } catch (InvalidScenarioException e) {
            caller.sendJson("invalid", e.problems());
        }
    }

    private void play(Scenario scenario, int threads) throws IOException {
        try (Environment environment = Environment.open(scenario, threads, caller)) {
            for (Message next = caller.next(); !next.kind().equals("close"); next = caller.next()) {
                if (next.kind().equals("reset")) {
                    environment.reset(Long.parseLong(next.text()));
                } else {
                    environment.step(next.body());
                }
            }
        }
    }

    private static String cause(Throwable failure) {
        return OutOfMemory.advice(failure).orElseGet(() -> {
            if (failure instanceof SimulationException) {
                return String.valueOf(failure.getMessage());
            }
            StringWriter trace = new StringWriter();
            failure.printStackTrace(new PrintWriter(trace));
            return trace.toString();
        });
    }
}
