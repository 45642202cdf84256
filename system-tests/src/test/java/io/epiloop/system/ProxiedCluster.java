package io.epiloop.system;

import io.epiloop.platform.Backends;
import io.epiloop.platform.BrokerProcess;
import io.epiloop.postgres.internal.PostgresServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A cluster in which each service reaches Kafka and PostgreSQL over {@link Link}s of its own. The test reaches both directly. */
final class ProxiedCluster implements AutoCloseable {
    static final List<String> DATABASE_USERS = List.of("scenario-service", "metrics-service");
    static final List<String> SERVICES = List.of(
            "scenario-service", "metrics-service", "policy-controller", "sim-worker.1", "sim-worker.2", "sim-worker.3");

    final Cluster cluster;

    private final Map<String, Link> toKafka = new HashMap<>();
    private final Map<String, Link> toDatabase = new HashMap<>();
    private final Map<String, Map<String, String>> environments = new HashMap<>();

    ProxiedCluster(Path folder, Map<String, String> settings, int workers) throws IOException {
        SERVICES.forEach(name -> environments.put(name, new HashMap<>(settings)));
        Processes processes = new Processes(folder);
        Backends backends = new Backends(folder, startBroker(folder, processes));
        for (String name : DATABASE_USERS) {
            int port = Backends.freePort();
            toDatabase.put(name, new Link(port, backends.databasePort()));
            environments.get(name).put("EPILOOP_DATABASE", PostgresServer.url(port));
        }
        cluster = new Cluster(processes, backends, environments::get, workers);
    }

    /** A client goes to the address that the broker advertises, so the broker needs a listener for each link. */
    private Backends.Kafka startBroker(Path folder, Processes processes) throws IOException {
        int direct = Backends.freePort();
        String controller = address(Backends.freePort());
        StringBuilder listeners = new StringBuilder("DIRECT://" + address(direct) + ",CONTROLLER://" + controller);
        StringBuilder advertised = new StringBuilder(listeners);
        StringBuilder protocols = new StringBuilder("DIRECT:PLAINTEXT,CONTROLLER:PLAINTEXT");
        for (String name : SERVICES) {
            int near = Backends.freePort();
            int far = Backends.freePort();
            toKafka.put(name, new Link(near, far));
            environments.get(name).put("EPILOOP_KAFKA", address(near));
            listeners.append(",LINK" + near + "://" + address(far));
            advertised.append(",LINK" + near + "://" + address(near));
            protocols.append(",LINK" + near + ":PLAINTEXT");
        }
        Map<String, String> settings = Map.of(
                "listeners",
                listeners.toString(),
                "advertised.listeners",
                advertised.toString(),
                "listener.security.protocol.map",
                protocols.toString(),
                "inter.broker.listener.name",
                "DIRECT",
                "controller.quorum.voters",
                "1@" + controller,
                "num.network.threads",
                "1");
        return new Backends.Kafka(
                List.of(new BrokerProcess("broker", folder, processes, direct, settings)),
                Map.of("EPILOOP_KAFKA", address(direct)));
    }

    private static String address(int port) {
        return "127.0.0.1:" + port;
    }

    Link toKafka(String service) {
        return toKafka.get(service);
    }

    Link toDatabase(String service) {
        return toDatabase.get(service);
    }

    @Override
    public void close() throws IOException {
        cluster.close();
        toKafka.values().forEach(Link::close);
        toDatabase.values().forEach(Link::close);
    }
}
