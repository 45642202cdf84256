package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.platform.Backends;
import io.epiloop.platform.BrokerProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;

/**
 * Brokers as an operator would run them. Clients come in over TLS with a password, and may do only what an ACL
 * allows. The user {@code operator} may do anything, and the user {@code epiloop} at first nothing.
 */
final class SecuredBrokers {
    private static final String SECRET = Backends.SASL_PASSWORD;
    private static final String PLAIN = "org.apache.kafka.common.security.plain.PlainLoginModule required ";

    private final List<Integer> clientPorts;
    private final List<Integer> controllerPorts;
    private final List<BrokerProcess> brokers = new ArrayList<>();
    private final Path keys;
    private final Path certificate;

    SecuredBrokers(Path folder, Processes processes, int count) throws IOException {
        clientPorts = freePorts(count);
        controllerPorts = freePorts(count);
        keys = folder.resolve("brokers.p12");
        certificate = folder.resolve("brokers.pem");
        keytool(processes, "-genkeypair", "-keyalg", "EC", "-dname", "CN=brokers", "-ext", "SAN=ip:127.0.0.1");
        keytool(processes, "-exportcert", "-rfc", "-file", certificate.toString());
        for (int id = 0; id < count; id++) {
            brokers.add(new BrokerProcess("broker-" + id, folder, processes, clientPorts.get(id), settings(id)));
        }
    }

    private static List<Integer> freePorts(int count) {
        return Stream.generate(Backends::freePort).limit(count).toList();
    }

    private void keytool(Processes processes, String... arguments) throws IOException {
        String program = Path.of(Processes.JAVA).resolveSibling("keytool").toString();
        String[] command = Stream.concat(
                        Stream.of(program, "-keystore", keys.toString(), "-storepass", SECRET), Stream.of(arguments))
                .toArray(String[]::new);
        Processes.Ended ended = processes.finish("keytool", processes.start("keytool", Map.of(), command));
        assertThat(ended.status()).as(ended.output() + ended.errors()).isZero();
    }

    private Map<String, String> settings(int id) {
        Map<String, String> settings = new HashMap<>();
        settings.put("node.id", Integer.toString(id));
        settings.put(
                "controller.quorum.voters",
                IntStream.range(0, clientPorts.size())
                        .mapToObj(voter -> voter + "@127.0.0.1:" + controllerPorts.get(voter))
                        .collect(Collectors.joining(",")));
        settings.put(
                "listeners",
                "CLIENTS://127.0.0.1:%d,BROKERS://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d"
                        .formatted(clientPorts.get(id), Backends.freePort(), controllerPorts.get(id)));
        settings.put("listener.security.protocol.map", "CLIENTS:SASL_SSL,BROKERS:PLAINTEXT,CONTROLLER:PLAINTEXT");
        settings.put("inter.broker.listener.name", "BROKERS");
        settings.put("ssl.keystore.type", "PKCS12");
        settings.put("ssl.keystore.location", keys.toString());
        settings.put("ssl.keystore.password", SECRET);
        settings.put("sasl.enabled.mechanisms", "PLAIN");
        settings.put(
                "listener.name.clients.plain.sasl.jaas.config",
                PLAIN + "user_operator=\"" + SECRET + "\" user_epiloop=\"" + SECRET + "\";");
        settings.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
        // The brokers are anonymous to each other, on listeners that no service is told of.
        settings.put("super.users", "User:operator;User:ANONYMOUS");
        settings.put("offsets.topic.replication.factor", Integer.toString(clientPorts.size()));
        return settings;
    }

    Backends.Kafka kafka() {
        return new Backends.Kafka(brokers, environment("epiloop"));
    }

    void kill(int id) throws InterruptedException {
        brokers.get(id).kill();
    }

    Admin operator() {
        return Admin.create(new HashMap<String, Object>(client("operator")));
    }

    /** The variables with which a service logs in as that user. */
    Map<String, String> environment(String user) {
        Map<String, String> environment = new HashMap<>();
        client(user)
                .forEach((key, value) ->
                        environment.put("KAFKA_" + key.toUpperCase(Locale.ROOT).replace('.', '_'), value));
        environment.put("EPILOOP_KAFKA", environment.remove("KAFKA_BOOTSTRAP_SERVERS"));
        return environment;
    }

    private Map<String, String> client(String user) {
        return Map.of(
                "bootstrap.servers",
                clientPorts.stream().map(port -> "127.0.0.1:" + port).collect(Collectors.joining(",")),
                "security.protocol",
                "SASL_SSL",
                "ssl.truststore.type",
                "PEM",
                "ssl.truststore.location",
                certificate.toString(),
                "sasl.mechanism",
                "PLAIN",
                "sasl.jaas.config",
                PLAIN + "username=\"" + user + "\" password=\"" + SECRET + "\";");
    }
}
