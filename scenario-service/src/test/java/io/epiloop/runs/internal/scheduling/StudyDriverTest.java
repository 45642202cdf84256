package io.epiloop.runs.internal.scheduling;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.analysis.Study;
import io.epiloop.protocol.RunNotice;
import io.epiloop.runs.internal.store.RoundId;
import io.epiloop.runs.internal.store.StudyStore;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Scenario;
import io.epiloop.support.Scenarios;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The timeout only ends a test that would otherwise hang. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StudyDriverTest {
    private static final UUID RUN = new UUID(0, 1);
    private static final UUID OTHER_RUN = new UUID(0, 2);
    private static final String MODEL = """
            version: 1
            parameters: {a: 1, b: 1, c: 1, d: 1}
            model: {compartments: {X: 0}, transitions: {arrival: -> X @ a + b + c + d}}
            outcomes: {x: final(X)}
            simulation: {days: 1, seed: 1}
            """;
    private static final String SEARCH = MODEL + """
            optimise:
              parameters: {a: {min: 0, max: 9}, b: {min: 0, max: 9}, c: {min: 0, max: 9}, d: {min: 0, max: 9}}
              minimise: x
              generations: 160
              replicates: 2
            """;

    /** Stands in for the database, and counts the bytes that cross it. */
    private static final class MemoryStore implements StudyStore {
        final Map<UUID, SavedStudy> states = new ConcurrentHashMap<>();
        final Map<Integer, Double> outcomeByTask = new ConcurrentHashMap<>();
        volatile String scenario = SEARCH;
        volatile Consumer<UUID> beforeOutcome = run -> {};
        volatile boolean runHasMovedOn;
        long bytes;

        @Override
        public String scenario(UUID run) {
            return Scenario.read(scenario).json();
        }

        @Override
        public Optional<SavedStudy> load(UUID run) {
            Optional<SavedStudy> saved = Optional.ofNullable(states.get(run));
            bytes += saved.map(study -> study.state().length).orElse(0);
            return saved;
        }

        @Override
        public Optional<double[]> outcome(UUID run, int variant, int outcome, int count) {
            beforeOutcome.accept(run);
            bytes += (long) Double.BYTES * count;
            return Optional.ofNullable(outcomeByTask.get(variant))
                    .map(value ->
                            DoubleStream.generate(() -> value).limit(count).toArray());
        }

        @Override
        public boolean save(RoundId id, byte[] state, List<Integer> variantsStillNeeded) {
            if (!runHasMovedOn) {
                bytes += state.length;
                states.put(id.run(), new SavedStudy(id.round(), state));
                outcomeByTask.keySet().retainAll(variantsStillNeeded);
            }
            return !runHasMovedOn;
        }
    }

    private final MemoryStore store = new MemoryStore();
    private final List<StudyDriver> instances = new ArrayList<>();

    @AfterEach
    void stop() {
        instances.forEach(StudyDriver::stop);
    }

    /** A service that has just started, and remembers nothing. */
    private StudyDriver newInstance() {
        instances.add(new StudyDriver(store, new Scenarios(), new Datasets((path, sha256) -> new byte[0])));
        return instances.get(instances.size() - 1);
    }

    private static CompletableFuture<Optional<PreparedRound>> begin(StudyDriver driver, UUID run, int round) {
        RoundId id = new RoundId(run, 0, round);
        CompletableFuture<Optional<PreparedRound>> done = new CompletableFuture<>();
        driver.prepare(id, () -> done.complete(driver.prepared(id)));
        return done;
    }

    private static PreparedRound prepare(StudyDriver driver, int round) {
        return begin(driver, RUN, round).join().orElseThrow();
    }

    /** Prepares a round, and reports outcomes that rank its trials in no useful order, so that the search never converges. */
    private PreparedRound.Ready play(StudyDriver driver, int round) {
        PreparedRound.Ready ready = (PreparedRound.Ready) prepare(driver, round);
        ready.tasks().forEach(task -> store.outcomeByTask.put(task.id(), Math.sin(1000.0 * task.id())));
        return ready;
    }

    private static List<String> trials(PreparedRound round) {
        return ((PreparedRound.Ready) round)
                .tasks().stream()
                        .map(task -> task.id() + task.variant().get().json())
                        .toList();
    }

    @Test
    void the150thRoundReadsAndWritesNoMoreThanThe5thEvenAfterARestart() {
        StudyDriver driver = newInstance();
        long[] bytes = new long[151];
        for (int round = 0; round <= 150; round++) {
            store.bytes = 0;
            PreparedRound.Ready ready = play(round == 5 || round == 150 ? newInstance() : driver, round);
            bytes[round] = store.bytes;
            assertThat(ready.stage()).isEqualTo("optimising, generation " + (round + 1) + " of 160");
            assertThat(store.outcomeByTask).as("earlier outcomes are dropped").hasSameSizeAs(ready.tasks());
        }
        // The state is read once and written once. Its counters get a byte longer, and it has up to 8 finalists of 36
        // bytes.
        assertThat(bytes[150]).isLessThanOrEqualTo(bytes[5] + 2 * (2 + 4 * 36));
    }

    @Test
    void aStudyThatIsStuckHoldsUpNeitherItsCallerNorAnotherRun() {
        StudyDriver driver = newInstance();
        play(driver, 0);
        CompletableFuture<Void> stuck = new CompletableFuture<>();
        CompletableFuture<Void> released = new CompletableFuture<>();
        store.beforeOutcome = run -> {
            stuck.complete(null);
            released.join();
        };
        var slow = begin(driver, RUN, 1);
        stuck.join();

        assertThat(driver.prepared(new RoundId(RUN, 0, 1))).isEmpty();
        assertThat(begin(driver, OTHER_RUN, 0).join()).containsInstanceOf(PreparedRound.Ready.class);
        assertThat(slow).isNotDone();

        released.complete(null);
        assertThat(slow.join()).containsInstanceOf(PreparedRound.Ready.class);
    }

    @Test
    void theDispatcherIsHandedVariantsThatAreAlreadyBuilt() {
        for (Study.Task task : play(newInstance(), 0).tasks()) {
            assertThat(task.variant().get()).isSameAs(task.variant().get());
        }
    }

    @Test
    void aCrashBeforeOrAfterTheStateIsSavedLeadsToTheSameRound() {
        play(newInstance(), 0);
        play(newInstance(), 1);
        store.runHasMovedOn = true;
        assertThat(begin(newInstance(), RUN, 2).join())
                .as("not used unless saved")
                .isEmpty();
        store.runHasMovedOn = false;

        List<String> first = trials(prepare(newInstance(), 2));

        assertThat(store.outcomeByTask).isEmpty();
        assertThat(trials(prepare(newInstance(), 2))).isEqualTo(first);
    }

    @Test
    void anInstanceWhoseOutcomesAnotherHasJustUsedUpTriesAgainAndDoesNotFailTheRun() {
        StudyDriver slower = newInstance();
        StudyDriver quicker = newInstance();
        play(slower, 0);
        CompletableFuture<PreparedRound> ofQuicker = new CompletableFuture<>();
        store.beforeOutcome = run -> {
            store.beforeOutcome = again -> {};
            ofQuicker.complete(prepare(quicker, 1));
        };

        assertThat(begin(slower, RUN, 1).join()).isEmpty();
        assertThat(trials(prepare(slower, 1))).isEqualTo(trials(ofQuicker.join()));
        assertThat(begin(newInstance(), RUN, 0).join()).as("a round long past").isEmpty();
    }

    @Test
    void outcomesThatAreLostFailTheRun() {
        prepare(newInstance(), 0);
        assertThat(prepare(newInstance(), 1)).isInstanceOf(PreparedRound.Failed.class);
    }

    @Test
    void aRunWithoutAStateThatCanBeReadStartsAgain() {
        assertThat(prepare(newInstance(), 2)).isInstanceOf(PreparedRound.StateLost.class);
        store.states.put(RUN, new StudyStore.SavedStudy(2, new byte[0]));
        assertThat(prepare(newInstance(), 2)).isInstanceOf(PreparedRound.StateLost.class);
    }

    @Test
    void aRoundFromBeforeARestartOfTheRunIsNotUsedAfterIt() {
        StudyDriver driver = newInstance();
        prepare(driver, 0);
        assertThat(driver.prepared(new RoundId(RUN, 1, 0))).isEmpty();
    }

    @Test
    void aSearchIsFollowedByItsNoticeTheVariantsAndTheEnd() {
        store.scenario = SEARCH.replace("160", "1");
        StudyDriver driver = newInstance();
        play(driver, 0);
        assertThat(play(driver, 1).stage()).isEqualTo("optimising, the final");
        PreparedRound.Ready found = play(driver, 2);
        assertThat(found.notice()).isEqualTo(RunNotice.Kind.FOUND);
        assertThat(play(driver, 3).tasks().get(0).variant().get().swept())
                .hasSize(4)
                .isEqualTo(Study.parameters(found.conclusion()));
        assertThat(play(driver, 4)).matches(end -> end.tasks().isEmpty() && end.notice() == null);
    }

    @Test
    void aSearchThatCannotSucceedFailsWithItsOwnMessage() {
        store.scenario = MODEL + "solve: {parameter: a, min: 0, max: 9, outcome: x, target: 5, replicates: 2}";
        StudyDriver driver = newInstance();
        play(driver, 0);
        play(driver, 1);
        assertThat(((PreparedRound.Failed) prepare(driver, 2)).cause()).startsWith("solve: the mean of x");
    }
}
