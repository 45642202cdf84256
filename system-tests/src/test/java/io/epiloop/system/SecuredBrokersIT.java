package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.epiloop.platform.Backends;
import io.epiloop.protocol.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The services on brokers with TLS, as a user who has only the rights that docs/operations/services.md asks for. */
class SecuredBrokersIT {
    private static final List<String> TOPICS =
            Stream.of(Topic.values()).map(Topic::topicName).toList();
    private static final List<AclBinding> RIGHTS = List.of(
            rule(AclPermissionType.ALLOW, AclOperation.READ, ResourceType.TOPIC, "epiloop."),
            rule(AclPermissionType.ALLOW, AclOperation.WRITE, ResourceType.TOPIC, "epiloop."),
            rule(AclPermissionType.ALLOW, AclOperation.READ, ResourceType.GROUP, "epiloop."));

    @TempDir
    Path folder;

    private Processes processes;
    private SecuredBrokers brokers;
    private Admin operator;

    @Test
    @Tag("long")
    void aUserWithTheLeastRightsGetsTheBytesOfSimulate() throws Exception {
        try (Processes started = new Processes(folder)) {
            brokers = new SecuredBrokers(folder, started, 1);
            brokers.kafka().brokers().get(0).awaitUp();
            try (Admin admin = brokers.operator()) {
                admin.createAcls(RIGHTS).all().get();
                admin.createTopics(TOPICS.stream()
                                .map(name -> new NewTopic(name, 1, (short) 1))
                                .toList())
                        .all()
                        .get();
            }
            String scenario = started.write(Samples.SMALL);

            Path secured = started.results(brokers.environment("epiloop"), "run", scenario);

            Processes.assertSameBytes(secured, started.results("simulate", scenario));
        }
    }

    /** One test, because the brokers take long to start and each step needs the one before. */
    @Test
    @Tag("soak")
    void aUserWhoMayNotCreateTopicsLosesABrokerAndGetsTheBytesOfSimulate() throws Exception {
        try (Processes started = new Processes(folder)) {
            processes = started;
            brokers = new SecuredBrokers(folder, processes, 3);
            try (Backends backends = new Backends(folder, brokers.kafka());
                    Admin admin = brokers.operator()) {
                operator = admin;
                assertThat(failedStart()).contains("epiloop.runs", "allow that user to Read and Write");
                operator.createAcls(RIGHTS).all().get();
                assertThat(failedStart()).contains(TOPICS).contains("may not create", "have an operator create");
                createTopicsAsOperator();
                try (Cluster cluster = new Cluster(processes, backends, name -> Map.of(), 1)) {
                    loseABrokerInMidRun(cluster);
                    loseTheRightToWriteResults(cluster);
                    loseTheRightToReadProgress(cluster);
                }
            }
        }
    }

    private static AclBinding rule(AclPermissionType type, AclOperation operation, ResourceType of, String prefix) {
        return new AclBinding(
                new ResourcePattern(of, prefix, PatternType.PREFIXED),
                new AccessControlEntry("User:epiloop", "*", operation, type));
    }

    private Process startAlone(String user, int port, Map<String, String> settings) throws Exception {
        Map<String, String> environment = new HashMap<>(brokers.environment(user));
        environment.putAll(settings);
        environment.put("EPILOOP_PORT", Integer.toString(port));
        return processes.start("alone", environment, Cluster.command("policy-controller"));
    }

    private String failedStart() throws Exception {
        Processes.Ended ended = processes.finish("alone", startAlone("epiloop", Backends.freePort(), Map.of()));
        assertThat(ended.status()).isNotZero();
        return ended.output() + ended.errors();
    }

    /** Any service that starts with the operator's login creates them. */
    private void createTopicsAsOperator() throws Exception {
        int port = Backends.freePort();
        Process service = startAlone(
                "operator",
                port,
                Map.of(
                        "EPILOOP_PARTITIONS", "3",
                        "EPILOOP_REPLICATION_FACTOR", "3",
                        "EPILOOP_TOPIC_SETTINGS", "min.insync.replicas=2,segment.bytes=104857600"));
        new Api("http://127.0.0.1:" + port).awaitHealth();
        service.destroy();
        processes.finish("alone", service);
        assertThat(topics().values().stream().flatMap(topic -> topic.partitions().stream()))
                .hasSizeGreaterThan(TOPICS.size())
                .allMatch(partition -> partition.replicas().size() == 3);
        ConfigResource results = new ConfigResource(ConfigResource.Type.TOPIC, Topic.RESULTS.topicName());
        assertThat(operator.describeConfigs(List.of(results))
                        .all()
                        .get()
                        .get(results)
                        .entries())
                .map(entry -> entry.name() + "=" + entry.value())
                .contains("min.insync.replicas=2", "segment.bytes=104857600");
    }

    private Map<String, TopicDescription> topics() throws Exception {
        return operator.describeTopics(TOPICS).allTopicNames().get();
    }

    /** Every report of a stored batch passes through the leader of the progress topic, so that is the broker to kill. */
    private void loseABrokerInMidRun(Cluster cluster) throws Exception {
        String scenario = Samples.SMALL + "parameters: {x: 0}\nsweep: {x: {from: 1, to: 30, step: 1}}\n";
        int leader = topics().get(Topic.PROGRESS.topicName())
                .partitions()
                .get(0)
                .leader()
                .id();
        String id = cluster.runs.submit(scenario);
        await().atMost(Processes.PATIENCE)
                .pollInterval(Duration.ofMillis(20))
                .until(() -> cluster.runs.run(id).get("replicates_done").asInt() > 0);
        brokers.kill(leader);
        assertThat(cluster.runs.run(id).get("state").asText()).isEqualTo("running");
        cluster.runs.awaitState(id, "completed");
        cluster.results.assertResults(id, processes.results("simulate", processes.write(scenario)));
    }

    private void loseTheRightToReadProgress(Cluster cluster) throws Exception {
        operator.createAcls(List.of(rule(
                        AclPermissionType.DENY, AclOperation.READ, ResourceType.TOPIC, Topic.PROGRESS.topicName())))
                .all()
                .get();
        String id = cluster.runs.submit(Samples.ENDLESS);
        await().atMost(Processes.PATIENCE)
                .until(
                        () -> cluster.runs.run(id).get("stage").asText(),
                        stage -> stage.contains("read epiloop.progress"));
        assertThat(cluster.runs.metric("epiloop_runs_lag_seconds{topic=\"epiloop.progress\""))
                .isGreaterThan(15);
    }

    private void loseTheRightToWriteResults(Cluster cluster) throws Exception {
        AclBinding denial =
                rule(AclPermissionType.DENY, AclOperation.WRITE, ResourceType.TOPIC, Topic.RESULTS.topicName());
        operator.createAcls(List.of(denial)).all().get();
        await().atMost(Processes.PATIENCE)
                .until(() ->
                        !operator.describeAcls(denial.toFilter()).values().get().isEmpty());
        String id = cluster.runs.submit(Samples.SMALL.replace("replicates: 200", "replicates: 2000"));
        cluster.runs.awaitState(id, "failed");
        assertThat(cluster.runs.run(id).get("error").asText()).contains("Not authorized", "epiloop.results");
    }
}
