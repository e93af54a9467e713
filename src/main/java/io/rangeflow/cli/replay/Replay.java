package io.rangeflow.cli.replay;

import io.rangeflow.cli.console.Progress;
import io.rangeflow.cli.console.StopSignal;
import io.rangeflow.cli.replay.ReadAhead.Batch;
import io.rangeflow.logs.MeasurementLog;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Position;
import io.rangeflow.smoothing.Smoother;
import io.rangeflow.tracking.Rejection;
import io.rangeflow.tracking.Tracker;
import io.rangeflow.tracking.TrackingOptions;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One pass of a log through the tracker, or through Kafka: a thread reads, this one tracks, and a third writes. */
final class Replay {
    /** Ranges handed over at once. From a pipe it is few, since the next may be a while coming. */
    private static final int FILE_BATCH = 8192;

    private static final int PIPE_BATCH = 64;
    private static final long MEGABYTE = 1_000_000;

    private final MeasurementLog log;
    private final TrackingOptions options;
    private final KafkaReplay kafka;
    private final boolean strict;
    private final ReplaySummary summary;
    private final @Nullable ReplayEvents events;
    private final List<Anchor> firstAnchors;
    private Consumer<AnchorFix> fixes = fix -> {};
    private int anchorsPut;

    /** Takes the live positions if those that come out are to be smoothed; otherwise null. */
    private @Nullable Consumer<Position> live;

    /** How much had been read, and how much when smoothed positions last came out. */
    private long bytesRead;

    private long bytesSmoothed;

    Replay(
            MeasurementLog log,
            TrackingOptions options,
            KafkaReplay kafka,
            boolean strict,
            ReplaySummary summary,
            @Nullable ReplayEvents events) {
        this.events = events;
        this.log = log;
        this.options = options;
        this.kafka = kafka;
        this.strict = strict;
        this.summary = summary;
        firstAnchors = log.anchors();
    }

    /** Shows it the fixes of moving anchors as they are read, on the thread that runs the replay. */
    void showFixes(Consumer<AnchorFix> watcher) {
        fixes = watcher;
    }

    /** Has the positions smoothed. The watcher is shown those that the tracker gave live, on the thread that runs the replay. */
    void smooth(Consumer<Position> watcher) {
        live = watcher;
    }

    /** Throws CancellationException after Ctrl-C. */
    void run(WriteBehind.Sink sink, boolean printsResults, StopSignal stop) throws IOException {
        long size = log.size().orElse(-1);
        try (Progress progress =
                        new Progress(live == null ? "Replaying" : "Smoothing", size, " MB", MEGABYTE, printsResults);
                WriteBehind positions = new WriteBehind(
                        events == null
                                ? sink
                                : batch -> {
                                    sink.write(batch);
                                    events.see(batch, !kafka.selected());
                                })) {
            Engine tracker = engine(positions, progress);
            try (ReadAhead ranges = new ReadAhead(log, size < 0 ? PIPE_BATCH : FILE_BATCH, stop, batch -> {
                summary.read(batch.measurements());
                for (Measurement measurement : batch.measurements()) {
                    if (measurement instanceof AnchorFix fix) {
                        fixes.accept(fix);
                    }
                }
                bytesRead = batch.bytesRead();
                show(progress);
                putAnchors(batch, tracker);
                if (size < 0) {
                    positions.handOver();
                }
            })) {
                if (kafka.selected()) {
                    throughKafka(ranges, positions, progress, printsResults);
                } else {
                    ranges.forEachRemaining(new IdleFixes(options.window(), tracker.measurements));
                    tracker.flush.run();
                }
            }
            if (stop.requested()) {
                throw new CancellationException("stopped before the end of the log");
            }
            positions.finish();
        }
    }

    private record Engine(Consumer<Anchor> anchors, Consumer<Measurement> measurements, Runnable flush) {}

    private Engine engine(WriteBehind positions, Progress progress) {
        if (live == null) {
            Tracker tracker = new Tracker(options, positions, this::reject);
            return new Engine(tracker::putAnchor, tracker::accept, tracker::flush);
        }
        Consumer<Position> watched = position -> {
            if (bytesSmoothed < bytesRead) {
                bytesSmoothed = bytesRead;
                show(progress);
            }
            positions.accept(position);
        };
        Smoother smoother = new Smoother(options, watched, live, this::reject);
        return new Engine(smoother::putAnchor, smoother::accept, smoother::flush);
    }

    /** Smoothing what has been tracked takes about twice as long again. */
    private void show(Progress progress) {
        progress.reach(live == null ? bytesRead : (bytesRead + 2 * bytesSmoothed) / 3);
    }

    /** The whole log is published before the first position comes back, so the tracking gets a bar of its own. */
    private void throughKafka(ReadAhead ranges, WriteBehind positions, Progress reading, boolean printsResults) {
        try (Progress tracking = new Progress("Tracking", 100, "%", 1, printsResults)) {
            Consumer<Position> watched = position -> {
                reading.close();
                tracking.reach(summary.percentAt(position.time()));
                positions.accept(position);
            };
            kafka.replay(options, firstAnchors, ranges, watched, events, this::reject);
        }
    }

    private void putAnchors(Batch batch, Engine tracker) {
        List<Anchor> anchors = batch.anchors();
        if (!kafka.selected()) {
            anchors.subList(anchorsPut, anchors.size()).forEach(tracker.anchors);
            anchorsPut = anchors.size();
        } else if (anchors.size() > firstAnchors.size()) {
            throw new IllegalArgumentException("the piped log names a new anchor after Kafka was given the others;"
                    + " save the log to a file, or give --anchors");
        }
    }

    private void reject(Rejection rejection) {
        if (strict) {
            throw new IllegalArgumentException(ReplaySummary.describe(rejection));
        }
        summary.reject(rejection);
    }
}
