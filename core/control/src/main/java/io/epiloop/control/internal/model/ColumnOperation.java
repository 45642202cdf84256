package io.epiloop.control.internal.model;

import io.epiloop.expression.Op;
import io.epiloop.expression.Program;
import io.epiloop.expression.TimeTable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One loop of a {@link ColumnProgram}. Each loop is simple enough for the compiler to use vector instructions. */
final class ColumnOperation {
    /** How a product that nothing else reads is folded into the operation that uses it. */
    enum Fusion {
        NONE,
        C_PLUS_AB,
        C_MINUS_AB,
        C_TIMES_AB
    }

    /** An operation over registers. Its reads are those of the instructions that it stands for. */
    record Step(Fusion fusion, Op op, @Nullable TimeTable table, int target, int a, int b, int c, int[] reads) {}

    /** Added to a divisor, so that 0 / 0 is 0 with no test. */
    private static final double TINY = 1e-300;

    private final Step step;
    private final double[] target;
    private final double[] a;
    private final double[] b;
    private final double[] c;

    ColumnOperation(Step step, double[] target, double[] a, double[] b, double[] c) {
        this.step = step;
        this.target = target;
        this.a = a;
        this.b = b;
        this.c = c;
    }

    /** The arrays go by register: how many instructions and outputs read it, and whether it changes in every run. */
    static List<Step> fused(Program.Instruction[] instructions, int[] uses, boolean[] isFast) {
        Map<Integer, Step> steps = new LinkedHashMap<>();
        for (Program.Instruction each : instructions) {
            int[] reads = IntStream.of(each.a(), each.b(), each.c()).distinct().toArray();
            Step step =
                    new Step(Fusion.NONE, each.op(), each.table(), each.target(), each.a(), each.b(), each.c(), reads);
            Fusion fusion = switch (each.op()) {
                case ADD -> Fusion.C_PLUS_AB;
                case SUBTRACT -> Fusion.C_MINUS_AB;
                case MULTIPLY -> Fusion.C_TIMES_AB;
                default -> Fusion.NONE;
            };
            for (int side = 0; side < (fusion == Fusion.C_MINUS_AB ? 1 : 2); side++) {
                int operand = side == 0 ? each.b() : each.a();
                int other = side == 0 ? each.a() : each.b();
                Step product = steps.get(operand);
                if (fusion != Fusion.NONE
                        && operand != other
                        && product != null
                        && product.op() == Op.MULTIPLY
                        && product.fusion() == Fusion.NONE
                        && uses[operand] == 1
                        && isFast[operand]) {
                    steps.remove(operand);
                    int[] all = IntStream.concat(IntStream.of(product.reads()), IntStream.of(other))
                            .toArray();
                    step = new Step(fusion, each.op(), null, each.target(), product.a(), product.b(), other, all);
                    break;
                }
            }
            steps.put(each.target(), step);
        }
        return List.copyOf(steps.values());
    }

    void run(int n) {
        switch (step.fusion()) {
            case C_PLUS_AB -> addProduct(target, a, b, c, n);
            case C_MINUS_AB -> subtractProduct(target, a, b, c, n);
            case C_TIMES_AB -> multiplyThree(target, a, b, c, n);
            case NONE -> runPlain(n);
        }
    }

    private void runPlain(int n) {
        TimeTable table = step.table();
        if (table != null) {
            // All lanes are on the same day.
            Arrays.fill(target, 0, n, table.at(a[0]));
            return;
        }
        switch (step.op()) {
            case ADD -> add(target, a, b, n);
            case SUBTRACT -> subtract(target, a, b, n);
            case MULTIPLY -> multiply(target, a, b, n);
            case DIVIDE -> divide(target, a, b, n);
            case MAX -> max(target, a, b, n);
            case MIN -> min(target, a, b, n);
            case SQRT -> sqrt(target, a, n);
            default -> applyEach(n);
        }
    }

    /** Neighbouring lanes often have the same arguments, and the functions here are slow. */
    private void applyEach(int n) {
        for (int i = 0; i < n; i++) {
            boolean repeats = i > 0 && a[i] == a[i - 1] && b[i] == b[i - 1] && c[i] == c[i - 1];
            target[i] = repeats ? target[i - 1] : step.op().apply(a[i], b[i], c[i]);
        }
    }

    private static void addProduct(double[] target, double[] a, double[] b, double[] c, int n) {
        for (int i = 0; i < n; i++) {
            target[i] = c[i] + a[i] * b[i];
        }
    }

    private static void subtractProduct(double[] target, double[] a, double[] b, double[] c, int n) {
        for (int i = 0; i < n; i++) {
            target[i] = c[i] - a[i] * b[i];
        }
    }

    private static void multiplyThree(double[] target, double[] a, double[] b, double[] c, int n) {
        for (int i = 0; i < n; i++) {
            target[i] = c[i] * (a[i] * b[i]);
        }
    }

    private static void add(double[] target, double[] a, double[] b, int n) {
        for (int i = 0; i < n; i++) {
            target[i] = a[i] + b[i];
        }
    }

    private static void subtract(double[] target, double[] a, double[] b, int n) {
        for (int i = 0; i < n; i++) {
            target[i] = a[i] - b[i];
        }
    }

    private static void multiply(double[] target, double[] a, double[] b, int n) {
        for (int i = 0; i < n; i++) {
            target[i] = a[i] * b[i];
        }
    }

    private static void divide(double[] target, double[] a, double[] b, int n) {
        for (int i = 0; i < n; i++) {
            target[i] = a[i] / (b[i] + TINY);
        }
    }

    private static void max(double[] target, double[] a, double[] b, int n) {
        for (int i = 0; i < n; i++) {
            target[i] = Math.max(a[i], b[i]);
        }
    }

    private static void min(double[] target, double[] a, double[] b, int n) {
        for (int i = 0; i < n; i++) {
            target[i] = Math.min(a[i], b[i]);
        }
    }

    private static void sqrt(double[] target, double[] a, int n) {
        for (int i = 0; i < n; i++) {
            target[i] = Math.sqrt(a[i]);
        }
    }
}
