package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.Course;
import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.engine.internal.compartment.Stepper;
import io.epiloop.engine.internal.compartment.binomial.ChainRunner;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The chain binomial model, which pomp calls the Euler-multinomial step. In each fixed step, Binomial(count, 1 −
 * exp(−step · total hazard)) people leave a compartment, and are shared multinomially among its exits.
 */
final class BinomialStepper implements Stepper {
    private final CompiledModel model;
    private @Nullable ChainRunner alone;
    private @Nullable ChainRunner sideBySide;

    BinomialStepper(CompiledModel model) {
        this.model = model;
    }

    @Override
    public void advance(CompartmentReplicate replicate, double day) {
        if (replicate.clock < day) {
            alone = alone != null ? alone : ChainRunner.alone(model);
            alone.advance(replicate, day);
        }
    }

    @Override
    public void run(List<Course> courses) {
        if (model.modelVaries) {
            courses.forEach(Course::run);
        } else {
            sideBySide = sideBySide != null ? sideBySide : ChainRunner.sideBySide(model, courses.size());
            sideBySide.run(courses);
        }
    }

    @Override
    public double secondsPerReplicate(double events) {
        double perDraw = model.modelVaries ? 80e-9 : 7e-9;
        return model.simulation.days() / model.simulation.stepDays() * (model.size() + 2) * perDraw;
    }
}
