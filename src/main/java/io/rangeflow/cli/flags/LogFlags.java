package io.rangeflow.cli.flags;

import io.rangeflow.logs.AnchorFile;
import io.rangeflow.logs.RangeLog;
import io.rangeflow.logs.ReadOptions;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.LocalFrame;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The anchors of a range log, and what the two files do not say themselves. */
public final class LogFlags {
    @Option(
            names = "--anchors",
            paramLabel = "FILE",
            description = "anchor,x,y[,z] or anchor,latitude,longitude[,height].")
    @Nullable
    public Path anchorFile;

    @Mixin
    public ReadFlags reading = new ReadFlags();

    @Option(names = "--anchor-columns", paramLabel = "ROLES", description = "As --columns, for the anchors.")
    private @Nullable String anchorColumns;

    @Option(names = "--anchor-unit", paramLabel = "UNIT", description = "As --unit, for the anchors.")
    private @Nullable String anchorUnit;

    @Option(names = "--rate", paramLabel = "HZ", description = "Lines a second, in a log with no times.")
    private @Nullable Double rate;

    @Option(
            names = "--pattern",
            paramLabel = "REGEX",
            description = "For lines in any other layout: groups named peer and range, and perhaps time and node.")
    private @Nullable String pattern;

    @Option(
            names = "--sound-speed",
            paramLabel = "M/S",
            description = "The ranges are one-way travel times, in seconds or in --unit ms or us.")
    private @Nullable Double soundSpeed;

    @Option(names = "--turn-unit", paramLabel = "rad|deg", description = "Of the turns of odometry (default rad).")
    private @Nullable String turnUnit;

    @Option(names = "--reorder", paramLabel = "N", description = "Ranges held back to sort by time (default 250000).")
    private @Nullable Integer reorder;

    /** Empty without {@code --anchors}. */
    public List<Anchor> anchors(Optional<LocalFrame> frame) throws IOException {
        return anchorFile == null ? List.of() : AnchorFile.read(anchorFile, anchorOptions(frame));
    }

    public ReadOptions anchorOptions(Optional<LocalFrame> frame) {
        ReadOptions options = frame.map(reading.common()::withFrame).orElseGet(reading::common);
        options = ReadFlags.set(options, "--anchor-columns", anchorColumns, ReadOptions::withColumns);
        return ReadFlags.set(options, "--anchor-unit", anchorUnit, ReadOptions::withUnit);
    }

    public ReadOptions withTurnUnit(ReadOptions options) {
        return ReadFlags.set(options, "--turn-unit", turnUnit, ReadOptions::withTurnUnit);
    }

    /** For the ranges. */
    public ReadOptions options() {
        ReadOptions options = soundSpeed == null ? reading.options() : reading.travelTimes(soundSpeed);
        options = ReadFlags.set(options, "--rate", rate, ReadOptions::withRate);
        options = ReadFlags.set(options, "--pattern", pattern, ReadOptions::withPattern);
        return ReadFlags.set(withTurnUnit(options), "--reorder", reorder, ReadOptions::withReorder);
    }

    /** Closes the log and refuses it unless it has anchors, given or its own. */
    public static RangeLog anchored(RangeLog log) throws IOException {
        if (log.anchors().isEmpty()) {
            log.close();
            throw noAnchors();
        }
        return log;
    }

    public static IllegalArgumentException noAnchors() {
        return new IllegalArgumentException(
                "the log does not say where its anchors are; give --anchors, a file of anchor,x,y[,z]");
    }

    /** The file and its folder. A report gets passed around, and the rest of the path is nobody's business. */
    public static String title(List<Path> logs) {
        Path first = logs.get(0);
        int parts = first.getNameCount();
        String name = first.toString().equals("-")
                ? "standard input"
                : first.subpath(Math.max(parts - 2, 0), parts).toString();
        return logs.size() == 1 ? name : name + " and " + (logs.size() - 1) + " more";
    }
}
