package io.rangeflow.model.internal;

import io.rangeflow.model.TimeDifference;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Time differences of one moment that share anchors, as the arrivals that they were taken between: a pseudorange to each
 * anchor, all too long by one unknown amount. Each anchor's error then counts once however many differences it is in,
 * and a bad reference is no worse than any other bad anchor.
 */
public record Epoch(String node, List<Arrival> arrivals) {
    /** Microseconds. One transmission is stamped within this, and nothing tracked moves far in it. */
    private static final long SPAN = 5_000;

    private static final Comparator<TimeDifference> ORDER = Comparator.comparing(TimeDifference::node)
            .thenComparingLong(TimeDifference::time)
            .thenComparing(TimeDifference::reference)
            .thenComparing(TimeDifference::peer)
            .thenComparingDouble(TimeDifference::difference)
            .thenComparingDouble(TimeDifference::sigma);

    /** One anchor's part in it, with the standard deviation of that alone, or 0. */
    public record Arrival(String anchor, long time, double pseudorange, double sigma) {}

    /** The epochs of a set of differences, by node and then by time. They do not depend on the order given. */
    public static List<Epoch> of(Collection<TimeDifference> differences) {
        List<Epoch> epochs = new ArrayList<>();
        int open = 0;
        for (TimeDifference difference : differences.stream().sorted(ORDER).toList()) {
            while (open < epochs.size() && !epochs.get(open).isOpenFor(difference)) {
                open++;
            }
            int taker = open;
            while (taker < epochs.size() && !epochs.get(taker).take(difference)) {
                taker++;
            }
            if (taker == epochs.size()) {
                epochs.add(new Epoch(difference.node(), new ArrayList<>()));
                epochs.get(taker).add(difference.reference(), 0, difference);
                epochs.get(taker).add(difference.peer(), difference.difference(), difference);
            }
        }
        return epochs;
    }

    /** In microseconds: midway between its first arrival and its last. */
    public long time() {
        return (arrivals.get(0).time + arrivals.get(arrivals.size() - 1).time) / 2;
    }

    private boolean isOpenFor(TimeDifference difference) {
        return node.equals(difference.node()) && difference.time() - arrivals.get(0).time <= SPAN;
    }

    private boolean take(TimeDifference difference) {
        Arrival peer = find(difference.peer());
        Arrival reference = find(difference.reference());
        if (peer == null && reference != null) {
            add(difference.peer(), reference.pseudorange + difference.difference(), difference);
        } else if (peer != null && reference == null) {
            add(difference.reference(), peer.pseudorange - difference.difference(), difference);
        } else {
            // With both ends here, it follows from the others of its instant.
            return peer != null && peer.time == difference.time();
        }
        return true;
    }

    private void add(String anchor, double pseudorange, TimeDifference from) {
        arrivals.add(new Arrival(anchor, from.time(), pseudorange, from.sigma() / Math.sqrt(2)));
    }

    private @Nullable Arrival find(String anchor) {
        for (Arrival arrival : arrivals) {
            if (arrival.anchor.equals(anchor)) {
                return arrival;
            }
        }
        return null;
    }
}
