package io.rangeflow.streams;

import io.rangeflow.avro.EventRecord;
import io.rangeflow.events.Event;
import io.rangeflow.events.EventRules;
import io.rangeflow.model.Position;
import io.rangeflow.registry.RegistrySerde;
import io.rangeflow.streams.internal.events.EventPipeline;
import io.rangeflow.streams.internal.events.EventSettings;
import io.rangeflow.streams.internal.records.BareAvroSerde;
import io.rangeflow.streams.internal.runtime.Observer;
import io.rangeflow.streams.internal.runtime.Settings;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.KStream;

/**
 * Turns a tracking topology's positions into events, with zones from a topic. Immutable.
 *
 * <pre>{@code
 * KStream<String, Position> positions = tracking.addTo(builder);
 * KStream<String, Event> events = EventTopology.of(tracking, rules, new RegistrySerde<>(EventRecord.class, settings))
 *         .addTo(builder, positions);
 * }</pre>
 *
 * <p>The topics must exist. That of the zones should be compacted; its keys are {@link Zone#key} and its values
 * {@link Zone#toGeoJson}, as text.
 */
public final class EventTopology {
    private final Settings tracking;
    private final EventSettings settings;

    private EventTopology(Settings tracking, EventSettings settings) {
        this.tracking = tracking;
        this.settings = settings;
    }

    /** With the topics {@code zones} and {@code events}. The topology neither configures nor closes the serde. */
    public static EventTopology of(TrackingTopology tracking, EventRules rules, Serde<EventRecord> serde) {
        return new EventTopology(
                tracking.settings(), new EventSettings(rules, serde, EventSettings.ZONES, EventSettings.EVENTS));
    }

    /** Avro's single-object encoding, which needs no registry but reads only this release's schema. For tests. */
    public static Serde<EventRecord> serdeWithoutRegistry() {
        RegistrySerde.trust(EventRecord.getClassSchema());
        return new BareAvroSerde<>(EventRecord.getEncoder(), EventRecord.getDecoder());
    }

    public EventTopology withTopics(String zones, String events) {
        return new EventTopology(tracking, new EventSettings(settings.rules(), settings.serde(), zones, events));
    }

    /**
     * Adds the topology to an application, once. Its stores and internal topics have names of their own. Streams names an
     * application's unnamed ones by their order, so add this after them and they keep their names.
     *
     * @param positions what the tracking topology's {@code addTo} returned
     * @return the events that go to the events topic, keyed by node, or by fleet if they have none
     */
    public KStream<String, Event> addTo(StreamsBuilder builder, KStream<String, Position> positions) {
        return EventPipeline.addTo(builder, positions, tracking, settings, Observer.NONE);
    }
}
