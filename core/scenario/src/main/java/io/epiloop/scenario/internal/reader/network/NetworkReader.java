package io.epiloop.scenario.internal.reader.network;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Model;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.NetworkModel.Kind;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.SpellingHints;
import io.epiloop.scenario.internal.network.Layer;
import io.epiloop.scenario.internal.network.Society;
import io.epiloop.scenario.internal.reader.ExpressionBinder;
import io.epiloop.scenario.internal.reader.ModelReader;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.SimulationKeys;
import io.epiloop.scenario.internal.reader.policy.PolicyForm;
import io.epiloop.scenario.internal.reader.policy.PolicyReader;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads a model of {@code type: network}. */
public final class NetworkReader implements ModelReader {

    static final int LONGEST_DAYS = 10_000;

    private final Field model;
    private final Namespace names;
    private final Simulation simulation;
    private final SocietyReader societyReader;
    private final Optional<Kind> responseKind;
    private int firstSlot;

    public NetworkReader(Field model, Field root, Namespace names, Simulation simulation, Datasets datasets) {
        this.model = model;
        this.names = names;
        this.simulation = simulation;
        this.societyReader = new SocietyReader(model, names, datasets);
        this.responseKind = model.get(NetworkKeys.RESPONSE).isPresent()
                ? model.get(NetworkKeys.RESPONSE)
                        .get(NetworkKeys.RESPONSE_TYPE)
                        .choice("response", NetworkKeys.RESPONSES)
                : Optional.of(Kind.NONE);
        checkTimes(root);
    }

    /** All times must be whole days, because the authorities act at midnight and the counts are kept by day. */
    private void checkTimes(Field root) {
        Field section = root.get(SimulationKeys.SIMULATION);
        NetworkKeys.forbid(section.get(SimulationKeys.MAX_STEPS), true, "in a network model");
        if (!simulation.method().traits().isEventByEvent()) {
            section.get(SimulationKeys.METHOD).problem("a network model runs under method exact only");
        }
        if (simulation.days() >= FixedLimits.DAILY_STOPS) {
            section.get(SimulationKeys.DAYS)
                    .problem("a network model runs for " + (FixedLimits.DAILY_STOPS - 1) + " days at most");
        }
        Stream.concat(
                        Stream.of(section.get(SimulationKeys.DAYS), section.get(SimulationKeys.REPORT_EVERY)),
                        root.get(PolicyReader.POLICIES).items().stream().map(policy -> policy.get(PolicyForm.EVERY)))
                .filter(Field::isPresent)
                .forEach(field -> names.number(field, n -> n == Math.rint(n), "whole days in a network model"));
    }

    @Override
    public List<String> declare(int first) {
        firstSlot = first;
        return new NetworkSeries(model, names, first)
                .declare(
                        societyReader,
                        () -> lever(NetworkKeys.LOCKDOWN) == NetworkModel.Levers.ABSENT
                                ? Expr.zero()
                                : new Expr.Slot(lever(NetworkKeys.LOCKDOWN)));
    }

    private int lever(Key key) {
        Field field = model.get(NetworkKeys.LEVERS).get(key);
        return field.isPresent() && names.everything().name(key.name(), field) instanceof Expr.Slot slot
                ? slot.index()
                : NetworkModel.Levers.ABSENT;
    }

    @Override
    public Model finish() {
        NetworkModel.Disease disease = new NetworkModel.Disease(
                new StayReader(model.get(NetworkKeys.LATENT), names, 0).read(),
                new StayReader(model.get(NetworkKeys.INFECTIOUS), names, 0.001).read(),
                names.share(model.get(NetworkKeys.SYMPTOMATIC_SHARE)),
                names.share(model.get(NetworkKeys.PRESYMPTOMATIC_INFECTIOUSNESS)),
                names.share(model.get(NetworkKeys.ASYMPTOMATIC_INFECTIOUSNESS)));
        NetworkModel.Response response = response(model.get(NetworkKeys.RESPONSE));
        Society society = societyReader.read(disease, response, simulation.seed(), firstSlot);
        checkSize(society, disease);
        checkLeversAreRead(society);
        responseKind.ifPresent(this::checkEffects);
        Layer only = society.layers().size() == 1 ? society.layers().get(0) : null;
        return new NetworkModel(
                society.demography().population(),
                only == null
                        ? new NetworkModel.GraphSpec.FromFile(null)
                        : only.wiring().released(),
                only == null ? Double.NaN : only.contactsPerDay(),
                only == null ? Double.NaN : only.transmission(),
                risk(model.get(NetworkKeys.RISK)),
                disease,
                society.firstCases().size(),
                imports(model.get(NetworkKeys.IMPORTS)),
                response,
                quarantine(model.get(NetworkKeys.QUARANTINE)),
                tests(model.get(NetworkKeys.TESTS)),
                days(model.get(NetworkKeys.KNOWN_ACTIVE_DAYS), 1),
                levers(),
                firstSlot,
                society);
    }

    private void checkSize(Society society, NetworkModel.Disease disease) {
        for (Layer layer : society.layers()) {
            if (layer.contactsPerDay()
                            * layer.transmission()
                            * Math.min(simulation.days(), disease.infectious().mean())
                    > FixedLimits.ATTEMPTS_PER_CASE) {
                (layer.name().isEmpty() ? model : model.get(NetworkKeys.LAYERS).entry(layer.name()))
                        .get(NetworkKeys.TRANSMISSION)
                        .problem("with contacts_per_day and the infectious stage, this gives R0 above "
                                + FixedLimits.ATTEMPTS_PER_CASE + ", which is the limit");
            }
        }
    }

    /** A lever of the user's own does nothing unless the model reads it. */
    private void checkLeversAreRead(Society society) {
        Set<String> builtIn = NetworkKeys.LEVER_KEYS.names();
        if (society.controls().contains(ExpressionBinder.BROKEN)) {
            return;
        }
        societyReader.leversBySlot().forEach((slot, lever) -> {
            if (!builtIn.contains(lever.name())
                    && society.controls().stream().noneMatch(control -> control.reads(slot::equals))) {
                lever.problem(SpellingHints.unknown("key", lever.name(), builtIn)
                        + "; any other lever must stand in a layer's activity or in the vaccination's doses");
            }
        });
    }

    private int days(Field field, int least) {
        return (int) names.whole(field, least, LONGEST_DAYS);
    }

    private NetworkModel.Risk risk(Field field) {
        field.allow(NetworkKeys.RISK_KEYS);
        boolean mixed = field.get(NetworkKeys.OUTDOOR_SHARE).isPresent()
                || field.get(NetworkKeys.OUTDOOR_FACTOR).isPresent();
        return new NetworkModel.Risk(
                field.get(NetworkKeys.SHAPE).isPresent()
                        ? StayReader.gammaShape(field.get(NetworkKeys.SHAPE), names)
                        : Double.POSITIVE_INFINITY,
                mixed ? names.share(field.get(NetworkKeys.OUTDOOR_SHARE)) : 0,
                mixed
                        ? names.number(
                                field.get(NetworkKeys.OUTDOOR_FACTOR), n -> n > 0 && n <= 1, "above 0 and at most 1")
                        : 1);
    }

    private NetworkModel.Imports imports(Field field) {
        field.allow(NetworkKeys.IMPORT_KEYS);
        if (field.isPresent()
                && field.hasOneOf(NetworkKeys.EVERY, NetworkKeys.RATE)
                && field.get(NetworkKeys.EVERY).isPresent()) {
            double every = names.number(field.get(NetworkKeys.EVERY), n -> n >= 1e-6, "at least 0.000001");
            return new NetworkModel.Imports(
                    field.get(NetworkKeys.FIRST).isPresent()
                            ? names.number(field.get(NetworkKeys.FIRST), n -> n >= 0, "day 0 or later")
                            : Math.max(every - 0.5, every / 2),
                    every,
                    0);
        }
        NetworkKeys.forbid(field.get(NetworkKeys.FIRST), true, "without 'every'");
        return new NetworkModel.Imports(
                Double.POSITIVE_INFINITY,
                1,
                field.get(NetworkKeys.RATE).isPresent()
                        ? names.number(field.get(NetworkKeys.RATE), n -> n >= 0 && n <= 1e6, "from 0 to 1000000")
                        : 0);
    }

    private NetworkModel.Response response(Field field) {
        field.allow(NetworkKeys.RESPONSE_KEYS);
        return new NetworkModel.Response(
                responseKind.orElse(Kind.NONE),
                days(field.get(NetworkKeys.WINDOW), 1),
                names.share(field.get(NetworkKeys.FOUND)),
                days(field.get(NetworkKeys.TRACING_DELAY), 0));
    }

    private NetworkModel.Quarantine quarantine(Field field) {
        field.allow(NetworkKeys.QUARANTINE_KEYS);
        return new NetworkModel.Quarantine(
                days(field.get(NetworkKeys.DAYS), 1),
                field.get(NetworkKeys.UNTIL_RECOVERED).flag(),
                names.share(field.get(NetworkKeys.COMPLIANCE)),
                field.get(NetworkKeys.FROM_ONSET).flag());
    }

    private NetworkModel.Tests tests(Field field) {
        Field after = field.allow(NetworkKeys.TEST_KEYS).get(NetworkKeys.POSITIVE_AFTER_RECOVERY);
        return new NetworkModel.Tests(
                names.share(field.get(NetworkKeys.SENSITIVITY)),
                names.share(field.get(NetworkKeys.SPECIFICITY)),
                days(field.get(NetworkKeys.RESULT_DELAY), 0),
                names.number(after, n -> n >= 0, "0 or more"));
    }

    private NetworkModel.Levers levers() {
        Field levers = model.get(NetworkKeys.LEVERS);
        names.share(levers.get(NetworkKeys.LOCKDOWN));
        names.share(levers.get(NetworkKeys.QUARANTINE_THRESHOLD));
        if (levers.get(NetworkKeys.TEST_CAPACITY).isPresent()) {
            names.number(levers.get(NetworkKeys.TEST_CAPACITY), n -> n >= 0, "0 or more");
        }
        return new NetworkModel.Levers(
                lever(NetworkKeys.LOCKDOWN), lever(NetworkKeys.TEST_CAPACITY), lever(NetworkKeys.QUARANTINE_THRESHOLD));
    }

    private void checkEffects(Kind response) {
        String why = "under response " + response.key();
        Field capacity = model.get(NetworkKeys.LEVERS).get(NetworkKeys.TEST_CAPACITY);
        Field threshold = model.get(NetworkKeys.LEVERS).get(NetworkKeys.QUARANTINE_THRESHOLD);
        Stream.of(NetworkKeys.WINDOW, NetworkKeys.FOUND, NetworkKeys.TRACING_DELAY)
                .forEach(key ->
                        NetworkKeys.forbid(model.get(NetworkKeys.RESPONSE).get(key), !response.traces(), why));
        Stream.of(NetworkKeys.QUARANTINE, NetworkKeys.KNOWN_ACTIVE_DAYS)
                .forEach(key -> NetworkKeys.forbid(model.get(key), response == Kind.NONE, why));
        Stream.of(model.get(NetworkKeys.TESTS), capacity)
                .forEach(field -> NetworkKeys.forbid(field, !response.tests(), why));
        NetworkKeys.forbid(threshold, !response.traces(), why);
        NetworkKeys.forbid(
                threshold,
                response == Kind.TRACK_AND_TEST && !capacity.isPresent(),
                "without the lever test_capacity, because every contact is then tested");
        if (response == Kind.RANDOM_TESTS && !capacity.isPresent()) {
            capacity.problem("response random_tests needs this lever: the number of tests a day");
        }
    }
}
