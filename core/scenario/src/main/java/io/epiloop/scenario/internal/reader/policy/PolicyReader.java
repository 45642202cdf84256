package io.epiloop.scenario.internal.reader.policy;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.ValueType.listOf;

import io.epiloop.scenario.Method;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.reader.Namespace;
import io.epiloop.scenario.internal.reader.SimulationReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Reads the {@code policies} section. */
public final class PolicyReader {
    public static final Key POLICIES = new Key(
            "policies",
            listOf(PolicyTypes.TYPES),
            OPTIONAL,
            "Feedback controllers, which watch signals and set levers. No two may set the same lever.");

    private PolicyReader() {}

    /** What the policies of one variant are read against. */
    public record Context(
            Field section, Namespace names, Simulation simulation, SignalReader signals, BeliefSource beliefs) {}

    public static List<PolicySpec> read(Context context, List<Variant.Lever> levers, Predicate<Field> isWanted) {
        Namespace names = context.names();
        Simulation simulation = context.simulation();
        Map<String, Variant.Lever> byName =
                levers.stream().collect(Collectors.toMap(Variant.Lever::name, lever -> lever));
        Map<String, Field> movedBy = new HashMap<>();
        List<PolicySpec> policies = new ArrayList<>();
        for (Field policy : context.section().items().stream().filter(isWanted).toList()) {
            PolicyTypes.TYPES.typeOf(policy).ifPresent(type -> {
                PolicyForm form =
                        new PolicyForm(policy, context, byName, every(policy.get(PolicyForm.EVERY), names, simulation));
                type.reader().accept(form);
                PolicySpec spec = form.finish(type);
                for (Variant.Lever lever : spec.levers()) {
                    Field other = movedBy.putIfAbsent(lever.name(), policy);
                    if (other != null) {
                        policy.problem("the lever '" + lever.name() + "' is already moved by " + other.path()
                                + (other.node().line() == policy.node().line()
                                        ? ". A policy with an index stands for one in each stratum, so its lever needs that index too"
                                        : ""));
                    }
                }
                policies.add(spec);
            });
        }
        return policies;
    }

    /**
     * A decision must fall where the method's step ends anyway. Otherwise even a policy that moves no lever would
     * change the results.
     */
    private static double every(Field field, Namespace names, Simulation simulation) {
        double every = SimulationReader.period(field, names, simulation.days(), "decisions");
        Method method = simulation.method();
        if (method.traits().hasFixedSteps()) {
            SimulationReader.requireWholeSteps(field, every, method, simulation.stepDays());
        } else if (!method.traits().isEventByEvent()
                && !Simulation.isMultiple(every, simulation.reportEveryDays())
                && !(simulation.stopsDaily() && every == Math.rint(every))) {
            field.problem("under method " + method.key() + ", decide on whole days or at a multiple of report_every");
        }
        return every;
    }
}
