package io.epiloop.engine.internal.network.response;

import io.epiloop.engine.internal.network.ContactLayer;
import io.epiloop.engine.internal.network.DailyCensus;
import io.epiloop.engine.internal.network.DailyQueue;
import io.epiloop.engine.internal.network.NetworkContext;
import io.epiloop.engine.internal.network.People;
import io.epiloop.engine.internal.network.Person;
import io.epiloop.engine.internal.network.RandomKeys;
import io.epiloop.engine.internal.network.RandomKeys.Use;
import io.epiloop.engine.internal.network.graph.ContactGraph;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.NetworkModel.Kind;
import io.epiloop.scenario.internal.network.Tally;
import java.util.List;
import java.util.function.Consumer;

/**
 * The response, which acts at midnight. In this order: the day's symptoms are reported, test results come back, cases
 * are traced first in, first out, and random tests are made.
 */
public final class TestTraceQuarantine {
    /** A case whose contacts in one layer before a midnight are to be reached. */
    private record Lead(Person index, int layer, int midnight) {}

    private final NetworkContext context;
    private final NetworkModel model;
    private final RandomKeys keys;
    private final People people;
    private final DailyCensus census;
    private final ContactHistory contacts;
    private final Consumer<Person> onConfirmation;
    private final DailyQueue<Person> reports;
    private final DailyQueue<Person> positives;
    private final DailyQueue<Lead> leads;

    /** Where immunity wanes, a case stops counting as confirmed, and can be traced and tested again. */
    private final DailyQueue<Person> lapses;

    private int[] foundEdges = {};
    private int[] foundPeople = {};
    private int confirmed;
    private int tonight;
    private int tests;

    public TestTraceQuarantine(
            NetworkContext context,
            RandomKeys keys,
            People people,
            DailyCensus census,
            ContactHistory contacts,
            Consumer<Person> onConfirmation) {
        this.context = context;
        this.model = context.model;
        this.keys = keys;
        this.people = people;
        this.census = census;
        this.contacts = contacts;
        this.onConfirmation = onConfirmation;
        this.reports = new DailyQueue<>(context.days);
        this.positives = new DailyQueue<>(context.days);
        this.leads = new DailyQueue<>(context.days);
        this.lapses = new DailyQueue<>(context.days);
    }

    public TestTraceQuarantine(
            TestTraceQuarantine original,
            NetworkContext context,
            RandomKeys keys,
            People people,
            DailyCensus census,
            ContactHistory contacts,
            Consumer<Person> onConfirmation) {
        this.context = context;
        this.model = context.model;
        this.keys = keys;
        this.people = people;
        this.census = census;
        this.contacts = contacts;
        this.onConfirmation = onConfirmation;
        this.reports = original.reports.copy(people::same);
        this.positives = original.positives.copy(people::same);
        this.leads = original.leads.copy(lead -> new Lead(people.same(lead.index()), lead.layer(), lead.midnight()));
        this.lapses = original.lapses.copy(people::same);
        this.confirmed = original.confirmed;
    }

    /** Schedules the report of a new infection, which comes at the midnight after its symptoms begin, if they ever do. */
    public void noteInfection(Person person) {
        if (context.quarantines()) {
            reports.add(Math.floor(person.symptomsAt) + 1, person);
            person.isolatesAtOnset = model.quarantine().fromOnset() && complies(person);
            census.include(
                    Tally.QUARANTINED_INFECTED,
                    person.group,
                    person.infectedAt,
                    Math.min(person.removedAt, person.releaseDay()));
            census.include(Tally.QUARANTINED, person.group, person.diesAt(), person.releaseDay(), -1);
        }
    }

    public void act(int midnight, int capacity, double threshold) {
        tonight = midnight;
        tests = 0;
        context.tracedTonight.clear();
        for (Person person : lapses.take(midnight)) {
            if (person.diesAt() > midnight) {
                person.confirmed = false;
                confirmed--;
            }
        }
        for (Person person : reports.take(midnight)) {
            if (!person.confirmed || person.releaseDay() <= midnight) {
                confirm(person);
            }
        }
        for (Person person : positives.take(midnight)) {
            if (!person.confirmed) {
                confirm(person);
            }
        }
        for (List<Lead> due = leads.take(midnight); !due.isEmpty(); due = leads.take(midnight)) {
            due.forEach(lead -> trace(lead, model.response().kind() == Kind.TRACK_AND_TEST ? capacity : 0, threshold));
        }
        if (model.response().kind() == Kind.RANDOM_TESTS) {
            testAtRandom(capacity);
        }
    }

    private void confirm(Person person) {
        if (!person.confirmed) {
            person.confirmed = true;
            confirmed++;
            census.change(Tally.CONFIRMED, person.group, tonight, 1);
            census.include(Tally.KNOWN_ACTIVE, person.group, tonight, tonight + model.knownActiveDays());
            if (context.immunityWanes()) {
                lapses.add(tonight + model.knownActiveDays(), person);
            }
            onConfirmation.accept(person);
        }
        confine(
                person,
                model.quarantine().untilRecovered() && Double.isFinite(person.removedAt)
                        ? (int) Math.ceil(person.removedAt)
                        : 0);
        if (model.response().kind().traces()) {
            for (ContactLayer layer : context.layers) {
                if (layer.spec.found() > 0) {
                    leads.add(tonight + layer.spec.tracingDelayDays(), new Lead(person, layer.number, tonight));
                }
            }
        }
    }

    private void confine(Person person, int atLeastUntil) {
        if (complies(person)) {
            int until = Math.max(atLeastUntil, tonight + model.quarantine().days());
            int from = person.confine(tonight, until);
            census.include(Tally.QUARANTINED, person.group, from, Math.min(until, person.diesAt()));
            census.include(
                    Tally.QUARANTINED_INFECTED,
                    person.group,
                    Math.max(from, person.infectedAt),
                    Math.min(until, person.removedAt));
        }
    }

    private boolean complies(Person person) {
        return model.quarantine().compliance() == 1
                || keys.uniform(Use.COMPLIANCE, person.id) < model.quarantine().compliance();
    }

    /** Contacts are tested while tests last. After that, those who score at or above the threshold are quarantined untested. */
    private void trace(Lead lead, int capacity, double threshold) {
        Person index = lead.index();
        ContactLayer layer = context.layers[lead.layer()];
        ContactGraph graph = layer.graph;
        double found = layer.spec.found();
        long finding = keys.of(Use.FINDING, layer.own(RandomKeys.pair(index.id, lead.midnight())));
        int count = 0;
        if (foundEdges.length < graph.end(index.id) - graph.first(index.id)) {
            foundEdges = new int[2 * (graph.end(index.id) - graph.first(index.id))];
            foundPeople = new int[foundEdges.length];
        }
        for (int edge = graph.first(index.id); edge < graph.end(index.id); edge++) {
            foundEdges[count] = edge;
            foundPeople[count] = graph.neighbour(edge);
            // Adds the sign bit, because a branch here could not be predicted.
            count += (int)
                    (Double.doubleToRawLongBits(SplitMix.uniform(SplitMix.key(finding, foundPeople[count])) - found)
                            >>> 63);
        }
        people.prefetch(foundPeople, count);
        for (int i = 0; i < count; i++) {
            int edge = foundEdges[i];
            int id = graph.neighbour(edge);
            double enough = tests < capacity ? 0 : threshold;
            if (id == index.id
                    || context.tracedTonight.has(id)
                    || people.peek(id).confirmed
                    || contacts.score(index, layer, edge, lead.midnight(), enough) < enough) {
                continue;
            }
            context.tracedTonight.add(id);
            if (tests < capacity) {
                test(id);
            } else {
                confine(people.touch(id), 0);
            }
        }
    }

    private void testAtRandom(int capacity) {
        int wanted = Math.min(capacity, model.population() - confirmed);
        boolean everyone = wanted == model.population() - confirmed;
        SplitMix random = new SplitMix().at(keys.of(Use.SAMPLING, tonight));
        for (int next = 0; tests < wanted; next++) {
            int id = everyone ? next : random.below(model.population());
            if (!context.tracedTonight.has(id) && !people.peek(id).confirmed) {
                context.tracedTonight.add(id);
                test(id);
            }
        }
    }

    /** People stay free while they wait for a result. */
    private void test(int id) {
        tests++;
        census.include(Tally.TESTS, context.residents.groupOf(id), tonight, tonight + 1);
        NetworkModel.Tests kit = model.tests();
        Person person = people.peek(id);
        boolean detectable =
                person.infectedAt <= tonight && tonight < person.removedAt + kit.positiveAfterRecoveryDays();
        double chance = detectable ? kit.sensitivity() : 1 - kit.specificity();
        if (chance == 0 || keys.uniform(Use.TEST, RandomKeys.pair(id, tonight)) >= chance) {
            return;
        }
        if (kit.delayDays() == 0) {
            confirm(people.touch(id));
        } else {
            positives.add(tonight + kit.delayDays(), people.touch(id));
        }
    }
}
