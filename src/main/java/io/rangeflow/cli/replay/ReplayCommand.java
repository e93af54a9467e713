package io.rangeflow.cli.replay;

import io.rangeflow.cli.console.Progress;
import io.rangeflow.cli.console.StopSignal;
import io.rangeflow.cli.flags.EventFlags;
import io.rangeflow.cli.flags.LogFlags;
import io.rangeflow.cli.flags.NodesFlag;
import io.rangeflow.cli.flags.OwnFiles;
import io.rangeflow.cli.flags.TrackingFlags;
import io.rangeflow.events.Zone;
import io.rangeflow.logs.MeasurementLog;
import io.rangeflow.logs.NodeFile;
import io.rangeflow.logs.PositionFormat;
import io.rangeflow.logs.PositionWriter;
import io.rangeflow.logs.ReadOptions;
import io.rangeflow.logs.internal.output.OutputFile;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Position;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.web.Report;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "replay",
        abbreviateSynopsis = true,
        description = "Turns a recorded log into positions, or publishes it to a running service.")
@SuppressWarnings("NullAway.Init") // picocli injects the spec, the parameters and the mixins
public final class ReplayCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(
            arity = "1..*",
            paramLabel = "RANGES",
            description =
                    "Logs of time,node,peer,range or time,node,peer,reference,difference, merged by time; - is standard input.")
    private List<Path> files;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Where the positions go (default: standard output).")
    private @Nullable Path output;

    @Option(names = "--format", paramLabel = "csv|jsonl|geojson", description = "Default: by the output's extension.")
    private @Nullable PositionFormat format;

    @Option(names = "--events", paramLabel = "FILE", description = "Where the events go, as CSV or JSON Lines.")
    private @Nullable Path eventFile;

    @Option(names = "--smooth", description = "Use hindsight: every position also uses the ranges after it.")
    private boolean smooth;

    @Mixin
    private EventFlags watching;

    @Mixin
    private ReportFlags reporting;

    @Mixin
    private LogFlags input;

    @Mixin
    private SideFlags beside;

    @Mixin
    private NodesFlag nodes;

    @Mixin
    private TrackingFlags tracking;

    @Mixin
    private KafkaReplay kafka;

    @Override
    public Integer call() throws IOException {
        boolean publishing = kafka.selected() && kafka.publishesOnly();
        if (publishing && (output != null || format != null || reporting.file != null)) {
            throw new IllegalArgumentException(
                    "the service that is published to writes the positions; read them with \"rangeflow export\"");
        }
        if (publishing && (eventFile != null || watching.hasRules())) {
            throw new IllegalArgumentException("the service that is published to raises the events; start it with"
                    + " --events or --near, and read them with \"rangeflow export --events\"");
        }
        if (smooth && kafka.selected()) {
            throw new IllegalArgumentException(
                    "--smooth looks ahead, which the Kafka topology never does; leave out the flags for Kafka, or --smooth");
        }
        requireOwnFiles();
        Map<String, NodeFile.Node> described = nodes.read(input.reading.common());
        TrackingOptions options = NodesFlag.withHeights(tracking.options(), described);
        try (MeasurementLog log = beside.open(files, input, options.frame());
                StopSignal stop = new StopSignal();
                ReplayEvents events = openEvents(described, allAnchors(log), options)) {
            ReplaySummary summary = new ReplaySummary(options);
            Replay replay = new Replay(log, options, kafka, input.reading.strict, summary, events);
            try {
                if (publishing) {
                    replay.run(none -> {}, false, stop);
                } else {
                    track(replay, log, options, summary, events, stop);
                }
            } catch (CancellationException stopped) {
                // Said here, since the process ends as soon as the stop signal is let go.
                err().println("rangeflow: " + stopped.getMessage()
                        + (output == null ? "" : "; " + output + " is unchanged"));
                err().flush();
                return ExitCode.SOFTWARE;
            }
            summary.print(err(), log.skippedRows(), publishing);
            if (events != null && !publishing) {
                events.summary().forEach(err()::println);
                err().flush();
            }
        }
        return ExitCode.OK;
    }

    /** Null if nothing asks for events. */
    private @Nullable ReplayEvents openEvents(
            Map<String, NodeFile.Node> described, List<Anchor> anchors, TrackingOptions options) throws IOException {
        List<Zone> zones = watching.zones(input.reading.common(), anchors, options.frame());
        return eventFile == null && !watching.areGiven()
                ? null
                : new ReplayEvents(watching.rules(described), zones, eventFile);
    }

    private void track(
            Replay replay,
            MeasurementLog log,
            TrackingOptions options,
            ReplaySummary summary,
            @Nullable ReplayEvents events,
            StopSignal stop)
            throws IOException {
        List<Anchor> anchors = allAnchors(log);
        if (anchors.isEmpty()) {
            throw LogFlags.noAnchors();
        }
        Optional<LocalFrame> frame = anchors.stream()
                .map(Anchor::frame)
                .filter(Objects::nonNull)
                .findFirst()
                .or(options::frame);
        boolean withZ = options.height().isPresent()
                || !options.heights().isEmpty()
                || anchors.stream().anyMatch(anchor -> anchor.point().dimensions() == 3);
        PositionFormat chosen = format != null ? format : PositionFormat.of(output);
        if (chosen == PositionFormat.GEOJSON && frame.isEmpty()) {
            throw new IllegalArgumentException("GeoJSON needs latitude and longitude; give the anchors so, or say where"
                    + " x = y = 0 lies with --origin LAT,LON");
        }
        ReadOptions forTruth = input.reading.common();
        Report report = reporting.start(files, frame.map(forTruth::withFrame).orElse(forTruth), spec);
        if (report != null && events != null) {
            events.showIn(report, options.frame().orElse(null));
        }
        // Whoever asks for a report or for events alone does not want a terminal full of positions.
        boolean eventsArePiped = eventFile != null && OutputFile.isStandardOutput(eventFile);
        if (eventsArePiped && output != null && OutputFile.isStandardOutput(output)) {
            throw new IllegalArgumentException("standard output can take the positions or the events, but not both");
        }
        boolean wanted = output != null
                || (!eventsArePiped && ((report == null && eventFile == null) || !Progress.isTerminal(1)));
        try (OutputFile file = OutputFile.open(output);
                OutputFile page = report == null ? null : OutputFile.open(reporting.file)) {
            PositionWriter writer = PositionWriter.open(
                    wanted ? file.stream() : OutputStream.nullOutputStream(),
                    chosen,
                    withZ,
                    frame.isPresent(),
                    log.hasOdometry());
            if (report != null) {
                replay.showFixes(report::addFix);
            }
            if (smooth) {
                replay.smooth(report == null ? position -> {} : report::addLive);
            }
            replay.run(
                    positions -> {
                        for (Position position : positions) {
                            writer.write(position);
                            summary.add(position);
                        }
                        writer.flush();
                        if (report != null) {
                            positions.forEach(report::add);
                        }
                    },
                    eventsArePiped || (wanted && (output == null || OutputFile.isStandardOutput(output))),
                    stop);
            writer.close();
            file.commit();
            if (events != null) {
                events.commit();
            }
            if (report != null && page != null) {
                report.write(log.anchors(), page.stream());
                page.commit();
                if (report.missesTruth()) {
                    err().println(
                                    "warning: no position overlaps the truth; both need the same node ids and the same clock");
                }
            }
        }
    }

    private static List<Anchor> allAnchors(MeasurementLog log) {
        return Stream.concat(log.anchors().stream(), log.movingAnchors().stream())
                .toList();
    }

    private void requireOwnFiles() throws IOException {
        OwnFiles.require(
                Stream.concat(files.stream(), beside.odometry.stream()).toList(),
                Stream.of(input.anchorFile, nodes.file, watching.file, reporting.truthFile),
                Stream.of(output, eventFile, reporting.file));
    }

    private PrintWriter err() {
        return spec.commandLine().getErr();
    }
}
