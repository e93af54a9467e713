package io.rangeflow.cli;

import io.rangeflow.cli.flags.DurationConverter;
import io.rangeflow.cli.replay.EvaluateCommand;
import io.rangeflow.cli.replay.ReplayCommand;
import io.rangeflow.cli.service.BridgeCommand;
import io.rangeflow.cli.service.DemoCommand;
import io.rangeflow.cli.service.ExportCommand;
import io.rangeflow.cli.service.RunCommand;
import io.rangeflow.cli.simulate.SimulateCommand;
import io.rangeflow.cli.solve.ExperimentsCommand;
import io.rangeflow.cli.solve.SolveCommand;
import io.rangeflow.cli.solve.SurveyCommand;
import io.rangeflow.streams.internal.runtime.Causes;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The program: picks the command, and turns any failure into one line and an exit code. */
@Command(
        name = "rangeflow",
        description = "Locates vehicles, robots and tags from range measurements.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        usageHelpAutoWidth = true)
public final class Main {
    private static final Map<String, Supplier<Object>> COMMANDS = new LinkedHashMap<>();

    static {
        COMMANDS.put("demo", () -> new DemoCommand());
        COMMANDS.put("run", () -> new RunCommand());
        COMMANDS.put("bridge", () -> new BridgeCommand());
        COMMANDS.put("replay", () -> new ReplayCommand());
        COMMANDS.put("survey", () -> new SurveyCommand());
        COMMANDS.put("export", () -> new ExportCommand());
        COMMANDS.put("solve", () -> new SolveCommand());
        COMMANDS.put("simulate", () -> new SimulateCommand());
        COMMANDS.put("evaluate", () -> new EvaluateCommand());
        COMMANDS.put("experiments", () -> new ExperimentsCommand());
    }

    private Main() {}

    public static void main(String[] args) {
        Logging.configure();
        // Reading a command's annotations loads its classes, so only the one that was asked for is read.
        CommandLine commandLine =
                args.length > 0 && COMMANDS.containsKey(args[0]) ? commandLine(List.of(args[0])) : commandLine();
        if (args.length == 0) {
            commandLine.usage(commandLine.getErr());
            System.exit(ExitCode.USAGE);
        }
        try {
            System.exit(commandLine.execute(args));
        } catch (Error problem) {
            // Left to the JVM, this would end only the main thread, and the servers' threads would stay.
            LoggerFactory.getLogger(Main.class).debug("the command failed", problem);
            say(commandLine, problem instanceof OutOfMemoryError full ? Causes.outOfMemory(full) : problem.toString());
            System.exit(ExitCode.SOFTWARE);
        }
    }

    static CommandLine commandLine() {
        return commandLine(COMMANDS.keySet());
    }

    private static CommandLine commandLine(Collection<String> names) {
        CommandLine program = new CommandLine(new Main());
        COMMANDS.forEach((name, command) -> {
            if (names.contains(name)) {
                CommandLine subcommand = new CommandLine(command.get());
                // Left to itself, picocli would do this too late for the help.
                IModelTransformer transformer = subcommand.getCommandSpec().modelTransformer();
                if (transformer != null) {
                    transformer.transform(subcommand.getCommandSpec());
                }
                program.addSubcommand(subcommand);
            }
        });
        return program.registerConverter(Duration.class, new DurationConverter())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((problem, args) -> badUsage(problem))
                .setExecutionExceptionHandler(Main::failed);
    }

    private static int badUsage(ParameterException problem) {
        CommandLine command = problem.getCommandLine();
        String cure = "see \"" + command.getCommandSpec().qualifiedName() + " --help\"";
        if (problem instanceof UnmatchedArgumentException unmatched
                && !unmatched.getSuggestions().isEmpty()) {
            cure = "did you mean " + unmatched.getSuggestions().get(0) + "?";
        }
        say(command, problem.getMessage() + "; " + cure);
        return ExitCode.USAGE;
    }

    private static int failed(Exception problem, CommandLine command, ParseResult parsed) {
        LoggerFactory.getLogger(Main.class).debug("the command failed", problem);
        Exception cause = problem instanceof UncheckedIOException unchecked ? unchecked.getCause() : problem;
        if (cause instanceof NoSuchFileException missing) {
            say(command, missing.getFile() + ": no such file or directory");
            return ExitCode.USAGE;
        }
        if (cause instanceof AccessDeniedException denied) {
            say(command, denied.getFile() + ": permission denied");
            return ExitCode.USAGE;
        }
        say(command, cause == null || cause.getMessage() == null ? problem.toString() : cause.getMessage());
        return cause instanceof IllegalArgumentException ? ExitCode.USAGE : ExitCode.SOFTWARE;
    }

    private static void say(CommandLine command, String message) {
        command.getErr().println("rangeflow: " + message.replaceAll("\\s*\\R\\s*", " "));
        command.getErr().flush();
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"rangeflow " + (version == null ? "(not packaged)" : version)};
        }
    }
}
