package io.epiloop.engine.internal.compartment.codegen;

import io.epiloop.expression.Expr;
import java.util.Arrays;
import java.util.List;

/**
 * Orders the work of one event. With a few weights, all of it fits the processor's registers, and is one stage. With more, one stage
 * adds up the weights, and the next picks the chosen transition's changes as one word of bits. Each of those is short enough for the
 * processor to overlap its turns on neighbouring vectors.
 */
final class LoopPlanner {
    private static final int MOST_WEIGHTS_IN_REGISTERS = 8;
    private static final int CHOICES_AT_A_TIME = 6;

    /** With many more steps in one method, the compiler stops inlining and allocates the vectors. */
    private static final int STEPS_IN_A_LONE_STAGE = 130;

    private static final int STEPS_IN_A_STAGE = 55;

    private LoopPlanner() {}

    private static boolean fitsRegisters(EventFormulas formulas) {
        return formulas.sums.size() <= MOST_WEIGHTS_IN_REGISTERS;
    }

    static LoopPlan plan(EventFormulas formulas, BlockLayout layout) {
        StageBuilder stages = new StageBuilder(
                layout, formulas.budget, fitsRegisters(formulas) ? STEPS_IN_A_LONE_STAGE : STEPS_IN_A_STAGE);
        int[] packed = {};
        if (!fitsRegisters(formulas)) {
            formulas.sums.forEach(stages::settle);
            stages.startStage();
            packed = Arrays.stream(formulas.counts)
                    .filter(formulas::changesByOneAtMost)
                    .limit(EventFormulas.COUNTS_IN_A_WORD)
                    .toArray();
        }
        stages.store(formulas.total, layout.totals());
        stages.store(formulas.time, layout.next(formulas.clock));
        List<Expr> word = formulas.word(packed);
        for (int i = CHOICES_AT_A_TIME; i < word.size() - 1; i += CHOICES_AT_A_TIME) {
            stages.settle(word.get(i));
        }
        for (int slot : formulas.counts) {
            int field = Arrays.binarySearch(packed, slot);
            if (field >= 0) {
                stages.storeChanged(slot, word.get(word.size() - 1), field, layout.next(slot));
            } else {
                stages.store(formulas.after(slot), layout.next(slot));
            }
        }
        return stages.plan();
    }
}
