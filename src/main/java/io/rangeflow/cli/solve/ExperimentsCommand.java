package io.rangeflow.cli.solve;

import io.rangeflow.evaluation.experiments.Experiments;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "experiments", description = "Reruns the paper's experiments, and writes their tables and plots.")
@SuppressWarnings("NullAway.Init") // picocli injects the fields
public final class ExperimentsCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Option(names = "--output", paramLabel = "DIR", required = true, description = "Where the results go.")
    private Path output;

    @Option(names = "--trials", paramLabel = "N", description = "Networks in each experiment (default 200).")
    private int trials = 200;

    @Option(names = "--seed", paramLabel = "N", description = "Seeds the networks and their noise (default 1).")
    private long seed = 1;

    @Override
    public Integer call() throws IOException {
        PrintWriter out = command.commandLine().getOut();
        Experiments.run(output, seed, trials, table -> {
            out.println(table);
            out.flush();
        });
        command.commandLine().getErr().println("The tables and plots are in " + output.resolve("results.md"));
        return ExitCode.OK;
    }
}
