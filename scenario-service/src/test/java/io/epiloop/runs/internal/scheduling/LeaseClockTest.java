package io.epiloop.runs.internal.scheduling;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.protocol.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.junit.jupiter.api.Test;

class LeaseClockTest {
    private final List<String> ticks = new ArrayList<>();
    private CompletableFuture<Void> receipt = CompletableFuture.completedFuture(null);
    private long nowMs;
    private final LeaseClock clock = new LeaseClock(
            (topic, key, message) -> {
                ticks.add(((Progress) message).getTick());
                return receipt;
            },
            () -> nowMs);

    private void passSeconds(int seconds) {
        for (int i = 0; i < seconds; i++) {
            nowMs += 1000;
            clock.sendTick();
        }
    }

    private long secondsCounted() {
        List<Boolean> counted = ticks.stream().map(clock::heard).toList();
        ticks.clear();
        return counted.stream().filter(each -> each).count();
    }

    @Test
    void eachTickThatComesBackIsASecondAndThoseThatPiledUpAreOne() {
        passSeconds(1);
        assertThat(secondsCounted()).isEqualTo(1);

        passSeconds(60);
        assertThat(clock.isRunning()).isFalse();
        assertThat(secondsCounted()).isEqualTo(1);
        assertThat(clock.isRunning()).isTrue();

        passSeconds(1);
        assertThat(secondsCounted()).isEqualTo(1);
    }

    @Test
    void anInstanceThatHearsNoTickOfItsOwnDoesNotScheduleAndDoesNotBlameKafka() {
        passSeconds(30);

        assertThat(clock.heard("another instance/1000")).isFalse();
        assertThat(clock.isRunning()).isFalse();
        assertThat(clock.isKafkaAway()).isFalse();
    }

    @Test
    void aRefusedTickKeepsItsCauseUntilOneIsTaken() {
        receipt = CompletableFuture.failedFuture(new TopicAuthorizationException("not allowed"));
        passSeconds(10);
        assertThat(clock.isKafkaAway()).isTrue();
        assertThat(clock.refusal().orElseThrow()).hasMessage("not allowed");

        receipt = CompletableFuture.completedFuture(null);
        passSeconds(1);
        assertThat(clock.refusal()).isEmpty();
    }

    @Test
    void kafkaIsAwayWhenItTakesNoTick() {
        receipt = new CompletableFuture<>();
        passSeconds(10);
        assertThat(clock.isKafkaAway()).isTrue();

        receipt.complete(null);
        assertThat(clock.isKafkaAway()).isFalse();
    }
}
