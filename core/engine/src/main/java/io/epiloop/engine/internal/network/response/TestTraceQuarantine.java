package io.epiloop.engine.internal.network.response;

import io.epiloop.engine.internal.network.DailyCensus;
import io.epiloop.engine.internal.network.DailyQueue;
import io.epiloop.engine.internal.network.NetworkContext;
import io.epiloop.engine.internal.network.People;
import io.epiloop.engine.internal.network.Person;
import io.epiloop.engine.internal.network.RandomKeys;
import io.epiloop.engine.internal.network.RandomKeys.Use;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.NetworkModel.Count;
import io.epiloop.scenario.NetworkModel.Kind;
import java.util.List;

/**
 * The response, which acts at midnight. In this order: the day's symptoms are reported, test results come back, cases
 * are traced first in, first out, and random tests are made.
 */
public final class TestTraceQuarantine {
    /** A case whose contacts before a midnight are to be reached. */
    private record Lead(Person index, int midnight) {}

    private final NetworkContext context;
    private final NetworkModel model;
    private final RandomKeys keys;
    private final People people;
    private final DailyCensus census;
    private final ContactHistory contacts;
    private final DailyQueue<Person> reports;
    private final DailyQueue<Person> positives;
    private final DailyQueue<Lead> leads;
    private int confirmed;
    private int tonight;
    private int tests;

    public TestTraceQuarantine(
            NetworkContext context, RandomKeys keys, People people, DailyCensus census, ContactHistory contacts) {
        this.context = context;
        this.model = context.model;
        this.keys = keys;
        this.people = people;
        this.census = census;
        this.contacts = contacts;
        this.reports = new DailyQueue<>(context.days);
        this.positives = new DailyQueue<>(context.days);
        this.leads = new DailyQueue<>(context.days);
    }

    public TestTraceQuarantine(
            TestTraceQuarantine original,
            NetworkContext context,
            RandomKeys keys,
            People people,
            DailyCensus census,
            ContactHistory contacts) {
        this.context = context;
        this.model = context.model;
        this.keys = keys;
        this.people = people;
        this.census = census;
        this.contacts = contacts;
        this.reports = original.reports.copy(people::same);
        this.positives = original.positives.copy(people::same);
        this.leads = original.leads.copy(lead -> new Lead(people.same(lead.index()), lead.midnight()));
        this.confirmed = original.confirmed;
    }

    /** Schedules the report of a new infection, which comes at the midnight after its symptoms begin, if they ever do. */
    public void noteInfection(Person person) {
        if (context.quarantines()) {
            reports.add(Math.floor(person.symptomsAt) + 1, person);
            person.isolatesAtOnset = model.quarantine().fromOnset() && complies(person);
            census.include(
                    Count.QUARANTINED_INFECTED, person.infectedAt, Math.min(person.removedAt, person.releaseDay()));
        }
    }

    public void act(int midnight, int capacity, double threshold) {
        tonight = midnight;
        tests = 0;
        context.tracedTonight.clear();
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
        census.change(Count.TESTS, midnight, tests);
        census.change(Count.TESTS, midnight + 1, -tests);
    }

    private void confirm(Person person) {
        if (!person.confirmed) {
            person.confirmed = true;
            confirmed++;
            census.change(Count.CONFIRMED, tonight, 1);
            census.include(Count.KNOWN_ACTIVE, tonight, tonight + model.knownActiveDays());
        }
        confine(
                person,
                model.quarantine().untilRecovered() && Double.isFinite(person.removedAt)
                        ? (int) Math.ceil(person.removedAt)
                        : 0);
        if (model.response().kind().traces()) {
            leads.add(tonight + model.response().delayDays(), new Lead(person, tonight));
        }
    }

    private void confine(Person person, int atLeastUntil) {
        if (complies(person)) {
            int until = Math.max(atLeastUntil, tonight + model.quarantine().days());
            int from = person.confine(tonight, until);
            census.include(Count.QUARANTINED, from, until);
            census.include(
                    Count.QUARANTINED_INFECTED, Math.max(from, person.infectedAt), Math.min(until, person.removedAt));
        }
    }

    private boolean complies(Person person) {
        return keys.uniform(Use.COMPLIANCE, person.id) < model.quarantine().compliance();
    }

    /** Contacts are tested while tests last. After that, those who score at or above the threshold are quarantined untested. */
    private void trace(Lead lead, int capacity, double threshold) {
        Person index = lead.index();
        long finding = keys.of(Use.FINDING, RandomKeys.pair(index.id, lead.midnight()));
        for (int edge = context.graph.first(index.id); edge < context.graph.end(index.id); edge++) {
            int id = context.graph.neighbour(edge);
            double enough = tests < capacity ? 0 : threshold;
            if (context.tracedTonight.has(id)
                    || people.peek(id).confirmed
                    || SplitMix.uniform(SplitMix.key(finding, id))
                            >= model.response().found()
                    || contacts.score(index, edge, lead.midnight(), enough) < enough) {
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
        NetworkModel.Tests kit = model.tests();
        boolean detectable =
                !people.isSusceptible(id) && tonight < people.peek(id).removedAt + kit.positiveAfterRecoveryDays();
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
