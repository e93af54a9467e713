package io.rangeflow.tracking.internal.state;

import io.rangeflow.model.TimeDifference;
import io.rangeflow.model.internal.Epoch;
import io.rangeflow.solver.internal.Vector3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** One window's time differences, as the pseudoranges of their {@link Epoch}s. */
final class Arrivals {
    /** A pseudorange. Its epoch's unknown is guessed from the node's belief, so it is near the range. */
    record Arrival(long time, Device node, Device anchor, double range, float sigma, int epoch) {}

    /** In the order of time, with those of an epoch side by side. */
    final List<Arrival> all = new ArrayList<>();

    private final DeviceTable table;
    private final Vector3 place = new Vector3();
    private final Vector3 centre = new Vector3();

    Arrivals(DeviceTable table) {
        this.table = table;
    }

    /** Takes a window, and returns how many were exact repeats. */
    int fill(List<TimeDifference> differences, Space space) {
        all.clear();
        if (differences.isEmpty()) {
            return 0;
        }
        Set<TimeDifference> distinct = new HashSet<>(differences);
        int repeats = differences.size() - distinct.size();
        distinct.removeIf(difference ->
                table.device(difference.peer()).anchor == null || table.device(difference.reference()).anchor == null);
        List<Epoch> epochs = Epoch.of(distinct);
        for (int k = 0; k < epochs.size(); k++) {
            add(epochs.get(k), k + 1, space);
        }
        all.sort(Comparator.comparingLong(Arrival::time));
        return repeats;
    }

    /** Adds an epoch, with the median of its sound anchors' residuals made zero. */
    private void add(Epoch epoch, int number, Space space) {
        Device node = table.device(epoch.node());
        if (node.time == Device.NEVER) {
            place.set(space.centre);
        } else {
            node.placeAt(epoch.time(), place);
        }
        boolean anySound = epoch.arrivals().stream().anyMatch(arrival -> table.device(arrival.anchor()).usable);
        double[] excesses = new double[epoch.arrivals().size()];
        int count = 0;
        for (Epoch.Arrival arrival : epoch.arrivals()) {
            Device anchor = table.device(arrival.anchor());
            if (anchor.usable || !anySound) {
                anchor.placeAt(epoch.time(), centre);
                excesses[count++] =
                        arrival.pseudorange() - anchor.knownOffset - anchor.offset - centre.distanceTo(place);
            }
        }
        Arrays.sort(excesses, 0, count);
        double clock = (excesses[(count - 1) / 2] + excesses[count / 2]) / 2;
        for (Epoch.Arrival arrival : epoch.arrivals()) {
            all.add(new Arrival(
                    epoch.time(),
                    node,
                    table.device(arrival.anchor()),
                    arrival.pseudorange() - clock,
                    (float) arrival.sigma(),
                    number));
        }
    }
}
