package io.rangeflow.cli.replay;

import io.rangeflow.cli.console.StopSignal;
import io.rangeflow.logs.MeasurementLog;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.internal.Daemons;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a log on a thread of its own, a few batches ahead of the thread that tracks. */
final class ReadAhead implements Iterator<Measurement>, AutoCloseable {
    /** Some measurements, and how things stood with the log once they were read. An empty one is the last. */
    record Batch(
            List<Measurement> measurements,
            List<Anchor> anchors,
            long bytesRead,
            @Nullable Throwable failure) {}

    private static final int BATCHES_AHEAD = 8;
    private static final long WATCH_MILLIS = 100;

    private final BlockingQueue<Batch> queue = new ArrayBlockingQueue<>(BATCHES_AHEAD);
    private final Thread reader;
    private final StopSignal stop;
    private final Consumer<Batch> observer;
    private List<Measurement> current = List.of();
    private int next;
    private boolean ended;

    /** {@code observer} sees each batch, on the consuming thread, before its measurements come out. */
    ReadAhead(MeasurementLog log, int batchSize, StopSignal stop, Consumer<Batch> observer) {
        this.stop = stop;
        this.observer = observer;
        reader = Daemons.named("reader").newThread(() -> read(log, batchSize));
        reader.start();
    }

    /** Throws CancellationException after Ctrl-C, and whatever the log threw. */
    @Override
    public boolean hasNext() {
        if (next == current.size() && !ended) {
            Batch batch = take();
            if (batch.failure() instanceof Error error) {
                throw error;
            }
            if (batch.failure() instanceof RuntimeException problem) {
                throw problem;
            }
            observer.accept(batch);
            current = batch.measurements();
            next = 0;
            ended = current.isEmpty();
        }
        return !ended;
    }

    @Override
    public Measurement next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return current.get(next++);
    }

    @Override
    public void close() {
        reader.interrupt();
    }

    private Batch take() {
        try {
            while (!stop.requested()) {
                Batch batch = queue.poll(WATCH_MILLIS, TimeUnit.MILLISECONDS);
                if (batch != null) {
                    return batch;
                }
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
        throw new CancellationException("stopped before the end of the log");
    }

    private void read(MeasurementLog log, int batchSize) {
        try {
            Batch batch;
            do {
                batch = nextBatch(log, batchSize);
                queue.put(batch);
            } while (!batch.measurements().isEmpty());
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }

    private static Batch nextBatch(MeasurementLog log, int size) {
        try {
            List<Measurement> measurements = new ArrayList<>(size);
            while (measurements.size() < size && log.hasNext()) {
                measurements.add(log.next());
            }
            return new Batch(measurements, log.anchors(), log.bytesRead(), null);
        } catch (RuntimeException | Error problem) {
            return new Batch(List.of(), List.of(), 0, problem);
        }
    }
}
