package io.rangeflow.service.internal;

import io.rangeflow.events.Zone;
import io.rangeflow.model.internal.FleetKey;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Writes to the zones topic. For any thread. */
public final class ZoneTopic implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final String topic;
    private final Publisher publisher;

    /** Creates the topic if it is missing. */
    public ZoneTopic(ServiceConfig config) {
        topic = config.zonesTopic();
        try (Cluster cluster = Cluster.connect(config)) {
            cluster.createZones();
        }
        publisher = new Publisher(config);
    }

    /** Puts these zones in place. With none it touches nothing, and so needs no right. */
    public static void publish(ServiceConfig config, List<Zone> zones) throws IOException {
        if (!zones.isEmpty()) {
            try (ZoneTopic topic = new ZoneTopic(config)) {
                topic.put(zones);
            }
        }
    }

    /** Returns once the broker has them. */
    public void put(List<Zone> zones) throws IOException {
        publisher.deliver(
                zones.stream()
                        .map(zone -> new ProducerRecord<>(
                                topic, zone.key(), zone.toGeoJson().getBytes(StandardCharsets.UTF_8)))
                        .toList(),
                PATIENCE);
    }

    public void remove(FleetKey key) throws IOException {
        publisher.deliver(List.of(new ProducerRecord<>(topic, key.text(), null)), PATIENCE);
    }

    @Override
    public void close() {
        publisher.close();
    }
}
