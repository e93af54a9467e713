package io.rangeflow.cli.replay;

import io.rangeflow.cli.flags.ReadFlags;
import io.rangeflow.cli.flags.TrackingFlags;
import io.rangeflow.evaluation.Score;
import io.rangeflow.evaluation.Scorer;
import io.rangeflow.evaluation.Truth;
import io.rangeflow.logs.ReadOptions;
import io.rangeflow.logs.TrackFile;
import io.rangeflow.logs.internal.Quote;
import io.rangeflow.logs.internal.output.OutputFile;
import io.rangeflow.logs.internal.output.TextBuffer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "evaluate",
        description = "Scores positions against ground truth, as one JSON object. Distances are metres.",
        footer = "%n--columns, --unit and --time-format describe the truth.")
@SuppressWarnings("NullAway.Init") // picocli injects the spec, the parameters and the mixins
public final class EvaluateCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "POSITIONS", description = "time,node,x,y[,z]; - is standard input.")
    private Path positions;

    @Parameters(index = "1", arity = "0..1", paramLabel = "TRUTH", description = "The same columns.")
    private @Nullable Path secondFile;

    @Option(names = "--truth", paramLabel = "FILE", description = "Another way to name the truth.")
    private @Nullable Path truthFile;

    @Option(names = "--warmup", paramLabel = "TIME", description = "Leave out this much at the start of the truth.")
    private Duration warmup = Duration.ZERO;

    @Option(
            names = "--max-gap",
            paramLabel = "TIME",
            description = "Interpolate the truth over gaps up to this (default 2s).")
    private Duration longestGap = Truth.DEFAULT_GAP;

    @Option(names = "--skip", paramLabel = "NODE", split = ",", description = "Nodes to leave out.")
    private @Nullable Set<String> skipped;

    @Option(
            names = "--origin",
            paramLabel = "LAT,LON[,ALT]",
            description = "Where x = y = z = 0 lies, for truth in degrees.")
    private @Nullable String origin;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Default: standard output.")
    private @Nullable Path output;

    @Mixin
    private ReadFlags reading;

    @Override
    public Integer call() throws IOException {
        Path truth = secondFile != null ? secondFile : truthFile;
        if (truth == null || (secondFile != null && truthFile != null)) {
            throw new IllegalArgumentException("name one file of truth: rangeflow evaluate POSITIONS TRUTH");
        }
        Scorer scorer = new Scorer(
                fill(new Truth(longestGap), truth, placed(reading.options()), spec),
                skipped == null ? Set.of() : skipped,
                warmup);
        sayIfSkipped(
                spec,
                positions,
                TrackFile.read(
                        positions,
                        placed(reading.common()),
                        (row, status) ->
                                scorer.add(row.fleet(), row.node(), row.time(), row.point(), row.accuracy(), status),
                        row -> scorer.addBlank(row.fleet(), row.node(), row.time())));
        Score score = scorer.score();
        TextBuffer json = json(score);
        if (score.unscored() > score.positions()) {
            warn(
                    spec,
                    score.unscored() + " of " + (score.unscored() + score.positions())
                            + " positions lie outside the truth or in a gap of it, and were not compared; --max-gap allows longer gaps");
        }
        if (!scorer.missingNodes().isEmpty()) {
            warn(
                    spec,
                    "the truth has " + Quote.list(scorer.missingNodes())
                            + ", and the positions do not; --skip leaves them out");
        }
        try (OutputFile file = OutputFile.open(output)) {
            json.drainTo(file.stream());
            file.commit();
        }
        return ExitCode.OK;
    }

    static Truth readTruth(Path file, ReadOptions options, CommandSpec command) throws IOException {
        return fill(new Truth(), file, options, command);
    }

    private static Truth fill(Truth truth, Path file, ReadOptions options, CommandSpec command) throws IOException {
        sayIfSkipped(
                command,
                file,
                TrackFile.read(file, options, row -> truth.add(row.fleet(), row.node(), row.time(), row.point())));
        return truth;
    }

    private static void sayIfSkipped(CommandSpec command, Path file, long rows) {
        if (rows > 0) {
            warn(command, file + ": bad rows skipped: " + rows);
        }
    }

    private static void warn(CommandSpec command, String warning) {
        command.commandLine().getErr().println("warning: " + warning);
        command.commandLine().getErr().flush();
    }

    private ReadOptions placed(ReadOptions options) {
        return ReadFlags.set(options, "--origin", origin, (so, place) -> so.withFrame(TrackingFlags.frame(place)));
    }

    private static TextBuffer json(Score score) {
        TextBuffer json = new TextBuffer().put("{\"positions\": ").scaled(score.positions(), 0);
        json.put(", \"coverage\": ").fixed(score.coverage(), 3);
        json.put(", \"rmse\": ").fixed(score.rmse(), 4);
        json.put(", \"rmse_xy\": ").fixed(score.horizontalRmse(), 4);
        json.put(", \"mean\": ").fixed(score.mean(), 4);
        json.put(", \"median\": ").fixed(score.median(), 4);
        json.put(", \"p95\": ").fixed(score.p95(), 4);
        score.withinAccuracy()
                .ifPresent(share -> json.put(", \"within_accuracy\": ").fixed(share, 3));
        json.put(", \"unscored\": ").scaled(score.unscored(), 0);
        score.misled().ifPresent(share -> json.put(", \"misled\": ").fixed(share, 4));
        score.good().ifPresent(share -> json.put(", \"good\": ").fixed(share, 3));
        score.width().ifPresent(ratio -> json.put(", \"width\": ").fixed(ratio, 2));
        return json.put("}\n");
    }
}
