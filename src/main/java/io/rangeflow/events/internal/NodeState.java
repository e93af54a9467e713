package io.rangeflow.events.internal;

import io.rangeflow.model.Fix;
import io.rangeflow.model.Point;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is remembered of one node. Times are microseconds on the fleet's clock. */
final class NodeState {
    static final long NEVER = Long.MIN_VALUE;

    private static final int FIXED_BYTES = 4 * Long.BYTES + 7 * Double.BYTES + Rhythm.BYTES + 1 + Integer.BYTES;

    final String id;

    /** That of its latest position, whatever the status. */
    long time = NEVER;

    /** Its latest good fix. In a plane z is NaN. */
    long fixedAt = NEVER;

    double x;
    double y;
    double z;
    double vx;
    double vy;
    double accuracy;
    double verticalAccuracy;

    /** {@link PresenceWatch} writes these three. */
    final Rhythm rhythm = new Rhythm();

    long dueAt = NEVER;
    boolean lost;

    /** {@link FaultWatch} writes this. */
    long faultySince = NEVER;

    /** {@link ZoneWatch} writes these two. The second is derived, and not stored. */
    final List<Visit> visits = new ArrayList<>(0);

    final Surroundings surroundings = new Surroundings();

    /** {@link ProximityWatch} writes this, and stores the pairs by themselves. Null if no rule is about this node. */
    ProximityWatch.@Nullable Member member;

    /** A zone that the node is in, or may be entering. */
    static final class Visit {
        final String zone;
        long enteredAt = NEVER;
        long crossingSince = Hysteresis.NONE;

        /** Since when its estimate has been on the other side of the boundary, however little. */
        long acrossSince = NEVER;

        Visit(String zone) {
            this.zone = zone;
        }
    }

    NodeState(String id) {
        this.id = id;
    }

    void fix(Fix fix, long at) {
        fixedAt = at;
        x = fix.point().x();
        y = fix.point().y();
        z = fix.point().z() == null ? Double.NaN : fix.point().zOrZero();
        vx = fix.velocity().x();
        vy = fix.velocity().y();
        accuracy = fix.accuracy();
        verticalAccuracy = fix.verticalAccuracy();
    }

    @Nullable
    Point place() {
        return fixedAt == NEVER ? null : Double.isNaN(z) ? Point.of(x, y) : Point.of(x, y, z);
    }

    byte[] encode() {
        int size = FIXED_BYTES;
        for (Visit visit : visits) {
            size += Entries.size(visit.zone) + 3 * Long.BYTES;
        }
        ByteBuffer out = Entries.create(size).putLong(time).putLong(fixedAt);
        out.putDouble(x).putDouble(y).putDouble(z).putDouble(vx).putDouble(vy);
        out.putDouble(accuracy).putDouble(verticalAccuracy);
        rhythm.write(out);
        out.putLong(dueAt).put((byte) (lost ? 1 : 0)).putLong(faultySince).putInt(visits.size());
        for (Visit visit : visits) {
            Entries.write(visit.zone, out);
            out.putLong(visit.enteredAt).putLong(visit.crossingSince).putLong(visit.acrossSince);
        }
        return Entries.finish(out);
    }

    void decode(ByteBuffer in) {
        time = in.getLong();
        fixedAt = in.getLong();
        x = in.getDouble();
        y = in.getDouble();
        z = in.getDouble();
        vx = in.getDouble();
        vy = in.getDouble();
        accuracy = in.getDouble();
        verticalAccuracy = in.getDouble();
        rhythm.read(in);
        dueAt = in.getLong();
        lost = in.get() != 0;
        faultySince = in.getLong();
        for (int left = in.getInt(); left > 0; left--) {
            Visit visit = new Visit(Entries.readText(in));
            visit.enteredAt = in.getLong();
            visit.crossingSince = in.getLong();
            visit.acrossSince = in.getLong();
            visits.add(visit);
        }
    }
}
