package io.epiloop.engine.compartment;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.Program;
import io.epiloop.expression.Program.Instruction;
import io.epiloop.scenario.CompartmentModel.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Works out the running sums of the rates in all lanes, a column at a time. */
final class LaneRates {
    /** A rate as a·b·c, which is zero unless the source exceeds {@code tooFew}; or as linear · source, if not NaN. */
    private record Shape(double[] a, double[] b, double[] c, double[] source, double tooFew, double linear) {}

    private final Kernels kernels;
    private final Instruction[] instructions;
    private final double[][] registers;
    private final Shape[] shapes;
    /** Column j is the sum of the rates before transition j. */
    private final double[][] sums;
    /** NaN where a condition has changed, else 0. */
    private final double @Nullable [] alarm;

    LaneRates(Kinetics kinetics, Lanes lanes, Kernels kernels) {
        this.kernels = kernels;
        int size = kinetics.size();
        List<Expr> columns = new ArrayList<>();
        for (int j = 0; j < size; j++) {
            Term[] sources = kinetics.rates.sources(j);
            columns.addAll(lastThreeFactors(guarded(kinetics.rates.formulas().get(j), sources)));
            columns.add(sources.length == 0 ? Expr.one() : new Expr.Slot(sources[0].slot()));
        }
        columns.add(alarm(kinetics));
        Program program = new Program(columns);
        instructions = program.instructions();
        registers = Arrays.stream(program.newRegisters())
                .mapToObj(LaneRates::filled)
                .toArray(double[][]::new);
        for (Program.Input input : program.inputs()) {
            registers[input.register()] = lanes.slots[input.slot()];
        }
        double[][] values = Arrays.stream(program.outputs())
                .mapToObj(register -> registers[register])
                .toArray(double[][]::new);
        shapes = new Shape[size];
        for (int j = 0; j < size; j++) {
            Term[] sources = kinetics.rates.sources(j);
            int tooFew = sources.length == 0 ? 0 : sources[0].count() - 1;
            shapes[j] = new Shape(
                    values[4 * j],
                    values[4 * j + 1],
                    values[4 * j + 2],
                    values[4 * j + 3],
                    tooFew,
                    tooFew == 0 ? linearCoefficient(columns.subList(4 * j, 4 * j + 4)) : Double.NaN);
        }
        alarm = kinetics.events.conditions().isEmpty() ? null : values[4 * size];
        sums = new double[size + 1][Lanes.CAPACITY];
    }

    /** Returns the totals. One is NaN if a rate is negative, or if a conditional event needs looking at. */
    double[] evaluate(int n) {
        for (Instruction step : instructions) {
            kernels.apply(
                    step.op(),
                    registers[step.a()],
                    registers[step.b()],
                    registers[step.c()],
                    registers[step.target()],
                    n);
        }
        for (int j = 0; j < shapes.length; j++) {
            Shape shape = shapes[j];
            if (shape.linear() >= 0) {
                kernels.addLinearRate(sums[j], shape.linear(), shape.source(), sums[j + 1], n);
            } else {
                kernels.addRate(
                        sums[j], shape.a(), shape.b(), shape.c(), shape.source(), shape.tooFew(), sums[j + 1], n);
            }
        }
        double[] total = sums[shapes.length];
        if (alarm != null) {
            kernels.apply(Op.ADD, total, alarm, alarm, total, n);
        }
        return total;
    }

    double[] sumBefore(int transition) {
        return sums[transition];
    }

    /** The kernel checks the first source; any others become part of the formula. */
    private static Expr guarded(Expr rate, Term[] sources) {
        Expr result = rate;
        for (int i = 1; i < sources.length; i++) {
            Expr enough =
                    Expr.call(Op.GREATER, new Expr.Slot(sources[i].slot()), new Expr.Constant(sources[i].count() - 1));
            result = Expr.call(Op.IF, enough, result, Expr.zero());
        }
        return result;
    }

    /** Splits (a·b)·c without regrouping it, padded at the front with ones. */
    private static List<Expr> lastThreeFactors(Expr rate) {
        Expr[] factors = {Expr.one(), Expr.one(), rate};
        for (int i = 2; i > 0 && factors[i] instanceof Expr.Call call && call.op() == Op.MULTIPLY; i--) {
            factors[i - 1] = call.arguments().get(0);
            factors[i] = call.arguments().get(1);
        }
        return List.of(factors);
    }

    private static double linearCoefficient(List<Expr> shape) {
        return shape.get(0).equals(Expr.one())
                        && shape.get(2).equals(shape.get(3))
                        && shape.get(1) instanceof Expr.Constant constant
                        && Double.isFinite(constant.value())
                ? constant.value()
                : Double.NaN;
    }

    private static Expr alarm(Kinetics kinetics) {
        List<Expr> conditions = kinetics.events.conditions();
        List<Expr> changed = IntStream.range(0, conditions.size())
                .mapToObj(
                        i -> Expr.call(Op.NOT_EQUAL, conditions.get(i), new Expr.Slot(kinetics.rates.slotCount() + i)))
                .toList();
        return Expr.call(Op.IF, Expr.sum(changed), new Expr.Constant(Double.NaN), Expr.zero());
    }

    private static double[] filled(double value) {
        double[] column = new double[Lanes.CAPACITY];
        Arrays.fill(column, value);
        return column;
    }
}
