package io.rangeflow.cli.service;

import io.rangeflow.events.Event;
import io.rangeflow.events.Zone;
import io.rangeflow.model.Position;
import io.rangeflow.model.internal.FleetKey;
import io.rangeflow.model.internal.Page;
import io.rangeflow.model.internal.Selection;
import io.rangeflow.service.internal.ServiceConfig;
import io.rangeflow.service.internal.ZoneTopic;
import io.rangeflow.service.internal.history.Archived;
import io.rangeflow.service.internal.history.History;
import io.rangeflow.web.internal.Site;
import java.io.IOException;
import java.util.List;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Lets the web server, which knows nothing of Kafka, write zones and read history. */
final class KafkaArchive implements Site.Archive, AutoCloseable {
    private final ServiceConfig config;
    private final Archived<Position> positions;
    private final Archived<Event> events;
    private @Nullable ZoneTopic zones;

    KafkaArchive(ServiceConfig config) {
        this.config = config;
        positions = Archived.positions(config);
        events = Archived.events(config);
    }

    @Override
    public void putZones(List<Zone> changed) throws IOException {
        zones().put(changed);
    }

    @Override
    public void removeZone(FleetKey key) throws IOException {
        zones().remove(key);
    }

    @Override
    public Page<Position> positions(Selection selection, @Nullable String cursor, int limit) throws IOException {
        return page(positions, selection, cursor, limit);
    }

    @Override
    public Page<Event> events(Selection selection, @Nullable String cursor, int limit) throws IOException {
        return page(events, selection, cursor, limit);
    }

    @Override
    public synchronized void close() {
        if (zones != null) {
            zones.close();
        }
    }

    /** Made when it is first needed, so that an instance which changes no zone needs no right to. */
    private synchronized ZoneTopic zones() throws IOException {
        try {
            if (zones == null) {
                zones = new ZoneTopic(config);
            }
            return zones;
        } catch (KafkaException | IllegalStateException problem) {
            throw new IOException(config.describe(problem));
        }
    }

    private <T> Page<T> page(Archived<T> topic, Selection selection, @Nullable String cursor, int limit)
            throws IOException {
        try (History<T> history = new History<>(config, topic, selection)) {
            return history.page(cursor, limit);
        } catch (KafkaException problem) {
            // Without the cause, whose message may hold a secret.
            throw new IOException("history cannot be read: " + config.describe(problem));
        }
    }
}
