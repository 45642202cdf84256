package io.epiloop.cli;

import io.epiloop.cli.internal.process.QuickCompilation;
import io.epiloop.cli.internal.terminal.CostEstimate;
import io.epiloop.cli.internal.terminal.Terminal;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Simulator;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "validate",
        description = "Check a scenario and say what it would run.",
        footer = {"%nExample:", "  epiloop validate examples/berger.yaml"})
final class ValidateCommand implements Callable<Integer> {
    private static final int MOST_LISTED = 30;

    @Mixin
    private ScenarioOptions input = new ScenarioOptions();

    @Override
    public Integer call() throws InterruptedException {
        long startedAt = System.nanoTime();
        Scenario scenario = QuickCompilation.during(input::read);
        List<List<String>> rows = scenario.variants().stream()
                .limit(MOST_LISTED)
                .map(ValidateCommand::row)
                .toList();
        double readingSeconds = (double) (System.nanoTime() - startedAt) / 1e9;
        System.out.println(CostEstimate.prompt(scenario, readingSeconds).describe() + "\n");
        Terminal.printTable(List.of("variant", "method", "days", "replicates", "policies"), rows);
        if (scenario.variants().size() > MOST_LISTED) {
            System.out.println("and " + (scenario.variants().size() - MOST_LISTED) + " more");
        }
        return 0;
    }

    private static List<String> row(Variant variant) {
        String policies = variant.policies().stream()
                .collect(Collectors.groupingBy(PolicySpec::type, LinkedHashMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(type -> type.getValue() == 1
                        ? type.getKey()
                        : String.format(Locale.ROOT, "%,d %s", type.getValue(), type.getKey()))
                .collect(Collectors.joining(", "));
        return List.of(
                variant.name(),
                Simulator.path(variant, EngineOptions.DEFAULT),
                Numbers.text(variant.simulation().days()),
                Integer.toString(variant.simulation().replicates()),
                policies.isEmpty() ? "none" : policies);
    }
}
