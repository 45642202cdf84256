package io.epiloop.engine.internal.network;

import io.epiloop.engine.internal.network.graph.ContactGraph;
import io.epiloop.engine.internal.network.graph.Timetable;
import io.epiloop.engine.random.SplitMix;
import java.util.List;

/**
 * Draws the <em>attempts</em> of a case that turns infectious: its contacts that would transmit if everyone were out and about, and
 * nobody vaccinated. They are drawn at the highest rate that the case may have, and thinned to the true one.
 */
final class AttemptSampler {
    static final int FETCHED_TOGETHER = 64;

    private final NetworkContext context;
    private final RandomKeys keys;
    private final People people;
    private final InfectionChances chances;
    private final TransmissionQueue queue;
    private final SplitMix random = new SplitMix();

    AttemptSampler(
            NetworkContext context, RandomKeys keys, People people, InfectionChances chances, TransmissionQueue queue) {
        this.context = context;
        this.keys = keys;
        this.people = people;
        this.chances = chances;
        this.queue = queue;
    }

    void drawAll(List<Person> cases) {
        for (int from = 0; from < cases.size(); from += FETCHED_TOGETHER) {
            List<Person> some = cases.subList(from, Math.min(cases.size(), from + FETCHED_TOGETHER));
            for (ContactLayer layer : context.layers) {
                prefetch(some, layer.graph);
            }
            some.forEach(this::draw);
        }
    }

    /** Reads what these people's attempts will need, one level at a time, so that the cache misses overlap. */
    private void prefetch(List<Person> some, ContactGraph graph) {
        int[] found = context.prefetched;
        for (int i = 0; i < some.size(); i++) {
            found[i] = some.get(i).id;
        }
        for (int i = 0; i < some.size(); i++) {
            found[i] = graph.first(found[i]);
        }
        for (int i = 0; i < some.size(); i++) {
            found[i] = graph.around(found[i]);
        }
    }

    /** Each attempt takes the same draws whatever becomes of it, so that variants keep sharing the later ones. */
    void draw(Person person) {
        double most = chances.mostFactor(person);
        double end = Math.min(person.removedAt, context.days);
        long key = keys.of(RandomKeys.Use.ATTEMPTS);
        for (ContactLayer layer : context.layers) {
            random.at(SplitMix.key(key, layer.own(person.infection())));
            if (layer.timetable != null) {
                drawReplayed(person, layer, layer.timetable, most, end);
            } else {
                drawPoisson(person, layer, most, end);
            }
        }
    }

    private void drawPoisson(Person person, ContactLayer layer, double most, double end) {
        double rate = layer.contactRate * layer.spec.transmission() * layer.graph.strength(person.id) * most;
        if (!(rate > 0)) {
            return;
        }
        double gap = 1 / rate;
        for (double time = person.infectiousAt + gap * random.exponential();
                time < end;
                time += gap * random.exponential()) {
            int target = layer.graph.pick(person.id, random.uniform());
            if (random.uniform() * most
                    < person.infectiousnessAt(time, context.model.disease()) * chances.factor(person, target, time)) {
                offer(time, person, target, layer);
            }
        }
    }

    /** Skips geometrically from one contact that may transmit to the next. */
    private void drawReplayed(Person person, ContactLayer layer, Timetable timetable, double most, double end) {
        double bound = Math.min(1, layer.spec.transmission() * most);
        if (bound == 0 || timetable.contactsInAPeriod(person.id) == 0) {
            return;
        }
        double hazard = -StrictMath.log1p(-bound);
        long last = timetable.firstFrom(person.id, end);
        // Someone who is infected in a contact cannot pass it on in that same instant.
        double start = person.infector == Person.NOBODY ? person.infectiousAt : Math.nextUp(person.infectiousAt);
        for (double contact =
                        (double) timetable.firstFrom(person.id, start) + Math.floor(random.exponential() / hazard);
                contact < (double) last;
                contact += 1 + Math.floor(random.exponential() / hazard)) {
            double time = timetable.time(person.id, (long) contact);
            int target = timetable.other(person.id, (long) contact);
            double chance = Math.min(1, layer.spec.transmission() * chances.factor(person, target, time));
            if (random.uniform() * bound < chance * person.infectiousnessAt(time, context.model.disease())) {
                offer(time, person, target, layer);
            }
        }
    }

    private void offer(double time, Person source, int target, ContactLayer layer) {
        if (people.isSusceptible(target) || (context.immunityWanes() && people.peek(target).immuneUntil <= time)) {
            queue.add(time, source.id, target, layer.number);
        }
    }
}
