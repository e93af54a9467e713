package io.rangeflow.streams.internal.shards;

import io.rangeflow.model.internal.Daemons;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * The work of one shard that is too long for one transaction, as short steps. A commit may fall between any two.
 * Computing, which cannot be cut up, runs on another thread while the stream thread goes on with other shards.
 */
final class Agenda {
    private static final ExecutorService THREADS = Executors.newCachedThreadPool(Daemons.named("tracker"));

    /** Milliseconds. Most work that is set aside ends within this, and sooner than another turn would come. */
    private static final long WORTH_WAITING = 20;

    private final Turn turn;
    private final Deque<Runnable> steps = new ArrayDeque<>();
    private @Nullable Future<?> running;
    private long waitMillis;

    Agenda(Turn turn) {
        this.turn = turn;
    }

    /** Plans these steps, in order, before all that are planned already. So a step can expand into more. */
    void next(Runnable... ordered) {
        for (int i = ordered.length - 1; i >= 0; i--) {
            steps.push(ordered[i]);
        }
    }

    /** Plans to repeat a step until it returns false. */
    void repeat(BooleanSupplier step) {
        next(() -> {
            if (step.getAsBoolean()) {
                repeat(step);
            }
        });
    }

    /** Starts work that touches neither the store nor the context. No step runs until it has ended. */
    void aside(Runnable work) {
        running = THREADS.submit(work);
        waitMillis = WORTH_WAITING;
    }

    boolean isDone() {
        return running == null && steps.isEmpty();
    }

    /** Does what the turn allows, and tells whether that was all. */
    boolean work() {
        while (collect() && !steps.isEmpty() && !turn.isOver()) {
            steps.pop().run();
        }
        return isDone();
    }

    /** False while work that was set aside goes on. What it threw is thrown here. */
    private boolean collect() {
        if (running == null) {
            return true;
        }
        try {
            running.get(waitMillis, TimeUnit.MILLISECONDS);
            running = null;
            return true;
        } catch (TimeoutException notYet) {
            waitMillis = 0;
            return false;
        } catch (InterruptedException interrupted) {
            throw new InterruptException(interrupted);
        } catch (ExecutionException failed) {
            throw new IllegalStateException("tracking failed: " + failed.getCause(), failed);
        }
    }
}
