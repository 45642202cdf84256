package io.epiloop.cli;

import io.epiloop.cli.internal.http.QueryString;
import io.epiloop.cli.internal.process.CtrlC;
import io.epiloop.cli.internal.process.Owner;
import io.epiloop.cli.internal.process.QuickCompilation;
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

    @Option(names = "--note", paramLabel = "TEXT", description = "Say what the run is for.")
    private @Nullable String note;

    @Option(names = "--tag", paramLabel = "NAME", description = "Tag the run; may be repeated.")
    private List<String> tags = new ArrayList<>();

    @Option(
            names = "--detach",
            description = "Print the run's id and return, leaving the run on its server. It writes no output folder.")
    private boolean detaches;

    private final Platform platform = new Platform();

    /** Whether the platform runs in this process, and so ends with it. */
    private volatile boolean ownsPlatform;

    /** Null while no run is under way. */
    private volatile @Nullable Submitted underWay;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Scenario scenario = input.read();
        if (detaches) {
            return detach(scenario);
        }
        Path folder = output.prepare(input.stem());
        System.err.println(CostEstimate.of(scenario, EngineOptions.DEFAULT).beforeRun());
        CtrlC ctrlC = CtrlC.watch();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(ctrlC.wasPressed())));
        ServerClient server = server(scenario);
        String id = submit(server, scenario);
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

    /** The server makes its own forecast, so this one returns without timing a pilot. */
    private int detach(Scenario scenario) throws IOException {
        ServerClient server = serverOptions
                .find()
                .orElseThrow(() -> CommandFailure.failed("--detach needs a server that outlives this command, and none"
                        + " is running on " + serverOptions.folder()
                        + "; start one with 'epiloop serve', or give --server"));
        String id = submit(server, scenario);
        System.out.println(Terminal.printable(id));
        System.err.println("To follow the run and get its results:\n  " + pickUp(id, output.folder(input.stem())));
        return 0;
    }

    private String submit(ServerClient server, Scenario scenario) throws IOException {
        for (byte[] dataset : input.datasets()) {
            server.upload(dataset);
        }
        QueryString query = new QueryString()
                .add("owner", Owner.current())
                .add("note", note)
                .addEach("tag", tags)
                .addEach("changed", input.setParameters());
        controllers.forEach((name, fingerprint) -> query.add("controller", name + "=" + fingerprint));
        return server.submit(scenario, UUID.randomUUID().toString(), query).id();
    }

    /** The command that follows a run and writes its output folder. */
    private String pickUp(String id, Path folder) {
        List<String> words = new ArrayList<>(List.of("epiloop", "results", id, "--wait"));
        words.addAll(serverOptions.arguments());
        words.addAll(List.of("--out", folder.toAbsolutePath().toString()));
        return Terminal.command(words);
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
                QuickCompilation.ofPlatformLibraries();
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
            System.err.println("\nThe run goes on. To pick it up again:\n  " + pickUp(run.id(), run.folder()));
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
