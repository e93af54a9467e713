package io.rangeflow.input.internal;

import io.rangeflow.input.internal.Outlet.Parcel;
import io.rangeflow.input.internal.health.HealthReport.Connection;
import io.rangeflow.logs.RangeDecoder.Decoded;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.internal.Daemons;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One source at work: a thread receives and reconnects, and another stores, however long Kafka is away. */
public final class LiveInput {
    private static final Logger LOG = LoggerFactory.getLogger(LiveInput.class);

    private static final Duration FIRST_RETRY = Duration.ofMillis(250);
    private static final Duration LONGEST_RETRY = Duration.ofSeconds(2);

    /** Longer than a producer goes on trying by itself, so that nothing is sent again while it may yet arrive. */
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    /** A batch that takes this long shows that Kafka is away. */
    private static final Duration STALLED = Duration.ofSeconds(5);

    /** How long a stop waits for Kafka to take what has been received. */
    public static final Duration CLOSING = Duration.ofSeconds(3);

    private final Source source;
    private final Inlet inlet;
    private final Mailbox mailbox = new Mailbox(this::connected);
    private final Thread receiver;
    private final Thread storer;
    private volatile Connection.State state = Connection.State.CONNECTING;
    private volatile @Nullable String lost;
    private volatile @Nullable String unstored;
    private volatile @Nullable Long storingSince;

    private LiveInput(Source source, InputSettings settings) {
        this.source = source;
        inlet = new Inlet(source.name(), source.options(settings.options()), settings);
        receiver = daemon("receive", this::receive);
        storer = daemon("store", this::store);
    }

    public static LiveInput start(Source source, InputSettings settings) {
        LiveInput input = new LiveInput(source, settings);
        input.receiver.start();
        input.storer.start();
        return input;
    }

    public Connection connection() {
        Long since = storingSince;
        String stuck = unstored == null && since != null && System.nanoTime() - since > STALLED.toNanos()
                ? "its ranges are waiting for Kafka; check the broker"
                : unstored;
        return stuck != null
                ? new Connection(source.name(), Connection.State.DOWN, stuck, mailbox.dropped())
                : new Connection(source.name(), state, lost, mailbox.dropped());
    }

    /** Whether the source has ended, and Kafka has all that it gave. */
    public boolean isFinished() {
        return state == Connection.State.ENDED && mailbox.isEmpty();
    }

    /** Stops them side by side, and gives Kafka a moment for what they hold. */
    public static void stop(List<LiveInput> inputs) throws InterruptedException {
        inputs.forEach(input -> input.mailbox.close());
        long end = System.nanoTime() + CLOSING.plusSeconds(1).toNanos();
        for (LiveInput input : inputs) {
            if (input.source.seesClose()) {
                TimeUnit.NANOSECONDS.timedJoin(input.receiver, end - System.nanoTime());
            }
            if (!input.mailbox.awaitStored(Duration.ofNanos(end - System.nanoTime()))) {
                LOG.warn("Stopping before Kafka has all that came from {}", input.source.name());
            }
            input.storer.interrupt();
        }
    }

    private void connected() {
        LOG.info("Receiving from {}", source.name());
        lost = null;
        state = Connection.State.UP;
    }

    private void receive() throws InterruptedException {
        Duration pause = FIRST_RETRY;
        while (mailbox.isOpen()) {
            try {
                source.read(mailbox);
                if (mailbox.isOpen()) {
                    LOG.info("Reached the end of {}", source.name());
                }
                state = Connection.State.ENDED;
                return;
            } catch (IOException | RuntimeException problem) {
                String cause = cause(problem);
                if (!cause.equals(lost) && mailbox.isOpen()) {
                    LOG.warn("{} is down, and will be tried again: {}", source.name(), cause);
                }
                pause = state == Connection.State.UP ? FIRST_RETRY : min(pause.multipliedBy(2), LONGEST_RETRY);
                lost = cause;
                state = Connection.State.DOWN;
                Thread.sleep(pause.toMillis());
            }
        }
    }

    private void store() throws InterruptedException {
        while (true) {
            List<Message> batch = mailbox.take();
            List<Anchor> printed = new ArrayList<>();
            List<Parcel> parcels = new ArrayList<>();
            for (Message message : batch) {
                Decoded decoded = inlet.read(message);
                printed.addAll(decoded.anchors());
                parcels.add(inlet.parcel(message, decoded));
            }
            storingSince = System.nanoTime();
            storeAtLast(printed, parcels);
            storingSince = null;
            batch.forEach(message -> message.stored().run());
            mailbox.stored(batch);
            TimeUnit.NANOSECONDS.sleep(inlet.delay().toNanos());
        }
    }

    /** What is sent twice bears the same times, and so is dropped as an exact duplicate. */
    private void storeAtLast(List<Anchor> printed, List<Parcel> parcels) throws InterruptedException {
        while (true) {
            try {
                inlet.store(printed, parcels, PATIENCE);
                if (unstored != null) {
                    LOG.info("Kafka takes the ranges of {} again", source.name());
                }
                unstored = null;
                return;
            } catch (IOException | RuntimeException problem) {
                if (unstored == null && mailbox.isOpen()) {
                    LOG.warn("Holding the ranges of {}: {}", source.name(), cause(problem));
                }
                unstored = cause(problem);
                Thread.sleep(LONGEST_RETRY.toMillis());
            }
        }
    }

    private static String cause(Exception problem) {
        return problem instanceof IOException ? String.valueOf(problem.getMessage()) : problem.toString();
    }

    private interface Loop {
        void run() throws InterruptedException;
    }

    private static Thread daemon(String name, Loop loop) {
        return Daemons.named(name).newThread(() -> {
            try {
                loop.run();
            } catch (InterruptedException stopped) {
                Thread.currentThread().interrupt();
            }
        });
    }

    private static Duration min(Duration one, Duration other) {
        return one.compareTo(other) < 0 ? one : other;
    }
}
