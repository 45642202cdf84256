package io.epiloop.engine.internal.compartment.vector;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.Program;
import io.epiloop.scenario.CompartmentModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Lays a model's weights out as products of columns, and works those columns out. A guarded weight is worked out whole. */
final class LaneRates {
    private record Guard(int rate, int source, double tooFew, int result) {}

    private final Program program;
    private final Program.Instruction[] instructions;
    private final List<Guard> guards = new ArrayList<>();
    private final Kernels.Products products;

    /** Where each of the program's registers lies. */
    private final int[] offsets;

    private int columns;

    LaneRates(LaneModel model) {
        List<Expr> formulas = new ArrayList<>(model.weights());
        Stream.ofNullable(model.alarm()).forEach(formulas::add);
        int size = formulas.size();
        boolean[] guarded = new boolean[size];
        List<Expr> wanted = new ArrayList<>();
        products = new Kernels.Products(new double[size], new int[size], new int[size]);
        for (int j = 0; j < size; j++) {
            guarded[j] = j < model.weights().size() && model.isGuarded(j);
            products.factors()[j] = guarded[j] ? whole(formulas.get(j), wanted) : split(formulas.get(j), wanted);
        }
        program = new Program(wanted);
        instructions = program.instructions();
        columns = model.columns();
        offsets = new int[program.newRegisters().length];
        Arrays.fill(offsets, -1);
        Arrays.stream(program.inputs()).forEach(input -> offsets[input.register()] = Lanes.offset(input.slot()));
        Arrays.setAll(offsets, register -> offsets[register] >= 0 ? offsets[register] : Lanes.offset(columns++));
        int[] outputs = program.outputs();
        for (int j = 0; j < size; j++) {
            products.seconds()[j] = offsets[outputs[2 * j + 1]];
            int first = offsets[outputs[2 * j]];
            products.firsts()[j] = guarded[j] ? guard(first, model.sources(j), products.seconds()[j]) : first;
        }
    }

    /** The number of weights, and one more if there is an {@linkplain LaneModel#alarm alarm}. */
    int size() {
        return products.factors().length;
    }

    /** Fresh columns for the lanes, with the constants filled in. */
    double[] newCells() {
        double[] cells = new double[Lanes.offset(columns)];
        double[] constants = program.newRegisters();
        for (int register = 0; register < offsets.length; register++) {
            Arrays.fill(cells, offsets[register], offsets[register] + Lanes.CAPACITY, constants[register]);
        }
        return cells;
    }

    /** {@link Kernels#choose}. A total is NaN if a rate is negative, or if a conditional event needs looking at. */
    void choose(Kernels kernels, Lanes lanes, int n) {
        for (Program.Instruction step : instructions) {
            kernels.apply(
                    step.op(),
                    lanes.cells,
                    offsets[step.a()],
                    offsets[step.b()],
                    offsets[step.c()],
                    offsets[step.target()],
                    n);
        }
        for (Guard guard : guards) {
            kernels.guard(lanes.cells, guard.rate(), guard.source(), guard.tooFew(), guard.result(), n);
        }
        kernels.choose(lanes, products, n);
    }

    private int guard(int rate, CompartmentModel.Term[] sources, int ones) {
        int result = Lanes.offset(columns++);
        if (sources.length == 0) {
            guards.add(new Guard(rate, ones, 0, result));
        }
        for (int i = 0; i < sources.length; i++) {
            guards.add(
                    new Guard(i == 0 ? rate : result, Lanes.offset(sources[i].slot()), sources[i].count() - 1, result));
        }
        return result;
    }

    /** Adds two columns and returns their factor, without regrouping the product. */
    private static double split(Expr rate, List<Expr> wanted) {
        if (!(rate instanceof Expr.Call outer) || outer.op() != Op.MULTIPLY) {
            return whole(rate, wanted);
        }
        Expr left = outer.arguments().get(0);
        Expr right = outer.arguments().get(1);
        if (left instanceof Expr.Constant factor) {
            return factor.value() * whole(right, wanted);
        }
        if (left instanceof Expr.Call inner
                && inner.op() == Op.MULTIPLY
                && inner.arguments().get(0) instanceof Expr.Constant factor) {
            wanted.addAll(List.of(inner.arguments().get(1), right));
            return factor.value();
        }
        wanted.addAll(outer.arguments());
        return 1;
    }

    private static double whole(Expr rate, List<Expr> wanted) {
        wanted.addAll(List.of(rate, Expr.one()));
        return 1;
    }
}
