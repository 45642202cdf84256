package io.epiloop.engine.internal.loop;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Program;
import io.epiloop.scenario.SignalSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * Evaluates the true quantities of a variant's signals, with a part that they share, such as a national total, computed
 * once. A signal may read today's report of one above it, so they go in stages, and none reads a report of its own stage.
 */
final class SignalQuantities {
    private final List<BulkEvaluator> stages = new ArrayList<>();

    /** The share that each signal detects, which may follow from the replicate's drawn parameters. */
    private final BulkEvaluator detected;

    SignalQuantities(List<SignalSpec> signals) {
        detected = new BulkEvaluator(signals.stream()
                .map(signal ->
                        Objects.<Expr>requireNonNullElse(signal.drawnDetected(), new Expr.Constant(signal.detected())))
                .toList());
        if (signals.isEmpty()) {
            return;
        }
        List<Expr> quantities = signals.stream().map(SignalSpec::of).toList();
        int[] lastRead =
                lastReportRead(quantities, signals.get(signals.size() - 1).slot());
        int from = 0;
        for (int i = 1; i <= signals.size(); i++) {
            if (i == signals.size() || lastRead[i] >= signals.get(from).slot()) {
                stages.add(new BulkEvaluator(quantities.subList(from, i)));
                from = i;
            }
        }
    }

    /** For each expression, the highest slot below {@code end} that it reads. The signals' slots lie together, in order. */
    private static int[] lastReportRead(List<Expr> expressions, int end) {
        Program program = new Program(expressions);
        int[] highest = new int[program.newRegisters().length];
        for (Program.Input input : program.inputs()) {
            highest[input.register()] = input.slot() < end ? input.slot() : 0;
        }
        for (Program.Instruction each : program.instructions()) {
            highest[each.target()] = Math.max(highest[each.a()], Math.max(highest[each.b()], highest[each.c()]));
        }
        return Arrays.stream(program.outputs()).map(output -> highest[output]).toArray();
    }

    /** Renews all signals of one replicate, on a whole day. */
    void report(ObservationProcess[] reporters, double[] slots) {
        if (reporters.length > 0) {
            detected.run(slots);
        }
        for (int stage = 0, signal = 0; signal < reporters.length; stage++) {
            BulkEvaluator values = stages.get(stage);
            values.run(slots);
            for (int k = 0; k < values.size(); k++, signal++) {
                reporters[signal].report(values.get(k), detected.get(signal), slots);
            }
        }
    }
}
