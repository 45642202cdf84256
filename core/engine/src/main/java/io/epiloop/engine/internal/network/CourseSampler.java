package io.epiloop.engine.internal.network;

import io.epiloop.engine.internal.math.GammaNoise;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.internal.network.Group;
import io.epiloop.scenario.internal.network.Hospital;
import io.epiloop.scenario.internal.network.Society;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Draws the whole course of a case when it is infected. Each part has a stream of its own, so a model that adds one keeps the others. */
final class CourseSampler {
    private final Society society;
    private final ToDoubleFunction<SplitMix> latent;
    private final ToDoubleFunction<SplitMix> infectious;
    private final double[] onsetHazards;
    private final ToDoubleFunction<SplitMix> admissionDelay;
    private final ToDoubleFunction<SplitMix> hospitalStay;
    private final ToDoubleFunction<SplitMix> immunity;
    private final ToDoubleFunction<SplitMix> protection;
    private final GammaNoise dispersion;
    private final SplitMix random = new SplitMix();

    CourseSampler(NetworkModel model) {
        society = model.society();
        latent = DurationSampler.sampler(model.disease().latent());
        infectious = DurationSampler.sampler(model.disease().infectious());
        Map<Double, Double> hazards = new HashMap<>();
        onsetHazards = society.groups().stream()
                .mapToDouble(group -> hazards.computeIfAbsent(
                        group.symptomaticShare(),
                        share -> DurationSampler.onsetHazard(model.disease().infectious(), share)))
                .toArray();
        Hospital hospital = society.hospital();
        admissionDelay = orForEver(hospital == null ? null : hospital.delay());
        hospitalStay = orForEver(hospital == null ? null : hospital.stay());
        immunity = orForEver(society.immunity());
        protection = orForEver(
                society.vaccination() == null ? null : society.vaccination().lasts());
        dispersion = new GammaNoise(society.dispersion());
    }

    private static ToDoubleFunction<SplitMix> orForEver(NetworkModel.@Nullable Stay stay) {
        return stay == null ? random -> Double.POSITIVE_INFINITY : DurationSampler.sampler(stay);
    }

    /** @param severity multiplies the chance of admission */
    void draw(Person person, double time, boolean isInitial, double severity, RandomKeys keys) {
        Group group = society.groups().get(person.group);
        random.at(keys.of(RandomKeys.Use.STAGES, person.infection()));
        double symptomWait = random.exponential() / onsetHazards[person.group];
        double infectiousDays = infectious.applyAsDouble(random);
        person.infectedAt = time;
        person.infectiousAt = isInitial ? time : time + latent.applyAsDouble(random);
        person.removedAt = person.infectiousAt + infectiousDays;
        person.symptomsAt = symptomWait < infectiousDays ? person.infectiousAt + symptomWait : Double.POSITIVE_INFINITY;
        person.spread = (float)
                (Double.isFinite(society.dispersion())
                        ? group.infectiousness()
                                * dispersion.sample(keys.of(RandomKeys.Use.DISPERSION, person.infection()))
                        : group.infectiousness());
        double wellAt = person.removedAt;
        if (group.hospitalShare() > 0
                && symptomWait < infectiousDays
                && random.at(keys.of(RandomKeys.Use.SEVERITY, person.infection()))
                                .uniform()
                        < severity * group.hospitalShare()) {
            boolean dies = random.uniform() < group.fatality();
            double from = person.symptomsAt + admissionDelay.applyAsDouble(random);
            double until = from + hospitalStay.applyAsDouble(random);
            person.admission = new Person.Admission(from, until, dies);
            person.removedAt = Math.min(person.removedAt, person.diesAt());
            wellAt = dies ? Double.POSITIVE_INFINITY : Math.max(wellAt, until);
        }
        drawImmunity(person, wellAt, keys);
    }

    void drawImmunity(Person person, double from, RandomKeys keys) {
        if (society.immunity() != null) {
            person.immuneUntil =
                    from + immunity.applyAsDouble(random.at(keys.of(RandomKeys.Use.IMMUNITY, person.infection())));
        }
    }

    /** For how many days a dose protects someone. */
    double protectionDays(int person, RandomKeys keys) {
        return protection.applyAsDouble(random.at(keys.of(RandomKeys.Use.PROTECTION, person)));
    }
}
