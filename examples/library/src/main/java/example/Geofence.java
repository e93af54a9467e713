package example;

import io.rangeflow.model.Status;
import io.rangeflow.streams.TrackingSerdes;
import io.rangeflow.streams.TrackingTopology;
import io.rangeflow.tracking.TrackingOptions;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Produced;

/** A Streams application of one's own, with tracking inside it. */
public final class Geofence {
    private Geofence() {}

    static Topology topology(TrackingSerdes serdes) {
        StreamsBuilder builder = new StreamsBuilder();
        TrackingTopology.of(TrackingOptions.defaults(), serdes)
                .addTo(builder)
                .filter((node, position) -> position.status() == Status.GOOD)
                .filter((node, position) -> position.fix().point().x() > 8)
                .mapValues(position -> position.node() + " is in the loading bay")
                .to("alerts", Produced.with(Serdes.String(), Serdes.String()));
        return builder.build();
    }
}
