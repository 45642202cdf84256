package io.epiloop.engine.internal.network.response;

import io.epiloop.engine.internal.network.ContactLayer;
import io.epiloop.engine.internal.network.InfectionChances;
import io.epiloop.engine.internal.network.NetworkContext;
import io.epiloop.engine.internal.network.People;
import io.epiloop.engine.internal.network.Person;
import io.epiloop.engine.internal.network.RandomKeys;
import io.epiloop.engine.internal.network.RandomKeys.Use;
import io.epiloop.engine.internal.network.graph.Timetable;
import io.epiloop.engine.random.PortableLog;
import io.epiloop.engine.random.SplitMix;
import java.util.Arrays;

/**
 * Answers questions about contacts that were never stored. An edge's contacts on a day are a pure function of the
 * replicate, the edge, the day and that day's activity.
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
    private final InfectionChances chances;

    /** By layer and day. */
    private final double[][] activities;

    /** A day keeps the key that it had, so that new streams do not change the past. */
    private final long[] dayKeys;

    private final SplitMix random = new SplitMix();

    public ContactHistory(NetworkContext context, RandomKeys keys, People people, InfectionChances chances) {
        this.context = context;
        this.keys = keys;
        this.people = people;
        this.chances = chances;
        this.dayKeys = new long[context.model.response().kind().traces() ? context.days : 0];
        this.activities = new double[context.layers.length][dayKeys.length];
    }

    public ContactHistory(
            ContactHistory original, NetworkContext context, RandomKeys keys, People people, InfectionChances chances) {
        this(context, keys, people, chances);
        Arrays.setAll(activities, layer -> original.activities[layer].clone());
        System.arraycopy(original.dayKeys, 0, dayKeys, 0, dayKeys.length);
    }

    public void record(int day, double[] today) {
        if (day < dayKeys.length) {
            for (int layer = 0; layer < activities.length; layer++) {
                activities[layer][day] = today[layer];
            }
            dayKeys[day] = keys.of(Use.CONTACTS);
        }
    }

    /**
     * The chance that a case's contacts with a neighbour in one layer, in the window before a midnight, would infect a susceptible
     * person, or {@link #NOT_MET}. It stops adding up once the chance is {@code enough}.
     */
    double score(Person index, ContactLayer layer, int edge, int midnight, double enough) {
        int id = layer.graph.neighbour(edge);
        Person other = people.peek(id);
        int firstDay = Math.max(0, midnight - context.model.response().windowDays());
        if (layer.timetable != null) {
            return replayed(index, id, layer, layer.timetable, firstDay, midnight, enough);
        }
        double score = infections(index, id, other, layer, firstDay, midnight);
        long pair = layer.own(RandomKeys.pair(Math.min(index.id, id), Math.max(index.id, id)));
        long key = 0;
        double rate = layer.contactRate * layer.graph.weight(index.id, edge);
        double[] activity = activities[layer.number];
        for (int day = firstDay; day < midnight && score < enough; day++) {
            key = day > firstDay && dayKeys[day] == dayKeys[day - 1] ? key : SplitMix.key(dayKeys[day], pair);
            double mean = rate * activity[day];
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
                double risk = layer.risks.ofAnyContact(random);
                double presence = layer.presence(index, time) * layer.presence(other, time);
                if ((presence == 1 || (presence > 0 && random.uniform() < presence))
                        && luck
                                >= exposure(index, other, id, risk, time)
                                        + exposure(other, index, index.id, risk, time)) {
                    score = added(score, Math.min(1, risk) * infectiousness(index, time));
                }
            }
        }
        return score;
    }

    /** The score of the contacts in which one of the two infected the other. */
    private double infections(Person index, int id, Person other, ContactLayer layer, int firstDay, int midnight) {
        double score = NOT_MET;
        for (Person got = other; got != null && got.infectedAt >= firstDay; got = got.earlier()) {
            if (got.infector == index.id && got.layer == layer.number && got.infectedAt < midnight) {
                double chance = got.infectingChance * infectiousness(index, got.infectedAt);
                score = score == NOT_MET ? chance : added(score, chance);
            }
        }
        for (Person got = index; got != null && got.infectedAt >= firstDay; got = got.earlier()) {
            if (got.infector == id && got.layer == layer.number && got.infectedAt < midnight) {
                score = Math.max(0, score);
            }
        }
        return score;
    }

    /** Whether a measured contact takes place does not depend on whether it transmits, so none is left out. */
    private double replayed(
            Person index, int id, ContactLayer layer, Timetable timetable, int firstDay, int midnight, double enough) {
        double score = NOT_MET;
        long end = timetable.firstFrom(index.id, midnight);
        for (long contact = timetable.firstFrom(index.id, firstDay); contact < end && score < enough; contact++) {
            if (timetable.other(index.id, contact) == id) {
                double time = timetable.time(index.id, contact);
                double presence = layer.presence(index, time) * layer.presence(people.peek(id), time);
                if (layer.attendance(dayKeys[(int) time], index.id, id, time)
                        < activities[layer.number][(int) time] * presence) {
                    score = added(score, layer.spec.transmission() * infectiousness(index, time));
                }
            }
        }
        return score;
    }

    private static double added(double score, double chance) {
        return 1 - (1 - Math.max(0, score)) * (1 - chance);
    }

    /** The chance that a contact of this risk would have infected the target. */
    private double exposure(Person source, Person target, int targetId, double risk, double time) {
        double infectiousness = infectiousness(source, time);
        return infectiousness > 0 && target.isSusceptibleAt(time)
                ? Math.min(1, risk * chances.factor(source.at(time), targetId, time))
                        * infectiousness
                        * chances.leak(targetId, time)
                : 0;
    }

    private double infectiousness(Person person, double time) {
        return person.infectiousnessAt(time, context.model.disease());
    }
}
