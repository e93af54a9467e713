package io.rangeflow.events.internal;

import io.rangeflow.events.Zone;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The zones of all fleets. A fleet's are indexed when they are next needed, so many changes cost one indexing. */
public final class ZoneCatalog {
    private final Map<String, SortedMap<String, Zone>> zones = new HashMap<>();
    private final Map<String, ZoneIndex> indexed = new HashMap<>();

    public void put(Zone zone) {
        if (!zone.equals(
                zones.computeIfAbsent(zone.fleet(), fleet -> new TreeMap<>()).put(zone.name(), zone))) {
            indexed.remove(zone.fleet());
        }
    }

    public void remove(String fleet, String name) {
        SortedMap<String, Zone> own = zones.get(fleet);
        if (own != null && own.remove(name) != null) {
            indexed.remove(fleet);
        }
    }

    /** The same object until the fleet's zones change. */
    public ZoneIndex of(String fleet) {
        SortedMap<String, Zone> own = zones.get(fleet);
        return own == null ? ZoneIndex.EMPTY : indexed.computeIfAbsent(fleet, unused -> new ZoneIndex(own.values()));
    }
}
