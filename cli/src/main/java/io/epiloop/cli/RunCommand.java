package io.epiloop.cli;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Simulator;
import io.epiloop.platform.DataFolder;
import io.epiloop.platform.Platform;
import io.epiloop.scenario.Scenario;
import io.epiloop.support.RunState;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "run",
        description =
                "Run a scenario through Kafka and the four services: on --server, else on a local serve, else on a platform started for this run.",
        footer = {"%nExample:", "  epiloop run examples/on-off-lockdown.yaml --set beta=0.3 --out faster"})
final class RunCommand implements Callable<Integer> {
    private static final long POLL_MS = 100;
    private static final long LONGEST_POLL_MS = 400;
    private static final Duration LONGEST_OUTAGE = Duration.ofMinutes(10);

    @Mixin
    private ScenarioOptions input = new ScenarioOptions();

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Mixin
    private ServerOptions serverOptions = new ServerOptions();

    @Mixin
    private BackendOptions backends = new BackendOptions();

    private final Platform platform = new Platform();

    /** Cancels the submitted run if the user presses Ctrl-C. It is null while no run is under way. */
    private final AtomicReference<@Nullable Runnable> cancellation = new AtomicReference<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Scenario scenario = input.read();
        Path folder = output.prepare(input.stem());
        System.err.println(CostEstimate.of(scenario, EngineOptions.DEFAULT).beforeRun());
        Runtime.getRuntime().addShutdownHook(new Thread(this::stop));
        ServerClient server = server(scenario);
        for (byte[] dataset : input.datasets()) {
            server.upload(dataset);
        }
        String id = server.submit(scenario, UUID.randomUUID().toString()).id();
        cancellation.set(() -> cancel(server, id));
        System.err.println("Run " + Terminal.printable(id) + " on " + server);
        ServerClient.RunStatus run = follow(server, id);
        if (run.state() != RunState.COMPLETED) {
            throw CommandFailure.failed(
                    run.state() == RunState.FAILED ? "the run failed: " + run.error() : "the run was cancelled");
        }
        input.copyTablesTo(folder, scenario);
        server.fetchResults(id, folder);
        return 0;
    }

    private ServerClient server(Scenario scenario) throws InterruptedException {
        DataFolder folder = serverOptions.folder();
        Platform.Plan plan = backends.plan(folder, 0);
        for (boolean first = true; ; first = false) {
            Optional<ServerClient> running = serverOptions.find();
            if (running.isPresent()) {
                if (backends.anyGiven()) {
                    System.err.println(
                            "Note: --kafka and --database have no effect, because the server is already running.");
                }
                return running.get();
            }
            if (folder.tryLock()) {
                System.err.println("Starting the platform in " + folder + " ("
                        + Simulator.path(scenario.variants().get(0), EngineOptions.DEFAULT) + ")");
                return new ServerClient(platform.start(plan));
            }
            if (first) {
                System.err.println("Waiting for another epiloop that is using " + folder);
            }
            Thread.sleep(5 * POLL_MS);
        }
    }

    private ServerClient.RunStatus follow(ServerClient server, String id) throws IOException, InterruptedException {
        try (ProgressBar progress = new ProgressBar()) {
            long pauseMs = 20;
            for (Instant heard = Instant.now(); ; Thread.sleep(pauseMs)) {
                pauseMs = Math.min(LONGEST_POLL_MS, pauseMs + 5);
                try {
                    ServerClient.RunStatus run = server.run(id);
                    heard = Instant.now();
                    progress.show(run.replicatesDone(), run.replicatesSimulated(), run.replicates(), run.stage());
                    if (run.state().hasEnded()) {
                        return run;
                    }
                } catch (IOException e) {
                    if (heard.plus(LONGEST_OUTAGE).isBefore(Instant.now())) {
                        throw e;
                    }
                }
            }
        } finally {
            cancellation.set(null);
        }
    }

    private static void cancel(ServerClient server, String id) {
        try {
            server.cancel(id);
        } catch (IOException | CommandFailure e) {
            System.err.println("\nepiloop: the run was not cancelled: " + e.getMessage());
        }
    }

    private void stop() {
        Optional.ofNullable(cancellation.get()).ifPresent(Runnable::run);
        platform.close();
    }
}
