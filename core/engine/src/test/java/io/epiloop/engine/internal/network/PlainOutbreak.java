package io.epiloop.engine.internal.network;

import io.epiloop.engine.internal.network.graph.ContactGraph;
import io.epiloop.engine.internal.network.graph.ContactNetwork;
import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.network.ContactFile;
import io.epiloop.scenario.internal.network.Group;
import io.epiloop.scenario.internal.network.Layer;
import io.epiloop.scenario.internal.network.Society;
import io.epiloop.scenario.internal.network.Vaccination;
import io.epiloop.scenario.internal.network.Wiring;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The network model with nothing lazy about it: every contact on every edge is drawn and stored, and people are looked at one by one.
 * Stages are exponential, and gamma shapes are 1 or infinite. It shares the graphs with the engine, and nothing else.
 */
public final class PlainOutbreak {
    private static final double NEVER = Double.POSITIVE_INFINITY;

    private record Contact(double time, int one, int other, int layer, double risk) {}

    /** A contact that took place, with how infectious each of the two was. */
    private record Met(Contact contact, double ofOne, double ofOther) {}

    private record Due(int day, int person, int layer, int midnight) {}

    private static final class Human {
        double infectedAt = NEVER;
        double infectiousAt = NEVER;
        double symptomsAt = NEVER;
        double removedAt = NEVER;
        double susceptibleFrom;
        double admittedAt = NEVER;
        double dischargedAt = NEVER;
        double diesAt = NEVER;
        double spread;
        double protectedFrom = NEVER;
        double protectedUntil;
        boolean complies;
        boolean acceptsDose;
        boolean isVaccinated;
        double confirmedUntil;
        int release;
    }

    public final Map<String, Double> totals = new TreeMap<>();

    private final NetworkModel model;
    private final Society society;
    private final ContactNetwork network;
    private final Random random;
    private final Human[] people;
    private final List<Met> stored = new ArrayList<>();
    private final List<Due> reports = new ArrayList<>();
    private final List<Due> results = new ArrayList<>();
    private final List<Due> leads = new ArrayList<>();
    private final Deque<Integer> rings = new ArrayDeque<>();
    private final Deque<Integer> waiting = new ArrayDeque<>();
    private final Map<String, Integer> soFar = new TreeMap<>();
    private int tonight;
    private int tests;

    /** The lever {@code lockdown} follows the function, and the others stay as they start. */
    public PlainOutbreak(Variant variant, Random random, IntToDoubleFunction lockdown) {
        this.model = (NetworkModel) variant.model();
        this.society = model.society();
        this.network = ContactNetwork.of(society);
        this.random = random;
        this.people = Stream.generate(Human::new).limit(model.population()).toArray(Human[]::new);
        Vaccination vaccination = society.vaccination();
        for (Human human : people) {
            human.complies = random.nextDouble() < model.quarantine().compliance();
            human.acceptsDose = vaccination != null && random.nextDouble() < vaccination.uptake();
        }
        for (List<Integer> tier : vaccination == null ? List.<List<Integer>>of() : vaccination.priority()) {
            shuffled().stream()
                    .filter(person ->
                            tier.isEmpty() || tier.contains(network.residents().groupOf(person)))
                    .forEach(waiting::add);
        }
        List<Integer> order = shuffled();
        order.subList(0, model.initialInfectious()).forEach(person -> infect(person, 0, 0));
        order.stream()
                .skip(model.initialInfectious())
                .limit(society.firstImmune().size())
                .forEach(person -> people[person].susceptibleFrom = length(society.immunity()));
        double[] slots = new double[model.slotCount()];
        variant.levers().forEach(lever -> slots[lever.slot()] = lever.initial());
        Evaluator controls = new Evaluator(society.expressions().toList());
        for (int day = 0; day < variant.simulation().days(); day++) {
            slots[Expr.TIME] = day;
            slots[model.levers().lockdown()] = lockdown.applyAsDouble(day);
            controls.run(slots);
            double cut = society.locksAllLayers() ? lockdown.applyAsDouble(day) : 0;
            transmission(day, layer -> controls.get(layer) * (1 - cut), controls.get(controls.size() - 1));
            respond(day + 1, lever(variant, "test_capacity", people.length), lever(variant, "quarantine_threshold", 0));
            vaccinate((int) controls.get(controls.size() - 2));
            takeCensus();
        }
    }

    private static double lever(Variant variant, String name, double otherwise) {
        return variant.levers().stream()
                .filter(lever -> lever.name().equals(name))
                .mapToDouble(Variant.Lever::initial)
                .findFirst()
                .orElse(otherwise);
    }

    private void takeCensus() {
        totals.merge("tests", (double) tests, Double::sum);
        Stream.concat(
                        Stream.of("infected", "confirmed"),
                        society.layers().stream()
                                .filter(layer -> !layer.name().isEmpty())
                                .map(layer -> "infections." + layer.name()))
                .forEach(series -> totals.merge(series, (double) soFar.getOrDefault(series, 0), Double::sum));
        count("S", human -> human.susceptibleFrom <= tonight);
        count("quarantined", human -> human.release > tonight && human.diesAt > tonight);
        count(
                "quarantined_infected",
                human -> human.release > tonight && human.infectedAt <= tonight && tonight < human.removedAt);
        if (society.hospital() != null) {
            count("in_hospital", human -> human.admittedAt <= tonight && tonight < human.dischargedAt);
            count("dead", human -> human.diesAt <= tonight);
        }
        if (society.vaccination() != null) {
            count("vaccinated", human -> human.isVaccinated);
        }
    }

    private void count(String series, Predicate<Human> test) {
        totals.merge(series, (double) Arrays.stream(people).filter(test).count(), Double::sum);
    }

    private List<Integer> shuffled() {
        List<Integer> everyone =
                new ArrayList<>(IntStream.range(0, people.length).boxed().toList());
        Collections.shuffle(everyone, random);
        return everyone;
    }

    private double length(NetworkModel.Stay stay) {
        return stay == null ? NEVER : stay.mean() * random.nextExponential();
    }

    private Group group(int person) {
        return society.groups().get(network.residents().groupOf(person));
    }

    private static boolean isProtected(Human human, double time) {
        return human.protectedFrom <= time && time < human.protectedUntil;
    }

    private void infect(int person, double time, double latentMean) {
        Human human = people[person];
        Group group = group(person);
        double mean = model.disease().infectious().mean();
        soFar.merge("infected", 1, Integer::sum);
        human.infectedAt = time;
        human.infectiousAt = time + latentMean * random.nextExponential();
        human.removedAt = human.infectiousAt + mean * random.nextExponential();
        double onset = human.infectiousAt
                + mean * (1 - group.symptomaticShare()) / group.symptomaticShare() * random.nextExponential();
        human.symptomsAt = onset < human.removedAt ? onset : NEVER;
        reports.add(new Due((int) (Math.floor(human.symptomsAt) + 1), person, 0, 0));
        human.spread = group.infectiousness() * (society.dispersion() == 1 ? random.nextExponential() : 1);
        double severe = group.hospitalShare()
                * (isProtected(human, time) ? 1 - society.vaccination().againstSevere() : 1);
        double well = human.removedAt;
        if (human.symptomsAt < NEVER && severe > 0 && random.nextDouble() < severe) {
            human.admittedAt = onset + length(society.hospital().delay());
            human.dischargedAt = human.admittedAt + length(society.hospital().stay());
            human.diesAt = random.nextDouble() < group.fatality() ? human.dischargedAt : NEVER;
            human.removedAt = Math.min(human.removedAt, human.diesAt);
            well = human.diesAt < NEVER ? NEVER : Math.max(well, human.dischargedAt);
        }
        human.susceptibleFrom = well + length(society.immunity());
    }

    private double infectiousness(int person, double time) {
        Human human = people[person];
        if (time < human.infectiousAt || time >= human.removedAt) {
            return 0;
        }
        return human.symptomsAt == NEVER
                ? model.disease().asymptomatic()
                : time < human.symptomsAt ? model.disease().presymptomatic() : 1;
    }

    private boolean attends(int person, Contact contact) {
        Human human = people[person];
        double time = contact.time();
        boolean isolates = model.quarantine().fromOnset()
                && human.complies
                && human.symptomsAt <= time
                && (int) human.symptomsAt == (int) time;
        return time < human.diesAt
                && !(human.admittedAt <= time && time < human.dischargedAt)
                && ((time >= human.release && !isolates)
                        || random.nextDouble()
                                < society.layers().get(contact.layer()).keptInQuarantine());
    }

    private double risk(Layer layer) {
        NetworkModel.Risk risk = model.risk();
        double indoors = layer.transmission() / (1 - risk.outdoorShare() + risk.outdoorShare() * risk.outdoorFactor());
        return indoors
                * (random.nextDouble() < risk.outdoorShare() ? risk.outdoorFactor() : 1)
                * (risk.shape() == 1 ? random.nextExponential() : 1);
    }

    private void transmission(int day, IntToDoubleFunction activity, double season) {
        List<Contact> today = new ArrayList<>();
        for (int number = 0; number < society.layers().size(); number++) {
            if (society.layers().get(number).wiring() instanceof Wiring.FromFile file && file.replay() != null) {
                replay(file, number, day, activity.applyAsDouble(number), today);
            } else {
                meet(number, day, activity.applyAsDouble(number), today);
            }
        }
        today.sort(Comparator.comparingDouble(Contact::time));
        for (Contact contact : today) {
            if (attends(contact.one(), contact) && attends(contact.other(), contact)) {
                stored.add(new Met(
                        contact,
                        infectiousness(contact.one(), contact.time()),
                        infectiousness(contact.other(), contact.time())));
                transmit(contact, contact.one(), contact.other(), season);
                transmit(contact, contact.other(), contact.one(), season);
            }
        }
    }

    private void meet(int number, int day, double activity, List<Contact> today) {
        Layer layer = society.layers().get(number);
        ContactGraph graph = network.layers().get(number).graph();
        double perWeight = layer.contactsPerDay() / network.layers().get(number).meanStrength() * activity;
        for (int one = 0; one < people.length; one++) {
            for (int edge = graph.first(one); edge < graph.end(one); edge++) {
                double rate = graph.neighbour(edge) > one ? perWeight * graph.weight(one, edge) : 0;
                for (double time = day + random.nextExponential() / rate;
                        time < day + 1;
                        time += random.nextExponential() / rate) {
                    today.add(new Contact(time, one, graph.neighbour(edge), number, risk(layer)));
                }
            }
        }
    }

    private void replay(Wiring.FromFile file, int number, int day, double activity, List<Contact> today) {
        ContactFile.Meetings lines = file.file().meetings();
        int[] numbers = society.demography().roster().numbers(file.file().ids());
        for (int line = 0; line < lines.times().length; line++) {
            double time = file.replay().day(lines.times()[line])
                    + day
                    - day % file.replay().periodDays();
            if ((int) time == day && random.nextDouble() < activity) {
                today.add(new Contact(
                        time,
                        numbers[lines.one()[line]],
                        numbers[lines.other()[line]],
                        number,
                        society.layers().get(number).transmission()));
            }
        }
    }

    private void transmit(Contact contact, int source, int target, double season) {
        double time = contact.time();
        double chance = Math.min(
                        1,
                        contact.risk() * people[source].spread * group(target).susceptibility() * season)
                * infectiousness(source, time)
                * (isProtected(people[target], time) ? 1 - society.vaccination().againstInfection() : 1);
        if (time >= people[target].susceptibleFrom && random.nextDouble() < chance) {
            soFar.merge("infections." + society.layers().get(contact.layer()).name(), 1, Integer::sum);
            infect(target, time, model.disease().latent().mean());
        }
    }

    private boolean isConfirmed(int person) {
        Human human = people[person];
        return tonight < human.confirmedUntil || (human.confirmedUntil > 0 && human.diesAt <= human.confirmedUntil);
    }

    private void respond(int midnight, double capacity, double threshold) {
        tonight = midnight;
        tests = 0;
        NetworkModel.Kind kind = model.response().kind();
        if (kind == NetworkModel.Kind.NONE) {
            return;
        }
        reports.stream()
                .filter(due -> due.day() == midnight
                        && !(isConfirmed(due.person()) && people[due.person()].release > midnight))
                .forEach(due -> confirm(due.person()));
        results.stream()
                .filter(due -> due.day() == midnight && !isConfirmed(due.person()))
                .forEach(due -> confirm(due.person()));
        Set<Integer> visited = new HashSet<>();
        for (int i = 0; kind.traces() && i < leads.size(); i++) {
            if (leads.get(i).day() != midnight) {
                continue;
            }
            double found = society.layers().get(leads.get(i).layer()).found();
            scores(leads.get(i)).forEach((person, score) -> {
                boolean canTest = kind == NetworkModel.Kind.TRACK_AND_TEST && tests < capacity;
                if (!isConfirmed(person)
                        && random.nextDouble() < found
                        && (canTest || score >= threshold)
                        && visited.add(person)) {
                    if (canTest) {
                        test(person);
                    } else {
                        confine(person, 0);
                    }
                }
            });
        }
        if (kind == NetworkModel.Kind.RANDOM_TESTS) {
            shuffled().stream()
                    .filter(person -> !isConfirmed(person))
                    .limit((long) capacity)
                    .toList()
                    .forEach(this::test);
        }
    }

    private Map<Integer, Double> scores(Due lead) {
        Map<Integer, Double> scores = new TreeMap<>();
        for (Met met : stored) {
            Contact contact = met.contact();
            if (contact.layer() == lead.layer()
                    && contact.time() >= lead.midnight() - model.response().windowDays()
                    && contact.time() < lead.midnight()
                    && (contact.one() == lead.person() || contact.other() == lead.person())) {
                scores.merge(
                        contact.one() + contact.other() - lead.person(),
                        Math.min(1, contact.risk()) * (contact.one() == lead.person() ? met.ofOne() : met.ofOther()),
                        (a, b) -> a + b - a * b);
            }
        }
        return scores;
    }

    private void test(int person) {
        tests++;
        boolean detectable = people[person].infectedAt <= tonight
                && tonight < people[person].removedAt + model.tests().positiveAfterRecoveryDays();
        if (random.nextDouble()
                < (detectable ? model.tests().sensitivity() : 1 - model.tests().specificity())) {
            if (model.tests().delayDays() == 0) {
                confirm(person);
            } else {
                results.add(new Due(tonight + model.tests().delayDays(), person, 0, tonight));
            }
        }
    }

    private void confirm(int person) {
        Human human = people[person];
        if (!isConfirmed(person)) {
            soFar.merge("confirmed", 1, Integer::sum);
            human.confirmedUntil = society.immunity() == null ? NEVER : tonight + model.knownActiveDays();
            for (int layer : society.vaccination() == null
                    ? List.<Integer>of()
                    : society.vaccination().rings()) {
                ContactGraph graph = network.layers().get(layer).graph();
                IntStream.range(graph.first(person), graph.end(person))
                        .map(graph::neighbour)
                        .filter(other -> other != person)
                        .forEach(rings::add);
            }
        }
        confine(
                person,
                model.quarantine().untilRecovered() && human.removedAt < NEVER ? Math.ceil(human.removedAt) : 0);
        for (int layer = 0; layer < society.layers().size(); layer++) {
            leads.add(new Due(tonight + society.layers().get(layer).tracingDelayDays(), person, layer, tonight));
        }
    }

    private void confine(int person, double atLeastUntil) {
        Human human = people[person];
        if (human.complies) {
            human.release = (int) Math.max(
                    Math.max(human.release, atLeastUntil),
                    tonight + model.quarantine().days());
        }
    }

    private void vaccinate(int doses) {
        for (int left = doses; left > 0 && !(rings.isEmpty() && waiting.isEmpty()); ) {
            boolean isInRing = !rings.isEmpty();
            int person = (isInRing ? rings : waiting).remove();
            Human human = people[person];
            if (human.acceptsDose
                    && !human.isVaccinated
                    && human.diesAt > tonight
                    && !(isInRing && isConfirmed(person))) {
                left--;
                human.isVaccinated = true;
                human.protectedFrom = tonight + society.vaccination().delayDays();
                human.protectedUntil =
                        human.protectedFrom + length(society.vaccination().lasts());
            }
        }
    }
}
