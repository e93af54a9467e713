package io.rangeflow.tracking.internal.state;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Fault;
import io.rangeflow.solver.internal.Vector3;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A node or an anchor as its peers see it: what it last published. This is all that crosses from one shard to another.
 * The fields are flat, so that reading a peer touches one object. Only this package writes them.
 */
public final class Device {
    /** A time before any other, far enough from the end of a long to subtract from. */
    public static final long NEVER = Long.MIN_VALUE / 2;

    /** Seconds of velocity that a peer is extrapolated by, at most. After that only its variance grows. */
    private static final double LONGEST_EXTRAPOLATION = 1;

    /** Square metres. An anchor whose fixes err by more holds a node less firmly than its other peers do. */
    private static final double ROUGH_FIX = 0.04;

    static final Fault.Kind[] STORED_KINDS = {
        Fault.Kind.NOISY, Fault.Kind.SHORT, Fault.Kind.LONG, Fault.Kind.MOVED, Fault.Kind.CLOCK
    };

    public final String id;

    /** Whether this shard tracks it, should it be a node. */
    public final boolean own;

    public @Nullable Anchor anchor;

    /** The offset that came with an anchor, and otherwise 0. */
    public double knownOffset;

    /** Whether it is an anchor that is neither faulty nor roughly placed. */
    boolean firmAnchor;

    /** For an anchor that moves, whose {@link #anchor} is then a fix of the last second. */
    @Nullable
    AnchorTrack course;

    /** The private state of a node of this shard. */
    public @Nullable Node node;

    /** Whether peers may lean on the belief below. */
    public boolean usable;

    /** What is wrong with it, or null. */
    public Fault.@Nullable Kind fault;

    /** When the newest range was measured that ties it, through any chain of peers, to an anchor. */
    public long anchoredAt = NEVER;

    /** Whether it is an anchor, or ranges to as many anchors as it has coordinates. */
    public boolean tethered;

    /** The Huber iterate: its part of the minimiser of the relaxation. */
    public boolean hasIterate;

    public double iterateX;
    public double iterateY;
    public double iterateZ;

    /** The belief: position and velocity at {@code time}, and the covariance of the position. */
    long time = NEVER;

    public double x;
    public double y;
    public double z;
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

    /** How the position would shift with the fleet's range offset, and with its range scale. */
    public float byOffsetX;

    public float byOffsetY;
    public float byOffsetZ;
    public float byScaleX;
    public float byScaleY;
    public float byScaleZ;

    /** How many metres its ranges read longer than those of the fleet's other devices. */
    public double offset;

    /** The standard deviation of its ranges if it is coarser than its fleet, and otherwise 0. */
    public float coarseness;

    /** Whether the ranges rule out every other place. If not, the rival is the way to the best other place. */
    public boolean unique;

    public float rivalX;
    public float rivalY;

    /** What has been learnt of an anchor, and the evidence against it. A node's are in its {@link Node}. */
    public @Nullable AnchorState anchorState;

    /** Whether it is on the list of what the next save must write. */
    boolean unsaved;

    /** Its number in the {@link Roster}. */
    final int number;

    Device(String id, boolean own, int number) {
        this.id = id;
        this.own = own;
        this.number = number;
    }

    void becomeAnchor(Anchor known) {
        forget();
        anchor = known;
        anchorState = new AnchorState();
        x = iterateX = known.point().x();
        y = iterateY = known.point().y();
        z = iterateZ = known.point().zOrZero();
        knownOffset = known.offset();
        usable = hasIterate = unique = tethered = firmAnchor = true;
        anchoredAt = Long.MAX_VALUE;
    }

    /** Publishes where an anchor that moves was at its latest fix. */
    void followCourse() {
        AnchorTrack track = Objects.requireNonNull(course);
        Vector3 place = track.position;
        x = iterateX = place.x;
        y = iterateY = place.y;
        z = iterateZ = place.z;
        vx = (float) track.velocity.x;
        vy = (float) track.velocity.y;
        vz = (float) track.velocity.z;
        xx = yy = (float) track.fixVariance;
        zz = Objects.requireNonNull(anchor).point().z() == null ? 0 : xx;
        drift = (float) track.velocityVariance();
        publishAnchor();
    }

    public boolean isMovingAnchor() {
        return course != null;
    }

    /** For an anchor that moves, the variance of its fixes along one axis, which is an error that lasts; otherwise 0. */
    public double fixVariance() {
        return course == null ? 0 : xx;
    }

    /** Back to a device of which nothing is known. */
    void forget() {
        anchor = null;
        course = null;
        anchorState = null;
        node = null;
        fault = null;
        usable = hasIterate = unique = tethered = firmAnchor = false;
        anchoredAt = time = NEVER;
        x = y = z = iterateX = iterateY = iterateZ = offset = knownOffset = 0;
        vx = vy = vz = xx = xy = xz = yy = yz = zz = drift = wander = 0;
        byOffsetX = byOffsetY = byOffsetZ = byScaleX = byScaleY = byScaleZ = 0;
        rivalX = rivalY = coarseness = 0;
    }

    /** Sets {@code place} to where it is believed to be at {@code when}, and returns the variance that this adds. */
    public double placeAt(long when, Vector3 place) {
        if (course != null) {
            return course.placeAt(when, place);
        } else if (anchor != null) {
            place.set(x, y, z);
            return 0;
        }
        double seconds = (when - time) * Numbers.SECONDS_PER_MICRO;
        double span = Math.abs(seconds);
        double ahead = span < LONGEST_EXTRAPOLATION ? seconds : Math.copySign(LONGEST_EXTRAPOLATION, seconds);
        place.set(x + vx * ahead, y + vy * ahead, z + vz * ahead);
        return span * span * (drift + wander * Math.abs(ahead));
    }

    public double squareSpeed() {
        return vx * vx + vy * vy + vz * vz;
    }

    /** The variance of its velocity along one level axis. */
    public double velocityVariance() {
        return drift;
    }

    /** The variance of its position along a unit vector. */
    public double varianceAlong(double ux, double uy, double uz) {
        return ux * (xx * ux + 2 * (xy * uy + xz * uz)) + uy * (yy * uy + 2 * yz * uz) + zz * uz * uz;
    }

    /** Notes a range that was measured to a sound peer at {@code when}. */
    public void tieTo(Device peer, long when) {
        anchoredAt = Math.max(anchoredAt, Math.min(when, peer.anchoredAt));
    }

    /** Notes that odometry has brought a place that was tied to the anchors up to {@code when}. */
    public void carryTie(long when) {
        anchoredAt = Math.max(anchoredAt, when);
    }

    public void untie() {
        anchoredAt = NEVER;
    }

    public void iterateInto(Vector3 place) {
        place.set(iterateX, iterateY, iterateZ);
    }

    public void setIterate(Vector3 place) {
        hasIterate = true;
        iterateX = place.x;
        iterateY = place.y;
        iterateZ = place.z;
    }

    /** Takes back its belief until it next publishes one. */
    public void withdraw() {
        usable = false;
    }

    /** Tells an anchor's peers what has been learnt of it, and whether it is faulty. */
    public void publishAnchor() {
        AnchorState learnt = Objects.requireNonNull(anchorState);
        offset = learnt.offset;
        fault = learnt.health.fault;
        // The loss drops a range that reads long anyway. Left out, it could not object to a place that is too far away.
        usable = (fault == null || fault == Fault.Kind.LONG) && (course == null || course.isPredictable());
        firmAnchor = usable && fixVariance() < ROUGH_FIX;
    }

    /** What format 2 added to {@link #transferBelief}. */
    void transferStanding(Fields fields) {
        tethered = fields.of(tethered);
        coarseness = fields.of(coarseness);
    }

    /** What a node gossips, as format 1 laid it out. */
    void transferBelief(Fields fields) {
        usable = fields.of(usable);
        boolean faulty = fields.of(fault != null);
        unique = fields.of(unique);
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
        fields.of(0f); // The height of the rival, which no peer needs.
        Fault.Kind kind = fields.of(fault == null ? Fault.Kind.NOISY : fault, STORED_KINDS);
        fault = faulty ? kind : null;
    }
}
