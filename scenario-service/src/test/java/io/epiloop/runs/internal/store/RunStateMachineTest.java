package io.epiloop.runs.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.protocol.RunNotice.Kind;
import io.epiloop.support.RunState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The life cycle against a world that loses, repeats and reorders everything, under thousands of seeded schedules. */
class RunStateMachineTest {
    private static final UUID RUN = new UUID(0, 1);

    /** A round with given tasks, notice and sizes. */
    private record Fixed(
            List<RunStateMachine.ReplicateRange> tasks, Kind notice, IntSupplier least, IntSupplier measured)
            implements RunStateMachine.Plan {
        @Override
        public String stage() {
            return "";
        }

        @Override
        public long replicatesLeft() {
            return 1;
        }

        @Override
        public int forecastBatchSize(int task, int pieces) {
            return least.getAsInt();
        }

        @Override
        public int measuredBatchSize(int task) {
            return measured.getAsInt();
        }
    }

    /** Its study takes the first half of each variant, watched; then sends a notice; then takes the rest. */
    private static final class World {
        final Random random;
        final int[] sizes;
        final RunStateMachine machine;
        final List<Runnable> inTransit = new ArrayList<>();

        /** What metrics-service has counted: each batch's start and size. */
        final Map<List<Integer>, Integer> counted = new HashMap<>();

        final Set<List<Integer>> heard = new HashSet<>();
        int measured;
        boolean found;
        boolean opened;
        long now;

        World(long seed) {
            random = new Random(seed);
            sizes = random.ints(1 + random.nextInt(4), 2, 40).toArray();
            machine = new RunStateMachine(Arrays.stream(sizes).sum());
        }

        /** The sizes differ each time, as they may after a restart. */
        RunStateMachine.Plan plan(int round) {
            List<RunStateMachine.ReplicateRange> tasks = IntStream.range(0, sizes.length)
                    .filter(v -> round == 0 || round == 2)
                    .mapToObj(v -> round == 0
                            ? new RunStateMachine.ReplicateRange(v, 0, sizes[v] / 2, true)
                            : new RunStateMachine.ReplicateRange(v, sizes[v] / 2, sizes[v], false))
                    .toList();
            assertThat(round == 0
                            || measured
                                    == Arrays.stream(sizes)
                                            .map(size -> size / 2)
                                            .sum())
                    .as("a round waits for the outcomes of the last")
                    .isTrue();
            return new Fixed(
                    tasks,
                    round == 1 ? Kind.FOUND : null,
                    () -> 1 << random.nextInt(5),
                    () -> random.nextBoolean() ? 0 : 1 << random.nextInt(6));
        }

        void publish() {
            int before = machine.open.size();
            int limit = 1 + random.nextInt(6);
            // One time in four, the round is still being prepared.
            RunStateMachine.Plan plan = machine.roundInUse(RUN)
                    .filter(id -> random.nextInt(4) > 0)
                    .map(id -> plan(id.round()))
                    .orElse(null);
            RunStateMachine.Due due = machine.takeDue(plan, limit, 1000, now);
            assertThat(due.notice().filter(kind -> kind == Kind.FOUND).isEmpty() || plan.notice() == Kind.FOUND)
                    .as("a notice goes with the round that holds its conclusion")
                    .isTrue();
            assertThat(machine.open.size()).isLessThanOrEqualTo(Math.max(before, limit));
            due.notice()
                    .ifPresent(kind -> inTransit.add(() -> {
                        opened |= kind == Kind.OPENED;
                        found |= kind == Kind.FOUND;
                        inTransit.add(() -> machine.confirmed(kind));
                    }));
            due.batches()
                    .forEach(batch -> inTransit.add(() -> {
                        assertThat(opened).as("a batch never overtakes its run").isTrue();
                        assertThat(counted.computeIfAbsent(
                                        List.of(batch.variant(), batch.first()), key -> batch.count()))
                                .isEqualTo(batch.count());
                        inTransit.add(() -> machine.started(batch.variant(), batch.first()));
                        assertThat(found || batch.first() < sizes[batch.variant()] / 2)
                                .as("nor a notice")
                                .isTrue();
                        inTransit.add(() -> {
                            if (batch.first() < sizes[batch.variant()] / 2
                                    && machine.measured(batch.variant(), batch.first())
                                    && heard.add(List.of(batch.variant(), batch.first()))) {
                                measured += batch.count();
                            }
                        });
                        inTransit.add(() -> machine.stored(batch.variant(), batch.first()));
                    }));
        }

        void takeRandomStep(boolean mayEnd) {
            int dice = random.nextInt(200);
            int which = inTransit.isEmpty() ? -1 : random.nextInt(inTransit.size());
            if (dice < 50 || which < 0) {
                now += random.nextInt(3000);
                publish();
            } else if (dice < 150) {
                inTransit.remove(which).run();
            } else if (dice < 170) {
                inTransit.get(which).run();
            } else if (dice < 192) {
                inTransit.remove(which);
            } else if (dice < 197) {
                inTransit.clear();
                machine.serviceStarted();
            } else if (mayEnd) {
                List.<Runnable>of(machine::cancel, machine::delete, () -> machine.fail("a cause"))
                        .get(dice - 197)
                        .run();
            }
        }

        void deliverEverything() {
            for (int round = 0; round < 200 && !machine.deleted; round++) {
                now += 100_000;
                publish();
                while (!inTransit.isEmpty()) {
                    inTransit.remove(0).run();
                }
            }
        }
    }

    @Test
    void everyRunEndsOnceAndACompletedOneHasEachReplicateOnce() {
        Set<RunState> endings = EnumSet.noneOf(RunState.class);
        for (int seed = 0; seed < 5000; seed++) {
            World world = new World(seed);
            RunStateMachine machine = world.machine;
            for (int step = world.random.nextInt(300); step > 0 && !machine.deleted; step--) {
                RunState before = machine.state;
                world.takeRandomStep(seed % 2 == 0);
                assertThat(!before.hasEnded() || machine.state == before)
                        .as("seed %d: an ending is final", seed)
                        .isTrue();
                assertThat(machine.replicatesDone)
                        .isLessThanOrEqualTo(world.counted.values().stream()
                                .mapToInt(count -> count)
                                .sum());
            }
            world.deliverEverything();
            endings.add(machine.state);
            assertThat(machine.state.hasEnded() && machine.notice == null && machine.open.isEmpty())
                    .as("seed %d is settled", seed)
                    .isTrue();
            assertThat(machine.error != null).isEqualTo(machine.state == RunState.FAILED);
            assertThat(seed % 2 == 0 || machine.state == RunState.COMPLETED).isTrue();
            for (int v = 0; v < world.sizes.length && machine.state == RunState.COMPLETED; v++) {
                int next = 0;
                while (next < world.sizes[v]) {
                    next += world.counted.remove(List.of(v, next));
                }
                assertThat(next).isEqualTo(world.sizes[v]);
            }
            assertThat(machine.state != RunState.COMPLETED || world.counted.isEmpty())
                    .isTrue();
        }
        assertThat(endings).containsExactly(RunState.COMPLETED, RunState.FAILED, RunState.CANCELLED);
    }

    @Test
    void refusalsFailARunOnlyWhenNoWorkerTakesAnyOfItsBatches() {
        RunStateMachine machine = new RunStateMachine(2);
        machine.open.addAll(List.of(
                new RunStateMachine.OpenBatch(0, 0, 1, false, 1, 0, 0),
                new RunStateMachine.OpenBatch(0, 1, 1, false, 1, 0, 0)));
        IntStream.range(0, 100).forEach(i -> machine.refused(0, 0, "old", i));
        assertThat(machine.state.hasEnded()).isFalse();
        IntStream.range(0, 12).forEach(i -> machine.refused(0, 1, "old", i));
        assertThat(machine.error).isEqualTo("old");
    }

    @Test
    void quickBatchesGrowInLineWithTheTreeAndShrinkAtTheEnd() {
        RunStateMachine machine = new RunStateMachine(100_000);
        machine.confirmed(Kind.OPENED);
        IntFunction<RunStateMachine.Plan> plans = round -> new Fixed(
                round == 0 ? List.of(new RunStateMachine.ReplicateRange(0, 0, 100_000, false)) : List.of(),
                null,
                () -> 128,
                () -> 4096);
        List<RunStateMachine.OpenBatch> dealt = new ArrayList<>();
        while (!machine.state.hasEnded()) {
            for (RunStateMachine.OpenBatch batch :
                    machine.takeDue(plans.apply(machine.round), 6, 1000, 0).batches()) {
                dealt.add(batch);
                machine.stored(0, batch.first());
            }
        }
        assertThat(dealt)
                .extracting(RunStateMachine.OpenBatch::count)
                .startsWith(128, 128, 256, 512, 1024, 2048, 4096, 4096)
                .endsWith(128, 32);
        assertThat(dealt).allMatch(batch -> batch.first() % batch.count() == 0);
    }

    @Test
    void anUpgradeStartsAnUnfinishedRunAgainAndEarlierNewsNoLongerCounts() {
        RunStateMachine machine = new RunStateMachine(8);
        machine.numerics = 1;
        machine.confirmed(Kind.OPENED);
        RunStateMachine.Plan plan =
                new Fixed(List.of(new RunStateMachine.ReplicateRange(0, 0, 8, false)), null, () -> 4, () -> 0);
        assertThat(machine.takeDue(plan, 2, 1000, 0).batches()).hasSize(2);
        machine.stored(0, 0);

        machine.upgrade(1);
        assertThat(machine.restarts).isZero();
        machine.upgrade(2);
        assertThat(machine.takeDue(plan, 2, 1000, 0).notice()).contains(Kind.OPENED);
        machine.confirmed(Kind.OPENED);
        assertThat(machine.takeDue(plan, 2, 1000, 0).batches()).hasSize(2);
        RunStateMachine.unlessOutdated(0, each -> each.stored(0, 4)).accept(machine);
        assertThat(machine.replicatesDone).isZero();
        RunStateMachine.unlessOutdated(1, each -> each.stored(0, 4)).accept(machine);
        assertThat(machine.replicatesDone).isEqualTo(4);

        machine.cancel();
        machine.upgrade(3);
        assertThat(machine.restarts).isEqualTo(1);
    }
}
