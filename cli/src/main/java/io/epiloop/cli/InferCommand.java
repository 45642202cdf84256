package io.epiloop.cli;

import io.epiloop.infer.Calibration;
import io.epiloop.infer.Inference;
import io.epiloop.scenario.Limits;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "infer",
        sortOptions = false,
        description =
                "Infer an epidemic's state and transmission rate from daily deaths, and write a scenario that starts there.",
        footer = {"%nExample:", "  epiloop infer deaths.csv --region Italy --population 60e6 --start 2020-03-10"})
final class InferCommand implements Callable<Integer> {
    private static final int WIDEST_WINDOW = 365;

    @Option(names = "--population", paramLabel = "N", required = true, description = "How many people there are.")
    private double population;

    @Option(
            names = "--start",
            paramLabel = "DATE",
            description = "The scenario's first day (default: the first reliable one).")
    private @Nullable LocalDate start;

    @Option(
            names = "--days",
            paramLabel = "N",
            description = "The scenario's length (default: to the last reliable day, and 100 at least).")
    private @Nullable Integer days;

    @Option(
            names = "--window",
            paramLabel = "DAYS",
            description = "The width of the smoothing, an odd number (default: 31).")
    private int window = 31;

    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            description = "Change what is assumed of the disease, such as fatality=0.007.")
    private Map<String, Double> changes = new LinkedHashMap<>();

    @Mixin
    private DeathFileOptions deaths = new DeathFileOptions();

    @Mixin
    private ContactFileOptions contacts = new ContactFileOptions();

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Override
    public Integer call() throws IOException {
        if (!(population >= 1 && population <= Limits.COUNT)
                || window < 3
                || window > WIDEST_WINDOW
                || window % 2 == 0
                || (days != null && days < 1)) {
            throw CommandFailure.badInput(
                    "--population and --days must be at least 1, and --window an odd number from 3 to "
                            + WIDEST_WINDOW);
        }
        Inference inference;
        String scenario;
        try {
            inference = new Inference(deaths.read(), Calibration.PAPER.with(changes), Math.rint(population), window);
            contacts.addTo(inference, deaths);
            scenario = inference.scenario(start, days);
        } catch (IllegalArgumentException e) {
            throw CommandFailure.badInput(String.valueOf(e.getMessage()));
        }
        inference.warnings().forEach(warning -> System.err.println("Warning: " + warning));
        Path folder = output.prepare("infer");
        Files.writeString(folder.resolve("inferred.csv"), inference.table());
        Files.writeString(folder.resolve("report.html"), inference.page());
        Path file = folder.resolve("scenario.yaml");
        if (Files.exists(file)
                && !Files.readString(file, StandardCharsets.ISO_8859_1).equals(scenario)) {
            // The user may have edited the earlier scenario, so it is kept under another name.
            System.err.println("Note: the earlier scenario is now "
                    + Files.move(
                            file,
                            Files.createTempFile(folder, "scenario-", ".yaml"),
                            StandardCopyOption.REPLACE_EXISTING));
        }
        Files.writeString(file, scenario);
        System.err.println("inferred.csv, report.html and scenario.yaml are in " + folder);
        return 0;
    }
}
