package io.epiloop.engine.internal.compartment.binomial;

import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * One step of the chain, laid out over columns: a program that gives each transition its chance or mean from the state
 * at the step's start, and then the draws.
 *
 * <p>The exits of a compartment are drawn one after another, each from those who have not left yet, with its chance
 * given that they did not take an earlier exit. That is the multinomial law, and each exit follows its own uniform
 * number. People who arrive in a compartment that has draws to come wait in a column of their own until the step ends.
 */
final class StepPlan {
    /**
     * One transition's draw, and what each firing does.
     *
     * @param trials the column of an exit's compartment, or {@link ColumnLayout#NONE} for a Poisson draw
     * @param chance the column of an exit's chance, or of a Poisson mean
     * @param from loses one for each firing
     * @param to gains one for each firing
     * @param others the further columns that change
     * @param limits those among the others that must not go below zero
     */
    record Draw(long key, int trials, int chance, int from, int to, List<Change> others, List<Change> limits) {}

    record Change(int column, double delta) {}

    /** The people in the first column join the second when the step ends. */
    record Arrivals(int waiting, int count) {}

    final ColumnLayout layout;
    final ColumnProgram chances;

    /** The draws of a block are made together, before any of them is fired. */
    final List<Draw[]> blocks = new ArrayList<>();

    final List<Arrivals> arrivals = new ArrayList<>();

    /** The column of the step's length in days. */
    final int days;

    /** The column that counts the firings. */
    final int fired;

    /** Gives {@link #differs}. It reads the time at the step's end. */
    final ColumnProgram conditions;

    /** The column that is not 0 where an event's condition is not as the replicate last saw it. */
    final int differs;

    /** For each condition, the column that holds its value when the replicate last saw it. */
    final int[] wasTrue;

    /** The column that those come from and go to who are in no compartment. */
    final int unused;

    private final CompiledModel model;

    /** @param isShared whether a slot is the same in all lanes; the step's length is so if the time is */
    StepPlan(CompiledModel model, int capacity, int drawsInBlock, IntPredicate isShared) {
        this.model = model;
        // The step's length and the conditions' past values are read from slots beyond the replicate's own.
        int daysSlot = model.rates.slotCount();
        List<Expr> events = model.events.conditions();
        layout = new ColumnLayout(capacity, daysSlot + 1 + events.size());
        Arrays.stream(model.changed).flatMapToInt(Arrays::stream).sorted().forEach(layout::ofSlot);
        days = layout.ofSlot(daysSlot);
        fired = layout.add();
        unused = layout.add();

        List<ChainTransition> transitions = ChainTransition.of(model);
        Map<Integer, List<ChainTransition>> exits = new TreeMap<>();
        transitions.stream()
                .filter(ChainTransition::isExit)
                .forEach(exit -> exits.computeIfAbsent(exit.source(), slot -> new ArrayList<>())
                        .add(exit));
        ColumnCompiler compiler = new ColumnCompiler(
                transitions.stream().map(ChainTransition::intensity).toList());
        int step = compiler.value(new Expr.Slot(daysSlot));
        int[] columns = new int[transitions.size()];
        exits.values().forEach(own -> shareOut(own, compiler, step, columns));
        List<ChainTransition> poisson =
                transitions.stream().filter(each -> !each.isExit()).toList();
        poisson.forEach(
                each -> columns[each.number()] = compiler.apply(Op.MULTIPLY, compiler.value(each.intensity()), step));
        chances = compiler.finish(columns, layout, slot -> isShared.test(slot == daysSlot ? Expr.TIME : slot));
        schedule(inBlocks(exits, poisson, drawsInBlock), columns);

        wasTrue = IntStream.range(0, events.size())
                .map(i -> layout.ofSlot(daysSlot + 1 + i))
                .toArray();
        ColumnCompiler watcher = new ColumnCompiler(events);
        int[] any = {watcher.value(Expr.zero())};
        for (int i = 0; i < events.size(); i++) {
            int change = watcher.apply(
                    Op.SUBTRACT, watcher.value(events.get(i)), watcher.value(new Expr.Slot(daysSlot + 1 + i)));
            any[0] = watcher.apply(Op.ADD, any[0], watcher.apply(Op.MULTIPLY, change, change));
        }
        conditions = watcher.finish(any, layout, slot -> false);
        differs = any[0];
    }

    /**
     * With total hazard H and P = 1 − exp(−H · step), exit j takes the share hⱼ · P/H of the compartment. Those who
     * have taken no earlier exit are the share 1 − P + (hⱼ + hⱼ₊₁ + …) · P/H.
     */
    private static void shareOut(List<ChainTransition> exits, ColumnCompiler compiler, int step, int[] values) {
        int[] hazards = exits.stream()
                .mapToInt(exit -> compiler.value(exit.intensity()))
                .toArray();
        int[] tails = hazards.clone();
        for (int j = tails.length - 2; j >= 0; j--) {
            tails[j] = compiler.apply(Op.ADD, hazards[j], tails[j + 1]);
        }
        int leaving = compiler.chance(tails[0], step);
        if (exits.size() == 1) {
            values[exits.get(0).number()] = leaving;
            return;
        }
        int perHazard = compiler.apply(Op.DIVIDE, leaving, tails[0]);
        int staying = compiler.apply(Op.SUBTRACT, compiler.value(Expr.one()), leaving);
        for (int j = 0; j < hazards.length; j++) {
            int left = compiler.apply(Op.ADD, staying, compiler.apply(Op.MULTIPLY, tails[j], perHazard));
            values[exits.get(j).number()] =
                    compiler.apply(Op.DIVIDE, compiler.apply(Op.MULTIPLY, hazards[j], perHazard), left);
        }
    }

    /**
     * No block has two exits of one compartment. Later compartments are drawn first, because people mostly move on to
     * later ones, and can then join them at once.
     */
    private static List<List<ChainTransition>> inBlocks(
            Map<Integer, List<ChainTransition>> exits, List<ChainTransition> poisson, int drawsInBlock) {
        List<List<ChainTransition>> compartments = new ArrayList<>(exits.values());
        compartments.sort(Comparator.comparingInt(own -> -own.get(0).source()));
        List<List<ChainTransition>> blocks = new ArrayList<>();
        for (List<List<ChainTransition>> some : pieces(compartments, drawsInBlock)) {
            int rounds = some.stream().mapToInt(List::size).max().orElse(0);
            IntStream.range(0, rounds)
                    .forEach(round -> blocks.add(some.stream()
                            .filter(own -> round < own.size())
                            .map(own -> own.get(round))
                            .toList()));
        }
        blocks.addAll(pieces(poisson, drawsInBlock));
        return blocks;
    }

    private static <T> List<List<T>> pieces(List<T> all, int size) {
        return IntStream.iterate(0, from -> from < all.size(), from -> from + size)
                .mapToObj(from -> all.subList(from, Math.min(all.size(), from + size)))
                .toList();
    }

    private void schedule(List<List<ChainTransition>> order, int[] chanceColumns) {
        Map<Integer, Integer> closedUntil = new HashMap<>();
        for (int block = 0; block < order.size(); block++) {
            for (ChainTransition transition : order.get(block)) {
                int j = transition.number();
                for (int i = 0; i < model.changed[j].length; i++) {
                    if (ChainTransition.takesPeople(model, j, i)) {
                        // A limit is looked at when its transition fires, and so after others of its block have.
                        closedUntil.put(model.changed[j][i], transition.isExit() ? block : block + 1);
                    }
                }
            }
        }
        Map<Integer, Integer> waiting = new LinkedHashMap<>();
        for (int block = 0; block < order.size(); block++) {
            List<Draw> draws = new ArrayList<>();
            for (ChainTransition transition : order.get(block)) {
                int j = transition.number();
                List<Change> changes = new ArrayList<>();
                List<Change> taken = new ArrayList<>();
                for (int i = 0; i < model.changed[j].length; i++) {
                    int count = layout.ofSlot(model.changed[j][i]);
                    if (ChainTransition.takesPeople(model, j, i)) {
                        taken.add(new Change(count, model.deltas[j][i]));
                    } else {
                        boolean waits = closedUntil.getOrDefault(model.changed[j][i], 0) > block;
                        changes.add(new Change(
                                waits ? waiting.computeIfAbsent(count, key -> layout.add()) : count,
                                model.deltas[j][i]));
                    }
                }
                draws.add(draw(transition, chanceColumns[j], taken, changes));
            }
            blocks.add(draws.toArray(Draw[]::new));
        }
        waiting.forEach((count, column) -> arrivals.add(new Arrivals(column, count)));
    }

    private Draw draw(ChainTransition transition, int chance, List<Change> taken, List<Change> changes) {
        int to = !changes.isEmpty() && changes.get(0).delta() == 1
                ? changes.remove(0).column()
                : unused;
        if (transition.isExit()) {
            int source = taken.get(0).column();
            return new Draw(transition.key(), source, chance, source, to, List.copyOf(changes), List.of());
        }
        changes.addAll(taken);
        return new Draw(
                transition.key(), ColumnLayout.NONE, chance, unused, to, List.copyOf(changes), List.copyOf(taken));
    }
}
