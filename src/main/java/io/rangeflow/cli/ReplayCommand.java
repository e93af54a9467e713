package io.rangeflow.cli;

import io.rangeflow.logs.PositionFormat;
import io.rangeflow.logs.PositionWriter;
import io.rangeflow.logs.RangeLog;
import io.rangeflow.logs.internal.OutputFile;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Position;
import io.rangeflow.tracking.TrackingOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "replay", description = "Turns a recorded log into positions, or publishes it to a running service.")
@SuppressWarnings("NullAway.Init") // picocli injects the spec, the parameters and the mixins
final class ReplayCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(
            arity = "1..*",
            paramLabel = "RANGES",
            description = "Logs of time,node,peer,range, merged by time; - is standard input.")
    private List<Path> files;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Where the positions go (default: standard output).")
    private @Nullable Path output;

    @Option(names = "--format", paramLabel = "csv|jsonl|geojson", description = "Default: by the output's extension.")
    private @Nullable PositionFormat format;

    @Mixin
    private LogFlags input;

    @Mixin
    private TrackingFlags tracking;

    @Mixin
    private KafkaReplay kafka;

    @Override
    public Integer call() throws IOException {
        boolean publishing = kafka.selected() && kafka.publishesOnly();
        if (publishing && (output != null || format != null)) {
            throw new IllegalArgumentException(
                    "the service that is published to writes the positions; read them with \"rangeflow export\"");
        }
        requireOwnFiles();
        TrackingOptions options = tracking.options();
        try (RangeLog log = RangeLog.open(files, input.anchors(options.frame()), input.options());
                StopSignal stop = new StopSignal()) {
            ReplaySummary summary = new ReplaySummary();
            Replay replay = new Replay(log, options, kafka, input.reading.strict, summary);
            try {
                if (publishing) {
                    replay.run(none -> {}, false, stop);
                } else {
                    track(replay, LogFlags.anchored(log).anchors(), options, summary, stop);
                }
            } catch (CancellationException stopped) {
                // Said here, since the process ends as soon as the stop signal is let go.
                err().println("rangeflow: " + stopped.getMessage()
                        + (output == null ? "" : "; " + output + " is unchanged"));
                err().flush();
                return ExitCode.SOFTWARE;
            }
            summary.print(err(), log.skippedRows(), publishing);
        }
        return ExitCode.OK;
    }

    private void track(
            Replay replay, List<Anchor> anchors, TrackingOptions options, ReplaySummary summary, StopSignal stop)
            throws IOException {
        PositionFormat chosen = format != null ? format : PositionFormat.of(output);
        boolean withZ = options.height().isPresent()
                || anchors.stream().anyMatch(anchor -> anchor.point().dimensions() == 3);
        boolean onEarth = options.frame().isPresent() || anchors.stream().anyMatch(anchor -> anchor.frame() != null);
        if (chosen == PositionFormat.GEOJSON && !onEarth) {
            throw new IllegalArgumentException("GeoJSON needs latitude and longitude; give the anchors so, or say where"
                    + " x = y = 0 lies with --origin LAT,LON");
        }
        try (OutputFile file = OutputFile.open(output)) {
            PositionWriter writer = PositionWriter.open(file.stream(), chosen, withZ, onEarth);
            replay.run(
                    positions -> {
                        for (Position position : positions) {
                            writer.write(position);
                            summary.add(position);
                        }
                        writer.flush();
                    },
                    output == null || OutputFile.isStandardOutput(output),
                    stop);
            writer.close();
            file.commit();
        }
    }

    private void requireOwnFiles() throws IOException {
        List<Path> inputs = new ArrayList<>(files);
        if (input.anchorFile != null) {
            inputs.add(input.anchorFile);
        }
        if (inputs.stream().filter(path -> path.toString().equals("-")).count() > 1) {
            throw new IllegalArgumentException("standard input can be only one of the files");
        }
        for (Path read : inputs) {
            if (output != null && Files.isRegularFile(output) && Files.exists(read) && Files.isSameFile(read, output)) {
                throw new IllegalArgumentException(output + " is being read; write to another file");
            }
        }
    }

    private PrintWriter err() {
        return spec.commandLine().getErr();
    }
}
