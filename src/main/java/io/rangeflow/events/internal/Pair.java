package io.rangeflow.events.internal;

import io.rangeflow.model.Times;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.function.Function;

/** Two nodes that are within a rule's distance of each other, or may be coming so. */
final class Pair {
    /** The order in which a node's pairs are judged, which must not depend on how they came to be listed. */
    static final Comparator<Pair> ORDER = Comparator.<Pair, String>comparing(pair -> pair.node.id)
            .thenComparing(pair -> pair.peer.id)
            .thenComparingDouble(pair -> pair.within);

    /** Microseconds. An older fix says nothing of where its node is now. */
    private static final long STALE = 3_000_000;

    /** Metres a second squared: how hard a node is allowed to have turned or braked since its fix. */
    private static final double ACCELERATION = 1;

    final NodeState node;
    final NodeState peer;
    final double within;
    long nearSince = NodeState.NEVER;
    long crossingSince = Hysteresis.NONE;

    Pair(NodeState node, NodeState peer, double within) {
        this.node = node;
        this.peer = peer;
        this.within = within;
    }

    /**
     * By how many margins two nodes are within a distance; negative if they are beyond it. The older fix is carried
     * forward to the newer. Heights keep them apart only as far as they are known to differ.
     */
    static double depth(NodeState one, NodeState other, double within) {
        if (Math.abs(one.fixedAt - other.fixedAt) > STALE) {
            return 0;
        }
        NodeState newer = one.fixedAt >= other.fixedAt ? one : other;
        NodeState older = newer == one ? other : one;
        double age = Times.seconds(newer.fixedAt - older.fixedAt);
        double dx = older.x + age * older.vx - newer.x;
        double dy = older.y + age * older.vy - newer.y;
        double gap = Math.abs(older.z - newer.z) - length(older.verticalAccuracy, newer.verticalAccuracy);
        double dz = gap > 0 ? gap : 0;
        double radius = length(newer.accuracy, older.accuracy + ACCELERATION * age * age / 2);
        return (within - Math.sqrt(dx * dx + dy * dy + dz * dz)) / Hysteresis.margin(radius);
    }

    boolean isNear() {
        return nearSince != NodeState.NEVER;
    }

    String key() {
        return Entries.PAIR + Long.toHexString(Double.doubleToLongBits(within)) + ":" + node.id.length() + ":" + node.id
                + peer.id;
    }

    byte[] encode() {
        ByteBuffer out = Entries.create(Entries.size(node.id) + Entries.size(peer.id) + 3 * Long.BYTES);
        Entries.write(node.id, out);
        Entries.write(peer.id, out);
        return Entries.finish(out.putDouble(within).putLong(nearSince).putLong(crossingSince));
    }

    static Pair decode(ByteBuffer in, Function<String, NodeState> nodes) {
        Pair pair = new Pair(nodes.apply(Entries.readText(in)), nodes.apply(Entries.readText(in)), in.getDouble());
        pair.nearSince = in.getLong();
        pair.crossingSince = in.getLong();
        return pair;
    }

    private static double length(double a, double b) {
        return Math.sqrt(a * a + b * b);
    }
}
