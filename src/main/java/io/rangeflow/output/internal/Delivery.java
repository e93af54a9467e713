package io.rangeflow.output.internal;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Offers records to one receiver, backs off while it fails, and says so in the log and in the metrics. */
final class Delivery<T> implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Delivery.class);
    private static final Duration FIRST_RETRY = Duration.ofMillis(250);
    private static final Duration LONGEST_RETRY = Duration.ofSeconds(15);

    /** A record that is refused this often is passed over, or it would block all that follow. */
    private static final int MOST_REFUSALS = 3;

    private final Receiver<T> receiver;
    private final String what;
    private final Counter sent;
    private final Counter dropped;
    private volatile int failures;
    private int refusals;
    private long retryAt;

    /** @param output the name in the metrics, and {@code what} the plural of a record in the log */
    Delivery(Receiver<T> receiver, String output, String what, MeterRegistry metrics) {
        this.receiver = receiver;
        this.what = what;
        sent = Counter.builder("rangeflow.output.sent")
                .description("Records that a receiver has taken")
                .tag("output", output)
                .register(metrics);
        dropped = Counter.builder("rangeflow.output.dropped")
                .description("Records that were refused, unreadable or out of date")
                .tag("output", output)
                .register(metrics);
        Gauge.builder("rangeflow.output.failing", () -> failures > 0 ? 1 : 0)
                .description("1 while a receiver does not take what it is sent")
                .tag("output", output)
                .register(metrics);
    }

    /** Whether it is too soon after a failure to try again. */
    boolean isBackingOff() {
        return failures > 0 && System.nanoTime() - retryAt < 0;
    }

    /** Whether the record is done with; if not, it is to be offered again. */
    boolean offer(T value) throws InterruptedException {
        try {
            receiver.deliver(value);
            sent.increment();
            if (failures > 0) {
                LOG.info("Sending {} to {} again", what, receiver.name());
            }
        } catch (IOException problem) {
            if (!(problem instanceof Receiver.Refusal) || ++refusals < MOST_REFUSALS) {
                backOff(problem);
                return false;
            }
            LOG.warn("Giving up on one of the {} for {}: {}", what, receiver.name(), problem.getMessage());
            drop();
        }
        failures = 0;
        refusals = 0;
        return true;
    }

    void drop() {
        dropped.increment();
    }

    @Override
    public void close() {
        receiver.close();
    }

    private void backOff(IOException problem) {
        int before = failures;
        if (before == 0) {
            LOG.warn("Cannot send {} to {}, and will keep trying: {}", what, receiver.name(), problem.getMessage());
        }
        retryAt = System.nanoTime() + Math.min(FIRST_RETRY.toNanos() << Math.min(before, 16), LONGEST_RETRY.toNanos());
        failures = before + 1;
    }
}
