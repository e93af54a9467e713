package io.rangeflow.cli.replay;

import io.rangeflow.cli.flags.LogFlags;
import io.rangeflow.cli.flags.ReadFlags;
import io.rangeflow.logs.MeasurementLog;
import io.rangeflow.logs.ReadOptions;
import io.rangeflow.model.LocalFrame;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The files of a replay that are read in step with its log: odometry, and the fixes of anchors that move. */
final class SideFlags {
    @Option(
            names = "--odometry",
            paramLabel = "FILE",
            description = "time,node,distance,turn: metres and radians since the node's last row; repeatable.")
    List<Path> odometry = new ArrayList<>();

    @Option(names = "--odometry-columns", paramLabel = "ROLES", description = "As --columns, for the odometry.")
    private @Nullable String columns;

    @Option(names = "--odometry-unit", paramLabel = "UNIT", description = "As --unit, for the odometry.")
    private @Nullable String unit;

    @Option(
            names = "--odometry-time-format",
            paramLabel = "FORMAT",
            description = "If it is not the log's --time-format.")
    private @Nullable String odometryTime;

    @Option(names = "--anchor-time-format", paramLabel = "FORMAT", description = "The same for anchors that move.")
    private @Nullable String anchorTime;

    MeasurementLog open(List<Path> logs, LogFlags input, Optional<LocalFrame> frame) throws IOException {
        MeasurementLog.Builder log =
                MeasurementLog.of(logs, frame.map(input.options()::withFrame).orElseGet(input::options));
        if (input.anchorFile != null) {
            log.withAnchors(
                    input.anchorFile, timed(input.anchorOptions(frame), input, "--anchor-time-format", anchorTime));
        }
        ReadOptions options =
                timed(input.withTurnUnit(input.reading.common()), input, "--odometry-time-format", odometryTime);
        options = ReadFlags.set(options, "--odometry-columns", columns, ReadOptions::withColumns);
        options = ReadFlags.set(options, "--odometry-unit", unit, ReadOptions::withUnit);
        for (Path file : odometry) {
            log.withOdometry(file, options);
        }
        return log.open();
    }

    private static ReadOptions timed(ReadOptions options, LogFlags input, String flag, @Nullable String own) {
        return own == null
                ? input.reading.withTimeFormat(options)
                : ReadFlags.set(options, flag, own, ReadOptions::withTimeFormat);
    }
}
