package io.epiloop.cli;

import io.epiloop.cli.internal.process.DataFolderOptions;
import io.epiloop.cli.internal.process.QuickCompilation;
import io.epiloop.platform.DataFolder;
import io.epiloop.platform.Platform;
import java.io.IOException;
import java.net.URI;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "serve",
        description = "Run Kafka, PostgreSQL and the four services until stopped.",
        footer = {"%nExample:", "  epiloop serve --port 8080"})
final class ServeCommand implements Callable<Integer> {
    @Option(
            names = "--port",
            paramLabel = "P",
            description = "The HTTP port on 127.0.0.1; 0 for any free one (default: 8080).")
    private int port = 8080;

    @Mixin
    private DataFolderOptions data = new DataFolderOptions();

    @Mixin
    private BackendOptions backends = new BackendOptions();

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (port < 0 || port > 65_535) {
            throw CommandFailure.badInput("--port must be from 0 to 65535");
        }
        DataFolder folder = data.folder();
        Platform.Plan plan = backends.plan(folder, port);
        if (!folder.tryLock()) {
            throw CommandFailure.failed("another epiloop is using " + folder
                    + folder.server().map(url -> ", at " + url).orElse("")
                    + "; stop it, or choose another folder with --data");
        }
        Platform platform = new Platform();
        Runtime.getRuntime().addShutdownHook(new Thread(platform::close));
        System.err.println("Starting the platform in " + folder);
        QuickCompilation.ofPlatformLibraries();
        URI address = platform.start(plan);
        folder.announce(address);
        System.out.println("epiloop is ready at " + address);
        System.err.println("Ctrl-C stops it. The log is " + folder.log());
        new CountDownLatch(1).await();
        return 0;
    }
}
