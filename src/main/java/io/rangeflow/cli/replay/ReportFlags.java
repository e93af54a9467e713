package io.rangeflow.cli.replay;

import io.rangeflow.cli.flags.FloorPlanFlags;
import io.rangeflow.cli.flags.LogFlags;
import io.rangeflow.cli.flags.ReadFlags;
import io.rangeflow.evaluation.Truth;
import io.rangeflow.logs.ReadOptions;
import io.rangeflow.web.FloorPlan;
import io.rangeflow.web.Report;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The report of a replay, and what goes into it besides the positions. */
final class ReportFlags {
    @Option(
            names = "--report",
            paramLabel = "FILE",
            description = "An HTML page of tracks, residuals, bias and faults.")
    @Nullable
    Path file;

    @Option(names = "--truth", paramLabel = "FILE", description = "time,node,x,y[,z], for the errors in the report.")
    @Nullable
    Path truthFile;

    @Option(names = "--truth-columns", paramLabel = "ROLES", description = "As --columns, for the truth.")
    private @Nullable String truthColumns;

    @Option(names = "--truth-unit", paramLabel = "UNIT", description = "As --unit, for the truth.")
    private @Nullable String truthUnit;

    @Option(names = "--truth-time-format", paramLabel = "FORMAT", description = "As --time-format, for the truth.")
    private @Nullable String truthTimeFormat;

    @Mixin
    private FloorPlanFlags floorPlan = new FloorPlanFlags();

    /** An empty report, or null if none was asked for. {@code options} are for reading the truth. */
    @Nullable
    Report start(List<Path> logs, ReadOptions options, CommandSpec command) throws IOException {
        FloorPlan plan = floorPlan.read();
        if (file == null) {
            if (truthFile != null || plan != null) {
                throw new IllegalArgumentException("--truth and --floor-plan go into a report, so add --report FILE;"
                        + " for a score alone, use \"rangeflow evaluate\"");
            }
            return null;
        }
        Truth truth = truthFile == null ? null : readTruth(truthFile, options, command);
        return new Report(LogFlags.title(logs), truth, plan);
    }

    /** The reader names its cures as {@code evaluate} spells them; here those flags are the log's. */
    private Truth readTruth(Path truth, ReadOptions common, CommandSpec command) throws IOException {
        try {
            ReadOptions options = ReadFlags.set(common, "--columns", truthColumns, ReadOptions::withColumns);
            options = ReadFlags.set(options, "--unit", truthUnit, ReadOptions::withUnit);
            options = ReadFlags.set(options, "--time-format", truthTimeFormat, ReadOptions::withTimeFormat);
            return EvaluateCommand.readTruth(truth, options, command);
        } catch (IllegalArgumentException problem) {
            throw new IllegalArgumentException(
                    String.valueOf(problem.getMessage()).replaceAll("--(columns|unit|time-format)", "--truth-$1"),
                    problem);
        }
    }
}
