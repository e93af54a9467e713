package io.rangeflow.logs;

import io.rangeflow.logs.internal.Findings;
import io.rangeflow.logs.internal.layouts.Hints;
import io.rangeflow.logs.internal.layouts.Tables;
import io.rangeflow.logs.internal.table.HeldRows;
import io.rangeflow.logs.internal.table.Table;
import io.rangeflow.logs.internal.text.Source;
import io.rangeflow.logs.internal.values.TimeColumn;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Measurements of every kind from one or more files, merged by time and streamed in bounded memory. For one thread at a
 * time.
 *
 * <pre>{@code
 * try (MeasurementLog log = MeasurementLog.of(List.of(ranges), options)
 *         .withAnchors(anchors, options).withOdometry(odometry, options).open()) {
 *     log.anchors().forEach(tracker::putAnchor);
 *     log.forEachRemaining(tracker::accept);
 * }
 * }</pre>
 *
 * <p>A file that cannot be read, or not without guessing, throws IllegalArgumentException with the place, the cause and
 * the cure; that is mostly on opening, but may be later.
 */
public final class MeasurementLog implements Iterator<Measurement>, Closeable {
    /** The files of a log, before they are opened. A path of {@code -} is standard input. */
    public static final class Builder {
        private final List<Path> logs;
        private final ReadOptions options;
        private final List<SideFile> odometry = new ArrayList<>();
        private List<Anchor> anchors = List.of();
        private @Nullable SideFile anchorFile;
        private boolean rangesOnly;

        private Builder(List<Path> logs, ReadOptions options) {
            this.logs = List.copyOf(logs);
            this.options = options;
        }

        /** Anchors that stand still. With none, the log may carry its own. */
        public Builder withAnchors(List<Anchor> standing) {
            anchors = List.copyOf(standing);
            return this;
        }

        /** An {@link AnchorFile}, in which anchors may move: {@code time,anchor,x,y[,z][,accuracy]}. */
        public Builder withAnchors(Path file, ReadOptions own) {
            anchorFile = new SideFile(file, own);
            return this;
        }

        /** Adds a file of {@code time,node,distance,turn}. */
        public Builder withOdometry(Path file, ReadOptions own) {
            odometry.add(new SideFile(file, own));
            return this;
        }

        Builder rangesOnly() {
            rangesOnly = true;
            return this;
        }

        /** Opens the files, and checks their first measurements against the anchors. */
        public MeasurementLog open() throws IOException {
            if (logs.isEmpty()) {
                throw new IllegalArgumentException("no file of ranges is named");
            }
            MeasurementLog log = new MeasurementLog(this, options.findings());
            try {
                log.open();
                return log;
            } catch (IOException | RuntimeException problem) {
                log.close();
                throw problem;
            }
        }
    }

    private record SideFile(Path path, ReadOptions options) {}

    private record Head(Measurement measurement, TimedFile file) {}

    /** A file whose time of day is this much earlier than another's began after midnight, in microseconds. */
    private static final long ACROSS_MIDNIGHT = Duration.ofHours(18).toNanos() / 1000;

    private final Builder plan;
    private final Findings findings;
    private final List<Source> sources = new ArrayList<>();
    private final List<Table> tables = new ArrayList<>();

    /** The logs, and after them the files that go with those. */
    private final List<TimedFile> files = new ArrayList<>();

    private final Queue<Head> heads = new PriorityQueue<>(
            Comparator.comparingLong(head -> head.measurement().time()));
    private final Deque<Measurement> ready = new ArrayDeque<>();
    private AnchorIndex anchors;
    private UnheardAnchors unheard = new UnheardAnchors(List.of());
    private @Nullable Overlap overlap;
    private boolean carriesAnchors;
    private boolean hasOdometry;

    private MeasurementLog(Builder plan, Findings findings) {
        this.plan = plan;
        this.findings = findings;
        anchors = new AnchorIndex(plan.anchors);
    }

    /** Logs of ranges and time differences, apart or mixed. They may hold odometry and fixes too. */
    public static Builder of(List<Path> logs, ReadOptions options) {
        return new Builder(logs, options);
    }

    /** Those that stand still: as given, or else as the log carries them. From a pipe, the list grows as they are met. */
    public List<Anchor> anchors() {
        return anchors.standing();
    }

    /** Those that move, each where it was first. Their places come as {@link AnchorFix}es, so do not put these. */
    public List<Anchor> movingAnchors() {
        return anchors.moving();
    }

    /** Whether any file has the columns of odometry. */
    public boolean hasOdometry() {
        return hasOdometry;
    }

    public long skippedRows() {
        return findings.skipped();
    }

    /** The files' size in bytes, unless one of them is a pipe. */
    public OptionalLong size() throws IOException {
        long size = 0;
        for (Source source : sources) {
            if (!source.isFile()) {
                return OptionalLong.empty();
            }
            size += source.size();
        }
        return OptionalLong.of(size);
    }

    /** How much of {@link #size} has been read. May be asked from any thread. */
    public long bytesRead() {
        return sources.stream().mapToLong(Source::bytesRead).sum();
    }

    @Override
    public boolean hasNext() {
        if (ready.isEmpty()) {
            try {
                Measurement measurement = merged();
                if (measurement == null) {
                    finish();
                    return false;
                }
                ready.add(measurement);
            } catch (IOException problem) {
                throw new UncheckedIOException(problem);
            }
        }
        return true;
    }

    @Override
    public Measurement next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        Measurement measurement = ready.remove();
        unheard.add(measurement);
        if (overlap != null) {
            overlap.add(measurement);
        }
        return measurement;
    }

    @Override
    public void close() throws IOException {
        for (Table table : tables) {
            table.close();
        }
    }

    private void open() throws IOException {
        TimedFile fixes = plan.anchorFile == null ? null : openAnchors(plan.anchorFile);
        unheard = new UnheardAnchors(plan.options.surveying ? List.of() : anchors.all());
        openLogs(plan.options);
        if (carriesAnchors && plan.logs.stream().allMatch(path -> new Source(path).isFile())) {
            collectAnchors();
        }
        for (SideFile odometry : plan.odometry) {
            openOdometry(odometry);
        }
        if (fixes != null) {
            files.add(fixes);
        }
        overlap = files.size() > plan.logs.size() ? new Overlap() : null;
        alignDays();
        start();
        check();
    }

    /** Learns the anchors, and returns the fixes of those that move, if any do. */
    private @Nullable TimedFile openAnchors(SideFile file) throws IOException {
        Source source = new Source(file.path);
        Table table = kept(AnchorFile.open(source, file.options, findings));
        AnchorFile rows = new AnchorFile(table, file.options, true);
        HeldRows held = new HeldRows(table);
        List<Anchor> all = rows.readAll(!source.isFile() && rows.isTimed() ? held::add : row -> {});
        anchors = new AnchorIndex(
                Stream.concat(plan.anchors.stream(), all.stream().filter(anchor -> !rows.moves(anchor)))
                        .toList());
        all.stream().filter(rows::moves).forEach(anchors::noteMoving);
        if (anchors.moving().isEmpty()) {
            return null;
        }
        Table again = source.isFile()
                ? kept(AnchorFile.open(counted(file.path), file.options, findings))
                : held.fromTheStart();
        return new TimedFile(
                again, rows.fixes(again, file.options), file.options, anchors, findings, plan.options.reorder);
    }

    /** A first pass, so that every anchor is known before the first range is tracked. */
    private void collectAnchors() throws IOException {
        try (MeasurementLog pass = new MeasurementLog(plan, new Findings(false, unsaid -> {}))) {
            pass.anchors = anchors;
            pass.openLogs(plan.options.withReorder(0).withoutTime());
            pass.start();
            pass.forEachRemaining(measurement -> {});
        }
    }

    private void openLogs(ReadOptions options) throws IOException {
        for (Path path : plan.logs) {
            Source source = counted(path);
            Hints hints = new Hints(options.pattern, options.columns, options.rate > 0);
            Table table = kept(
                    Tables.open(source, options.encoding, RangeColumns.expected(options, anchors), hints, findings));
            if (options.pattern != null && plan.logs.size() == 1 && table.isEmpty()) {
                throw table.refusal("no line matches --pattern");
            }
            if (table.columns().isEmpty()) {
                throw table.refusal("holds no ranges");
            }
            RangeRows rows = RangeRows.ofFile(table, source.stem(), options, anchors, findings, plan.rangesOnly);
            carriesAnchors |= rows.carriesAnchors();
            hasOdometry |= rows.hasOdometry();
            files.add(new TimedFile(table, rows, options, anchors, findings, options.reorder / plan.logs.size()));
        }
    }

    private void openOdometry(SideFile file) throws IOException {
        Table table = kept(
                Tables.open(counted(file.path), file.options.encoding, OdometryRows.expected(file.options), findings));
        if (table.columns().isEmpty()) {
            throw table.refusal("holds no odometry");
        }
        hasOdometry = true;
        files.add(new TimedFile(
                table,
                new OdometryRows(table, file.options),
                file.options,
                anchors,
                findings,
                plan.options.reorder / plan.odometry.size()));
    }

    private Source counted(Path path) {
        Source source = new Source(path);
        sources.add(source);
        return source;
    }

    private Table kept(Table table) {
        tables.add(table);
        return table;
    }

    private void alignDays() {
        List<TimeColumn> clocks = clocks(files);
        long latest =
                clocks.stream().mapToLong(TimeColumn::firstTimeOfDay).max().orElse(-1);
        for (TimeColumn clock : clocks) {
            if (clock.firstTimeOfDay() >= 0 && latest - clock.firstTimeOfDay() > ACROSS_MIDNIGHT) {
                clock.startNextDay();
            }
        }
    }

    private static List<TimeColumn> clocks(List<TimedFile> files) {
        return files.stream().map(TimedFile::time).filter(Objects::nonNull).toList();
    }

    private void start() throws IOException {
        Long start = null;
        for (int i = 0; files.size() > 1 && i < files.size(); i++) {
            TimedFile file = files.get(i);
            Measurement first = advance(file);
            boolean isLog = i < plan.logs.size();
            if (first == null) {
                findings.warn(
                        file.name(),
                        isLog ? new Source(plan.logs.get(i)).stem() + " holds no ranges" : "it has no rows");
            } else if (isLog) {
                start = start == null ? first.time() : Math.min(start, first.time());
            } else if (start != null) {
                Overlap.requireOneClock(file.name(), first.time(), start);
            }
        }
    }

    private void check() throws IOException {
        RangeCheck check =
                new RangeCheck(name() + (plan.logs.size() > 1 ? " and the other files" : ""), anchors, findings);
        for (Measurement next = merged(); next != null; next = check.wantsMore() ? merged() : null) {
            check.add(next);
        }
        boolean clockAssumed =
                clocks(files.subList(0, plan.logs.size())).stream().anyMatch(TimeColumn::isUnitAssumed);
        check.judge(plan.options.unit != null, clockAssumed, plan.options.surveying);
        ready.addAll(check.opening());
        findings.release();
    }

    private void finish() {
        unheard.finish(name(), findings);
        if (overlap != null) {
            overlap.finish(name(), findings);
            overlap = null;
        }
    }

    private String name() {
        return files.get(0).name();
    }

    private @Nullable Measurement merged() throws IOException {
        if (files.size() == 1) {
            return files.get(0).next();
        }
        Head earliest = heads.poll();
        if (earliest == null) {
            return null;
        }
        advance(earliest.file());
        return earliest.measurement();
    }

    private @Nullable Measurement advance(TimedFile file) throws IOException {
        Measurement next = file.next();
        if (next != null) {
            heads.add(new Head(next, file));
        }
        return next;
    }
}
