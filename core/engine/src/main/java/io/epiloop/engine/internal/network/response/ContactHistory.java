package io.epiloop.engine.internal.network.response;

import io.epiloop.engine.internal.network.NetworkContext;
import io.epiloop.engine.internal.network.People;
import io.epiloop.engine.internal.network.Person;
import io.epiloop.engine.internal.network.RandomKeys;
import io.epiloop.engine.internal.network.RandomKeys.Use;
import io.epiloop.engine.random.PortableLog;
import io.epiloop.engine.random.SplitMix;

/**
 * Answers questions about contacts that were never stored. An edge's contacts on a day are a pure function of the
 * replicate, the edge, the day and that day's lockdown.
 *
 * <p>The part of that process which would have infected someone is left out, and the infection that {@code Transmission} drew
 * stands in its place. Disjoint parts of a Poisson process are independent, so the answers have exactly the law of a
 * model that stores every contact.
 */
public final class ContactHistory {
    static final double NOT_MET = -1;

    private final NetworkContext context;
    private final RandomKeys keys;
    private final People people;
    private final double[] lockdowns;
    /** A day keeps the key that it had, so that new streams do not change the past. */
    private final long[] dayKeys;

    private final SplitMix random = new SplitMix();

    public ContactHistory(NetworkContext context, RandomKeys keys, People people) {
        this.context = context;
        this.keys = keys;
        this.people = people;
        this.lockdowns = new double[context.model.response().kind().traces() ? context.days : 0];
        this.dayKeys = new long[lockdowns.length];
    }

    public ContactHistory(ContactHistory original, NetworkContext context, RandomKeys keys, People people) {
        this(context, keys, people);
        System.arraycopy(original.lockdowns, 0, lockdowns, 0, lockdowns.length);
        System.arraycopy(original.dayKeys, 0, dayKeys, 0, dayKeys.length);
    }

    public void record(int day, double lockdown) {
        if (day < lockdowns.length) {
            lockdowns[day] = lockdown;
            dayKeys[day] = keys.of(Use.CONTACTS);
        }
    }

    /**
     * The chance that a case's contacts with a neighbour, in the window before a midnight, would infect a susceptible
     * person, or {@link #NOT_MET}. It stops adding up once the chance is {@code enough}.
     */
    double score(Person index, int edge, int midnight, double enough) {
        int id = context.graph.neighbour(edge);
        Person other = people.peek(id);
        int firstDay = Math.max(0, midnight - context.model.response().windowDays());
        double score = NOT_MET;
        if (other.infector == index.id && other.infectedAt >= firstDay && other.infectedAt < midnight) {
            score = other.infectingChance * infectiousness(index, other.infectedAt);
        } else if (index.infector == id && index.infectedAt >= firstDay && index.infectedAt < midnight) {
            score = 0;
        }
        long pair = RandomKeys.pair(Math.min(index.id, id), Math.max(index.id, id));
        long key = 0;
        double rate = context.contactRate * context.graph.weight(index.id, edge);
        for (int day = firstDay; day < midnight && score < enough; day++) {
            key = day > firstDay && dayKeys[day] == dayKeys[day - 1] ? key : SplitMix.key(dayKeys[day], pair);
            double mean = rate * (1 - lockdowns[day]);
            double first = random.at(SplitMix.key(key, day)).uniform();
            // The series lies below exp(−mean), the chance of no contact, and spares most days a logarithm.
            if (first < 0.999999 - mean * (1 - mean * (0.5 - mean * (1.0 / 6)))) {
                continue;
            }
            double gap = 1 / mean;
            for (double time = day - gap * PortableLog.log(first);
                    time < day + 1 && score < enough;
                    time += gap * random.exponential()) {
                double luck = random.uniform();
                double chance = Math.min(1, context.risks.ofAnyContact(random));
                if (index.isFreeAt(time)
                        && other.isFreeAt(time)
                        && luck >= chance * (exposure(index, other, time) + exposure(other, index, time))) {
                    score = 1 - (1 - Math.max(0, score)) * (1 - chance * infectiousness(index, time));
                }
            }
        }
        return score;
    }

    private double exposure(Person source, Person target, double time) {
        return time < target.infectedAt ? infectiousness(source, time) : 0;
    }

    private double infectiousness(Person person, double time) {
        return person.infectiousnessAt(time, context.model.disease());
    }
}
