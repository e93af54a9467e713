package io.rangeflow.input.internal.health;

import io.rangeflow.input.internal.health.HealthReport.Arrivals;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Range;
import io.rangeflow.model.TimeDifference;
import io.rangeflow.model.Times;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What has been heard of one fleet, in bounded memory. Its owner does the locking. */
final class FleetInput {
    private static final int MOST_SOURCES = 200;

    /** Of all fleets together. */
    private static final int MOST_DEVICES = 50_000;

    /** A device's latest ranges are kept, to be held against the anchors, if it is among the first of all... */
    private static final int MOST_SAMPLED = 3000;

    /** ...or among the first of its fleet. */
    private static final int FEWEST_SAMPLED = 10;

    /** A device that has been silent this long makes room for others. */
    private static final long MEMORY = 600 * Times.MICROS_PER_SECOND;

    final String name;
    final Map<String, Anchor> anchors = new TreeMap<>();
    final Map<String, Device> devices = new HashMap<>();
    final Map<String, Delays> sources = new HashMap<>();
    final RejectTally rejects = new RejectTally();

    /** Anchors that have been heard, of those that {@link #devices} does not hold. */
    private final Set<String> heardAnchors = new HashSet<>();

    private final RecentCount recent = new RecentCount();
    long ranges;
    long first;
    long last;

    /** When a position of this fleet was last written, by any instance. */
    long located = Long.MIN_VALUE;

    FleetInput(String name) {
        this.name = name;
    }

    /** Returns how many devices were new, given how many all fleets have {@code watched}. */
    int add(Measurement measurement, String source, long now, long delay, int watched) {
        Delays delays = sources.get(source);
        if (delays == null && sources.size() < MOST_SOURCES) {
            delays = new Delays(now);
            sources.put(source, delays);
        }
        if (delays != null) {
            delays.add(now, delay);
        }
        if (measurement instanceof AnchorFix fix) {
            move(fix.anchor());
        }
        // These locate nobody by themselves, so only their clock counts.
        if (measurement instanceof AnchorFix || measurement instanceof Odometry) {
            return 0;
        }
        first = ranges++ == 0 ? now : first;
        last = now;
        recent.add(now);
        int before = devices.size();
        Device node = device(measurement.node(), now, watched);
        if (node != null) {
            node.hasMeasured = true;
            node.heard(measurement, source, now, delay);
        }
        if (measurement instanceof Range range) {
            hear(range.peer(), range, source, now, delay, watched);
        } else if (measurement instanceof TimeDifference difference) {
            hear(difference.peer(), difference, source, now, delay, watched);
            hear(difference.reference(), difference, source, now, delay, watched);
        }
        return devices.size() - before;
    }

    void move(Anchor anchor) {
        if (anchors.size() < MOST_DEVICES || anchors.containsKey(anchor.id())) {
            anchors.put(anchor.id(), anchor);
        }
    }

    private void hear(String id, Measurement measurement, String source, long now, long delay, int watched) {
        Device peer = device(id, now, watched);
        if (peer != null) {
            peer.heard(measurement, source, now, delay);
        }
    }

    /** Another instance may read the partition that an anchor's ranges are in. */
    void heardOf(String id) {
        if (anchors.containsKey(id)) {
            heardAnchors.add(id);
        }
    }

    boolean isActive(long now) {
        return recent.get(now) > 0;
    }

    double rate(long now) {
        return recent.rate(now, first);
    }

    /** Those heard lately, by id. */
    List<Device> active(long now) {
        return devices.values().stream()
                .filter(device -> device.delays.count(now) > 0)
                .sorted(Comparator.comparing(device -> device.id))
                .toList();
    }

    List<String> unheardAnchors() {
        return anchors.keySet().stream()
                .filter(id -> !devices.containsKey(id) && !heardAnchors.contains(id))
                .toList();
    }

    List<Arrivals> arrivals(long now) {
        List<Arrivals> arrivals = new ArrayList<>();
        new TreeMap<>(sources).forEach((source, delays) -> {
            if (delays.count(now) > 0) {
                arrivals.add(new Arrivals(
                        source,
                        Words.rounded(delays.rate(now)),
                        Words.rounded(Times.seconds(delays.most(now) - delays.least(now))),
                        delays.isCalendar(now) ? Words.rounded(Times.seconds(-delays.least(now))) : null));
            }
        });
        return arrivals;
    }

    private @Nullable Device device(String id, long now, int watched) {
        Device device = devices.get(id);
        if (device == null && watched < MOST_DEVICES) {
            device = new Device(id, now, watched < MOST_SAMPLED || devices.size() < FEWEST_SAMPLED);
            devices.put(id, device);
        } else if (device == null) {
            heardOf(id);
        }
        return device;
    }

    void forgetSilent(long now) {
        sources.values().removeIf(delays -> now - delays.last() > MEMORY);
        for (Iterator<Device> all = devices.values().iterator(); all.hasNext(); ) {
            Device device = all.next();
            if (now - device.delays.last() > MEMORY) {
                heardOf(device.id);
                all.remove();
            }
        }
    }
}
