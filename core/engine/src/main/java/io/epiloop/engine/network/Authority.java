package io.epiloop.engine.network;

import io.epiloop.engine.network.Keys.Use;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.NetworkModel.Count;
import io.epiloop.scenario.NetworkModel.Kind;
import java.util.List;

/**
 * The response, which acts at midnight. In this order: the day's symptoms are reported, test results come back, cases
 * are traced first in, first out, and random tests are made.
 */
final class Authority {
    /** A case whose contacts before a midnight are to be reached. */
    private record Lead(Person index, int midnight) {}

    private final Setting setting;
    private final NetworkModel model;
    private final Keys keys;
    private final People people;
    private final Census census;
    private final Contacts contacts;
    private final Calendar<Person> reports;
    private final Calendar<Person> positives;
    private final Calendar<Lead> leads;
    private int confirmed;
    private int tonight;
    private int tests;

    Authority(Setting setting, Keys keys, People people, Census census, Contacts contacts) {
        this.setting = setting;
        this.model = setting.model;
        this.keys = keys;
        this.people = people;
        this.census = census;
        this.contacts = contacts;
        this.reports = new Calendar<>(setting.days);
        this.positives = new Calendar<>(setting.days);
        this.leads = new Calendar<>(setting.days);
    }

    Authority(Authority original, Setting setting, Keys keys, People people, Census census, Contacts contacts) {
        this.setting = setting;
        this.model = setting.model;
        this.keys = keys;
        this.people = people;
        this.census = census;
        this.contacts = contacts;
        this.reports = original.reports.copy(people::same);
        this.positives = original.positives.copy(people::same);
        this.leads = original.leads.copy(lead -> new Lead(people.same(lead.index()), lead.midnight()));
        this.confirmed = original.confirmed;
    }

    /** The authority learns of it only if symptoms come. */
    void noteInfection(Person person) {
        if (setting.quarantines()) {
            reports.add(Math.floor(person.symptomsAt) + 1, person);
            person.isolatesAtOnset = model.quarantine().fromOnset() && complies(person);
            census.include(
                    Count.QUARANTINED_INFECTED, person.infectedAt, Math.min(person.removedAt, person.releaseDay()));
        }
    }

    void act(int midnight, int capacity, double threshold) {
        tonight = midnight;
        tests = 0;
        setting.marks.clear();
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
        long finding = keys.of(Use.FINDING, Keys.pair(index.id, lead.midnight()));
        for (int edge = setting.graph.first(index.id); edge < setting.graph.end(index.id); edge++) {
            int id = setting.graph.neighbour(edge);
            double enough = tests < capacity ? 0 : threshold;
            if (setting.marks.has(id)
                    || people.peek(id).confirmed
                    || SplitMix.uniform(SplitMix.key(finding, id))
                            >= model.response().found()
                    || contacts.score(index, edge, lead.midnight(), enough) < enough) {
                continue;
            }
            setting.marks.add(id);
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
            if (!setting.marks.has(id) && !people.peek(id).confirmed) {
                setting.marks.add(id);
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
        if (chance == 0 || keys.uniform(Use.TEST, Keys.pair(id, tonight)) >= chance) {
            return;
        }
        if (kit.delayDays() == 0) {
            confirm(people.touch(id));
        } else {
            positives.add(tonight + kit.delayDays(), people.touch(id));
        }
    }
}
