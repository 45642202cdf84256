package io.epiloop.cli;

import io.epiloop.sbml.SbmlImport;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "import-sbml",
        description = "Print an SBML model as a scenario.",
        footer = {"%nExample:", "  epiloop import-sbml model.xml --days 50 > model.yaml"})
@SuppressWarnings("NullAway.Init")
final class ImportSbmlCommand implements Runnable {
    @Parameters(paramLabel = "FILE", description = "A core model in SBML Level 2 or 3.")
    private Path file;

    @Option(
            names = "--days",
            paramLabel = "N",
            description = "For how long it runs, in the model's unit of time (default: 100).")
    private double days = 100;

    @Override
    public void run() {
        if (!(days > 0 && Double.isFinite(days))) {
            throw CommandFailure.badInput("--days must be above 0");
        }
        System.out.print(InputFile.<String>read(file, (bytes, notes) -> SbmlImport.scenario(bytes, days, notes)));
    }
}
