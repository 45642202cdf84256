package io.epiloop.cli;

import io.epiloop.cli.internal.process.CtrlC;
import io.epiloop.cli.internal.process.Owner;
import io.epiloop.cli.internal.terminal.CostEstimate;
import io.epiloop.cli.internal.terminal.Terminal;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Simulator;
import io.epiloop.platform.DataFolder;
import io.epiloop.platform.Platform;
import io.epiloop.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "run",
        description =
                "Run a scenario through Kafka and the four services: on --server, else on a local serve, else on a platform started for this run.",
        footer = {"%nExample:", "  epiloop run examples/on-off-lockdown.yaml --set beta=0.3 --out faster"})
final class RunCommand implements Callable<Integer> {
    private static final long POLL_MS = 500;

    private record Submitted(ServerClient server, String id, Path folder) {}

    @Mixin
    private ScenarioOptions input = new ScenarioOptions();

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Mixin
    private ServerOptions serverOptions = new ServerOptions();

    @Mixin
    private BackendOptions backends = new BackendOptions();

    @Option(
            names = "--controller",
            paramLabel = "NAME=FINGERPRINT",
            description = "Choose among the external controllers that share a name; may be repeated.")
    private Map<String, String> controllers = new LinkedHashMap<>();

    private final Platform platform = new Platform();

    /** Whether the platform runs in this process, and so ends with it. */
    private volatile boolean ownsPlatform;

    /** Null while no run is under way. */
    private volatile @Nullable Submitted underWay;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Scenario scenario = input.read();
        Path folder = output.prepare(input.stem());
        System.err.println(CostEstimate.of(scenario, EngineOptions.DEFAULT).beforeRun());
        CtrlC ctrlC = CtrlC.watch();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(ctrlC.wasPressed())));
        ServerClient server = server(scenario);
        for (byte[] dataset : input.datasets()) {
            server.upload(dataset);
        }
        String id = server.submit(scenario, UUID.randomUUID().toString(), Owner.current(), controllers)
                .id();
        underWay = new Submitted(server, id, folder);
        System.err.println("Run " + Terminal.printable(id) + " on " + server);
        try {
            RunFollower.awaitCompletion(server, id);
        } catch (CommandFailure ended) {
            underWay = null;
            throw ended;
        }
        underWay = null;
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
                ownsPlatform = true;
                return new ServerClient(platform.start(plan));
            }
            if (first) {
                System.err.println("Waiting for another epiloop that is using " + folder);
            }
            Thread.sleep(POLL_MS);
        }
    }

    /**
     * A run on a server outlives a closed terminal. One on this command's own platform is cancelled in any case, because it would
     * otherwise resume unseen beside the next run on that data folder.
     */
    private void stop(boolean isCtrlC) {
        Submitted run = underWay;
        if (run != null && (isCtrlC || ownsPlatform)) {
            cancel(run, isCtrlC);
        } else if (run != null) {
            List<String> words = new ArrayList<>(List.of("epiloop", "results", run.id(), "--wait"));
            words.addAll(serverOptions.arguments());
            words.addAll(List.of("--out", run.folder().toAbsolutePath().toString()));
            System.err.println("\nThe run goes on. To pick it up again:\n  " + Terminal.command(words));
        }
        platform.close();
    }

    private static void cancel(Submitted run, boolean isCtrlC) {
        try {
            run.server().cancel(run.id());
            if (!isCtrlC) {
                System.err.println("\nepiloop: the run is cancelled, because its platform ends with this command."
                        + " A run on 'epiloop serve' would go on.");
            }
        } catch (IOException | CommandFailure e) {
            System.err.println("\nepiloop: the run was not cancelled: " + e.getMessage());
        }
    }
}
