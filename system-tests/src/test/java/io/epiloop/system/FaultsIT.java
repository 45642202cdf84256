package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.epiloop.protocol.Topic;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Breaks a cluster on loopback while closed-loop runs go on. The order and the moments come from a seed. */
class FaultsIT {
    private enum Fault {
        WORKER,
        CONTROLLER,
        METRICS,
        SCENARIOS,
        BROKER,
        DATABASE,
        FREEZE,
        JOIN_OR_LEAVE,
        DUPLICATES,
        MALFORMED,
        VANISH
    }

    /** Thirty variants, so that a run has many more batches than its window holds. */
    private static final String SCENARIO =
            Samples.SMALL + "parameters: {x: 0}\nsweep: {x: {from: 1, to: 30, step: 1}}\n";

    @TempDir
    Path folder;

    private final Random random = new Random(Long.getLong("epiloop.seed", 1));
    private final List<String> submitted = new ArrayList<>();
    private Cluster cluster;

    @Test
    @Tag("long")
    void oneFaultOfEachKindChangesNoByte() throws Exception {
        endure(Fault.values().length);
    }

    @Test
    @Tag("soak")
    void fiftyFaultsChangeNoByte() throws Exception {
        endure(50);
    }

    private void endure(int faults) throws Exception {
        try (Cluster started = new Cluster(folder, Map.of("EPILOOP_RESEND_SECONDS", "8"), 2)) {
            cluster = started;
            List<Fault> bag = new ArrayList<>();
            for (int i = 0; i < faults; i++) {
                if (bag.isEmpty()) {
                    bag.addAll(List.of(Fault.values()));
                }
                Fault fault = bag.remove(random.nextInt(bag.size()));
                awaitWorkUnderWay();
                Thread.sleep(random.nextInt(300));
                Instant hit = Instant.now();
                inject(fault);
                // All that was in flight at the fault has to get through before the next.
                String inFlight = inFlight();
                await().atMost(Processes.PATIENCE)
                        .until(() -> cluster.backends
                                .query(
                                        "select count(*) from runs.batch where run_id || '/' || variant || '/' || first = any ('"
                                                + inFlight + "'::text[])")
                                .equals("0"));
                System.out.printf(
                        "fault %d, %s: its batches were through after %d s%n",
                        i + 1, fault, Duration.between(hit, Instant.now()).toSeconds());
            }
            Path expected = cluster.processes.results("simulate", cluster.processes.write(SCENARIO));
            cluster.results.awaitHealth();
            for (String id : submitted) {
                cluster.runs.awaitState(id, "completed");
                cluster.results.assertResults(id, expected);
            }
            System.out.printf("%d runs had the bytes of simulate%n", submitted.size());
        }
    }

    private String inFlight() throws SQLException {
        return cluster.backends.query(
                "select coalesce(array_agg(run_id || '/' || variant || '/' || first), '{}')::text from runs.batch");
    }

    private void awaitWorkUnderWay() throws Exception {
        cluster.runs.awaitHealth();
        if (cluster.backends
                .query(
                        "select count(*) from runs.run where state in ('queued', 'running') and replicates_done < replicates / 2")
                .equals("0")) {
            await().atMost(Processes.PATIENCE)
                    .ignoreExceptions()
                    .untilAsserted(() -> submitted.add(cluster.runs.submit(SCENARIO)));
        }
        await().atMost(Processes.PATIENCE).until(() -> !inFlight().equals("{}"));
    }

    private void inject(Fault fault) throws Exception {
        String worker = "sim-worker." + (1 + random.nextInt(2));
        switch (fault) {
            case WORKER -> restart(worker);
            case CONTROLLER -> restart("policy-controller");
            case METRICS -> restart("metrics-service");
            case SCENARIOS -> restart("scenario-service");
            case BROKER -> cluster.backends.crashBroker();
            case DATABASE -> cluster.backends.crashDatabase();
            case FREEZE -> {
                Processes.signal(cluster.process(worker), "STOP");
                Thread.sleep(12_000);
                Processes.signal(cluster.process(worker), "CONT");
            }
            case JOIN_OR_LEAVE -> {
                if (cluster.process("sim-worker.3") == null) {
                    cluster.start("sim-worker.3");
                } else {
                    cluster.stop("sim-worker.3");
                }
            }
            case DUPLICATES -> publish(latest());
            case MALFORMED ->
                publish(Stream.of(Topic.values())
                        .map(topic -> new ProducerRecord<>(topic.topicName(), noise(), noise()))
                        .toList());
            case VANISH -> vanish();
        }
    }

    private void restart(String name) throws Exception {
        cluster.kill(name);
        cluster.start(name);
    }

    private byte[] noise() {
        byte[] bytes = new byte[random.nextInt(60)];
        random.nextBytes(bytes);
        return bytes;
    }

    private Map<String, Object> client() {
        return Map.of("bootstrap.servers", cluster.backends.kafka());
    }

    private void publish(List<ProducerRecord<byte[], byte[]>> records) throws Exception {
        try (KafkaProducer<byte[], byte[]> producer =
                new KafkaProducer<>(client(), new ByteArraySerializer(), new ByteArraySerializer())) {
            for (ProducerRecord<byte[], byte[]> record : records) {
                producer.send(record).get();
            }
        }
    }

    /** Copies of the last few records on every partition. */
    private List<ProducerRecord<byte[], byte[]>> latest() {
        try (KafkaConsumer<byte[], byte[]> consumer =
                new KafkaConsumer<>(client(), new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            consumer.assign(Stream.of(Topic.values())
                    .flatMap(topic -> consumer.partitionsFor(topic.topicName()).stream())
                    .map(info -> new TopicPartition(info.topic(), info.partition()))
                    .toList());
            Map<TopicPartition, Long> starts = consumer.beginningOffsets(consumer.assignment());
            consumer.endOffsets(consumer.assignment())
                    .forEach((partition, end) -> consumer.seek(partition, Math.max(starts.get(partition), end - 4)));
            List<ProducerRecord<byte[], byte[]>> copies = new ArrayList<>();
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofSeconds(10))) {
                copies.add(new ProducerRecord<>(record.topic(), record.partition(), record.key(), record.value()));
            }
            assertThat(copies).isNotEmpty();
            return copies;
        }
    }

    /** The workers are held still while a new run's batches are dealt, so that some are gone before anyone has read them. */
    private void vanish() throws Exception {
        List<Process> workers = IntStream.rangeClosed(1, 3)
                .mapToObj(i -> cluster.process("sim-worker." + i))
                .filter(Objects::nonNull)
                .toList();
        for (Process worker : workers) {
            Processes.signal(worker, "STOP");
        }
        try (Admin admin = Admin.create(client())) {
            Thread.sleep(1000);
            submitted.add(cluster.runs.submit(SCENARIO));
            cluster.runs.awaitState(submitted.get(submitted.size() - 1), "running");
            Thread.sleep(500);
            admin.deleteRecords(IntStream.range(0, 4)
                            .boxed()
                            .collect(Collectors.toMap(
                                    i -> new TopicPartition(Topic.BATCHES.topicName(), i),
                                    i -> RecordsToDelete.beforeOffset(-1))))
                    .all()
                    .get();
        } finally {
            for (Process worker : workers) {
                Processes.signal(worker, "CONT");
            }
        }
    }
}
