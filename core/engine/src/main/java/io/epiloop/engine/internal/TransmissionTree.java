package io.epiloop.engine.internal;

import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.internal.network.People;
import io.epiloop.engine.internal.network.Person;
import io.epiloop.scenario.Variant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Who infected whom in one replicate of a network model. It simulates the replicate again, so a run need not store its trees. */
public final class TransmissionTree {
    /**
     * One infection. People are given by their numbers, and times in days.
     *
     * @param infector negative for a first case or an import, whose layer and generation interval mean nothing
     * @param generationDays since the infector's own infection; NaN if the infector is a first case, whose latent stage is not known
     * @param offspring how many infections it has caused by the last day
     */
    public record Infection(
            int person,
            int group,
            double day,
            int infector,
            int layer,
            double generationDays,
            int offspring,
            double removedDay) {}

    private TransmissionTree() {}

    /** In the order of time. */
    public static List<Infection> of(Variant variant, int replicate, Controller controller) {
        Ensemble ensemble = variant.origin().followsFit()
                ? FittedEnsemble.afterPast(variant, replicate, 1, controller, EngineOptions.DEFAULT)
                : new Ensemble(variant, replicate, 1, controller, EngineOptions.DEFAULT).advanceTo(0);
        NetworkReplicate outbreak = (NetworkReplicate) ensemble.replicate(0);
        outbreak.keepPeople();
        var unused = ensemble.finish();
        People people = outbreak.people();
        List<Person> cases = people.records().stream()
                .flatMap(person -> Stream.iterate(person, Objects::nonNull, Person::earlier))
                .filter(person -> Double.isFinite(person.infectedAt))
                .sorted(Comparator.<Person>comparingDouble(person -> person.infectedAt)
                        .thenComparingInt(person -> person.id))
                .toList();
        Map<Person, Integer> offspring = new HashMap<>();
        cases.stream()
                .filter(person -> person.infector != Person.NOBODY)
                .forEach(person -> offspring.merge(source(person, people), 1, Integer::sum));
        return cases.stream()
                .map(person -> new Infection(
                        person.id,
                        person.group,
                        person.infectedAt,
                        person.infector,
                        person.layer,
                        generationDays(person, people),
                        offspring.getOrDefault(person, 0),
                        person.removedAt))
                .toList();
    }

    private static Person source(Person person, People people) {
        return people.peek(person.infector).at(person.infectedAt);
    }

    private static double generationDays(Person person, People people) {
        double start = person.infector == Person.NOBODY ? 0 : source(person, people).infectedAt;
        return start > 0 ? person.infectedAt - start : Double.NaN;
    }
}
