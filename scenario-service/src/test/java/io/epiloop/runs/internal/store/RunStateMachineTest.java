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
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The life cycle against a world that loses, repeats and reorders everything, under thousands of seeded schedules. */
class RunStateMachineTest {
    /** A round with given tasks, notice and sizes. */
    private record Fixed(List<RunStateMachine.Task> tasks, Kind notice, IntSupplier least, IntSupplier measured)
            implements RunStateMachine.Plan {
        @Override
        public String failure() {
            return null;
        }

        @Override
        public String stage() {
            return "";
        }

        @Override
        public long replicatesLeft() {
            return 1;
        }

        @Override
        public int batchSize(int task, int pieces) {
            return least.getAsInt();
        }

        @Override
        public int measuredSize(int task) {
            return measured.getAsInt();
        }
    }

    /** Its study takes the first half of each variant, watched; then sends a notice; then takes the rest. */
    private static final class World {
        final Random random;
        final int[] sizes;
        final RunStateMachine life;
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
            life = new RunStateMachine(Arrays.stream(sizes).sum());
        }

        /** The sizes differ each time, as they may after a restart. */
        RunStateMachine.Plan plan(int round) {
            List<RunStateMachine.Task> tasks = IntStream.range(0, sizes.length)
                    .filter(v -> round == 0 || round == 2)
                    .mapToObj(v -> round == 0
                            ? new RunStateMachine.Task(v, 0, sizes[v] / 2, true)
                            : new RunStateMachine.Task(v, sizes[v] / 2, sizes[v], false))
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
            int before = life.open.size();
            int window = 1 + random.nextInt(6);
            RunStateMachine.Owed owed = life.owed(this::plan, window, 1000, now);
            assertThat(life.open.size()).isLessThanOrEqualTo(Math.max(before, window));
            owed.notice()
                    .ifPresent(kind -> inTransit.add(() -> {
                        opened |= kind == Kind.OPENED;
                        found |= kind == Kind.FOUND;
                        inTransit.add(() -> life.confirmed(kind));
                    }));
            owed.batches()
                    .forEach(batch -> inTransit.add(() -> {
                        assertThat(opened).as("a batch never overtakes its run").isTrue();
                        assertThat(counted.computeIfAbsent(
                                        List.of(batch.variant(), batch.first()), key -> batch.count()))
                                .isEqualTo(batch.count());
                        inTransit.add(() -> life.started(batch.variant(), batch.first()));
                        assertThat(found || batch.first() < sizes[batch.variant()] / 2)
                                .as("nor a notice")
                                .isTrue();
                        inTransit.add(() -> {
                            if (batch.first() < sizes[batch.variant()] / 2
                                    && life.measured(batch.variant(), batch.first())
                                    && heard.add(List.of(batch.variant(), batch.first()))) {
                                measured += batch.count();
                            }
                        });
                        inTransit.add(() -> life.stored(batch.variant(), batch.first()));
                    }));
        }

        void stumble(boolean mayEnd) {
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
                life.restarted();
            } else if (mayEnd) {
                List.<Runnable>of(life::cancel, life::delete, () -> life.fail("a cause"))
                        .get(dice - 197)
                        .run();
            }
        }

        void calmDown() {
            for (int round = 0; round < 200 && !life.gone; round++) {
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
            RunStateMachine life = world.life;
            for (int step = world.random.nextInt(300); step > 0 && !life.gone; step--) {
                RunState before = life.state;
                world.stumble(seed % 2 == 0);
                assertThat(!before.hasEnded() || life.state == before)
                        .as("seed %d: an ending is final", seed)
                        .isTrue();
                assertThat(life.replicatesDone)
                        .isLessThanOrEqualTo(world.counted.values().stream()
                                .mapToInt(count -> count)
                                .sum());
            }
            world.calmDown();
            endings.add(life.state);
            assertThat(life.state.hasEnded() && life.notice == null && life.open.isEmpty())
                    .as("seed %d is settled", seed)
                    .isTrue();
            assertThat(life.error != null).isEqualTo(life.state == RunState.FAILED);
            assertThat(seed % 2 == 0 || life.state == RunState.COMPLETED).isTrue();
            for (int v = 0; v < world.sizes.length && life.state == RunState.COMPLETED; v++) {
                int next = 0;
                while (next < world.sizes[v]) {
                    next += world.counted.remove(List.of(v, next));
                }
                assertThat(next).isEqualTo(world.sizes[v]);
            }
            assertThat(life.state != RunState.COMPLETED || world.counted.isEmpty())
                    .isTrue();
        }
        assertThat(endings).containsExactly(RunState.COMPLETED, RunState.FAILED, RunState.CANCELLED);
    }

    @Test
    void refusalsFailARunOnlyWhenNoWorkerTakesAnyOfItsBatches() {
        RunStateMachine life = new RunStateMachine(2);
        life.open.addAll(List.of(
                new RunStateMachine.Open(0, 0, 1, false, 1, 0, 0), new RunStateMachine.Open(0, 1, 1, false, 1, 0, 0)));
        IntStream.range(0, 100).forEach(i -> life.refused(0, 0, "old", i));
        assertThat(life.state.hasEnded()).isFalse();
        IntStream.range(0, 12).forEach(i -> life.refused(0, 1, "old", i));
        assertThat(life.error).isEqualTo("old");
    }

    @Test
    void quickBatchesGrowInLineWithTheTreeAndShrinkAtTheEnd() {
        RunStateMachine life = new RunStateMachine(100_000);
        life.confirmed(Kind.OPENED);
        IntFunction<RunStateMachine.Plan> plans = round -> new Fixed(
                round == 0 ? List.of(new RunStateMachine.Task(0, 0, 100_000, false)) : List.of(),
                null,
                () -> 128,
                () -> 4096);
        List<RunStateMachine.Open> dealt = new ArrayList<>();
        while (!life.state.hasEnded()) {
            for (RunStateMachine.Open batch : life.owed(plans, 6, 1000, 0).batches()) {
                dealt.add(batch);
                life.stored(0, batch.first());
            }
        }
        assertThat(dealt)
                .extracting(RunStateMachine.Open::count)
                .startsWith(128, 128, 256, 512, 1024, 2048, 4096, 4096)
                .endsWith(128, 32);
        assertThat(dealt).allMatch(batch -> batch.first() % batch.count() == 0);
    }

    @Test
    void anUpgradeStartsAnUnfinishedRunAgainAndEarlierNewsNoLongerCounts() {
        RunStateMachine life = new RunStateMachine(8);
        life.numerics = 1;
        life.confirmed(Kind.OPENED);
        RunStateMachine.Plan plan =
                new Fixed(List.of(new RunStateMachine.Task(0, 0, 8, false)), null, () -> 4, () -> 0);
        assertThat(life.owed(round -> plan, 2, 1000, 0).batches()).hasSize(2);
        life.stored(0, 0);

        assertThat(life.upgrade(1)).isFalse();
        assertThat(life.upgrade(2)).isTrue();
        assertThat(life.owed(round -> plan, 2, 1000, 0).notice()).contains(Kind.OPENED);
        life.confirmed(Kind.OPENED);
        assertThat(life.owed(round -> plan, 2, 1000, 0).batches()).hasSize(2);
        RunStateMachine.unlessOutdated(0, each -> each.stored(0, 4)).accept(life);
        assertThat(life.replicatesDone).isZero();
        RunStateMachine.unlessOutdated(1, each -> each.stored(0, 4)).accept(life);
        assertThat(life.replicatesDone).isEqualTo(4);

        life.cancel();
        assertThat(life.upgrade(3)).isFalse();
    }
}
