package io.epiloop.analysis;

import io.epiloop.analysis.internal.report.Finding;
import io.epiloop.analysis.internal.study.ResumableStudy;
import io.epiloop.analysis.internal.study.StudyStep;
import io.epiloop.analysis.internal.study.Trials;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Everything that a run simulates, in rounds: any fit, the trials of any search, a check on finer rows, the variants, and then more
 * replicates until any precision is met. Each round is a pure function of the scenario and the outcomes of the earlier rounds.
 */
public final class Study {
    /**
     * Some replicates of a variant or of a trial. A trial is simulated for a search, and appears in no result.
     *
     * @param id the variant's position in the scenario; trials are numbered on from the last variant
     * @param variant built on demand
     * @param watched the positions of the outcomes that the study will ask for
     */
    public record Task(int id, Supplier<Variant> variant, Span span, List<Integer> watched, boolean isTrial) {
        /** The variant's name for a message, with the parameters of a trial. */
        public String nameOf(Variant made) {
            return isTrial && !made.swept().isEmpty()
                    ? made.name() + " with " + Trials.describe(made.swept())
                    : made.name();
        }
    }

    /**
     * Tasks that may run at once.
     *
     * @param stage what the round is for, in words for the user; empty for the variants' first round
     * @param replicatesLeft a forecast of the replicates still to run, including this round's
     */
    public record Round(List<Task> tasks, String stage, long replicatesLeft) {}

    /** Simulates the rounds of a study. An exception from any method ends the study. */
    public interface Lab {
        void run(Round round);

        /** The values of a watched outcome in the first {@code count} replicates of a task that has run. Where each replicate
         * gives {@linkplain BatchResults#valuesEach several values}, {@code count} counts values. */
        double[] values(int id, int outcome, int count);

        /** Called after a fit, a search or a check, and before any variant runs. */
        void found(Conclusion conclusion);

        /** Called once all the replicates for a precision have run. */
        void settled(Conclusion conclusion);
    }

    private Study() {}

    /** Runs the whole study. Throws a {@link io.epiloop.engine.SimulationException} if a search cannot succeed. */
    public static Conclusion conduct(Scenario scenario, Lab lab) {
        ResumableStudy study = ResumableStudy.start(scenario);
        while (true) {
            StudyStep step = study.ask();
            if (step instanceof StudyStep.Simulate simulate) {
                lab.run(simulate.round());
            } else if (step instanceof StudyStep.Found found) {
                lab.found(found.conclusion());
            } else if (step instanceof StudyStep.Settled settled) {
                lab.settled(settled.conclusion());
            } else if (step instanceof StudyStep.Finished finished) {
                return finished.conclusion();
            }
            study.tell(lab::values);
        }
    }

    /** The scenario with the parameters that were found, and the replicates that were needed. */
    public static Scenario concluded(Scenario scenario, Conclusion conclusion) {
        List<Variant> variants = new ArrayList<>(scenario.variants());
        for (Finding finding : Finding.of(scenario, conclusion)) {
            int position = finding.search().variant();
            variants.set(position, Trials.with(variants.get(position), parameters(finding.conclusion())));
        }
        for (int v = 0; v < conclusion.getReplicatesCount(); v++) {
            variants.set(v, variants.get(v).withReplicates(conclusion.getReplicates(v)));
        }
        return scenario.with(variants);
    }

    /** The parameters that a search has found, in the order in which the scenario lists them. */
    public static Map<String, Double> parameters(Conclusion conclusion) {
        Map<String, Double> values = new LinkedHashMap<>();
        conclusion.getParametersList().forEach(parameter -> values.put(parameter.getName(), parameter.getValue()));
        return values;
    }
}
