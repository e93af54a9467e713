package io.rangeflow.events;

import io.rangeflow.model.Point;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Something that happened to a node, an anchor or a fleet.
 *
 * @param time microseconds on the fleet's clock. An entry or an exit is raised once it is certain, and bears the
 *     time of the crossing, up to a second earlier; so events may come that far out of order.
 * @param node the node, or an anchor that is faulty or healed; null if it is about the whole fleet
 * @param zone the name of the zone that is entered or left
 * @param peer the other node of two that come near or part
 * @param within the metres that those two have come within, or have left
 * @param duration microseconds spent in the zone, near the peer, unheard or faulty; null where such a time begins
 * @param place the node's last good position, if it has had one
 * @param detail a few words for people, or empty
 */
public record Event(
        String fleet,
        long time,
        Type type,
        @Nullable String node,
        @Nullable String zone,
        @Nullable String peer,
        @Nullable Double within,
        @Nullable Long duration,
        @Nullable Point place,
        String detail) {

    /** They come in pairs: the first begins a state, and the second ends it. */
    public enum Type {
        ENTER,
        EXIT,
        NEAR,
        APART,
        LOST,
        FOUND,
        FAULTY,
        HEALED,
        /** By the wall clock, the whole fleet has stopped sending. Only a live topology can tell. */
        SILENT,
        RESUMED;

        private final String label = name().toLowerCase(Locale.ROOT);

        /** The name in files, in the topic and on the web: {@code enter}, {@code exit} and so on. */
        public String label() {
            return label;
        }
    }

    /** A UUID that follows from what happened, to whom and when. A receiver tells a repeated delivery by it. */
    public String id() {
        StringBuilder name = new StringBuilder().append(time).append(type.label());
        for (String part : Arrays.asList(fleet, node, zone, peer)) {
            name.append(part == null ? "-" : ":" + part.length() + ":" + part);
        }
        name.append(within == null ? 0 : Double.doubleToLongBits(within));
        return UUID.nameUUIDFromBytes(name.toString().getBytes(StandardCharsets.UTF_8))
                .toString();
    }
}
