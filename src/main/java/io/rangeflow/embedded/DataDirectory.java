package io.rangeflow.embedded;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** A directory that one server has to itself. Its file {@code format} says what it holds, and serves as the lock. */
final class DataDirectory implements AutoCloseable {
    private static final String FORMAT_FILE = "format";
    private static final int MAX_FORMAT_BYTES = 80;

    /** Closing any channel on a file drops all of this process's locks on it, so a second must never be opened. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path path;
    private final FileChannel lock;

    private DataDirectory(Path path, FileChannel lock) {
        this.path = path;
        this.lock = lock;
    }

    /** @param format the kind of data and its version, such as {@code rangeflow-broker 1} */
    static DataDirectory open(Path directory, String format) throws IOException {
        for (Path part = directory; part != null; part = part.getParent()) {
            if (Files.isRegularFile(part)) {
                throw new IllegalArgumentException(part + " is a file; the data directory must be a directory");
            }
        }
        Path path = Files.createDirectories(directory).toRealPath();
        if (!Files.exists(path.resolve(FORMAT_FILE)) && !isEmpty(path)) {
            throw new IllegalArgumentException(path + " holds files that are not Rangeflow's; use an empty directory");
        }
        if (!HELD.add(path)) {
            throw inUse(path);
        }
        FileChannel channel = null;
        try {
            channel = FileChannel.open(path.resolve(FORMAT_FILE), CREATE, READ, WRITE);
            if (channel.tryLock() == null) {
                throw inUse(path);
            }
            checkFormat(path, channel, format);
            return new DataDirectory(path, channel);
        } catch (IOException | RuntimeException problem) {
            if (channel != null) {
                channel.close();
            }
            HELD.remove(path);
            throw problem;
        }
    }

    Path resolve(String name) {
        return path.resolve(name);
    }

    @Override
    public synchronized void close() {
        if (!lock.isOpen()) {
            return;
        }
        try {
            lock.close();
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        } finally {
            HELD.remove(path);
        }
    }

    private static void checkFormat(Path path, FileChannel file, String format) throws IOException {
        if (file.size() == 0) {
            file.write(StandardCharsets.UTF_8.encode(format + "\n"));
            file.force(true);
            return;
        }
        ByteBuffer bytes = ByteBuffer.allocate(MAX_FORMAT_BYTES);
        file.read(bytes);
        String found = StandardCharsets.UTF_8.decode(bytes.flip()).toString().strip();
        if (!found.equals(format)) {
            throw new IllegalArgumentException(path + " holds data in format \"" + found + "\", not \"" + format
                    + "\"; run the Rangeflow that wrote it, or use another directory");
        }
    }

    private static boolean isEmpty(Path directory) throws IOException {
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.findAny().isEmpty();
        }
    }

    private static IOException inUse(Path path) {
        return new IOException(path + " is in use by another Rangeflow; stop that one, or use another data directory");
    }
}
