package io.rangeflow.cli.solve;

import io.rangeflow.cli.flags.LogFlags;
import io.rangeflow.logs.PositionFormat;
import io.rangeflow.logs.PositionWriter;
import io.rangeflow.logs.RangeLog;
import io.rangeflow.logs.internal.output.OutputFile;
import io.rangeflow.model.Position;
import io.rangeflow.solver.Adjustment;
import io.rangeflow.solver.Loss;
import io.rangeflow.solver.Priors;
import io.rangeflow.solver.Problem;
import io.rangeflow.solver.Refinement;
import io.rangeflow.solver.Solution;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "solve", description = "Locates one static network or fix: as in the paper, or best with --refine.")
@SuppressWarnings("NullAway.Init") // picocli injects the spec, the parameter and the mixins
public final class SolveCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "RANGES",
            description = "node,peer,range, each row a term of the cost; - is standard input.")
    private Path file;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Where the positions go (default: standard output, and the report to standard error).")
    private @Nullable Path output;

    @Mixin
    private SolverFlags solving;

    @Mixin
    private LogFlags input;

    @Override
    public Integer call() throws IOException {
        solving.check();
        StaticNetworks networks = read();
        PositionFormat format = PositionFormat.of(output);
        if (format == PositionFormat.GEOJSON && !networks.onEarth()) {
            throw new IllegalArgumentException("GeoJSON needs anchors that are given as latitude and longitude");
        }
        boolean piped = output == null || OutputFile.isStandardOutput(output);
        PrintWriter out =
                piped ? spec.commandLine().getErr() : spec.commandLine().getOut();
        try (OutputFile target = OutputFile.open(output)) {
            PositionWriter writer = PositionWriter.open(
                    target.stream(), format, networks.inSpace() || solving.height != null, networks.onEarth());
            Priors priors = priors(networks);
            for (String fleet : networks.fleets()) {
                SolveReport report = new SolveReport(out, networks.fleets().size() > 1 ? fleet : null);
                for (Position position : solve(fleet, networks.problem(fleet), priors, report)) {
                    writer.write(networks.located(position));
                }
            }
            writer.close();
            target.commit();
        }
        return ExitCode.OK;
    }

    private StaticNetworks read() throws IOException {
        if (isOutput(file) || isOutput(input.anchorFile)) {
            throw new IllegalArgumentException(output + " is being read; write to another file");
        }
        try (RangeLog log = RangeLog.open(
                List.of(file), input.anchors(Optional.empty()), input.options().withoutTime())) {
            return new StaticNetworks(LogFlags.anchored(log), solving::radiusFor);
        }
    }

    private boolean isOutput(@Nullable Path read) throws IOException {
        return output != null
                && read != null
                && Files.isRegularFile(output)
                && Files.exists(read)
                && Files.isSameFile(read, output);
    }

    /** Where there are many fleets, each takes the noise of them all as the noise to expect. */
    private Priors priors(StaticNetworks networks) {
        Priors given = solving.priors();
        List<Problem> problems =
                networks.fleets().stream().map(networks::problem).toList();
        OptionalDouble common = Adjustment.commonSigma(problems, given);
        return common.isPresent() ? given.withUsualSigma(common.getAsDouble()) : given;
    }

    private List<Position> solve(String fleet, Problem problem, Priors priors, SolveReport report) {
        report.describe(problem);
        Adjustment adjustment = Adjustment.of(problem, Map.of(), priors);
        Refinement refined = adjustment.refinement();
        Loss loss = solving.loss(problem, refined);
        Solution solution = solving.solver(loss, problem.links().size()).solve(problem);
        report.describe(solving.methodName(), loss, solution, solving.refine);
        List<Position> positions;
        if (solving.refine) {
            report.describe(refined);
            positions = adjustment.positions(fleet, 0);
        } else {
            positions = adjustment.assess(fleet, 0, solution.positions());
        }
        report.advise(positions, solving.refine);
        return positions;
    }
}
