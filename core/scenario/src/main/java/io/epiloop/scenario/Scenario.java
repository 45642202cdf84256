package io.epiloop.scenario;

import io.epiloop.scenario.internal.resolve.ScenarioReader;
import io.epiloop.table.internal.TextDecoder;
import java.util.List;

/**
 * A scenario that has passed every check.
 *
 * @param seed the seed of the variants that do not set their own
 * @param seedWasChosen whether the seed was chosen at random, because the scenario gave none
 * @param json the scenario with its overrides, defaults and seed written in; reading it gives the same variants
 * @param notes what the user may not expect, though it is no error
 */
public record Scenario(
        String name,
        long seed,
        boolean seedWasChosen,
        List<Variant> variants,
        Question question,
        String json,
        List<String> notes) {
    /** Reads YAML or JSON, or throws an {@link InvalidScenarioException} with every problem found. */
    public static Scenario read(byte[] file, Overrides overrides, Datasets datasets) {
        Limit.SCENARIO_KIB.enforce(0, file.length / 1024.0);
        return ScenarioReader.read(TextDecoder.decode(file), overrides, datasets);
    }

    /** Opens none of the files that the scenario names. */
    public static Scenario read(String text) {
        return read(text, Datasets.UNOPENED);
    }

    public static Scenario read(String text, Datasets datasets) {
        return ScenarioReader.read(text, Overrides.NONE, datasets, true);
    }

    /** Reads the {@link #json} of a run that this release or an earlier one has accepted, with the replicates that it had. */
    public static Scenario readStored(String json, Datasets datasets) {
        return ScenarioReader.readStored(json, datasets);
    }

    /**
     * This scenario after a merge patch (RFC 7396), given as YAML or JSON. No file is opened, unless its arrays or
     * time tables are in files. It then uses the datasets that it was read with.
     */
    public Scenario patched(String patch) {
        return ScenarioReader.patched(this, patch);
    }

    /**
     * This scenario with another {@code variants} section. A merge patch cannot do that, because its nulls would remove
     * keys and not stay in the variants.
     */
    public Scenario withVariants(String section) {
        return ScenarioReader.withVariants(this, section);
    }

    /**
     * This scenario with the variants that a search or a precision has settled on. Its {@link #json} stays as it is, so
     * running that again leads to the same variants.
     */
    public Scenario with(List<Variant> settled) {
        return new Scenario(name, seed, seedWasChosen, settled, question, json, notes);
    }

    /** Whether its parameters are fitted to data before the variants run. */
    public boolean hasFit() {
        return variants.get(0).origin().followsFit();
    }

    /** Whether the number of replicates is found out during the run. */
    public boolean hasPrecision() {
        return variants.stream().anyMatch(variant -> variant.simulation().precision() != null);
    }

    /** The replicates of all variants together. */
    public long replicates() {
        return variants.stream()
                .mapToLong(variant -> variant.simulation().replicates())
                .sum();
    }
}
