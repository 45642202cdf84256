package io.epiloop.engine.internal.loop;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.engine.Sample;
import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BulkEvaluatorTest {
    private static final double[] VALUES = {0, -0.0, 1, -2.5, 0.1, 7, Double.NaN, Double.POSITIVE_INFINITY};

    @Test
    void givesTheBitsOfThePlainEvaluatorForEveryOperationAndForTables() {
        Random random = new Random(1);
        List<Expr> expressions = new ArrayList<>(List.of(new Expr.Constant(3)));
        IntStream.range(0, 6).forEach(slot -> expressions.add(new Expr.Slot(slot)));
        Sample.variant("""
                        model:
                          compartments: {X: 0}
                          tables: {up: {type: linear, points: [[0, 1], [9, 5]]}, down: {type: steps, points: [[0, 4], [1, 2]]}}
                        observables: {a: up * X, b: down + up}
                        simulation: {days: 1}
                        """).series().stream().map(Variant.Series::value).forEach(expressions::add);
        for (int round = 0; round < 12; round++) {
            int known = expressions.size();
            // Arguments beyond an operation's arity are ignored.
            for (Op op : Op.values()) {
                expressions.add(Expr.call(
                        op,
                        Stream.generate(() -> expressions.get(random.nextInt(random.nextBoolean() ? 7 : known)))
                                .limit(3)
                                .toArray(Expr[]::new)));
            }
        }
        Evaluator plain = new Evaluator(expressions);
        BulkEvaluator bulk = new BulkEvaluator(expressions);
        for (int trial = 0; trial < 200; trial++) {
            double[] slots =
                    random.ints(6, 0, VALUES.length).mapToDouble(i -> VALUES[i]).toArray();
            plain.run(slots);
            bulk.run(slots);
            assertThat(IntStream.range(0, bulk.size()).mapToDouble(bulk::get).toArray())
                    .isEqualTo(IntStream.range(0, plain.size())
                            .mapToDouble(plain::get)
                            .toArray());
        }
    }
}
