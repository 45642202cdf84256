package io.epiloop.engine.network;

import io.epiloop.engine.ResumableReplicate;
import io.epiloop.engine.SimulationException;
import io.epiloop.engine.random.Xoshiro;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.NetworkModel.Count;
import io.epiloop.scenario.NetworkModel.Levers;
import io.epiloop.scenario.Numbers;
import org.jspecify.annotations.Nullable;

/** One replicate of a network model. The levers set on day d govern that day's contacts and the midnight that ends it. */
final class Outbreak implements ResumableReplicate {
    /** All that grows with the epidemic. It exists only between the first day and the last. */
    record World(People people, Census census, Contacts contacts, Authority authority, Spread spread) {
        static World of(Setting setting, Keys keys) {
            People people = new People(setting.model.population());
            Census census = new Census(setting.days, setting.model.population());
            Contacts contacts = new Contacts(setting, keys, people);
            Authority authority = new Authority(setting, keys, people, census, contacts);
            return new World(
                    people,
                    census,
                    contacts,
                    authority,
                    new Spread(setting, keys, people, census, authority::noteInfection));
        }

        World copy(Setting setting, Keys keys) {
            People newPeople = new People(people);
            Census newCensus = new Census(census);
            Contacts newContacts = new Contacts(contacts, setting, keys, newPeople);
            Authority newAuthority = new Authority(authority, setting, keys, newPeople, newCensus, newContacts);
            return new World(
                    newPeople,
                    newCensus,
                    newContacts,
                    newAuthority,
                    new Spread(spread, setting, keys, newPeople, newCensus, newAuthority::noteInfection));
        }
    }

    private final Setting setting;
    private final Keys keys;
    private final int index;
    private final double[] slots;
    private @Nullable World world;
    private int today;

    Outbreak(Setting setting, int index, double[] slots) {
        this.setting = setting;
        this.index = index;
        this.slots = slots;
        this.keys = new Keys(key(setting.seed, index));
    }

    /** A copy of a paused replicate of the same network model. The slots hold all that is not the model's own. */
    Outbreak(Outbreak original, Setting setting, int index, double[] slots) {
        this.setting = setting;
        this.index = index;
        this.slots = slots;
        this.keys = original.keys.copy();
        this.world = original.world == null ? null : original.world.copy(setting, keys);
        this.today = original.today;
        System.arraycopy(
                original.slots, original.model().firstSlot(), slots, setting.model.firstSlot(), Count.values().length);
    }

    private static long key(long seed, int index) {
        return Xoshiro.stream(seed, index, Xoshiro.Purpose.NETWORK).next();
    }

    NetworkModel model() {
        return setting.model;
    }

    /** What has been drawn already, such as the course of each case, is part of the state and stays. */
    @Override
    public void renewStreams(long key) {
        keys.renew(key(key, 0));
        if (world != null) {
            world.spread().renewImports();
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
            now = World.of(setting, keys);
            now.census().takeRow(slots, setting.model.firstSlot());
        }
        for (; today < day; today++) {
            runDay(now);
        }
        slots[Expr.TIME] = day;
        world = today == setting.days ? null : now;
    }

    private void runDay(World now) {
        if (today % 16 == 0) {
            setting.options.checkCancelled();
        }
        Levers levers = setting.model.levers();
        double lockdown = lever(levers.lockdown(), "lockdown", 0, 1);
        now.contacts().record(today, lockdown);
        now.spread().runDay(today, lockdown);
        if (setting.quarantines()) {
            now.authority()
                    .act(
                            today + 1,
                            (int) lever(
                                    levers.testCapacity(),
                                    "test_capacity",
                                    Integer.MAX_VALUE,
                                    Double.POSITIVE_INFINITY),
                            lever(levers.quarantineThreshold(), "quarantine_threshold", 0, 1));
        }
        now.census().takeRow(slots, setting.model.firstSlot());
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
    public void leversMoved() {}

    /** Infections, and the ends of latent and infectious stages. */
    @Override
    public long events() {
        NetworkModel model = setting.model;
        return (long) (slots[model.slot(Count.INFECTED)] + slots[model.slot(Count.I)] + 2 * slots[model.slot(Count.R)])
                - 2L * model.initialInfectious();
    }

    /** How many people have a record in memory. */
    int touched() {
        return world == null ? 0 : world.people().touched();
    }
}
