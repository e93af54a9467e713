package io.rangeflow.web.internal;

import io.rangeflow.events.Event;
import io.rangeflow.events.Zone;
import io.rangeflow.logs.NodeFile;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Position;
import io.rangeflow.model.internal.FleetKey;
import io.rangeflow.model.internal.Page;
import io.rangeflow.model.internal.Selection;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the map and the API know beyond the latest positions.
 *
 * @param nodes what the nodes file says, by id
 * @param frame the origin of fleets whose anchors name none
 * @param zones null while events are off
 * @param topics empty until Kafka can be used
 */
public record Site(
        Map<String, NodeFile.Node> nodes,
        @Nullable LocalFrame frame,
        @Nullable ZoneBoard zones,
        Supplier<Optional<Archive>> topics) {

    /** The topics. For any thread. An IOException says that Kafka or the registry did not answer. */
    public interface Archive {
        void putZones(List<Zone> zones) throws IOException;

        void removeZone(FleetKey key) throws IOException;

        Page<Position> positions(Selection selection, @Nullable String cursor, int limit) throws IOException;

        Page<Event> events(Selection selection, @Nullable String cursor, int limit) throws IOException;
    }
}
