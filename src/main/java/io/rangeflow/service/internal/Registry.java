package io.rangeflow.service.internal;

import io.rangeflow.avro.AnchorRecord;
import io.rangeflow.avro.EventRecord;
import io.rangeflow.avro.MeasurementRecord;
import io.rangeflow.avro.PositionRecord;
import io.rangeflow.avro.RangeRecord;
import io.rangeflow.avro.RejectRecord;
import io.rangeflow.events.EventRules;
import io.rangeflow.registry.RegistryException;
import io.rangeflow.registry.RegistrySerde;
import io.rangeflow.streams.Topics;
import io.rangeflow.streams.TrackingSerdes;
import io.rangeflow.streams.internal.events.EventSettings;
import java.time.Duration;
import org.apache.avro.specific.SpecificRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The serdes that the settings call for. */
public final class Registry {
    private static final Logger LOG = LoggerFactory.getLogger(Registry.class);

    /** A registry that is starting along with the service gets this long. */
    private static final Duration PATIENCE = Duration.ofSeconds(8);

    private static final long RETRY_MILLIS = 500;

    private Registry() {}

    /** Makes no request. */
    public static TrackingSerdes serdes(ServiceConfig config) {
        requireUrl(config);
        return TrackingSerdes.registry(config.values());
    }

    /** Makes no request. */
    public static RegistrySerde<EventRecord> events(ServiceConfig config) {
        requireUrl(config);
        return new RegistrySerde<>(EventRecord.class, config.values());
    }

    /** As {@link #forService}, for events. */
    static EventSettings forEvents(ServiceConfig config, EventRules rules) {
        return new EventSettings(
                rules, registered(events(config), config.eventsTopic()), config.zonesTopic(), config.eventsTopic());
    }

    /** Settles the schemas of the output now. That proves the URL and the credentials, and writing then never waits. */
    static TrackingSerdes forService(ServiceConfig config) {
        requireUrl(config);
        Topics topics = config.topics();
        var positions = registered(new RegistrySerde<>(PositionRecord.class, config.values()), topics.positions());
        var rejects = registered(new RegistrySerde<>(RejectRecord.class, config.values()), topics.rejects());
        var ranges = offered(RangeRecord.class, topics.ranges(), config);
        var anchors = offered(AnchorRecord.class, topics.anchors(), config);
        var measurements = offered(MeasurementRecord.class, topics.measurements(), config);
        return new TrackingSerdes(ranges, anchors, positions, rejects, measurements).acceptingJson();
    }

    /** Offers an input's schema to the producers that look theirs up. Reading does not need that to succeed. */
    private static <T extends SpecificRecord> RegistrySerde<T> offered(
            Class<T> type, String topic, ServiceConfig config) {
        RegistrySerde<T> serde = new RegistrySerde<>(type, config.values());
        try {
            serde.offer(topic);
        } catch (RegistryException refused) {
            LOG.debug("the schema of {} is left to its producers: {}", topic, refused.getMessage());
        }
        return serde;
    }

    /** For writing ranges or anchors, in a way that leaves other producers free to bring their own schemas. */
    static <T extends SpecificRecord> RegistrySerde<T> forInput(Class<T> type, String topic, ServiceConfig config) {
        return registered(offered(type, topic, config), topic);
    }

    private static <T extends SpecificRecord> RegistrySerde<T> registered(RegistrySerde<T> serde, String topic) {
        long started = System.nanoTime();
        while (true) {
            try {
                serde.register(topic);
                return serde;
            } catch (RegistryException problem) {
                if (!problem.isTransient() || System.nanoTime() - started > PATIENCE.toNanos()) {
                    throw problem;
                }
                Pause.millis(RETRY_MILLIS);
            }
        }
    }

    public static void requireUrl(ServiceConfig config) {
        if (config.get(ServiceConfig.REGISTRY_URL) == null) {
            throw new IllegalArgumentException("no schema registry is named; give --schema-registry URL");
        }
    }
}
