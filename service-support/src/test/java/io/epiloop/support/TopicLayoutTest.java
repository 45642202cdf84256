package io.epiloop.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.protocol.Topic;
import java.util.Optional;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TopicLayoutTest {
    @ParameterizedTest
    @EnumSource(Topic.class)
    void noDefaultSegmentIsSmallerThanHostedBrokersAllow(Topic kind) {
        NewTopic topic = new TopicLayout(12, Optional.empty(), "").of("name", kind);

        assertThat(topic.configs().get("segment.bytes")).asLong().isGreaterThanOrEqualTo(50L << 20);
        assertThat(topic.replicationFactor()).as("left to the broker").isEqualTo((short) -1);
    }

    @Test
    void aSettingReplacesItsDefaultAndAnEmptyOneLeavesItToTheBroker() {
        NewTopic topic = new TopicLayout(
                        5, Optional.of((short) 3), "segment.bytes=104857600, cleanup.policy=compact,delete,segment.ms=")
                .of("name", Topic.RESULTS);

        assertThat(topic.numPartitions()).isEqualTo(5);
        assertThat(topic.replicationFactor()).isEqualTo((short) 3);
        assertThat(topic.configs())
                .containsEntry("segment.bytes", "104857600")
                .containsEntry("cleanup.policy", "compact,delete")
                .containsEntry("retention.ms", "86400000")
                .doesNotContainKey("segment.ms");
    }

    @ParameterizedTest
    @ValueSource(strings = {"segment.bytes", "=1", "a=1;b=2", "a b=1"})
    void aMalformedSettingIsRefusedWithAnExample(String settings) {
        assertThatThrownBy(() -> new TopicLayout(1, Optional.empty(), settings))
                .hasMessageContainingAll("EPILOOP_TOPIC_SETTINGS", "min.insync.replicas=2", settings);
    }

    @Test
    void aTopicNeedsAPartitionAndAReplica() {
        assertThatThrownBy(() -> new TopicLayout(0, Optional.empty(), "")).hasMessageContaining("EPILOOP_PARTITIONS");
        assertThatThrownBy(() -> new TopicLayout(1, Optional.of((short) 0), ""))
                .hasMessageContaining("EPILOOP_REPLICATION_FACTOR");
    }
}
