package io.rangeflow.logs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rangeflow.events.internal.ZoneJson;
import io.rangeflow.logs.internal.BadFileException;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Geodetic;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Point;
import io.rangeflow.model.Range;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;

/**
 * A Jazzer target for every reader; docs/files.md says how to run it. An input's first line is {@code
 * READER|COLUMNS|TIME-FORMAT} and the rest is the file. The reader is {@code a} for anchors, {@code t} for a track,
 * {@code o} for ranges with their own anchors, {@code l} for live lines, {@code z} for zones, and anything else for
 * ranges. It must refuse, or give sound values.
 */
public final class ReadersFuzzer {
    private static final Path PIPE = Path.of("-");
    private static final List<Anchor> ANCHORS =
            List.of(Anchor.of("A1", 0, 0), Anchor.of("A2", 8, 0), Anchor.of("0", 0, 6));

    private ReadersFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        int start = new String(input, ISO_8859_1).indexOf('\n') + 1;
        String[] flags = (new String(input, 0, start, ISO_8859_1).strip() + "||").split("\\|", -1);
        ReadOptions options = ReadOptions.defaults().withNode("n").withWarnings(ReadersFuzzer::requireOneLine);
        try {
            options = (flags[1].isEmpty() ? options : options.withColumns(flags[1])).withTimeFormat(flags[2]);
        } catch (IllegalArgumentException badFlag) {
            requireOneLine(badFlag.getMessage());
            return;
        }
        InputStream real = System.in;
        try {
            System.setIn(new ByteArrayInputStream(input, start, input.length - start));
            read(flags[0], options);
        } catch (BadFileException refusal) {
            requireOneLine(refusal.getMessage());
        } finally {
            System.setIn(real);
        }
    }

    private static void read(String reader, ReadOptions options) throws IOException {
        switch (reader) {
            case "a" -> AnchorFile.read(PIPE, options).forEach(anchor -> requireFinite(anchor.point()));
            case "t" ->
                TrackFile.read(
                        PIPE,
                        options.withFrame(new LocalFrame(new Geodetic(45, 7, 0))),
                        entry -> requireFinite(entry.point()));
            case "z" ->
                ZoneFile.read(PIPE, options)
                        .forEach(zone -> require(
                                ZoneJson.zones(zone.toGeoJson(), "", null).equals(List.of(zone)), zone));
            case "l" -> decode(new String(System.in.readAllBytes(), ISO_8859_1), options);
            default -> readRanges(reader.equals("o") ? List.of() : ANCHORS, options);
        }
    }

    private static void readRanges(List<Anchor> anchors, ReadOptions options) throws IOException {
        try (RangeLog log = RangeLog.open(List.of(PIPE), anchors, options.withReorder(3))) {
            for (long before = Long.MIN_VALUE; log.hasNext(); ) {
                Range range = log.next();
                require(range.time() >= before, range);
                requireSound(range);
                before = range.time();
            }
        }
    }

    private static void decode(String text, ReadOptions options) {
        RangeDecoder decoder = new RangeDecoder("live", options);
        decoder.setAnchors(ANCHORS);
        for (String message : text.split("\n\n", -1)) {
            RangeDecoder.Decoded decoded = decoder.decode("device", "", message, 0);
            decoded.ranges().forEach(ReadersFuzzer::requireSound);
            decoded.refusals().forEach(refusal -> requireOneLine(refusal.cause()));
        }
    }

    private static void requireSound(Range range) {
        require(range.distance() >= 0 && Double.isFinite(range.distance()) && range.sigma() >= 0, range);
        require(
                !range.node().isEmpty()
                        && !range.peer().isEmpty()
                        && !range.node().equals(range.peer()),
                range);
    }

    private static void requireFinite(Point point) {
        require(Double.isFinite(point.distanceTo(Point.of(0, 0))), point);
    }

    private static void requireOneLine(String message) {
        require(message.length() < 2000 && message.chars().noneMatch(Character::isISOControl), message);
    }

    private static void require(boolean holds, Object value) {
        if (!holds) {
            throw new AssertionError(value);
        }
    }
}
