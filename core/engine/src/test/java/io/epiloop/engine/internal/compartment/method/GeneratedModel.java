package io.epiloop.engine.internal.compartment.method;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A small model drawn at random, both as a scenario and as Java code that shares nothing with the engine. */
final class GeneratedModel {
    static final int DAYS = 6;
    private static final int STEPS_PER_DAY = 2000;

    /** The rate is its formula in the state while its window in time is open. */
    private record Flow(int[] change, ToDoubleFunction<double[]> formula, DoublePredicate isOpen) {}

    private record Move(double day, int from, int to, double share) {}

    final int size;
    private final Random random;
    private final double[] start;
    private final List<Flow> flows = new ArrayList<>();
    private final List<Move> moves = new ArrayList<>();
    private final List<String> transitions = new ArrayList<>();
    private final List<String> events = new ArrayList<>();
    /** The whole days, and every day on which something jumps. */
    private final TreeSet<Double> edges = new TreeSet<>();

    /** A linear model starts with whole people, and its mean obeys its differential equations. */
    GeneratedModel(long seed, boolean isLinear) {
        random = new Random(seed * 7919 + 1);
        size = 2 + random.nextInt(3);
        start = new double[size];
        for (int i = 0; i < size; i++) {
            start[i] = isLinear ? random.nextInt(i == 0 ? 1000 : 30) : Math.pow(10, 1 - 3 * random.nextDouble());
        }
        IntStream.rangeClosed(0, DAYS).forEach(day -> edges.add((double) day));
        for (int j = 2 + random.nextInt(4); j > 0; j--) {
            addFlow(isLinear);
        }
        for (int k = random.nextInt(3); k > 0; k--) {
            addMove();
        }
    }

    String scenario() {
        return "model:\n  compartments: {"
                + IntStream.range(0, size)
                        .mapToObj(i -> "C" + i + ": " + start[i])
                        .collect(Collectors.joining(", "))
                + "}\n  transitions:\n" + String.join("", transitions) + "  events: [" + String.join(", ", events)
                + "]\nsimulation: {method: ode, days: " + DAYS + "}";
    }

    private void addFlow(boolean isLinear) {
        int from = random.nextInt(size);
        int to = (from + 1 + random.nextInt(size - 1)) % size;
        int made = 1 + random.nextInt(3);
        int kind = random.nextInt(isLinear ? 3 : 5);
        double k = kind == 2 && !isLinear ? 8 * random.nextDouble() : 0.05 + 0.3 * random.nextDouble();
        String a = "C" + from;
        String b = "C" + to;
        int[] change = new int[size];
        switch (kind) {
            case 0 -> {
                change[to] = made;
                add("-> " + made + " " + b + " @ " + 20 * k, change, x -> 20 * k);
            }
            case 1 -> {
                change[from] = -1;
                change[to] = made;
                add(a + " -> " + made + " " + b + " @ " + k + " * " + a, change, x -> k * x[from]);
            }
            case 2 -> {
                change[from] = -1;
                add(a + " -> @ " + k + " * " + a, change, x -> k * x[from]);
            }
            case 3 -> {
                int taken = made + 1;
                change[from] = -taken;
                change[to] = 1;
                add(
                        taken + " " + a + " -> " + b + " @ " + k / 10 + " * " + a + "^2",
                        change,
                        x -> k / 10 * x[from] * x[from]);
            }
            default -> {
                change[from] = -2;
                change[to] = 1;
                add(
                        "2 " + a + " + " + b + " -> 2 " + b + " @ " + k / 10 + " * " + a + " * " + b,
                        change,
                        x -> k / 10 * x[from] * x[to]);
            }
        }
    }

    private void add(String transition, int[] change, ToDoubleFunction<double[]> formula) {
        double width = Math.pow(10, -0.7 - 2 * random.nextDouble());
        double opens = 0.75 * random.nextDouble();
        double day = random.nextInt(DAYS);
        double middle = day + opens + width / 2;
        int kind = random.nextInt(5);
        boolean isDaily = kind == 1;
        String window = switch (kind) {
            case 0 -> "1";
            case 1 -> "(t - floor(t) >= " + opens + " and t - floor(t) < " + (opens + width) + ")";
            case 2 -> "(abs(t - " + middle + ") < " + width / 2 + ")";
            case 3 -> "if((t - " + middle + ")^2 > " + width * width / 4 + ", 0, 1)";
            default -> "(floor((t - " + (day + opens) + ") / " + width + ") == 0)";
        };
        double boost = kind == 0 ? 1 : 0.5 / width;
        for (int d = 0; d < DAYS && kind > 0; d++) {
            edges.addAll(List.of(d + opens, d + opens + width));
        }
        transitions.add("    f" + flows.size() + ": \"" + transition + " * " + boost + " * " + window + "\"\n");
        flows.add(new Flow(change, x -> boost * formula.applyAsDouble(x), t -> {
            double since = t - (isDaily ? Math.floor(t) : day) - opens;
            return kind == 0 || (since >= 0 && since < width);
        }));
    }

    private void addMove() {
        int from = random.nextInt(size);
        Move move = new Move((1 + 2 * random.nextInt(80) + 160 * moves.size()) / 64.0, from, (from + 1) % size, 0.4);
        String when = switch (random.nextInt(3)) {
            case 0 -> "at: " + move.day();
            case 1 -> "when: 2 * t >= " + 2 * move.day();
            default -> "when: t >= " + move.day() / 2 + ", delay: " + move.day() / 2;
        };
        events.add("{" + when + ", move: [{from: C" + from + ", to: C" + move.to() + ", share: 0.4}]}");
        moves.add(move);
        edges.add(move.day());
    }

    /** The counts on each whole day, by the classical Runge–Kutta method in short steps that end on every edge. */
    double[][] integrate() {
        double[][] rows = new double[DAYS + 1][];
        double[] x = start.clone();
        double from = 0;
        for (double to : edges) {
            int steps = 200 + (int) ((to - from) * STEPS_PER_DAY);
            double h = (to - from) / steps;
            double within = (from + to) / 2;
            for (int step = 0; step < steps; step++) {
                double[] k1 = slope(within, x);
                double[] k2 = slope(within, plus(x, h / 2, k1));
                double[] k3 = slope(within, plus(x, h / 2, k2));
                double[] k4 = slope(within, plus(x, h, k3));
                x = plus(plus(plus(plus(x, h / 6, k1), h / 3, k2), h / 3, k3), h / 6, k4);
            }
            for (Move move : moves) {
                double moved = move.day() == to ? move.share() * x[move.from()] : 0;
                x[move.from()] -= moved;
                x[move.to()] += moved;
            }
            if (to == Math.rint(to)) {
                rows[(int) to] = x.clone();
            }
            from = to;
        }
        return rows;
    }

    private double[] slope(double day, double[] x) {
        double[] slope = new double[size];
        for (Flow flow : flows) {
            double rate = flow.isOpen().test(day) ? flow.formula().applyAsDouble(x) : 0;
            for (int i = 0; i < size; i++) {
                slope[i] += flow.change()[i] * rate;
            }
        }
        return slope;
    }

    private static double[] plus(double[] x, double factor, double[] slope) {
        double[] sum = x.clone();
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * slope[i];
        }
        return sum;
    }
}
