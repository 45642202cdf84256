package io.epiloop.scenario.internal.reader.network;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Model;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.NetworkModel.Count;
import io.epiloop.scenario.NetworkModel.Kind;
import io.epiloop.scenario.NetworkModel.Stay;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.ModelReader;
import io.epiloop.scenario.internal.reader.Namespace;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a model of {@code type: network}. */
public final class NetworkReader implements ModelReader {
    private static final Map<String, Kind> RESPONSES =
            Arrays.stream(Kind.values()).collect(Collectors.toMap(Kind::key, kind -> kind));
    private static final int LONGEST_DAYS = 10_000;

    private final Field model;
    private final Namespace names;
    private final Simulation simulation;
    private final Datasets datasets;
    private final Optional<Kind> kind;
    private int firstSlot;

    public NetworkReader(Field root, Namespace names, Simulation simulation, Datasets datasets) {
        this.model = root.get("model")
                .allow(
                        "type",
                        "population",
                        "graph",
                        "contacts_per_day",
                        "transmission",
                        "risk",
                        "latent",
                        "infectious",
                        "symptomatic_share",
                        "presymptomatic_infectiousness",
                        "asymptomatic_infectiousness",
                        "initial_infectious",
                        "imports",
                        "response",
                        "quarantine",
                        "tests",
                        "known_active_days",
                        "levers",
                        "tables",
                        "helpers");
        this.names = names;
        this.simulation = simulation;
        this.datasets = datasets;
        this.kind = model.get("response").isPresent()
                ? model.get("response").get("type").choice("response", RESPONSES)
                : Optional.of(Kind.NONE);
        checkTimes(root);
    }

    /** The authorities act at midnight, and the counts are kept by day. */
    private void checkTimes(Field root) {
        Field section = root.get("simulation");
        forbid(section.get("max_steps"), true, "in a network model");
        if (!simulation.method().traits().isEventByEvent()) {
            section.get("method").problem("a network model runs under method exact only");
        }
        if (simulation.days() >= FixedLimits.DAILY_STOPS) {
            section.get("days").problem("a network model runs for " + (FixedLimits.DAILY_STOPS - 1) + " days at most");
        }
        Stream.concat(
                        Stream.of(section.get("days"), section.get("report_every")),
                        root.get("policies").items().stream().map(policy -> policy.get("every")))
                .filter(Field::isPresent)
                .forEach(field -> names.number(field, n -> n == Math.rint(n), "whole days in a network model"));
    }

    @Override
    public List<String> declare(int first) {
        firstSlot = first;
        Map<String, Supplier<Expr>> series = new LinkedHashMap<>();
        for (Count count : Count.values()) {
            series.put(count.key(), () -> count(count));
            if (count == Count.R) {
                series.put("active", () -> Expr.call(Op.ADD, count(Count.E), count(Count.I)));
            }
            if (count == Count.QUARANTINED_INFECTED) {
                series.put(
                        "quarantined_uninfected", () -> Expr.call(Op.SUBTRACT, count(Count.QUARANTINED), count(count)));
            }
        }
        series.put("labour_lost", this::labourLost);
        series.forEach((name, value) -> names.define(model.get(name), "network series", value));
        return List.copyOf(series.keySet());
    }

    private Expr count(Count count) {
        return new Expr.Slot(firstSlot + count.ordinal());
    }

    /** L + (1 − L)·Q/N. */
    private Expr labourLost() {
        Expr level = lever("lockdown") == NetworkModel.Levers.ABSENT ? Expr.zero() : new Expr.Slot(lever("lockdown"));
        Expr away = Expr.call(
                Op.DIVIDE, count(Count.QUARANTINED), Expr.call(Op.ADD, count(Count.S), count(Count.INFECTED)));
        return Expr.call(Op.ADD, level, Expr.call(Op.MULTIPLY, Expr.call(Op.SUBTRACT, Expr.one(), level), away));
    }

    private int lever(String name) {
        Field field = model.get("levers").get(name);
        return field.isPresent() && names.everything().name(name, field) instanceof Expr.Slot slot
                ? slot.index()
                : NetworkModel.Levers.ABSENT;
    }

    @Override
    public Model finish() {
        GraphReader graph = new GraphReader(model, names, simulation.seed(), datasets);
        double contacts = names.number(model.get("contacts_per_day"), n -> n >= 0 && n <= 1000, "from 0 to 1000");
        double transmission = names.share(model.get("transmission"));
        NetworkModel.Disease disease = new NetworkModel.Disease(
                stay(model.get("latent"), 0),
                stay(model.get("infectious"), 0.001),
                names.share(model.get("symptomatic_share"), 0.5),
                names.share(model.get("presymptomatic_infectiousness"), 1),
                names.share(model.get("asymptomatic_infectiousness"), 1));
        if (contacts
                        * transmission
                        * Math.min(simulation.days(), disease.infectious().mean())
                > FixedLimits.ATTEMPTS_PER_CASE) {
            model.get("transmission")
                    .problem("with contacts_per_day and the infectious stage, this gives R0 above "
                            + FixedLimits.ATTEMPTS_PER_CASE + ", which is the limit");
        }
        double initial = names.whole(
                model.get("initial_infectious"), 0, graph.population() > 0 ? graph.population() : Integer.MAX_VALUE);
        kind.ifPresent(this::checkEffects);
        return new NetworkModel(
                graph.population(),
                graph.spec(),
                contacts,
                transmission,
                risk(model.get("risk")),
                disease,
                (int) initial,
                imports(model.get("imports")),
                response(model.get("response")),
                quarantine(model.get("quarantine")),
                tests(model.get("tests")),
                days(model.get("known_active_days"), 1, 14),
                levers(),
                firstSlot);
    }

    private int days(Field field, int least, int otherwise) {
        return field.isPresent() ? (int) names.whole(field, least, LONGEST_DAYS) : otherwise;
    }

    private Stay stay(Field field, double shortest) {
        Supplier<Double> mean = () -> names.number(
                field.get("mean"), n -> n >= shortest && n <= 1e6, "from " + Numbers.text(shortest) + " to 1000000");
        Map<String, Supplier<Stay>> types = Map.of(
                "fixed",
                        () -> {
                            field.allow("type", "mean");
                            return new Stay.Fixed(mean.get());
                        },
                "exponential",
                        () -> {
                            field.allow("type", "mean");
                            return new Stay.Gamma(mean.get(), 1);
                        },
                "gamma",
                        () -> new Stay.Gamma(
                                mean.get(),
                                shape(field.allow("type", "mean", "shape").get("shape"))),
                "lognormal",
                        () -> new Stay.Lognormal(
                                mean.get(),
                                names.number(
                                        field.allow("type", "mean", "sd").get("sd"),
                                        n -> n > 0 && n <= 1e6,
                                        "above 0 and at most 1000000")));
        if (!(field.node() instanceof Node.Mapping)) {
            field.problem("give the stage's length, as in {type: fixed, mean: 6}");
            return new Stay.Fixed(Double.NaN);
        }
        return field.get("type")
                .choice("distribution", types)
                .map(Supplier::get)
                .orElse(new Stay.Fixed(Double.NaN));
    }

    private double shape(Field field) {
        return names.number(field, n -> n >= 0.01 && n <= 1e6, "from 0.01 to 1000000");
    }

    private NetworkModel.Risk risk(Field field) {
        field.allow("shape", "outdoor_share", "outdoor_factor");
        boolean mixed = field.get("outdoor_share").isPresent()
                || field.get("outdoor_factor").isPresent();
        return new NetworkModel.Risk(
                field.get("shape").isPresent() ? shape(field.get("shape")) : Double.POSITIVE_INFINITY,
                mixed ? names.share(field.get("outdoor_share")) : 0,
                mixed ? names.number(field.get("outdoor_factor"), n -> n > 0 && n <= 1, "above 0 and at most 1") : 1);
    }

    private NetworkModel.Imports imports(Field field) {
        field.allow("every", "first", "rate");
        if (field.isPresent()
                && field.hasOneOf("every", "rate")
                && field.get("every").isPresent()) {
            double every = names.number(field.get("every"), n -> n >= 1e-6, "at least 0.000001");
            return new NetworkModel.Imports(
                    field.get("first").isPresent()
                            ? names.number(field.get("first"), n -> n >= 0, "day 0 or later")
                            : Math.max(every - 0.5, every / 2),
                    every,
                    0);
        }
        forbid(field.get("first"), true, "without 'every'");
        return new NetworkModel.Imports(
                Double.POSITIVE_INFINITY,
                1,
                field.get("rate").isPresent()
                        ? names.number(field.get("rate"), n -> n >= 0 && n <= 1e6, "from 0 to 1000000")
                        : 0);
    }

    private NetworkModel.Response response(Field field) {
        field.allow("type", "window", "found", "delay");
        return new NetworkModel.Response(
                kind.orElse(Kind.NONE),
                days(field.get("window"), 1, 10),
                names.share(field.get("found"), 1),
                days(field.get("delay"), 0, 0));
    }

    private NetworkModel.Quarantine quarantine(Field field) {
        field.allow("days", "until_recovered", "compliance", "from_onset");
        return new NetworkModel.Quarantine(
                days(field.get("days"), 1, 14),
                field.get("until_recovered").flag(),
                names.share(field.get("compliance"), 1),
                field.get("from_onset").flag());
    }

    private NetworkModel.Tests tests(Field field) {
        Field after = field.allow("sensitivity", "specificity", "delay", "positive_after_recovery")
                .get("positive_after_recovery");
        return new NetworkModel.Tests(
                names.share(field.get("sensitivity"), 1),
                names.share(field.get("specificity"), 1),
                days(field.get("delay"), 0, 0),
                after.isPresent() ? names.number(after, n -> n >= 0, "0 or more") : 5);
    }

    private NetworkModel.Levers levers() {
        Field levers = model.get("levers").allow("lockdown", "test_capacity", "quarantine_threshold");
        names.share(levers.get("lockdown"), 0);
        names.share(levers.get("quarantine_threshold"), 0);
        if (levers.get("test_capacity").isPresent()) {
            names.number(levers.get("test_capacity"), n -> n >= 0, "0 or more");
        }
        return new NetworkModel.Levers(lever("lockdown"), lever("test_capacity"), lever("quarantine_threshold"));
    }

    private void checkEffects(Kind response) {
        String why = "under response " + response.key();
        Field capacity = model.get("levers").get("test_capacity");
        Field threshold = model.get("levers").get("quarantine_threshold");
        Stream.of("window", "found", "delay")
                .forEach(key -> forbid(model.get("response").get(key), !response.traces(), why));
        Stream.of("quarantine", "known_active_days").forEach(key -> forbid(model.get(key), response == Kind.NONE, why));
        Stream.of(model.get("tests"), capacity).forEach(field -> forbid(field, !response.tests(), why));
        forbid(threshold, !response.traces(), why);
        forbid(
                threshold,
                response == Kind.TRACK_AND_TEST && !capacity.isPresent(),
                "without the lever test_capacity, because every contact is then tested");
        if (response == Kind.RANDOM_TESTS && !capacity.isPresent()) {
            capacity.problem("response random_tests needs this lever: the number of tests a day");
        }
    }

    private static void forbid(Field field, boolean isIdle, String why) {
        if (isIdle && field.isPresent()) {
            field.problem("has no effect " + why + "; remove it, or set it to null in a variant");
        }
    }
}
