package io.epiloop.engine.internal;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.loop.ResumableReplicate;
import io.epiloop.engine.internal.network.DailyCensus;
import io.epiloop.engine.internal.network.NetworkContext;
import io.epiloop.engine.internal.network.People;
import io.epiloop.engine.internal.network.RandomKeys;
import io.epiloop.engine.internal.network.Transmission;
import io.epiloop.engine.internal.network.response.ContactHistory;
import io.epiloop.engine.internal.network.response.TestTraceQuarantine;
import io.epiloop.engine.random.Xoshiro;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.NetworkModel.Count;
import io.epiloop.scenario.NetworkModel.Levers;
import io.epiloop.scenario.Numbers;
import org.jspecify.annotations.Nullable;

/** One replicate of a network model. The levers set on day d govern that day's contacts and the midnight that ends it. */
final class NetworkReplicate implements ResumableReplicate {
    /** All that grows with the epidemic. It exists only between the first day and the last. */
    record World(
            People people,
            DailyCensus census,
            ContactHistory contacts,
            TestTraceQuarantine response,
            Transmission transmission) {
        static World of(NetworkContext context, RandomKeys keys) {
            People people = new People(context.model.population());
            DailyCensus census = new DailyCensus(context.days, context.model.population());
            ContactHistory contacts = new ContactHistory(context, keys, people);
            TestTraceQuarantine response = new TestTraceQuarantine(context, keys, people, census, contacts);
            return new World(
                    people,
                    census,
                    contacts,
                    response,
                    new Transmission(context, keys, people, census, response::noteInfection));
        }

        World copy(NetworkContext context, RandomKeys keys) {
            People newPeople = new People(people);
            DailyCensus newCensus = new DailyCensus(census);
            ContactHistory newContacts = new ContactHistory(contacts, context, keys, newPeople);
            TestTraceQuarantine newResponse =
                    new TestTraceQuarantine(response, context, keys, newPeople, newCensus, newContacts);
            return new World(
                    newPeople,
                    newCensus,
                    newContacts,
                    newResponse,
                    new Transmission(transmission, context, keys, newPeople, newCensus, newResponse::noteInfection));
        }
    }

    /** In an epidemic that has touched this many, a day may take long enough to look for a cancellation on each. */
    private static final int PEOPLE_FOR_DAILY_CHECKS = 10_000;

    private final NetworkContext context;
    private final int index;
    private final double[] slots;
    private RandomKeys keys;
    private @Nullable World world;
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
        this.world = original.world == null ? null : original.world.copy(context, keys);
        this.today = original.today;
        System.arraycopy(
                original.slots, original.model().firstSlot(), slots, context.model.firstSlot(), Count.values().length);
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
            world.transmission().renewImports();
        }
    }

    @Override
    public double[] slots() {
        return slots;
    }

    @Override
    public void advanceTo(double day) {
        World now = world;
        if (now == null) {
            now = World.of(context, keys);
            now.census().takeRow(slots, context.model.firstSlot());
        }
        for (; today < day; today++) {
            runDay(now);
        }
        slots[Expr.TIME] = day;
        world = today == context.days ? null : now;
    }

    private void runDay(World now) {
        if (today % 16 == 0 || now.people().touched() > PEOPLE_FOR_DAILY_CHECKS) {
            context.options.checkCancelled();
        }
        Levers levers = context.model.levers();
        double lockdown = lever(levers.lockdown(), "lockdown", 0, 1);
        now.contacts().record(today, lockdown);
        now.transmission().runDay(today, lockdown);
        if (context.quarantines()) {
            now.response()
                    .act(
                            today + 1,
                            (int) lever(
                                    levers.testCapacity(),
                                    "test_capacity",
                                    Integer.MAX_VALUE,
                                    Double.POSITIVE_INFINITY),
                            lever(levers.quarantineThreshold(), "quarantine_threshold", 0, 1));
        }
        now.census().takeRow(slots, context.model.firstSlot());
    }

    private double lever(int slot, String name, double otherwise, double most) {
        double value = slot == Levers.ABSENT ? otherwise : slots[slot];
        if (!(value >= 0 && value <= most)) {
            throw new SimulationException(
                    index,
                    today,
                    "the lever '" + name + "' is " + Numbers.text(value) + ", and must be "
                            + (most == 1 ? "from 0 to 1" : "0 or more"));
        }
        return value;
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
        return (long) (slots[model.slot(Count.INFECTED)] + slots[model.slot(Count.I)] + 2 * slots[model.slot(Count.R)])
                - 2L * model.initialInfectious();
    }

    /** How many people have a record in memory. */
    int touched() {
        return world == null ? 0 : world.people().touched();
    }
}
