package io.epiloop.scenario;

/**
 * A parameter that is drawn afresh for each replicate.
 *
 * @param slot the slot that holds its value
 */
public record Draw(String name, int slot, Law law) {
    /** The probability distribution that the parameter is drawn from. */
    public sealed interface Law {
        /** A plausible value, which stands for the parameter while the scenario is checked. */
        double typical();
    }

    /** With {@code isLogScale}, it is the logarithm that is uniform. */
    public record Uniform(double min, double max, boolean isLogScale) implements Law {
        public Uniform(double min, double max) {
            this(min, max, false);
        }

        @Override
        public double typical() {
            return isLogScale ? Math.sqrt(min * max) : (min + max) / 2;
        }

        /** The value below which this share of the draws lies. */
        public double quantile(double share) {
            return isLogScale
                    ? Math.min(max, min * StrictMath.exp(share * StrictMath.log(max / min)))
                    : min + share * (max - min);
        }
    }

    /** The mean and sd are those before the bounds cut it. */
    public record Normal(double mean, double sd, double min, double max) implements Law {
        @Override
        public double typical() {
            return Math.max(min, Math.min(max, mean));
        }
    }

    /** {@code typical} is the mean. It and the sd are those of the value, and not of its logarithm. */
    public record Lognormal(double typical, double sd) implements Law {}

    /** {@code typical} is the mean. */
    public record Gamma(double typical, double shape) implements Law {}

    public record Beta(double alpha, double beta) implements Law {
        @Override
        public double typical() {
            return alpha / (alpha + beta);
        }
    }

    /**
     * A column of a file, which is empty if the file was not opened.
     *
     * @param file names the file's random stream, so that the parameters from one file share a row
     */
    public record Rows(String file, double[] values) implements Law {
        @Override
        public double typical() {
            return values.length == 0 ? Double.NaN : values[0];
        }
    }
}
