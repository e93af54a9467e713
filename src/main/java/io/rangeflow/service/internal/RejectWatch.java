package io.rangeflow.service.internal;

import io.rangeflow.avro.RejectRecord;
import io.rangeflow.model.Measurement;
import io.rangeflow.registry.RegistrySerde;
import io.rangeflow.streams.internal.records.Rejects;
import io.rangeflow.tracking.Rejection;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.kafka.common.serialization.Deserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hears which of the ranges being published a running service rejects. For one thread. */
public final class RejectWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RejectWatch.class);

    /** A service that is keeping up has answered well within this. */
    private static final Duration ANSWER = Duration.ofSeconds(2);

    private static final long POLL_MILLIS = 50;

    /** The zero byte and the schema's id. */
    private static final int PREFIX = 5;

    private final Queue<RejectRecord> heard = new ConcurrentLinkedQueue<>();
    private final Map<String, LongSummaryStatistics> timesByFleet = new HashMap<>();
    private final Consumer<Rejection> rejections;
    private final Feed<?> feed;
    private boolean warned;

    /** The rejects topic must exist. The consumer is called from this object's methods. */
    public RejectWatch(ServiceConfig config, Consumer<Rejection> rejections) {
        this.rejections = rejections;
        feed = Feed.rejects(config, decoder(config), heard::add);
    }

    /** Call with each measurement before it is sent. */
    public void sending(Measurement measurement) {
        timesByFleet
                .computeIfAbsent(measurement.fleet(), unused -> new LongSummaryStatistics())
                .accept(measurement.time());
        report();
    }

    /** Waits until the service has stopped rejecting what was sent. */
    public void finish(BooleanSupplier stop) {
        long latest = System.nanoTime();
        while (System.nanoTime() - latest < ANSWER.toNanos() && !stop.getAsBoolean()) {
            Pause.millis(POLL_MILLIS);
            latest = report() ? System.nanoTime() : latest;
        }
    }

    @Override
    public void close() {
        feed.close();
    }

    /** Hands on what has been heard, and tells whether any of it was about these ranges. */
    private boolean report() {
        boolean any = false;
        for (RejectRecord reject = heard.poll(); reject != null; reject = heard.poll()) {
            Rejection rejection = Rejects.toRejection(reject);
            if (rejection != null && wasSent(rejection.measurement())) {
                any = true;
                warnIfLate(rejection);
                rejections.accept(rejection);
            }
        }
        return any;
    }

    /** By fleet and time, which leaves out most of what other publishers have had rejected. */
    private boolean wasSent(Measurement measurement) {
        LongSummaryStatistics times = timesByFleet.get(measurement.fleet());
        return times != null && measurement.time() >= times.getMin() && measurement.time() <= times.getMax();
    }

    private void warnIfLate(Rejection rejection) {
        if (!warned && rejection.reason() == Rejection.Reason.LATE) {
            warned = true;
            LOG.warn(
                    "The service rejects ranges as late: it has tracked their fleet past their time. To publish a log again, give it another --fleet.");
        }
    }

    /** A publisher of JSON knows no registry, so it takes the service's schema to be its own. */
    private static Deserializer<RejectRecord> decoder(ServiceConfig config) {
        if (config.get(ServiceConfig.REGISTRY_URL) != null) {
            return Registry.serdes(config).rejects().deserializer();
        }
        RegistrySerde.trust(RejectRecord.getClassSchema());
        DatumReader<RejectRecord> reader = new SpecificDatumReader<>(RejectRecord.class);
        return (topic, bytes) -> {
            try {
                // An earlier release writes no last field, and a zero byte is its null.
                return reader.read(
                        null,
                        DecoderFactory.get().binaryDecoder(Arrays.copyOfRange(bytes, PREFIX, bytes.length + 1), null));
            } catch (IOException problem) {
                throw new UncheckedIOException(problem);
            }
        };
    }
}
