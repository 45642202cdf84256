package io.epiloop.policy;

import java.util.Arrays;

/**
 * The estimator of Cori, Ferguson, Fraser and Cauchemez ("A new framework and software to estimate time-varying
 * reproduction numbers during epidemics", 2013), with known distancing taken out.
 *
 * <p>The cases of step t are Poisson with mean R·(1 − D)·Λ, where Λ = Σ w(s)·cases(t − s) and D was in force when they
 * were infected. With a gamma prior of mean 5 and sd 5, R's posterior mean over a window is
 * (1 + Σ cases) / (1/5 + Σ (1 − D)·Λ).
 *
 * @param generation w(1), w(2), …
 * @param lag the steps from an infection to its report
 */
record CoriEstimator(double[] generation, int window, int lag) {
    /** The memory holds the latest cases and then the latest distancing, each newest first. */
    int memorySize() {
        return distancingAt() + window + lag;
    }

    private int distancingAt() {
        return generation.length + window;
    }

    /** Takes the distancing before the first observation to have been the same as at that observation. */
    void start(double[] memory, double distancing) {
        Arrays.fill(memory, distancingAt(), memorySize(), distancing);
    }

    /** Notes the cases of the step that has just ended, and the distancing during it. */
    void observe(double[] memory, double cases, double distancing) {
        System.arraycopy(memory, 0, memory, 1, memorySize() - 1);
        memory[0] = cases;
        memory[distancingAt()] = distancing;
    }

    double casesInWindow(double[] memory) {
        double cases = 0;
        for (int age = 0; age < window; age++) {
            cases += memory[age];
        }
        return cases;
    }

    /** The reproduction number as it would be with no distancing. */
    double estimate(double[] memory) {
        double infectionPressure = 0;
        for (int age = 0; age < window; age++) {
            double infectious = 0;
            for (int s = 0; s < generation.length; s++) {
                infectious += generation[s] * memory[age + s + 1];
            }
            infectionPressure += (1 - memory[distancingAt() + age + lag]) * infectious;
        }
        return (1 + casesInWindow(memory)) / (0.2 + infectionPressure);
    }

    /**
     * How many steps must be observed before the record holds 80% of the people who infected the cases of a window.
     * Before that, R would come out too high.
     */
    int warmUpSteps() {
        int steps = 0;
        for (double covered = 0; covered < 0.8 && steps < generation.length; steps++) {
            covered += generation[steps];
        }
        return steps + window;
    }
}
