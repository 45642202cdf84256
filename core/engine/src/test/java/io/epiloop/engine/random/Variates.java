package io.epiloop.engine.random;

import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;

final class Variates {
    private Variates() {}

    static double[] draw(DoubleSupplier sampler) {
        return DoubleStream.generate(sampler).limit(200_000).toArray();
    }
}
