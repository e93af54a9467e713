package io.rangeflow.web.internal;

import io.rangeflow.events.Event;
import io.rangeflow.events.Zone;
import io.rangeflow.model.internal.FleetKey;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The zones, who is in them, and the latest events. As with the positions, readers only copy out, and nothing piles up. */
public final class ZoneBoard {
    /** Enough for a client that reconnects to miss none. */
    public static final int MOST_EVENTS = 5000;

    private static final Comparator<FleetKey> ORDER =
            Comparator.comparing(FleetKey::fleet).thenComparing(FleetKey::id);

    private final Map<FleetKey, Zone> zones = new TreeMap<>(ORDER);
    private final Map<FleetKey, Room> rooms = new HashMap<>();
    private final Deque<Event> events = new ArrayDeque<>();
    private long zonesVersion;
    private long roomsVersion;
    private long eventCount;

    /** Who is in a zone, each with the time that it entered, in microseconds on the fleet's clock. */
    public record Occupants(FleetKey zone, SortedMap<String, Long> since) {}

    /** What has changed, and what to ask with next time. */
    public record News<T>(List<T> items, long next) {}

    private static final class Room {
        final SortedMap<String, Long> since = new TreeMap<>();
        long version;
    }

    /** A null zone removes it. */
    public synchronized void put(FleetKey key, @Nullable Zone zone) {
        Zone before = zone == null ? zones.remove(key) : zones.put(key, zone);
        zonesVersion += Objects.equals(before, zone) ? 0 : 1;
    }

    /** Puts a node in a zone, or takes it out if {@code since} is null. */
    public synchronized void occupy(FleetKey zone, String node, @Nullable Long since) {
        Room room = rooms.computeIfAbsent(zone, unused -> new Room());
        room.version = ++roomsVersion;
        if (since == null) {
            room.since.remove(node);
        } else {
            room.since.put(node, since);
        }
    }

    public synchronized void add(Event event) {
        eventCount++;
        events.add(event);
        if (events.size() > MOST_EVENTS) {
            events.remove();
        }
    }

    public synchronized long zonesVersion() {
        return zonesVersion;
    }

    /** Of all fleets if {@code fleet} is null. */
    public synchronized List<Zone> zones(@Nullable String fleet) {
        return zones.values().stream()
                .filter(zone -> fleet == null || fleet.equals(zone.fleet()))
                .toList();
    }

    public synchronized @Nullable Zone zone(FleetKey key) {
        return zones.get(key);
    }

    public synchronized Occupants occupants(FleetKey zone) {
        Room room = rooms.get(zone);
        return new Occupants(zone, room == null ? new TreeMap<>() : new TreeMap<>(room.since));
    }

    /** The zones that nodes have entered or left since a version; 0 gives all. */
    public synchronized News<Occupants> occupantsAfter(@Nullable String fleet, long version) {
        List<Occupants> changed = version == roomsVersion
                ? List.of()
                : rooms.entrySet().stream()
                        .filter(room -> room.getValue().version > version
                                && (fleet == null || fleet.equals(room.getKey().fleet())))
                        .map(room -> occupants(room.getKey()))
                        .toList();
        return new News<>(changed, roomsVersion);
    }

    /** Those that came after this many, as far as they are kept, oldest first. */
    public synchronized News<Event> eventsAfter(@Nullable String fleet, long count) {
        Deque<Event> found = new ArrayDeque<>();
        Iterator<Event> newestFirst = events.descendingIterator();
        for (long left = eventCount - count; left > 0 && newestFirst.hasNext(); left--) {
            Event event = newestFirst.next();
            if (fleet == null || fleet.equals(event.fleet())) {
                found.push(event);
            }
        }
        return new News<>(List.copyOf(found), eventCount);
    }
}
