package io.rangeflow.tracking.internal.state;

import io.rangeflow.model.TimeDifference;
import io.rangeflow.solver.internal.Vector3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One window's time differences, as the arrivals that they were taken between. Differences of one moment that share
 * anchors form an epoch: a pseudorange to each anchor, all too long by one unknown amount. Each anchor's error then
 * counts once however many differences it is in, and a bad reference is no worse than any other bad anchor.
 */
final class Arrivals {
    /** Microseconds. One transmission is stamped within this, and nothing tracked moves far in it. */
    private static final long EPOCH = 5_000;

    private static final Comparator<TimeDifference> ORDER = Comparator.comparing(TimeDifference::node)
            .thenComparingLong(TimeDifference::time)
            .thenComparing(TimeDifference::reference)
            .thenComparing(TimeDifference::peer)
            .thenComparingDouble(TimeDifference::difference)
            .thenComparingDouble(TimeDifference::sigma);

    /** A pseudorange. Its epoch's unknown is guessed from the node's belief, so it is near the range. */
    static final class Arrival {
        final Device node;
        final Device anchor;
        final float sigma;
        long time;
        double range;
        int epoch;

        Arrival(Device node, Device anchor, TimeDifference from, double range) {
            this.node = node;
            this.anchor = anchor;
            this.range = range;
            time = from.time();
            sigma = (float) (from.sigma() / Math.sqrt(2));
        }
    }

    /** In the order of time, with those of an epoch side by side. */
    final List<Arrival> all = new ArrayList<>();

    private final DeviceTable table;
    private final List<List<Arrival>> open = new ArrayList<>();
    private final Vector3 place = new Vector3();
    private final Vector3 centre = new Vector3();
    private int epochs;

    Arrivals(DeviceTable table) {
        this.table = table;
    }

    /** Takes a window, and returns how many were exact repeats. */
    int fill(List<TimeDifference> differences, Space space) {
        all.clear();
        epochs = 0;
        if (differences.isEmpty()) {
            return 0;
        }
        List<TimeDifference> distinct =
                differences.stream().sorted(ORDER).distinct().toList();
        for (TimeDifference difference : distinct) {
            Device node = table.device(difference.node());
            while (!open.isEmpty()
                    && (open.get(0).get(0).node != node
                            || difference.time() - open.get(0).get(0).time > EPOCH)) {
                close(open.remove(0), space);
            }
            Device peer = table.device(difference.peer());
            Device reference = table.device(difference.reference());
            if (peer.anchor != null && reference.anchor != null) {
                add(difference, node, peer, reference);
            }
        }
        open.forEach(epoch -> close(epoch, space));
        open.clear();
        all.sort(Comparator.comparingLong(arrival -> arrival.time));
        return differences.size() - distinct.size();
    }

    private void add(TimeDifference difference, Device node, Device peer, Device reference) {
        for (List<Arrival> epoch : open) {
            Arrival toPeer = find(epoch, peer);
            Arrival toReference = find(epoch, reference);
            if (toPeer == null && toReference != null) {
                epoch.add(new Arrival(node, peer, difference, toReference.range + difference.difference()));
                return;
            } else if (toPeer != null && toReference == null) {
                epoch.add(new Arrival(node, reference, difference, toPeer.range - difference.difference()));
                return;
            } else if (toPeer != null && toPeer.time == difference.time()) {
                return; // It follows from the others of its instant.
            }
        }
        open.add(new ArrayList<>(List.of(
                new Arrival(node, reference, difference, 0),
                new Arrival(node, peer, difference, difference.difference()))));
    }

    private static @Nullable Arrival find(List<Arrival> epoch, Device anchor) {
        for (Arrival arrival : epoch) {
            if (arrival.anchor == anchor) {
                return arrival;
            }
        }
        return null;
    }

    /** Gives an epoch one time, and makes the median of its sound anchors' residuals zero. */
    private void close(List<Arrival> epoch, Space space) {
        long time = (epoch.get(0).time + epoch.get(epoch.size() - 1).time) / 2;
        Device node = epoch.get(0).node;
        if (node.time == Device.NEVER) {
            place.set(space.centre);
        } else {
            node.placeAt(time, place);
        }
        boolean anySound = epoch.stream().anyMatch(arrival -> arrival.anchor.usable);
        double[] excesses = new double[epoch.size()];
        int count = 0;
        for (Arrival arrival : epoch) {
            if (arrival.anchor.usable || !anySound) {
                arrival.anchor.placeAt(time, centre);
                excesses[count++] = arrival.range
                        - Objects.requireNonNull(arrival.anchor.anchor).offset()
                        - arrival.anchor.offset
                        - centre.distanceTo(place);
            }
        }
        Arrays.sort(excesses, 0, count);
        epochs++;
        for (Arrival arrival : epoch) {
            arrival.range -= (excesses[(count - 1) / 2] + excesses[count / 2]) / 2;
            arrival.time = time;
            arrival.epoch = epochs;
        }
        all.addAll(epoch);
    }
}
