package io.epiloop.cli;

import io.epiloop.analysis.OutputFile;
import io.epiloop.analysis.internal.forecast.Quantities;
import io.epiloop.cli.internal.terminal.Terminal;
import io.epiloop.reproduce.Findings;
import io.epiloop.reproduce.Paper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "reproduce",
        description = "Compare a paper's published values with computed ones, and draw its figures.",
        footer = {"%nExample:", "  epiloop reproduce forslid"})
final class ReproduceCommand implements Callable<Integer>, Findings.Reader {
    private static final int WIDTH = 110;

    @Parameters(paramLabel = "PAPER", description = "One of: ${COMPLETION-CANDIDATES}.")
    private Paper paper = Paper.FORSLID;

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Override
    public Integer call() throws IOException {
        Path report = output.prepare("reproduce-" + paper).resolve(OutputFile.REPORT.fileName());
        Findings findings = paper.reproduce(this);
        Files.writeString(report, findings.html());
        System.err.println("Open " + report + " for the figures.");
        if (findings.unexplained() > 0) {
            throw CommandFailure.failed(Quantities.count(findings.unexplained(), "row")
                    + " of the paper did not reproduce, for no known reason");
        }
        return 0;
    }

    @Override
    public void text(String text) {
        System.out.println(text.replaceAll("(.{1," + WIDTH + "})( |$)", "$1\n"));
    }

    @Override
    public void table(List<String> headings, List<List<String>> rows) {
        Terminal.printTable(headings, rows);
        System.out.println();
    }
}
