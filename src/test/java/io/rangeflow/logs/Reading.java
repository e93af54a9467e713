package io.rangeflow.logs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Range;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;

/** What the tests of reading share: a folder, three anchors, options to change, and the warnings given. */
abstract class Reading {
    static final String HEADER = "time,node,peer,range\n";

    @TempDir
    Path folder;

    List<Anchor> anchors = List.of(Anchor.of("A1", 0, 0), Anchor.of("A2", 8, 0), Anchor.of("A3", 0, 6));
    ReadOptions options = ReadOptions.defaults();
    final List<String> warnings = new ArrayList<>();
    long skipped;

    Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    List<Range> read(String text) throws IOException {
        return read(text.getBytes(UTF_8));
    }

    List<Range> read(byte[] bytes) throws IOException {
        return read(Files.write(folder.resolve("log.csv"), bytes));
    }

    List<Range> read(Path... files) throws IOException {
        List<Range> ranges = new ArrayList<>();
        try (RangeLog log = RangeLog.open(List.of(files), anchors, listening())) {
            log.forEachRemaining(ranges::add);
            skipped = log.skippedRows();
            anchors = log.anchors();
        }
        return ranges;
    }

    ReadOptions listening() {
        return options.withWarnings(warning ->
                warnings.add(warning.replace(folder + folder.getFileSystem().getSeparator(), "")));
    }
}
