package io.rangeflow.service.internal;

import io.rangeflow.model.Range;
import io.rangeflow.simulation.Simulation;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;

/** Publishes a simulated fleet in real time, in the background, and remembers what it sent. */
final class LiveInput implements AutoCloseable {
    private static final long ROUND_MILLIS = 200;

    private final Simulation simulation;
    private final List<Range> sent = new ArrayList<>();
    private final CompletableFuture<Void> running;
    private volatile boolean stopped;

    /** Each round of ranges passes through {@code change} first. */
    LiveInput(ServiceConfig config, Simulation simulation, UnaryOperator<List<Range>> change) {
        this.simulation = simulation;
        running = CompletableFuture.runAsync(
                () -> {
                    try (Publisher publisher = new Publisher(config)) {
                        publisher.send(simulation.anchors());
                        while (!stopped) {
                            List<Range> round = change.apply(simulation.nextRound());
                            sent.addAll(round);
                            round.forEach(publisher::send);
                            Pause.millis(ROUND_MILLIS);
                        }
                        publisher.flush();
                    }
                },
                task -> new Thread(task).start());
    }

    /** The fleet's clock. */
    long time() {
        return simulation.time();
    }

    Log finish() {
        close();
        return new Log(simulation.anchors(), sent);
    }

    @Override
    public void close() {
        stopped = true;
        running.join();
    }
}
