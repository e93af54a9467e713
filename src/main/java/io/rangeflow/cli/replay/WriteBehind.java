package io.rangeflow.cli.replay;

import io.rangeflow.model.Position;
import io.rangeflow.model.internal.Daemons;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;

/** Hands positions, in order, to a thread that writes them. Its failures surface on the thread that tracks. */
final class WriteBehind implements Consumer<Position>, AutoCloseable {
    interface Sink {
        void write(List<Position> positions) throws IOException;
    }

    private static final int BATCH_SIZE = 2048;
    private static final int BATCHES_BEHIND = 8;

    private final Sink sink;
    private final Deque<Future<?>> unwritten = new ArrayDeque<>();
    private final ExecutorService writer = Executors.newSingleThreadExecutor(Daemons.named("writer"));
    private List<Position> batch = new ArrayList<>();

    WriteBehind(Sink sink) {
        this.sink = sink;
    }

    @Override
    public void accept(Position position) {
        batch.add(position);
        if (batch.size() == BATCH_SIZE) {
            handOver();
        }
    }

    /** Sends what has gathered, without waiting for a full batch. */
    void handOver() {
        if (batch.isEmpty()) {
            return;
        }
        List<Position> full = batch;
        batch = new ArrayList<>(full.size());
        unwritten.add(writer.submit(() -> {
            sink.write(full);
            return null;
        }));
        awaitAllBut(BATCHES_BEHIND);
    }

    /** Returns once everything is written. */
    void finish() {
        handOver();
        awaitAllBut(0);
    }

    @Override
    public void close() {
        writer.shutdownNow();
    }

    private void awaitAllBut(int batches) {
        try {
            while (unwritten.size() > batches) {
                unwritten.remove().get();
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException("stopped before all positions were written");
        } catch (ExecutionException failure) {
            if (failure.getCause() instanceof IOException problem) {
                throw new UncheckedIOException(problem);
            }
            throw failure.getCause() instanceof RuntimeException problem ? problem : new IllegalStateException(failure);
        }
    }
}
