package io.epiloop.engine.internal.compartment.sparse;

import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.Program;
import io.epiloop.expression.Program.Instruction;
import io.epiloop.scenario.CompartmentModel.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns a model's rates and conditions into nodes. A chain of additions or of multiplications becomes one node. */
final class GraphCompiler {
    /** A longer sum becomes a tree of sums, so that a change in one term costs the logarithm of its length. */
    private static final int LONGEST_SUM = 32;

    private static final int TERMS_PER_BRANCH = 12;

    /** Every change of a count updates its totals, so it may be in only a few. */
    private static final int MOST_TOTALS_PER_COUNT = 6;

    /** A node, or a register that has none yet, with its factor. */
    private record Addend(int index, double weight) {}

    private final List<Node> nodes;
    private final int[] outputs;
    private final double[] constants;
    private final @Nullable Instruction[] definitions;
    private final int[] uses;
    /** For each register, its node, or −1 while it has none. */
    private final int[] compiled;

    private final boolean[] isConstant;

    /** For a register that only adds and subtracts counts, how many; else 0. */
    private final int[] countsAdded;
    /** For each slot, in how many more totals it may be. */
    private final int[] totalsLeft;

    private GraphCompiler(List<Node> nodes, int[] totalsLeft, List<Expr> expressions, int[] stateSlots) {
        Program program = new Program(expressions);
        this.nodes = nodes;
        this.totalsLeft = totalsLeft;
        outputs = program.outputs();
        constants = program.newRegisters();
        definitions = new Instruction[constants.length];
        uses = new int[constants.length];
        compiled = new int[constants.length];
        isConstant = new boolean[constants.length];
        countsAdded = new int[constants.length];
        Arrays.fill(compiled, -1);
        Arrays.fill(isConstant, true);
        for (Program.Input input : program.inputs()) {
            compiled[input.register()] = input.slot();
            isConstant[input.register()] = false;
            countsAdded[input.register()] = Arrays.binarySearch(stateSlots, input.slot()) >= 0 ? 1 : 0;
        }
        for (Instruction instruction : program.instructions()) {
            definitions[instruction.target()] = instruction;
            isConstant[instruction.target()] = false;
            uses[instruction.a()]++;
            uses[instruction.b()]++;
            uses[instruction.c()] += instruction.op() == Op.IF ? 1 : 0;
        }
        Arrays.stream(outputs).forEach(output -> uses[output]++);
        for (Instruction step : program.instructions()) {
            if (isAddition(step) && mayJoinTotal(step.a()) && mayJoinTotal(step.b())) {
                countsAdded[step.target()] = countsAdded[step.a()] + countsAdded[step.b()];
            }
        }
    }

    /** A shared total stays whole, or "all but this region" would make a total for each region. */
    private boolean mayJoinTotal(int register) {
        return countsAdded[register] > 0 && (countsAdded[register] <= LONGEST_SUM || uses[register] == 1);
    }

    /** The slots, the inner nodes of the rates, those of the conditions, the rates, and last the conditions. */
    static List<Node> compile(CompiledModel model) {
        List<Node> nodes = new ArrayList<>(Collections.nCopies(model.rates.slotCount(), Node.SLOT));
        List<Node> results = new ArrayList<>();
        int[] totalsLeft = new int[nodes.size()];
        Arrays.fill(totalsLeft, MOST_TOTALS_PER_COUNT);
        GraphCompiler rates = new GraphCompiler(nodes, totalsLeft, model.rates.formulas(), model.stateSlots);
        for (int j = 0; j < model.size(); j++) {
            results.add(rates.product(rates.outputs[j], model.rates.sources(j)));
        }
        GraphCompiler conditions = new GraphCompiler(nodes, totalsLeft, model.events.conditions(), model.stateSlots);
        for (int output : conditions.outputs) {
            results.add(Node.product(1, conditions.node(output)));
        }
        nodes.addAll(results);
        return nodes;
    }

    private int node(int register) {
        if (compiled[register] < 0) {
            compiled[register] = add(define(register));
        }
        return compiled[register];
    }

    private int add(Node node) {
        nodes.add(node);
        return nodes.size() - 1;
    }

    private Node define(int register) {
        Instruction step = definitions[register];
        if (step == null) {
            return Node.constant(constants[register]);
        }
        if (step.table() != null) {
            return Node.lookup(step.table(), node(step.a()));
        }
        if (countsAdded[register] > LONGEST_SUM) {
            return total(register);
        }
        if (isAddition(step)) {
            return sum(addends(step));
        }
        if (step.op() == Op.MULTIPLY) {
            return product(register, new Term[0]);
        }
        if (step.op() == Op.DIVIDE && isFiniteConstant(step.b()) && constants[step.b()] > 0) {
            return Node.quotient(node(step.a()), constants[step.b()]);
        }
        return Node.call(step.op(), node(step.a()), node(step.b()), node(step.c()));
    }

    private static boolean isAddition(Instruction step) {
        return step.table() == null && (step.op() == Op.ADD || step.op() == Op.SUBTRACT);
    }

    private boolean isFiniteConstant(int register) {
        return isConstant[register] && Double.isFinite(constants[register]);
    }

    private Node total(int register) {
        SortedMap<Integer, Double> weights = new TreeMap<>();
        Deque<Addend> open = new ArrayDeque<>(List.of(new Addend(register, 1)));
        while (!open.isEmpty()) {
            Addend part = open.pop();
            Instruction step = definitions[part.index()];
            if (step == null) {
                weights.merge(compiled[part.index()], part.weight(), Double::sum);
            } else {
                open.push(new Addend(step.a(), part.weight()));
                open.push(new Addend(step.b(), step.op() == Op.SUBTRACT ? -part.weight() : part.weight()));
            }
        }
        if (weights.keySet().stream().anyMatch(slot -> totalsLeft[slot] == 0)) {
            return sum(weights.entrySet().stream()
                    .map(entry -> new Addend(entry.getKey(), entry.getValue()))
                    .toList());
        }
        weights.keySet().forEach(slot -> totalsLeft[slot]--);
        return Node.total(
                weights.keySet().stream().mapToInt(slot -> slot).toArray(),
                weights.values().stream().mapToDouble(weight -> weight).toArray());
    }

    private List<Addend> addends(Instruction last) {
        List<Addend> backwards = new ArrayList<>();
        Instruction step = last;
        while (true) {
            backwards.add(addend(step.b(), step.op() == Op.SUBTRACT ? -1 : 1));
            Instruction before = definitions[step.a()];
            if (before == null || !isAddition(before) || uses[step.a()] > 1 || countsAdded[step.a()] > LONGEST_SUM) {
                break;
            }
            step = before;
        }
        backwards.add(addend(step.a(), 1));
        Collections.reverse(backwards);
        return backwards;
    }

    private Addend addend(int register, double sign) {
        Instruction step = definitions[register];
        if (step != null && step.op() == Op.MULTIPLY && isFiniteConstant(step.a())) {
            return new Addend(node(step.b()), sign * constants[step.a()]);
        }
        if (step != null && step.op() == Op.MULTIPLY && isFiniteConstant(step.b())) {
            return new Addend(node(step.a()), sign * constants[step.b()]);
        }
        return new Addend(node(register), sign);
    }

    private Node sum(List<Addend> addends) {
        if (addends.size() <= LONGEST_SUM) {
            return Node.sum(
                    addends.stream().mapToInt(Addend::index).toArray(),
                    addends.stream().mapToDouble(Addend::weight).toArray());
        }
        List<Addend> branches = new ArrayList<>();
        for (int from = 0; from < addends.size(); from += TERMS_PER_BRANCH) {
            int to = Math.min(addends.size(), from + TERMS_PER_BRANCH);
            branches.add(new Addend(add(sum(addends.subList(from, to))), 1));
        }
        return sum(branches);
    }

    private Node product(int register, Term[] sources) {
        Deque<Integer> factors = new ArrayDeque<>();
        int left = register;
        for (Instruction step = definitions[left];
                step != null && step.op() == Op.MULTIPLY && (left == register || uses[left] == 1);
                step = definitions[left]) {
            factors.addFirst(step.b());
            left = step.a();
        }
        factors.addFirst(left);
        double constant = isFiniteConstant(left) ? constants[factors.removeFirst()] : 1;
        return Node.rate(
                constant,
                IntStream.concat(
                                factors.stream().mapToInt(this::node),
                                Arrays.stream(sources).mapToInt(Term::slot))
                        .toArray(),
                Arrays.stream(sources).mapToDouble(Term::count).toArray());
    }
}
