package io.epiloop.platform;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A single Kafka broker in KRaft mode, in this process. */
final class Broker implements AutoCloseable {
    private final Path folder;
    private final KafkaRaftServer server;

    /**
     * Starts on the log in the folder, if there is one. The entries of {@code overrides} replace the default settings.
     */
    Broker(Path folder, int port, Map<String, String> overrides) {
        this.folder = folder;
        Properties settings = settings(folder, port);
        settings.putAll(overrides);
        try {
            Files.createDirectories(folder, DataFolder.PRIVATE);
            new Formatter()
                    .setIgnoreFormatted(true)
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                    .setNodeId(Integer.parseInt(settings.getProperty("node.id")))
                    .setClusterId(new Uuid(0x6570696c6f6f70L, 1).toString())
                    .addDirectory(folder.toString())
                    .setMetadataLogDirectory(folder.toString())
                    .setControllerListenerName("CONTROLLER")
                    .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                    .run();
            server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
            server.startup();
        } catch (Exception e) {
            throw new PlatformException("Kafka did not start", e);
        }
    }

    /**
     * Starts with an empty log. Nothing is lost, because the services send again from PostgreSQL what was under way. A
     * start after a crash then has no log to recover, and no consumer session to wait for.
     */
    static Broker empty(Path folder, int port) {
        try {
            DataFolder.deleteTree(folder);
        } catch (IOException e) {
            throw new PlatformException("cannot clear " + folder, e);
        }
        return new Broker(folder, port, Map.of());
    }

    private static Properties settings(Path folder, int port) {
        String controller = Ports.LOOPBACK + ":" + Ports.free();
        Properties settings = new Properties();
        settings.setProperty("process.roles", "broker,controller");
        settings.setProperty("node.id", "1");
        settings.setProperty("log.dirs", folder.toString());
        settings.setProperty("listeners", "PLAINTEXT://" + Ports.LOOPBACK + ":" + port + ",CONTROLLER://" + controller);
        settings.setProperty("listener.security.protocol.map", "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT");
        settings.setProperty("controller.listener.names", "CONTROLLER");
        settings.setProperty("controller.quorum.voters", "1@" + controller);
        settings.setProperty("controlled.shutdown.enable", "false");
        settings.setProperty("auto.create.topics.enable", "false");
        settings.setProperty("offsets.topic.replication.factor", "1");
        settings.setProperty("offsets.topic.num.partitions", "1");
        settings.setProperty("group.initial.rebalance.delay.ms", "0");
        settings.setProperty("log.cleaner.dedupe.buffer.size", Integer.toString(2 << 20));
        settings.setProperty("log.retention.check.interval.ms", "30000");
        return settings;
    }

    @Override
    public void close() throws IOException {
        server.shutdown();
        server.awaitShutdown();
        DataFolder.deleteTree(folder);
    }
}
