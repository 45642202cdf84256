package io.epiloop.engine.internal.network;

import io.epiloop.engine.internal.network.RandomKeys.Use;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.NetworkModel.Count;
import java.util.List;
import java.util.function.Consumer;

/**
 * The course of the disease in one replicate, in continuous time.
 *
 * <p>Contacts along an edge are a Poisson process, so those that would transmit are one too. Only they are drawn, as
 * <em>attempts</em>, at the rate of no lockdown. One succeeds if it escapes that day's lockdown, both people are free,
 * and its target is still susceptible.
 */
public final class Transmission {
    static final int FETCHED_TOGETHER = 64;

    private final NetworkContext context;
    private final RandomKeys keys;
    private final People people;
    private final DailyCensus census;
    private final Consumer<Person> onInfection;
    private final TransmissionQueue queue;
    private final DailyQueue<Person> turningInfectious;
    private final SplitMix random = new SplitMix();
    private final SplitMix importTimes;
    private int today = -1;
    private int infected;
    private long imports;
    private double nextImport;

    public Transmission(
            NetworkContext context, RandomKeys keys, People people, DailyCensus census, Consumer<Person> onInfection) {
        this.context = context;
        this.keys = keys;
        this.people = people;
        this.census = census;
        this.onInfection = onInfection;
        this.queue = new TransmissionQueue(context.days);
        this.turningInfectious = new DailyQueue<>(context.days - 1);
        this.importTimes = new SplitMix().at(keys.of(Use.IMPORTS, -1));
        scheduleImport();
        SplitMix seeding = new SplitMix().at(keys.of(Use.SEEDING, 0));
        while (infected < context.model.initialInfectious()) {
            infect(anySusceptible(seeding), 0, true);
        }
    }

    /** A copy, made between two days. */
    public Transmission(
            Transmission original,
            NetworkContext context,
            RandomKeys keys,
            People people,
            DailyCensus census,
            Consumer<Person> onInfection) {
        this.context = context;
        this.keys = keys;
        this.people = people;
        this.census = census;
        this.onInfection = onInfection;
        this.queue = original.queue.copy();
        this.turningInfectious = original.turningInfectious.copy(people::same);
        this.importTimes = original.importTimes.copy();
        this.today = original.today;
        this.infected = original.infected;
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

    public void runDay(int day, double lockdown) {
        today = day;
        List<Person> turning = turningInfectious.take(day);
        for (int from = 0; from < turning.size(); from += FETCHED_TOGETHER) {
            List<Person> some = turning.subList(from, Math.min(turning.size(), from + FETCHED_TOGETHER));
            prefetch(some);
            some.forEach(this::drawAttempts);
        }
        queue.open(day, people);
        while (true) {
            while (queue.advance(nextImport)) {
                attempt(queue.time(), queue.source(), queue.target(), lockdown);
            }
            if (nextImport >= day + 1) {
                return;
            }
            importCase();
        }
    }

    /** Reads what these people's attempts will need, one level at a time, so that the cache misses overlap. */
    private void prefetch(List<Person> some) {
        int[] found = context.prefetched;
        for (int i = 0; i < some.size(); i++) {
            found[i] = some.get(i).id;
        }
        for (int i = 0; i < some.size(); i++) {
            found[i] = context.graph.first(found[i]);
        }
        for (int i = 0; i < some.size(); i++) {
            found[i] = context.graph.around(found[i]);
        }
    }

    private void attempt(double time, int source, int target, double lockdown) {
        if (!people.isSusceptible(target)) {
            return;
        }
        random.at(SplitMix.key(keys.of(Use.LUCK, target), Double.doubleToRawLongBits(time)));
        double luck = random.uniform();
        double risk = context.risks.ofAnAttempt(random);
        if (luck * Math.max(1, risk) < 1 - lockdown
                && (!context.quarantines()
                        || (people.peek(source).isFreeAt(time)
                                && people.peek(target).isFreeAt(time)))) {
            Person person = infect(target, time, false);
            person.infector = source;
            person.infectingChance = (float) Math.min(1, risk);
        }
    }

    private Person infect(int id, double time, boolean isInitial) {
        infected++;
        Person person = people.infect(id);
        random.at(keys.of(Use.STAGES, id));
        double symptomWait = random.exponential() / context.onsetHazard;
        double infectiousDays = context.infectious.applyAsDouble(random);
        person.infectedAt = time;
        person.infectiousAt = isInitial ? time : time + context.latent.applyAsDouble(random);
        person.removedAt = person.infectiousAt + infectiousDays;
        person.symptomsAt = symptomWait < infectiousDays ? person.infectiousAt + symptomWait : Double.POSITIVE_INFINITY;
        census.change(Count.S, time, -1);
        census.change(Count.INFECTED, time, 1);
        census.include(Count.E, time, person.infectiousAt);
        census.include(Count.I, person.infectiousAt, person.removedAt);
        census.change(Count.R, person.removedAt, 1);
        census.change(Count.SYMPTOMATIC, person.symptomsAt, 1);
        onInfection.accept(person);
        if (person.infectiousAt < today + 1) {
            drawAttempts(person);
        } else {
            turningInfectious.add(person.infectiousAt, person);
        }
        return person;
    }

    /** Each attempt takes the same draws whatever becomes of it, so that variants keep sharing the later ones. */
    private void drawAttempts(Person person) {
        double gap = 1 / (context.contactRate * context.model.transmission() * context.graph.strength(person.id));
        double end = Math.min(person.removedAt, context.days);
        random.at(keys.of(Use.ATTEMPTS, person.id));
        for (double time = person.infectiousAt + gap * random.exponential();
                time < end;
                time += gap * random.exponential()) {
            int target = context.graph.pick(person.id, random.uniform());
            if (random.uniform() < person.infectiousnessAt(time, context.model.disease())
                    && people.isSusceptible(target)) {
                queue.add(time, person.id, target);
            }
        }
    }

    private void importCase() {
        if (infected == context.graph.people()) {
            nextImport = Double.POSITIVE_INFINITY;
            return;
        }
        infect(anySusceptible(random.at(keys.of(Use.IMPORTS, imports++))), nextImport, false);
        scheduleImport();
    }

    private void scheduleImport() {
        NetworkModel.Imports plan = context.model.imports();
        nextImport = plan.perDay() > 0
                ? nextImport + importTimes.exponential() / plan.perDay()
                : plan.firstDay() + (double) imports * plan.everyDays();
    }

    private int anySusceptible(SplitMix draws) {
        while (true) {
            int id = draws.below(context.graph.people());
            if (people.isSusceptible(id)) {
                return id;
            }
        }
    }
}
