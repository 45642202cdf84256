package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.engine.internal.compartment.RateEnvelope;
import io.epiloop.engine.internal.compartment.Stepper;
import io.epiloop.engine.internal.compartment.sparse.SparseExactStepper;
import io.epiloop.engine.internal.compartment.sparse.SparseLeapStepper;
import io.epiloop.scenario.Method;
import io.epiloop.scenario.Simulation;
import java.lang.reflect.InvocationTargetException;
import java.util.Map;
import java.util.function.Function;

/** Finds a method's class by its name, so that the line in {@link Method} is all that registers it. */
public final class Steppers {
    private static final Map<Method, Function<CompiledModel, Stepper>> SPARSE =
            Map.of(Method.EXACT, SparseExactStepper::new, Method.LEAP, SparseLeapStepper::new);

    private Steppers() {}

    public static boolean isSparse(Simulation simulation) {
        return simulation.isSparse() && SPARSE.containsKey(simulation.method());
    }

    /**
     * The class for {@code leap} is {@code LeapStepper}, in this package, with a constructor that takes the model. Two
     * methods have another stepper for large models, and {@code exact} has one for squeezed thinning.
     */
    public static Stepper of(CompiledModel model) {
        Method method = model.simulation.method();
        Function<CompiledModel, Stepper> sparse = SPARSE.get(method);
        if (sparse != null && model.simulation.isSparse()) {
            return sparse.apply(model);
        }
        RateEnvelope envelope = model.rates.envelope();
        if (envelope != null) {
            return new SqueezedStepper(model, envelope);
        }
        String name = method.name().charAt(0) + method.key().substring(1) + "Stepper";
        try {
            return Class.forName(Steppers.class.getPackageName() + "." + name)
                    .asSubclass(Stepper.class)
                    .getDeclaredConstructor(CompiledModel.class)
                    .newInstance(model);
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("method " + method.key() + " needs the class " + name, e);
        }
    }
}
