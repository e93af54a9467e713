package io.rangeflow.cli.flags;

import io.rangeflow.logs.internal.output.OutputFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps a command from writing over a file that it reads, or writing one twice. */
public final class OwnFiles {
    private OwnFiles() {}

    /** A file that was not asked for is null. */
    public static void require(List<Path> logs, Stream<@Nullable Path> alsoRead, Stream<@Nullable Path> writes)
            throws IOException {
        List<Path> used = new ArrayList<>(logs);
        alsoRead.filter(Objects::nonNull).forEach(used::add);
        if (used.stream().filter(path -> path.toString().equals("-")).count() > 1) {
            throw new IllegalArgumentException("standard input can be only one of the files");
        }
        for (Path written : writes.filter(Objects::nonNull).toList()) {
            for (Path other : used) {
                if (!OutputFile.isStandardOutput(written) && isSame(written, other)) {
                    throw new IllegalArgumentException(written + " is named twice; write to a file of its own");
                }
            }
            used.add(written);
        }
    }

    private static boolean isSame(Path one, Path other) throws IOException {
        return (Files.exists(one) && Files.exists(other))
                ? Files.isRegularFile(one) && Files.isSameFile(one, other)
                : one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    }
}
