package io.epiloop.runs.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.RunNotice.Kind;
import io.epiloop.runs.internal.sharing.Wait;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A run in a {@link SimulatedCluster}: its real state machine, its study, and what metrics-service has made of it. */
final class SimulatedRun {
    final UUID id;
    final RunStateMachine machine;
    final double secondsPerReplicate;
    final Set<Kind> noticesTaken = EnumSet.noneOf(Kind.class);
    boolean needsController;
    boolean controllerIsPresent;
    boolean namesController;
    boolean answered;
    boolean killsWorkers;
    double computedSeconds;
    int mostLosses;
    Wait wait;

    private final int[] sizes;
    private final IntFunction<RunStateMachine.Plan> rounds;

    /** The start and size of each batch that metrics-service has counted. */
    private final Map<List<Integer>, Integer> counted = new HashMap<>();

    private final Map<List<Integer>, Integer> measured = new HashMap<>();
    private final boolean isSearch;

    /** One round of one variant, in batches of one replicate. */
    SimulatedRun(int number, int replicates, double secondsPerReplicate) {
        this.id = new UUID(0, number);
        this.sizes = new int[] {replicates};
        this.machine = new RunStateMachine(replicates);
        this.secondsPerReplicate = secondsPerReplicate;
        this.isSearch = false;
        List<RunStateMachine.ReplicateRange> all = List.of(new RunStateMachine.ReplicateRange(0, 0, replicates, false));
        this.rounds = round -> new FixedPlan(round == 0 ? all : List.of(), null, () -> 1, () -> 0);
    }

    /** Takes the first half of each variant, watched; then sends a notice; then takes the rest. Batch sizes differ each time. */
    SimulatedRun(int number, Random random) {
        this.id = new UUID(0, number);
        this.sizes = random.ints(1 + random.nextInt(3), 2, 40).toArray();
        this.machine = new RunStateMachine(Arrays.stream(sizes).sum());
        this.secondsPerReplicate = random.nextDouble();
        this.isSearch = true;
        this.rounds = round -> {
            assertThat(round == 0
                            || sum(measured)
                                    == Arrays.stream(sizes)
                                            .map(size -> size / 2)
                                            .sum())
                    .as("a round waits for the outcomes of the last")
                    .isTrue();
            return new FixedPlan(
                    IntStream.range(0, round == 0 || round == 2 ? sizes.length : 0)
                            .mapToObj(v -> round == 0
                                    ? new RunStateMachine.ReplicateRange(v, 0, sizes[v] / 2, true)
                                    : new RunStateMachine.ReplicateRange(v, sizes[v] / 2, sizes[v], false))
                            .toList(),
                    round == 1 ? Kind.FOUND : null,
                    () -> 1 << random.nextInt(5),
                    () -> random.nextBoolean() ? 0 : 1 << random.nextInt(6));
        };
    }

    RunStateMachine.Plan plan() {
        return machine.roundInUse(id).map(round -> rounds.apply(round.round())).orElse(null);
    }

    boolean isSettled() {
        return machine.state.hasEnded() && machine.notice == null;
    }

    boolean isWatched(BatchId batch) {
        return isSearch && batch.getFirst() < sizes[batch.getVariant()] / 2;
    }

    ActiveRun snapshot() {
        machine.open.forEach(
                batch -> mostLosses = Math.max(mostLosses, batch.lostWorkers().size()));
        return new ActiveRun(
                id,
                machine.restarts,
                machine.state.hasEnded(),
                machine.notice != null,
                machine.replicatesDone > 0,
                machine.replicates - machine.replicatesDone,
                null,
                needsController || namesController
                        ? List.of(new ActiveRun.Controller("agent", "", answered))
                        : List.of(),
                List.copyOf(machine.open));
    }

    void keepOutcomes(BatchId batch) {
        if (machine.measured(batch.getVariant(), batch.getFirst())) {
            measured.put(key(batch), batch.getCount());
        }
    }

    void count(BatchId batch) {
        assertThat(noticesTaken.contains(Kind.OPENED)
                        && (!isSearch || isWatched(batch) || noticesTaken.contains(Kind.FOUND)))
                .as("a batch never overtakes a notice")
                .isTrue();
        assertThat(counted.computeIfAbsent(key(batch), key -> batch.getCount())).isEqualTo(batch.getCount());
    }

    boolean claimsMoreThanWasStored() {
        return machine.replicatesDone > sum(counted);
    }

    void assertEachReplicateCountedOnce() {
        Map<List<Integer>, Integer> left = new HashMap<>(counted);
        for (int variant = 0; variant < sizes.length; variant++) {
            int next = 0;
            while (next < sizes[variant]) {
                next += left.remove(List.of(variant, next));
            }
            assertThat(next).isEqualTo(sizes[variant]);
        }
        assertThat(left).isEmpty();
    }

    private static List<Integer> key(BatchId batch) {
        return List.of(batch.getVariant(), batch.getFirst());
    }

    private static int sum(Map<List<Integer>, Integer> counts) {
        return counts.values().stream().mapToInt(count -> count).sum();
    }
}
