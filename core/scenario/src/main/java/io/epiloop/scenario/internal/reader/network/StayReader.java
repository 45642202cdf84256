package io.epiloop.scenario.internal.reader.network;

import static io.epiloop.scenario.internal.document.Default.REQUIRED;
import static io.epiloop.scenario.internal.document.ValueType.NUMBER;

import io.epiloop.scenario.NetworkModel.Stay;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.Registry;
import io.epiloop.scenario.internal.reader.Namespace;
import java.util.function.Function;

/** Reads the distribution of the time that a person stays latent or infectious. */
record StayReader(Field field, Namespace names, double shortestDays) {
    private static final Key MEAN = new Key("mean", NUMBER, REQUIRED, "The mean, in days.");
    private static final Key SHAPE =
            new Key("shape", NUMBER, REQUIRED, "The shape: the mean squared, divided by the variance.");
    private static final Key SD = new Key("sd", NUMBER, REQUIRED, "The standard deviation, in days.");

    static final Registry<Function<StayReader, Stay>> TYPES =
            new Registry<>("distribution", REQUIRED, "How a duration varies from person to person.");

    static {
        TYPES.add("fixed", "The same for everyone.", reader -> new Stay.Fixed(reader.mean()), MEAN);
        TYPES.add(
                "exponential",
                "An exponential distribution, so the period ends at a constant hazard.",
                reader -> new Stay.Gamma(reader.mean(), 1),
                MEAN);
        TYPES.add("gamma", "A gamma distribution.", StayReader::gamma, MEAN, SHAPE);
        TYPES.add("lognormal", "A duration whose logarithm is normal.", StayReader::lognormal, MEAN, SD);
    }

    Stay read() {
        if (!(field.node() instanceof Node.Mapping)) {
            field.problem("give the stage's length, as in {type: fixed, mean: 6}");
            return new Stay.Fixed(Double.NaN);
        }
        return TYPES.readerOf(field).map(reader -> reader.apply(this)).orElse(new Stay.Fixed(Double.NaN));
    }

    static double gammaShape(Field shape, Namespace names) {
        return names.number(shape, n -> n >= 0.01 && n <= 1e6, "from 0.01 to 1000000");
    }

    private Stay gamma() {
        return new Stay.Gamma(mean(), gammaShape(field.get(SHAPE), names));
    }

    private Stay lognormal() {
        return new Stay.Lognormal(
                mean(), names.number(field.get(SD), n -> n > 0 && n <= 1e6, "above 0 and at most 1000000"));
    }

    private double mean() {
        return names.number(
                field.get(MEAN),
                n -> n >= shortestDays && n <= 1e6,
                "from " + Numbers.text(shortestDays) + " to 1000000");
    }
}
