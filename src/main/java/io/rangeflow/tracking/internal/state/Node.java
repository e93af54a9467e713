package io.rangeflow.tracking.internal.state;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** All that a shard keeps of one of its own nodes. With its {@link Device} this is one entry of the store. */
public final class Node {
    /** Microseconds for which a tie to an anchor holds, on top of the lifetime of the links. */
    private static final long ANCHORED_FOR = 10_000_000;

    /** A node with no more links than this fits them wherever its peers are, and so tells them nothing. */
    private static final int DANGLING = 2;

    public final Device device;
    public final Links links = new Links();
    public final Track track = new Track();
    public final Alternatives alternatives = new Alternatives();
    public final NodeModel model = new NodeModel();
    public final Fit fit = new Fit();
    public final Health health = new Health();
    public final Reported reported = new Reported();

    /** Null until it reports odometry. */
    public @Nullable Reckoning reckoning;

    /** When its latest range was measured. */
    public long heardAt = Device.NEVER;

    /** Where its ranges lie in the current window's {@link Inbox}. Not stored, like the next. */
    public int from;

    public int to;

    /** Whether the current window brought a peer that it had not heard lately. */
    public boolean metSomeone;

    Node(Device device) {
        this.device = device;
    }

    /** Whether a chain of recent ranges ties it to an anchor. News from far away takes a while to arrive. */
    public boolean isAnchored() {
        return heardAt - device.anchoredAt <= ANCHORED_FOR + links.lifetime() || isReckoned();
    }

    /** Whether its odometry is what moves its track, which carries a tie to the anchors along. */
    public boolean isReckoned() {
        return reckoning != null && reckoning.engaged;
    }

    /** Whether it has a place that its ranges do not contradict. */
    public boolean isPlaced() {
        return track.isStarted() && !track.isContradicted() && isAnchored();
    }

    /** Tells its peers what it believes now. */
    public void publish(int freedom) {
        device.fault = health.fault;
        device.unique = alternatives.unique && !fit.unvouched;
        device.usable = isPlaced() && health.fault == null && (alternatives.unique || links.size() > DANGLING);
        device.tethered = links.anchors() >= freedom && !fit.adrift;
        device.rivalX = alternatives.rivalX;
        device.rivalY = alternatives.rivalY;
        device.offset = model.offset;
        device.coarseness = model.coarseness;
        device.time = track.time;
        device.x = track.position.x;
        device.y = track.position.y;
        device.z = track.position.z;
        device.vx = (float) track.velocity.x;
        device.vy = (float) track.velocity.y;
        device.vz = (float) track.velocity.z;
        device.xx = (float) track.pp.xx;
        device.xy = (float) track.pp.xy;
        device.xz = (float) track.pp.xz;
        device.yy = (float) track.pp.yy;
        device.yz = (float) track.pp.yz;
        device.zz = (float) track.pp.zz;
        device.drift = (float) (track.vv.xx + track.vv.yy) / 2;
        device.wander = track.still ? 0 : (float) model.processNoise / 3;
        device.byOffsetX = (float) track.byOffset.position.x;
        device.byOffsetY = (float) track.byOffset.position.y;
        device.byOffsetZ = (float) track.byOffset.position.z;
        device.byScaleX = (float) track.byScale.position.x;
        device.byScaleY = (float) track.byScale.position.y;
        device.byScaleZ = (float) track.byScale.position.z;
    }

    void transfer(Fields fields, Function<String, Device> devices) {
        device.transferBelief(fields);
        device.transferStanding(fields);
        links.transfer(fields, devices);
        track.transfer(fields);
        alternatives.transfer(fields);
        model.transfer(fields);
        fit.transfer(fields);
        health.transfer(fields);
        reported.transfer(fields);
        heardAt = fields.of(heardAt);
        if (fields.of(reckoning != null)) {
            reckoning = reckoning == null ? new Reckoning() : reckoning;
            reckoning.transfer(fields);
        }
    }
}
