package io.epiloop.engine.internal.compartment.binomial;

import java.util.Arrays;

/** Takes one step of a {@link StepPlan} in the first lanes of its columns. */
final class ChainStep {
    private final StepPlan plan;
    private final StepKernels kernels;
    private final double[] cells;
    private final boolean countsFirings;
    private final double[] firings = new double[StepKernels.BLOCK];

    ChainStep(StepPlan plan, StepKernels kernels, double[] cells, boolean countsFirings) {
        this.countsFirings = countsFirings;
        this.plan = plan;
        this.kernels = kernels;
        this.cells = cells;
    }

    /**
     * Returns −1, or a lane in which a chance makes no sense. The columns are then half-way through the step.
     *
     * @param lanes those that are used, rounded up to whole vectors
     */
    int take(long[] stepKeys, int used, int lanes) {
        plan.chances.run(kernels, cells, lanes);
        kernels.startStep(stepKeys, used);
        for (StepPlan.Draw[] block : plan.blocks) {
            int failed = kernels.draw(block, cells, lanes, firings);
            if (failed >= 0) {
                return failed;
            }
            fire(block, lanes);
        }
        for (StepPlan.Arrivals arrivals : plan.arrivals) {
            kernels.addMultiple(cells, arrivals.waiting(), 1, cells, arrivals.count(), lanes);
            Arrays.fill(cells, arrivals.waiting(), arrivals.waiting() + lanes, 0);
        }
        return -1;
    }

    private void fire(StepPlan.Draw[] block, int lanes) {
        for (int place = 0; place < block.length; place++) {
            StepPlan.Draw draw = block[place];
            int first = place * lanes;
            for (int i = 0; i < draw.limits().size(); i++) {
                limit(draw.limits().get(i), first, lanes);
            }
            move(draw, first, lanes);
            for (int i = 0; i < draw.others().size(); i++) {
                StepPlan.Change change = draw.others().get(i);
                kernels.addMultiple(firings, first, change.delta(), cells, change.column(), lanes);
            }
        }
    }

    private void move(StepPlan.Draw draw, int first, int lanes) {
        if (countsFirings) {
            kernels.move(firings, first, cells, draw.from(), draw.to(), plan.fired, lanes);
            return;
        }
        if (draw.from() != plan.unused) {
            kernels.addMultiple(firings, first, -1, cells, draw.from(), lanes);
        }
        if (draw.to() != plan.unused) {
            kernels.addMultiple(firings, first, 1, cells, draw.to(), lanes);
        }
    }

    private void limit(StepPlan.Change taken, int first, int lanes) {
        for (int lane = 0; lane < lanes; lane++) {
            firings[first + lane] =
                    Math.min(firings[first + lane], Math.floor(cells[taken.column() + lane] / -taken.delta()));
        }
    }
}
