package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.Sample;
import org.junit.jupiter.api.Test;

class LeapStepperTest {
    /** A Yule process from n has the mean n·g and the variance n·g·(g − 1), where g = exp(rate · time). */
    @Test
    void leapsKeepTheMeanAndVarianceOfGrowth() {
        Sample sample = Sample.of("""
                model: {compartments: {X: 200}, transitions: {birth: X -> 2 X @ 0.2 * X}}
                simulation: {days: 20, method: leap, replicates: 2000}
                """);
        double growth = Math.exp(4);
        Sample.assertMoments(sample.last("X"), 200 * growth, 200 * growth * (growth - 1));
    }

    /** Of two founders with birth rate 2 and death rate 1, each line dies out with the chance 1/2. */
    @Test
    void smallCountsDieOutAsOftenAsTheyShould() {
        Sample sample = Sample.of("""
                model: {compartments: {X: 2}, transitions: {birth: X -> 2 X @ 2 * X, death: X -> @ X}}
                simulation: {days: 10, method: leap, replicates: 2000}
                """);
        Sample.assertShare(sample.last("X"), count -> count == 0, 0.25);
    }
}
