package io.epiloop.cli;

import io.epiloop.analysis.Release;
import io.epiloop.cli.internal.pipe.PipeServer;
import io.epiloop.cli.internal.process.OutOfMemory;
import io.epiloop.cli.internal.terminal.Terminal;
import io.epiloop.engine.SimulationException;
import io.epiloop.platform.PlatformException;
import io.quarkus.runtime.annotations.QuarkusMain;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code epiloop} command. Quarkus starts only for the subcommands that need the services. */
@QuarkusMain
@Command(
        name = "epiloop",
        description = "Ensembles of stochastic epidemics with feedback policies in closed loop.",
        footer = {"%nTo start:", "  epiloop examples on-off-lockdown", "  epiloop run on-off-lockdown.yaml"},
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Epiloop.Version.class)
public final class Epiloop {
    private static final List<Class<?>> COMMANDS = List.of(
            RunCommand.class,
            SimulateCommand.class,
            ValidateCommand.class,
            LikelihoodCommand.class,
            ServeCommand.class,
            RunsCommand.class,
            StatusCommand.class,
            CancelCommand.class,
            ResultsCommand.class,
            DeleteCommand.class,
            DatasetsCommand.class,
            TokensCommand.class,
            ReplayCommand.class,
            ReproduceCommand.class,
            InferCommand.class,
            ImportSbmlCommand.class,
            ExamplesCommand.class,
            CompletionCommand.class);

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"epiloop " + Release.version()};
        }
    }

    Epiloop() {}

    public static void main(String... arguments) {
        System.setOut(new PrintStream(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8));
        System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8));
        // The platform's threads would keep the process alive after an Error.
        Thread.currentThread().setUncaughtExceptionHandler((thread, failure) -> {
            try {
                OutOfMemory.advice(failure)
                        .ifPresentOrElse(advice -> System.err.println("epiloop: " + advice), failure::printStackTrace);
            } finally {
                System.exit(1);
            }
        });
        if (arguments.length == 2 && arguments[0].equals("pipe")) {
            System.exit(PipeServer.serve(arguments[1]));
        }
        System.exit(commandLine(arguments)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .registerConverter(LocalDate.class, Epiloop::date)
                .setUsageHelpWidth(100)
                .setExecutionExceptionHandler((failure, command, parsed) -> report(failure))
                .execute(arguments));
    }

    /**
     * Builds the parser. If the first argument names a subcommand, only that one is set up, which makes the start
     * faster.
     */
    static CommandLine commandLine(String... arguments) {
        List<Class<?>> named = COMMANDS.stream()
                .filter(command -> arguments.length > 0
                        && command.getAnnotation(Command.class).name().equals(arguments[0]))
                .toList();
        CommandLine line = new CommandLine(new Epiloop());
        (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
        return line;
    }

    private static int report(Exception failure) throws Exception {
        Optional<String> advice = OutOfMemory.advice(failure);
        if (advice.isPresent()) {
            System.err.println("epiloop: " + advice.get());
            return 1;
        }
        if (!(failure instanceof CommandFailure
                || failure instanceof PlatformException
                || failure instanceof SimulationException
                || failure instanceof IOException
                || failure instanceof UncheckedIOException)) {
            throw failure;
        }
        System.err.println("epiloop: "
                + Terminal.printable(
                        failure instanceof FileSystemException files
                                ? CommandFailure.explain(files)
                                : String.valueOf(failure.getMessage())));
        return failure instanceof CommandFailure ended ? ended.status() : 1;
    }

    private static LocalDate date(String text) {
        try {
            return LocalDate.parse(text);
        } catch (DateTimeParseException e) {
            throw new CommandLine.TypeConversionException("'" + text + "' is not a date such as 2020-03-19");
        }
    }
}
