package io.rangeflow.tracking.internal;

import io.rangeflow.model.Anchor;
import io.rangeflow.solver.internal.Vector3;
import org.jspecify.annotations.Nullable;

/**
 * A node or an anchor as its peers see it: what it last gossiped. This is all that crosses from one shard to another.
 * The fields are flat, so that reading a peer touches one object.
 */
final class Device {
    /** A time before any other, far enough from the end of a long to subtract from. */
    static final long NEVER = Long.MIN_VALUE / 2;

    /** Seconds of velocity that a peer is extrapolated by, at most. After that only its variance grows. */
    private static final double LONGEST_EXTRAPOLATION = 1;

    final String id;

    /** Whether this shard tracks it, should it be a node. */
    final boolean own;

    @Nullable
    Anchor anchor;

    /** The private state of a node of this shard. */
    @Nullable
    Node node;

    /** Whether peers may lean on the belief below. */
    boolean usable;

    boolean faulty;

    /** When the newest range was measured that ties it, through any chain of peers, to an anchor. */
    long anchoredAt = NEVER;

    /** The Huber iterate: its part of the minimiser of the relaxation. */
    boolean hasIterate;

    double iterateX;
    double iterateY;
    double iterateZ;

    /** The belief: position and velocity at {@code time}, and the covariance of the position. */
    long time = NEVER;

    double x;
    double y;
    double z;
    float vx;
    float vy;
    float vz;
    float xx;
    float xy;
    float xz;
    float yy;
    float yz;
    float zz;

    /** The variance that each axis gains in t seconds is {@code drift * t^2 + wander * |t|^3}. */
    float drift;

    float wander;

    /** How the position would shift with the range offset, and with the range scale. See {@link Calibration}. */
    float byOffsetX;

    float byOffsetY;
    float byOffsetZ;
    float byScaleX;
    float byScaleY;
    float byScaleZ;

    /** How many metres its ranges read longer than those of the fleet's other devices. */
    double offset;

    /** Whether the ranges rule out every other place. If not, the rival is the way to the best other place. */
    boolean certain;

    float rivalX;
    float rivalY;
    float rivalZ;

    final Health health = new Health();

    /** Whether it is on the list of what the next save must write. */
    boolean unsaved;

    /** Its place among the devices of the current window, or -1. */
    int slot = -1;

    Device(String id, boolean own) {
        this.id = id;
        this.own = own;
    }

    void becomeAnchor(Anchor known) {
        forget();
        anchor = known;
        x = iterateX = known.point().x();
        y = iterateY = known.point().y();
        z = iterateZ = known.point().zOrZero();
        usable = hasIterate = certain = true;
        anchoredAt = Long.MAX_VALUE;
    }

    /** Back to a device of which nothing is known. */
    void forget() {
        anchor = null;
        node = null;
        usable = faulty = hasIterate = certain = false;
        anchoredAt = time = NEVER;
        vx = vy = vz = xx = xy = xz = yy = yz = zz = drift = wander = 0;
        byOffsetX = byOffsetY = byOffsetZ = byScaleX = byScaleY = byScaleZ = 0;
        rivalX = rivalY = rivalZ = 0;
        offset = 0;
        health.reset();
    }

    /** Sets {@code place} to where it is believed to be at {@code when}, and returns the variance that this adds. */
    double placeAt(long when, Vector3 place) {
        if (anchor != null) {
            place.set(x, y, z);
            return 0;
        }
        double seconds = (when - time) * Numbers.SECONDS_PER_MICRO;
        double span = Math.abs(seconds);
        double ahead = span < LONGEST_EXTRAPOLATION ? seconds : Math.copySign(LONGEST_EXTRAPOLATION, seconds);
        place.set(x + vx * ahead, y + vy * ahead, z + vz * ahead);
        return span * span * (drift + wander * Math.abs(ahead));
    }

    /** The variance of its position along a unit vector. */
    double varianceAlong(double ux, double uy, double uz) {
        return ux * (xx * ux + 2 * (xy * uy + xz * uz)) + uy * (yy * uy + 2 * yz * uz) + zz * uz * uz;
    }

    /** Sets whether it is certain of its place, and if not, the way to its rival. */
    void setRival(boolean none, Vector3 way) {
        certain = none;
        rivalX = none ? 0 : (float) way.x;
        rivalY = none ? 0 : (float) way.y;
        rivalZ = none ? 0 : (float) way.z;
    }

    /** Notes a range that was measured to a sound peer at {@code when}. */
    void tieTo(Device peer, long when) {
        anchoredAt = Math.max(anchoredAt, Math.min(when, peer.anchoredAt));
    }

    void iterateInto(Vector3 place) {
        place.set(iterateX, iterateY, iterateZ);
    }

    void setIterate(Vector3 place) {
        hasIterate = true;
        iterateX = place.x;
        iterateY = place.y;
        iterateZ = place.z;
    }

    /** What a node gossips. */
    void transfer(Fields fields) {
        usable = fields.of(usable);
        faulty = fields.of(faulty);
        certain = fields.of(certain);
        hasIterate = fields.of(hasIterate);
        anchoredAt = fields.of(anchoredAt);
        iterateX = fields.of(iterateX);
        iterateY = fields.of(iterateY);
        iterateZ = fields.of(iterateZ);
        time = fields.of(time);
        x = fields.of(x);
        y = fields.of(y);
        z = fields.of(z);
        vx = fields.of(vx);
        vy = fields.of(vy);
        vz = fields.of(vz);
        xx = fields.of(xx);
        xy = fields.of(xy);
        xz = fields.of(xz);
        yy = fields.of(yy);
        yz = fields.of(yz);
        zz = fields.of(zz);
        drift = fields.of(drift);
        wander = fields.of(wander);
        byOffsetX = fields.of(byOffsetX);
        byOffsetY = fields.of(byOffsetY);
        byOffsetZ = fields.of(byOffsetZ);
        byScaleX = fields.of(byScaleX);
        byScaleY = fields.of(byScaleY);
        byScaleZ = fields.of(byScaleZ);
        offset = fields.of(offset);
        rivalX = fields.of(rivalX);
        rivalY = fields.of(rivalY);
        rivalZ = fields.of(rivalZ);
        health.transferKind(fields);
    }
}
