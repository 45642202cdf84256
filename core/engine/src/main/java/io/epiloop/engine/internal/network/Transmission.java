package io.epiloop.engine.internal.network;

import io.epiloop.engine.internal.network.RandomKeys.Use;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.NetworkModel;
import java.util.function.Consumer;

/**
 * The course of the disease in one replicate, in continuous time.
 *
 * <p>Contacts along an edge are a Poisson process, so those that would transmit are one too. Only they are drawn, as
 * <em>attempts</em>, at the rate of full activity. One succeeds if the contact takes place under that day's levers and both
 * people's quarantine, its target is still susceptible, and no vaccine stops it.
 */
public final class Transmission {
    private final NetworkContext context;
    private final RandomKeys keys;
    private final People people;
    private final DailyCensus census;
    private final InfectionChances chances;
    private final Consumer<Person> onInfection;
    private final TransmissionQueue queue;
    private final AttemptSampler attempts;
    private final DailyQueue<Person> turningInfectious;
    private final DailyQueue<Person> turningSusceptible;
    private final SplitMix random = new SplitMix();
    private final SplitMix importTimes;
    private int today = -1;
    private long imports;
    private double nextImport;

    public Transmission(
            NetworkContext context,
            RandomKeys keys,
            People people,
            DailyCensus census,
            InfectionChances chances,
            Consumer<Person> onInfection) {
        this.context = context;
        this.keys = keys;
        this.people = people;
        this.census = census;
        this.chances = chances;
        this.onInfection = onInfection;
        this.queue = new TransmissionQueue(context.days);
        this.attempts = new AttemptSampler(context, keys, people, chances, queue);
        this.turningInfectious = new DailyQueue<>(context.days - 1);
        this.turningSusceptible = new DailyQueue<>(context.immunityWanes() ? context.days - 1 : -1);
        this.importTimes = new SplitMix().at(keys.of(Use.IMPORTS, -1));
        scheduleImport();
        FirstStates.deal(context, keys, people, this::infectAtStart, this::immunise);
    }

    /** A copy, made between two days. */
    public Transmission(
            Transmission original,
            NetworkContext context,
            RandomKeys keys,
            People people,
            DailyCensus census,
            InfectionChances chances,
            Consumer<Person> onInfection) {
        this.context = context;
        this.keys = keys;
        this.people = people;
        this.census = census;
        this.chances = chances;
        this.onInfection = onInfection;
        this.queue = original.queue.copy();
        this.attempts = new AttemptSampler(context, keys, people, chances, queue);
        this.turningInfectious = original.turningInfectious.copy(people::same);
        this.turningSusceptible = original.turningSusceptible.copy(people::same);
        this.importTimes = original.importTimes.copy();
        this.today = original.today;
        this.imports = original.imports;
        this.nextImport = original.nextImport;
    }

    /** After the keys have changed. The wait for a Poisson import has no memory, so it can be drawn afresh. */
    public void renewImports() {
        importTimes.at(keys.of(Use.IMPORTS, -1));
        if (context.model.imports().perDay() > 0) {
            nextImport = today + 1;
            scheduleImport();
        }
    }

    /** The activities are the shares of each layer's contacts that take place. */
    public void runDay(int day, double[] activities) {
        today = day;
        if (context.immunityWanes()) {
            turningSusceptible.take(day).forEach(person -> people.setImmune(person.id, false));
        }
        attempts.drawAll(turningInfectious.take(day));
        queue.open(day, people);
        boolean readsRecords = context.chancesVary || context.quarantines();
        while (true) {
            while (queue.advance(nextImport)) {
                if (readsRecords) {
                    people.prefetch(context.prefetched, queue.upcoming(context.prefetched));
                }
                attempt(
                        queue.time(),
                        queue.source(),
                        queue.target(),
                        context.layers[queue.layer()],
                        activities[queue.layer()]);
            }
            if (nextImport >= day + 1) {
                return;
            }
            importCase();
        }
    }

    private boolean isSusceptible(int id, double time) {
        return people.isSusceptible(id)
                && (!context.immunityWanes() || people.peek(id).isSusceptibleAt(time));
    }

    private void attempt(double time, int source, int target, ContactLayer layer, double activity) {
        if (!isSusceptible(target, time)) {
            return;
        }
        // Measured contacts may come in one instant, and each then needs luck of its own.
        long subject = layer.timetable == null ? target : layer.own(RandomKeys.pair(source, target));
        random.at(SplitMix.key(keys.of(Use.LUCK, subject), Double.doubleToRawLongBits(time)));
        double luck = random.uniform();
        double risk = layer.risks.ofAnAttempt(random);
        double leak = chances.leak(target, time);
        boolean succeeds;
        if (layer.timetable != null) {
            succeeds = luck < leak
                    && layer.attendance(keys.of(Use.CONTACTS), source, target, time)
                            < activity * presence(source, target, layer, time);
        } else {
            // Attempts are drawn as if a chance could exceed 1.
            double excess =
                    Math.max(1, context.chancesVary ? risk * chances.factor(people.peek(source), target, time) : risk);
            succeeds = luck * excess < activity * leak
                    && luck * excess < activity * leak * presence(source, target, layer, time);
        }
        if (succeeds) {
            Person person = begin(target);
            person.infector = source;
            person.layer = (byte) layer.number;
            person.infectingChance = (float) Math.min(1, risk);
            census.countInfectionIn(layer.number);
            infect(person, time, false);
        }
    }

    private double presence(int source, int target, ContactLayer layer, double time) {
        return context.quarantines() || context.society.hospital() != null
                ? layer.presence(people.peek(source), time) * layer.presence(people.peek(target), time)
                : 1;
    }

    private Person begin(int id) {
        Person person = people.touch(id);
        person.beginInfection();
        return person;
    }

    private void infectAtStart(int id) {
        infect(begin(id), 0, true);
    }

    private void infect(Person person, double time, boolean isInitial) {
        context.courses.draw(person, time, isInitial, chances.severity(person.id, time), keys);
        block(person);
        census.enter(person);
        onInfection.accept(person);
        if (person.infectiousAt < today + 1) {
            attempts.draw(person);
        } else {
            turningInfectious.add(person.infectiousAt, person);
        }
    }

    private void immunise(int id) {
        Person person = people.touch(id);
        person.infectedAt = Double.NEGATIVE_INFINITY;
        person.removedAt = Double.NEGATIVE_INFINITY;
        context.courses.drawImmunity(person, 0, keys);
        block(person);
        census.enterImmunity(person, 0);
    }

    /** Until the day on which their immunity ends. */
    private void block(Person person) {
        if (person.immuneUntil >= today + 1) {
            people.setImmune(person.id, true);
            turningSusceptible.add(person.immuneUntil, person);
        }
    }

    private void importCase() {
        if (!people.isAnyoneSusceptible() && !context.immunityWanes()) {
            nextImport = Double.POSITIVE_INFINITY;
            return;
        }
        random.at(keys.of(Use.IMPORTS, imports++));
        if (people.isAnyoneSusceptible()) {
            int id = FirstStates.anySusceptible(context, people, random);
            if (isSusceptible(id, nextImport)) {
                infect(begin(id), nextImport, false);
            }
        }
        scheduleImport();
    }

    private void scheduleImport() {
        NetworkModel.Imports plan = context.model.imports();
        nextImport = plan.perDay() > 0
                ? nextImport + importTimes.exponential() / plan.perDay()
                : plan.firstDay() + (double) imports * plan.everyDays();
    }
}
