package io.epiloop.platform;

import io.quarkus.runtime.Application;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Kafka, PostgreSQL and the four services on one machine. A process starts at most one. */
public final class Platform implements AutoCloseable {
    /**
     * What to start.
     *
     * @param port of the HTTP routes; 0 for any free one
     * @param kafka the address of an outside cluster, to use in place of an embedded broker
     * @param database the JDBC URL of an outside PostgreSQL, to use in place of an embedded one
     */
    public record Plan(
            DataFolder folder,
            int port,
            @Nullable String kafka,
            @Nullable String database) {}

    /** The parts that have started, in the order in which they are stopped. */
    private final Deque<AutoCloseable> parts = new ArrayDeque<>();

    private boolean closed;
    private volatile @Nullable Database database;

    /**
     * Starts the platform, and returns its base URL. The caller must hold the folder's lock, and must close the
     * platform even if the start fails.
     */
    public synchronized URI start(Plan plan) {
        check(plan);
        int port = plan.port() == 0 ? Ports.free() : Ports.reserve(plan.port());
        int kafkaPort = Ports.free();
        int databasePort = Ports.free();
        CrashReporter crashes = new CrashReporter(plan.folder().log(), this::stopDatabase);
        try {
            crashes.install();
            configure(plan, port, kafkaPort, databasePort);
            // Starting Kafka, starting PostgreSQL and loading the services each take seconds, so they run side by side.
            ExecutorService starters = Executors.newCachedThreadPool();
            List<CompletableFuture<AutoCloseable>> starting = new ArrayList<>();
            if (plan.kafka() == null) {
                starting.add(CompletableFuture.supplyAsync(
                        () -> Broker.empty(plan.folder().file("-kafka"), kafkaPort), starters));
            }
            if (plan.database() == null) {
                starting.add(CompletableFuture.supplyAsync(
                        () -> database = new Database(plan.folder(), databasePort), starters));
            }
            starters.shutdown();
            Application services;
            try {
                services = Class.forName(Application.APP_CLASS_NAME)
                        .asSubclass(Application.class)
                        .getDeclaredConstructor()
                        .newInstance();
            } finally {
                CompletableFuture.allOf(starting.stream()
                                .map(part -> part.thenAccept(this::adopt))
                                .toArray(CompletableFuture<?>[]::new))
                        .join();
            }
            if (database != null) {
                database.onDeath(crashes::crash);
            }
            // Quarkus.run would add its own shutdown hook, which would race with the order of stopping in close().
            services.start(new String[0]);
            adopt(services);
        } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
            throw e.getCause() instanceof PlatformException known
                    ? known
                    : new PlatformException(
                            "the services did not start", e, plan.folder().log());
        }
        return URI.create("http://" + Ports.LOOPBACK + ":" + port);
    }

    /** PostgreSQL is a process of its own, which would outlive a crash of this one. */
    private void stopDatabase() {
        try {
            if (database != null) {
                database.close();
            }
        } catch (IOException e) {
            System.err.println("epiloop: PostgreSQL did not stop cleanly: " + e.getMessage());
        }
    }

    private void adopt(AutoCloseable part) {
        synchronized (parts) {
            parts.addFirst(part);
        }
    }

    private void check(Plan plan) {
        if (closed) {
            throw new PlatformException("stopped");
        }
        if (plan.port() != 0 && !Ports.isFree(plan.port())) {
            throw new PlatformException("port " + plan.port() + " is not free; choose another with --port");
        }
        // PostgreSQL's tools pass their paths through a shell, and Kafka reads its own as a list.
        if (Pattern.compile("[\"$`\\\\,\\p{Cntrl}]")
                .matcher(plan.folder().toString())
                .find()) {
            throw new PlatformException(
                    "the path of the data folder may not hold any of \" $ ` \\ or a comma; choose another with --data");
        }
    }

    private static void configure(Plan plan, int port, int kafkaPort, int databasePort) throws IOException {
        // Until Quarkus has opened the log, it queues every record that the root logger lets through.
        java.util.logging.Logger.getLogger("").setLevel(java.util.logging.Level.WARNING);
        System.setProperty("epiloop.host", Ports.LOOPBACK);
        System.setProperty("epiloop.port", Integer.toString(port));
        System.setProperty("epiloop.scenario-service", "http://" + Ports.LOOPBACK + ":" + port);
        System.setProperty("quarkus.log.file.path", plan.folder().log().toString());
        System.setProperty("epiloop.kafka", Objects.requireNonNullElse(plan.kafka(), Ports.LOOPBACK + ":" + kafkaPort));
        System.setProperty("epiloop.database", Objects.requireNonNullElse(plan.database(), Database.url(databasePort)));
        if (plan.database() == null) {
            System.setProperty("epiloop.database-user", Database.USER);
            System.setProperty("epiloop.database-password", Database.password(plan.folder()));
            // No connection goes silent on loopback, and a statement on a laptop's disk may take any time.
            System.setProperty("epiloop.database-timeout-seconds", "0");
        }
        if (plan.kafka() == null) {
            // This process is the only worker, so more partitions would spread no load.
            System.setProperty("epiloop.partitions", "1");
            System.setProperty("epiloop.replication-factor", "1");
            // Kafka frees disk space only by deleting whole segments.
            System.setProperty("epiloop.topic-settings", "segment.bytes=" + (16 << 20));
            // No worker of an earlier start is alive, so scenario-service need not wait for its leases to expire.
            System.setProperty("epiloop.empty-broker", "true");
        }
    }

    /** Stops the services first, and then Kafka and PostgreSQL. If a start is under way, this waits for it. */
    @Override
    public synchronized void close() {
        closed = true;
        while (!parts.isEmpty()) {
            try {
                parts.remove().close();
            } catch (Exception e) {
                System.err.println("epiloop: a part of the platform did not stop cleanly: " + e.getMessage());
            }
        }
    }
}
