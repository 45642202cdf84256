package io.epiloop.engine.network;

import io.epiloop.engine.Replicate;
import io.epiloop.engine.SimulationException;
import io.epiloop.engine.random.Xoshiro;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.NetworkModel.Count;
import io.epiloop.scenario.NetworkModel.Levers;
import io.epiloop.scenario.Numbers;
import org.jspecify.annotations.Nullable;

/** One replicate of a network model. The levers set on day d govern that day's contacts and the midnight that ends it. */
final class Outbreak implements Replicate {
    /** All that grows with the epidemic. It exists only between the first day and the last. */
    record World(People people, Census census, Contacts contacts, Authority authority, Spread spread) {
        static World of(Setting setting, int index) {
            Keys keys = new Keys(
                    Xoshiro.stream(setting.seed, index, Xoshiro.Purpose.NETWORK).next());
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
    }

    private final Setting setting;
    private final int index;
    private final double[] slots;
    private @Nullable World world;
    private int today;

    Outbreak(Setting setting, int index, double[] slots) {
        this.setting = setting;
        this.index = index;
        this.slots = slots;
    }

    @Override
    public double[] slots() {
        return slots;
    }

    @Override
    public void advanceTo(double day) {
        World now = world;
        if (now == null) {
            now = World.of(setting, index);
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
