package io.epiloop.scenario.internal.reader.compartment;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.Default.byDefault;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;
import static io.epiloop.scenario.internal.document.ValueType.named;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.internal.RandomProcess;
import io.epiloop.scenario.internal.RandomProcess.Kind;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Registry;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.SimulationReader;
import java.util.Optional;
import java.util.function.DoublePredicate;

/** Reads the entries of {@code model.processes}. */
public final class ProcessReader {
    private static final Key STEP_SD =
            new Key("sd", NUMBER, REQUIRED, "The standard deviation of the change over one day.");
    private static final Key NOISE_SD =
            new Key(STEP_SD.name(), NUMBER, REQUIRED, "The standard deviation of the mean over one day.");
    private static final Key START = new Key("start", NUMBER, byDefault(0), "The value until the first step.");
    private static final Key EVERY = new Key("every", NUMBER, byDefault(1), "Days between two changes.");

    private static final Registry<Kind> TYPES = new Registry<Kind>(
                    "process type", REQUIRED, "The kind of random process.")
            .add("random_walk", "Takes normal steps of variance sd² · every.", Kind.RANDOM_WALK, STEP_SD, START, EVERY)
            .add(
                    "gamma_noise",
                    "Takes independent gamma values of mean 1 and variance sd² / every.",
                    Kind.GAMMA_NOISE,
                    NOISE_SD,
                    EVERY);

    static final Key PROCESSES = new Key(
            "processes",
            named(TYPES),
            OPTIONAL,
            "Environmental noise that rates may read, such as a drift in transmission. It is random under every method.");

    private ProcessReader() {}

    /** Whether a model has a process whose sd is not 0. */
    public static boolean anyIsRandom(Field model, Namespace names) {
        return model.get(PROCESSES).entries().stream()
                .map(entry -> entry.get(STEP_SD))
                .anyMatch(sd -> sd.isPresent() && !names.overParameters(sd).equals(Expr.zero()));
    }

    static RandomProcess read(Field entry, int slot, Namespace names, Simulation simulation) {
        Optional<Kind> kind = TYPES.readerOf(entry);
        if (kind.isEmpty()) {
            return new RandomProcess(entry.name(), slot, Kind.RANDOM_WALK, Expr.zero(), Expr.zero(), 1);
        }
        double every = SimulationReader.period(entry.get(EVERY), names, simulation.days(), "changes");
        if (simulation.method().traits().hasFixedSteps()) {
            SimulationReader.requireWholeSteps(entry.get(EVERY), every, simulation.method(), simulation.stepDays());
        }
        return new RandomProcess(
                entry.name(),
                slot,
                kind.get(),
                overParameters(entry.get(STEP_SD), names, n -> n >= 0, "0 or more"),
                overParameters(entry.get(START), names, n -> true, "a number"),
                every);
    }

    /** A drawn parameter stays a slot, so that the replicates share one model. The engine checks its values. */
    private static Expr overParameters(Field field, Namespace names, DoublePredicate valid, String wanted) {
        Expr value = names.overParameters(field);
        return value instanceof Expr.Constant ? new Expr.Constant(names.number(field, valid, wanted)) : value;
    }
}
