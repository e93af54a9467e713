package io.rangeflow.input.internal;

import io.rangeflow.model.Anchor;
import io.rangeflow.tracking.internal.input.Limits;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The anchors that live input is read against, and which of those that devices print are news. For any thread. */
public final class KnownAnchors {
    /** A device with more than this is printing noise. */
    private static final int MOST_CARRIED = 10_000;

    private final boolean takesCarried;
    private final Map<List<String>, Anchor> anchors = new HashMap<>();
    private final Map<List<String>, Anchor> carried = new HashMap<>();
    private @Nullable List<Anchor> snapshot;

    /** {@code takesCarried} is false where the user gave the anchors, which then outrank what devices print. */
    public KnownAnchors(boolean takesCarried) {
        this.takesCarried = takesCarried;
    }

    public synchronized void put(Anchor anchor) {
        if (!anchor.equals(anchors.put(key(anchor), anchor))) {
            snapshot = null;
        }
    }

    /** Input is read against ids, so only an anchor's first fix is news. */
    public synchronized void moved(Anchor anchor) {
        if (!anchors.containsKey(key(anchor)) && anchors.size() < Limits.ANCHORS_PER_FLEET) {
            put(anchor);
        }
    }

    public synchronized void remove(String fleet, String id) {
        if (anchors.remove(List.of(fleet, id)) != null) {
            snapshot = null;
        }
    }

    /** The same list each time, until something changes. */
    public synchronized List<Anchor> all() {
        if (snapshot == null) {
            snapshot = List.copyOf(anchors.values());
        }
        return snapshot;
    }

    /** Those that no one has placed, and those that the device placed and has moved since. Others stay as they are. */
    synchronized List<Anchor> news(List<Anchor> printed) {
        return printed.stream()
                .filter(anchor -> {
                    Anchor before = carried.get(key(anchor));
                    return before != null
                            ? !before.equals(anchor)
                            : takesCarried && !anchors.containsKey(key(anchor)) && carried.size() < MOST_CARRIED;
                })
                .distinct()
                .toList();
    }

    synchronized void placed(Anchor printed) {
        carried.put(key(printed), printed);
        put(printed);
    }

    private static List<String> key(Anchor anchor) {
        return List.of(anchor.fleet(), anchor.id());
    }
}
