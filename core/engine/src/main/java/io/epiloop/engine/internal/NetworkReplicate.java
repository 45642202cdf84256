package io.epiloop.engine.internal;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.loop.ResumableReplicate;
import io.epiloop.engine.internal.network.ContactLayer;
import io.epiloop.engine.internal.network.NetworkContext;
import io.epiloop.engine.internal.network.People;
import io.epiloop.engine.internal.network.RandomKeys;
import io.epiloop.engine.random.Xoshiro;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.NetworkModel.Count;
import io.epiloop.scenario.NetworkModel.Levers;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Simulation;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One replicate of a network model. The levers set on day d govern that day's contacts and the midnight that ends it. */
final class NetworkReplicate implements ResumableReplicate {
    private static final int BYTES_PER_RECORD = 100;

    /** In an epidemic that has touched this many, a day may take long enough to look for a cancellation on each. */
    private static final int PEOPLE_FOR_DAILY_CHECKS = 10_000;

    private final NetworkContext context;
    private final int index;
    private final double[] slots;
    private RandomKeys keys;

    /** It exists only between the first day and the last, unless it is kept. */
    private @Nullable Outbreak world;

    private boolean isKept;
    private int today;

    NetworkReplicate(NetworkContext context, int index, double[] slots) {
        this.context = context;
        this.index = index;
        this.slots = slots;
        this.keys = new RandomKeys(key(context.seed, index));
    }

    /** A copy of a paused replicate of the same network model. The slots hold all that is not the model's own. */
    NetworkReplicate(NetworkReplicate original, NetworkContext context, int index, double[] slots) {
        this.context = context;
        this.index = index;
        this.slots = slots;
        this.keys = original.keys.copy();
        this.world = original.world == null ? null : new Outbreak(original.world, context, keys);
        this.today = original.today;
        System.arraycopy(
                original.slots,
                original.model().firstSlot(),
                slots,
                context.model.firstSlot(),
                context.society.census().size());
    }

    private static long key(long seed, int index) {
        return Xoshiro.stream(seed, index, Xoshiro.Purpose.NETWORK).next();
    }

    NetworkModel model() {
        return context.model;
    }

    /** What has been drawn already, such as the course of each case, is part of the state and stays. */
    @Override
    public void renewStreams(long key) {
        if (world == null && today == 0) {
            keys = new RandomKeys(key(key, 0));
        }
        keys.renew(key(key, 0));
        if (world != null) {
            world.transmission.renewImports();
        }
    }

    @Override
    public double[] slots() {
        return slots;
    }

    @Override
    public void advanceTo(double day) {
        Outbreak now = world;
        if (now == null) {
            now = new Outbreak(context, keys, index, slots);
            now.census.takeRow(slots, context.model.firstSlot());
        }
        for (; today < day; today++) {
            runDay(now);
        }
        slots[Expr.TIME] = day;
        world = today == context.days && !isKept ? null : now;
    }

    private void runDay(Outbreak now) {
        if (today % 16 == 0 || now.people.touched() > PEOPLE_FOR_DAILY_CHECKS) {
            context.options.checkCancelled();
        }
        Levers levers = context.model.levers();
        double lockdown = lever(levers.lockdown(), "lockdown", 0, 1);
        slots[Expr.TIME] = today;
        context.controls.run(slots);
        double[] activities = new double[context.layers.length];
        for (ContactLayer layer : context.layers) {
            double share = context.controls.get(layer.number);
            if (!(share >= 0 && share <= 1)) {
                throw failure("the activity of '" + layer.spec.name() + "'", share, 1);
            }
            activities[layer.number] = context.society.locksAllLayers() ? share * (1 - lockdown) : share;
        }
        now.contacts.record(today, activities);
        now.transmission.runDay(today, activities);
        if (context.quarantines()) {
            now.response.act(
                    today + 1,
                    (int) lever(levers.testCapacity(), "test_capacity", Integer.MAX_VALUE, Double.POSITIVE_INFINITY),
                    lever(levers.quarantineThreshold(), "quarantine_threshold", 0, 1));
        }
        if (now.campaign != null) {
            double doses = context.controls.get(context.layers.length);
            if (!(doses >= 0)) {
                throw failure("the number of doses", doses, Double.POSITIVE_INFINITY);
            }
            now.campaign.act(today + 1, (int) Simulation.snap(doses));
        }
        now.census.takeRow(slots, context.model.firstSlot());
    }

    private double lever(int slot, String name, double otherwise, double most) {
        double value = slot == Levers.ABSENT ? otherwise : slots[slot];
        if (!(value >= 0 && value <= most)) {
            throw failure("the lever '" + name + "'", value, most);
        }
        return value;
    }

    private SimulationException failure(String what, double value, double most) {
        return new SimulationException(
                index,
                today,
                what + " is " + Numbers.text(value) + ", and must be " + (most == 1 ? "from 0 to 1" : "0 or more"));
    }

    @Override
    public double dayReached() {
        return today;
    }

    @Override
    public void leversMoved() {}

    /** Infections, and the ends of latent and infectious stages. */
    @Override
    public long events() {
        NetworkModel model = context.model;
        double infected = slots[model.slot(Count.INFECTED)];
        double latent = slots[model.slot(Count.E)];
        return (long) (3 * infected - 2 * latent - slots[model.slot(Count.I)]) - 2L * model.initialInfectious();
    }

    /** Brings its people back into the cache, after many other replicates have run. */
    void reload() {
        if (world != null) {
            world.people.reload();
        }
    }

    /** Keeps its people beyond the last day. */
    void keepPeople() {
        isKept = true;
    }

    People people() {
        return Objects.requireNonNull(world).people;
    }

    /** How many people have a record in memory, with its other memory counted as records. */
    int touched() {
        return world == null ? 0 : world.people.touched() + world.chances.bytes() / BYTES_PER_RECORD;
    }
}
