package io.epiloop.scenario;

import io.epiloop.scenario.internal.document.Field;

/** The sizes beyond which a scenario is refused, and that an environment variable can change. docs/explanations/guarantees.md lists them. */
public enum Limit {
    /** The ceiling keeps a scenario within one Kafka record. */
    SCENARIO_KIB("KiB in a scenario", 512, 900),
    NESTING("levels of nesting in a scenario", 32, 200),
    VALUES("values in a scenario, with its aliases written out", 200_000, 10_000_000),
    EXPRESSION_NESTING("levels of nesting in an expression", 64, 128),
    COMPARTMENTS("compartments, stages included", 500_000, 10_000_000),
    VARIANTS("variants, sweeps included", 10_000, 1_000_000),
    REPLICATES("replicates in all variants together", 100_000_000, 2_000_000_000),
    ROWS("rows, or decisions of a policy", 100_001, 2_000_000),
    POPULATION("people in a network", 50_000_000, 200_000_000),
    TRAJECTORY_MIB("MiB in a variant's trajectories", 1024, 1_000_000),
    DATASET_MIB("MiB in a data file", 64, 500),
    UNPACKED_MIB("MiB in a data file once unpacked", 256, 1000),
    STRATIFIED_VALUES("values in a scenario, with its strata written out", 2_000_000, 100_000_000),
    SUM_TERMS("terms in all totals of a variant", 5_000_000, 100_000_000),
    TRANSITIONS("transitions in all sparse variants together", 5_000_000, 1_000_000_000);

    private final String what;
    private final int usual;
    private final int ceiling;
    private final String variable;

    Limit(String what, int usual, int ceiling) {
        this.what = what;
        this.usual = usual;
        this.ceiling = ceiling;
        this.variable = "EPILOOP_MAX_" + name();
    }

    public int most() {
        String given = System.getenv(variable);
        if (given == null || given.isEmpty()) {
            return usual;
        }
        if (!given.matches("[1-9]\\d{0,9}") || Long.parseLong(given) > ceiling) {
            throw new InvalidScenarioException(0, variable + " must be a whole number from 1 to " + ceiling);
        }
        return Integer.parseInt(given);
    }

    public String refusal() {
        return "this is past the limit of " + most() + " " + what + " (" + variable + ")";
    }

    /** Records a problem if the amount is too large, and says whether it is allowed. NaN is allowed. */
    public boolean allows(Field field, double amount) {
        if (amount > most()) {
            field.problem(refusal());
        }
        return !(amount > most());
    }

    /** Throws an {@link InvalidScenarioException} if the amount is too large, where reading on would be too costly. */
    public void enforce(int line, double amount) {
        if (amount > most()) {
            throw new InvalidScenarioException(line, refusal());
        }
    }
}
