package io.epiloop.cli;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Simulator;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "validate",
        description = "Check a scenario and say what it would run.",
        footer = {"%nExample:", "  epiloop validate examples/berger.yaml"})
final class ValidateCommand implements Runnable {
    private static final int MOST_LISTED = 30;

    @Mixin
    private ScenarioOptions input = new ScenarioOptions();

    @Override
    public void run() {
        Scenario scenario = input.read();
        System.out.println(CostEstimate.describe(scenario) + "\n");
        Terminal.printTable(
                List.of("variant", "method", "days", "replicates", "policies"),
                scenario.variants().stream()
                        .limit(MOST_LISTED)
                        .map(ValidateCommand::row)
                        .toList());
        if (scenario.variants().size() > MOST_LISTED) {
            System.out.println("and " + (scenario.variants().size() - MOST_LISTED) + " more");
        }
    }

    private static List<String> row(Variant variant) {
        String policies = variant.policies().stream().map(PolicySpec::type).collect(Collectors.joining(", "));
        return List.of(
                variant.name(),
                Simulator.path(variant, EngineOptions.DEFAULT),
                Numbers.text(variant.simulation().days()),
                Integer.toString(variant.simulation().replicates()),
                policies.isEmpty() ? "none" : policies);
    }
}
