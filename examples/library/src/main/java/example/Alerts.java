package example;

import io.rangeflow.avro.EventRecord;
import io.rangeflow.events.Event;
import io.rangeflow.events.EventRules;
import io.rangeflow.events.Proximity;
import io.rangeflow.streams.EventTopology;
import io.rangeflow.streams.TrackingSerdes;
import io.rangeflow.streams.TrackingTopology;
import io.rangeflow.tracking.TrackingOptions;
import java.util.Map;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Produced;

/** A Streams application of one's own that acts on events. */
public final class Alerts {
    private Alerts() {}

    static Topology topology(TrackingSerdes serdes, Serde<EventRecord> eventSerde) {
        EventRules rules = EventRules.defaults()
                .withKinds(Map.of("f1", "forklift", "p1", "person"))
                .with(Proximity.within(3).between("forklift", "person"));

        StreamsBuilder builder = new StreamsBuilder();
        TrackingTopology tracking = TrackingTopology.of(TrackingOptions.defaults(), serdes);
        EventTopology.of(tracking, rules, eventSerde)
                .addTo(builder, tracking.addTo(builder))
                .filter((node, event) -> event.type() == Event.Type.NEAR)
                .mapValues(event -> event.node() + " is near " + event.peer())
                .to("alerts", Produced.with(Serdes.String(), Serdes.String()));
        return builder.build();
    }
}
