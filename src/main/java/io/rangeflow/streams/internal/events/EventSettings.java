package io.rangeflow.streams.internal.events;

import io.rangeflow.avro.EventRecord;
import io.rangeflow.events.EventRules;
import io.rangeflow.registry.RegistrySerde;
import io.rangeflow.streams.Topics;
import java.util.List;
import org.apache.kafka.common.serialization.Serde;

/** What shapes the events' part of the topology. {@code EventTopology} describes each part. */
public record EventSettings(EventRules rules, Serde<EventRecord> serde, String zones, String events) {
    public static final String ZONES = "zones";
    public static final String EVENTS = "events";

    public EventSettings {
        RegistrySerde.trust(EventRecord.getClassSchema());
    }

    /** Throws {@link IllegalArgumentException} if two topics have one name. */
    public static void checkNames(Topics others, String zones, String events) {
        List<String> taken = List.of(
                others.ranges(),
                others.anchors(),
                others.positions(),
                others.rejects(),
                others.gossip(),
                others.measurements());
        if (zones.equals(events) || taken.contains(zones) || taken.contains(events)) {
            throw new IllegalArgumentException("each topic needs a name of its own, but those of zones and events are "
                    + zones + " and " + events + ", beside " + taken);
        }
    }
}
