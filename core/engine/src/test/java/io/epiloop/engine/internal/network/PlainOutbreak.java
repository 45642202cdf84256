package io.epiloop.engine.internal.network;

import io.epiloop.engine.internal.network.graph.ContactGraph;
import io.epiloop.engine.internal.network.graph.GraphBuilder;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.NetworkModel.Kind;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The network model with nothing lazy about it: every contact on every edge is drawn and stored. Stages are exponential. */
public final class PlainOutbreak {
    private record Contact(double time, int one, int other, double chance) {}

    private record Due(int day, int person, int midnight) {}

    public final Map<String, Double> totals = new TreeMap<>();

    private final NetworkModel model;
    private final ContactGraph graph;
    private final Random random;
    private final double[] infectedAt;
    private final double[] infectiousAt;
    private final double[] symptomsAt;
    private final double[] removedAt;
    private final boolean[] complies;
    private final boolean[] confirmed;
    private final int[] release;
    private final List<Integer> infected = new ArrayList<>();
    private final List<Contact> stored = new ArrayList<>();
    private final List<Due> results = new ArrayList<>();
    private final List<Due> leads = new ArrayList<>();
    private int tonight;
    private int tests;

    public PlainOutbreak(Variant variant, Random random, IntToDoubleFunction lockdown) {
        this.model = (NetworkModel) variant.model();
        this.graph = GraphBuilder.of(model.population(), model.graph());
        this.random = random;
        int n = model.population();
        infectedAt = never(n);
        infectiousAt = never(n);
        symptomsAt = never(n);
        removedAt = never(n);
        complies = new boolean[n];
        confirmed = new boolean[n];
        release = new int[n];
        for (int i = 0; i < n; i++) {
            complies[i] = random.nextDouble() < model.quarantine().compliance();
        }
        shuffled().subList(0, model.initialInfectious()).forEach(person -> infect(person, 0, 0));
        for (int day = 0; day < variant.simulation().days(); day++) {
            transmission(day, lockdown.applyAsDouble(day));
            respond(day + 1, lever(variant, "test_capacity", n), lever(variant, "quarantine_threshold", 0));
            count("tests", person -> person < tests);
            count("infected", person -> infectedAt[person] <= tonight);
            count("confirmed", person -> confirmed[person]);
            count("quarantined", person -> release[person] > tonight);
            count(
                    "quarantined_infected",
                    person ->
                            release[person] > tonight && infectedAt[person] <= tonight && tonight < removedAt[person]);
        }
    }

    private static double[] never(int n) {
        return DoubleStream.generate(() -> Double.POSITIVE_INFINITY).limit(n).toArray();
    }

    private static double lever(Variant variant, String name, double otherwise) {
        return variant.levers().stream()
                .filter(lever -> lever.name().equals(name))
                .mapToDouble(Variant.Lever::initial)
                .findFirst()
                .orElse(otherwise);
    }

    private void count(String series, IntPredicate test) {
        totals.merge(
                series,
                (double) IntStream.range(0, model.population()).filter(test).count(),
                Double::sum);
    }

    private List<Integer> shuffled() {
        List<Integer> everyone =
                new ArrayList<>(IntStream.range(0, model.population()).boxed().toList());
        Collections.shuffle(everyone, random);
        return everyone;
    }

    private void infect(int person, double time, double latentMean) {
        double share = model.disease().symptomaticShare();
        double mean = model.disease().infectious().mean();
        infected.add(person);
        infectedAt[person] = time;
        infectiousAt[person] = time + latentMean * random.nextExponential();
        removedAt[person] = infectiousAt[person] + mean * random.nextExponential();
        double onset = infectiousAt[person] + mean * (1 - share) / share * random.nextExponential();
        symptomsAt[person] = onset < removedAt[person] ? onset : Double.POSITIVE_INFINITY;
    }

    private double infectiousness(int person, double time) {
        boolean ever = Double.isFinite(symptomsAt[person]);
        return time < infectiousAt[person] || time >= removedAt[person]
                ? 0
                : !ever
                        ? model.disease().asymptomatic()
                        : time < symptomsAt[person] ? model.disease().presymptomatic() : 1;
    }

    private boolean isFree(int person, double time) {
        return time >= release[person]
                && !(model.quarantine().fromOnset()
                        && complies[person]
                        && symptomsAt[person] <= time
                        && (int) symptomsAt[person] == (int) time);
    }

    /** Shapes are 1 or infinite. */
    private double chance() {
        NetworkModel.Risk risk = model.risk();
        double indoors = model.transmission() / (1 - risk.outdoorShare() + risk.outdoorShare() * risk.outdoorFactor());
        return Math.min(
                1,
                indoors
                        * (random.nextDouble() < risk.outdoorShare() ? risk.outdoorFactor() : 1)
                        * (risk.shape() == 1 ? random.nextExponential() : 1));
    }

    private void transmission(int day, double lockdown) {
        List<Contact> today = new ArrayList<>();
        double perWeight = model.contactsPerDay() / graph.meanStrength() * (1 - lockdown);
        for (int one = 0; one < model.population(); one++) {
            for (int edge = graph.first(one); edge < graph.end(one); edge++) {
                double rate = graph.neighbour(edge) > one ? perWeight * graph.weight(one, edge) : 0;
                for (double time = day + random.nextExponential() / rate;
                        time < day + 1;
                        time += random.nextExponential() / rate) {
                    today.add(new Contact(time, one, graph.neighbour(edge), chance()));
                }
            }
        }
        today.sort(Comparator.comparingDouble(Contact::time));
        for (Contact contact : today) {
            if (isFree(contact.one(), contact.time()) && isFree(contact.other(), contact.time())) {
                stored.add(contact);
                transmit(contact, contact.one(), contact.other());
                transmit(contact, contact.other(), contact.one());
            }
        }
    }

    private void transmit(Contact contact, int source, int target) {
        if (Double.isInfinite(infectedAt[target])
                && random.nextDouble() < contact.chance() * infectiousness(source, contact.time())) {
            infect(target, contact.time(), model.disease().latent().mean());
        }
    }

    private void respond(int midnight, double capacity, double threshold) {
        tonight = midnight;
        tests = 0;
        Kind kind = model.response().kind();
        infected.stream()
                .filter(person -> Math.floor(symptomsAt[person]) == midnight - 1
                        && !(confirmed[person] && release[person] > midnight))
                .forEach(this::confirm);
        results.stream()
                .filter(due -> due.day() == midnight && !confirmed[due.person()])
                .forEach(due -> confirm(due.person()));
        Set<Integer> visited = new HashSet<>();
        for (int i = 0; kind.traces() && i < leads.size(); i++) {
            if (leads.get(i).day() != midnight) {
                continue;
            }
            scores(leads.get(i)).forEach((person, score) -> {
                boolean canTest = kind == Kind.TRACK_AND_TEST && tests < capacity;
                if (!confirmed[person]
                        && random.nextDouble() < model.response().found()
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
        if (kind == Kind.RANDOM_TESTS) {
            shuffled().stream()
                    .filter(person -> !confirmed[person])
                    .limit((long) capacity)
                    .toList()
                    .forEach(this::test);
        }
    }

    private Map<Integer, Double> scores(Due lead) {
        Map<Integer, Double> scores = new TreeMap<>();
        for (Contact contact : stored) {
            if (contact.time() >= lead.midnight() - model.response().windowDays()
                    && contact.time() < lead.midnight()
                    && (contact.one() == lead.person() || contact.other() == lead.person())) {
                scores.merge(
                        contact.one() + contact.other() - lead.person(),
                        contact.chance() * infectiousness(lead.person(), contact.time()),
                        (a, b) -> a + b - a * b);
            }
        }
        return scores;
    }

    private void test(int person) {
        tests++;
        boolean detectable = infectedAt[person] <= tonight
                && tonight < removedAt[person] + model.tests().positiveAfterRecoveryDays();
        if (random.nextDouble()
                < (detectable ? model.tests().sensitivity() : 1 - model.tests().specificity())) {
            if (model.tests().delayDays() == 0) {
                confirm(person);
            } else {
                results.add(new Due(tonight + model.tests().delayDays(), person, tonight));
            }
        }
    }

    private void confirm(int person) {
        confirmed[person] = true;
        confine(
                person,
                model.quarantine().untilRecovered() && infected.contains(person) ? Math.ceil(removedAt[person]) : 0);
        leads.add(new Due(tonight + model.response().delayDays(), person, tonight));
    }

    private void confine(int person, double atLeastUntil) {
        if (complies[person]) {
            release[person] = (int) Math.max(
                    Math.max(release[person], atLeastUntil),
                    tonight + model.quarantine().days());
        }
    }
}
