package io.rangeflow.tracking.internal;

import io.rangeflow.model.Status;
import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Matrix3;
import java.util.function.Function;

/** All that a shard keeps of one of its own nodes. With its {@link Device} this is one entry of the store. */
final class Node {
    private static final Status[] STORED_STATUSES = {
        Status.GOOD, Status.AMBIGUOUS, Status.COASTING, Status.LOST, Status.UNANCHORED, Status.FAULTY
    };

    /** Microseconds for which a tie to an anchor holds, on top of the lifetime of the links. */
    private static final long ANCHORED_FOR = 10_000_000;

    /** The rounds of ranging that {@link #geometry} is averaged over. */
    static final double GEOMETRY_ROUNDS = 3;

    final Device device;
    final Links links = new Links();
    final Track track = new Track();

    /** The information that one range on each link gives about the position, averaged over recent rounds. */
    final Matrix3 geometry = new Matrix3();

    /** What its latest position said. */
    Status status = Status.UNANCHORED;

    /** When its latest range was measured. */
    long heardAt = Device.NEVER;

    /** When the latest range was measured that moved its estimate. */
    long usedAt = Device.NEVER;

    /** When its track last started afresh. */
    long startedAt = Device.NEVER;

    /** When a better place for it was last looked for. */
    long searchedAt = Device.NEVER;

    /** Since when its ranges have contradicted its track, or {@link Device#NEVER}. */
    long doubtedSince = Device.NEVER;

    /** When it was first placed, or placed again after being lost, and when its group was last settled. */
    long bornAt = Device.NEVER;

    long settledAt = Device.NEVER;

    /** When its group was last eased into shape. */
    long easedAt = Device.NEVER;

    /** When it last got a position, a good one, and one with diagnostics. */
    long reportedAt = Device.NEVER;

    long goodAt = Device.NEVER;
    long diagnosedAt = Device.NEVER;

    /** Whether the links alone fit one place, if the peers that are themselves uncertain are where they think. */
    boolean unrivalled;

    /** Whether it has been certain of its place at any time since it was born. */
    boolean located;

    /** The evidence, summed over successive searches, that another place explains its links better. */
    double unease;

    /** The same, that every other place explains them worse. */
    double assurance;

    /** Whether the ranges also fit a place above or below its own. */
    boolean mirrored;

    /** Where its ranges lie in the current window's {@link Inbox}. Not stored, like the next two. */
    int from;

    int to;

    /** Whether the current window brought a peer that it had not heard lately. */
    boolean metSomeone;

    Node(Device device) {
        this.device = device;
    }

    /** Whether a chain of recent ranges ties it to an anchor. News from far away takes a while to arrive. */
    boolean isAnchored() {
        return heardAt - device.anchoredAt <= ANCHORED_FOR + links.lifetime();
    }

    /** Whether what it says of an anchor can be believed. */
    boolean isWitness() {
        return device.usable && device.certain && !device.health.isSuspect();
    }

    /** Makes it new, so that it is placed together with the new nodes around it. */
    void beBorn() {
        bornAt = settledAt = heardAt;
    }

    /** Keeps the links and the iterate, from which the track starts again. */
    void dropTrack() {
        track.time = doubtedSince = Device.NEVER;
        device.usable = device.certain = false;
        device.rivalX = device.rivalY = device.rivalZ = 0;
    }

    /** Takes the information of a batch that its track is about to use. */
    void addGeometry(Matrix3 information) {
        double rounds = Numbers.clamp(Times.seconds(track.time - usedAt) / links.interval(), 0, 1);
        geometry.blend(1 - rounds / GEOMETRY_ROUNDS, 1 / GEOMETRY_ROUNDS, information);
    }

    /** Tells its peers what its track says now. */
    void publish() {
        located |= device.certain;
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
        device.wander = (float) track.agitation / 3;
        device.byOffsetX = (float) track.byOffset.position.x;
        device.byOffsetY = (float) track.byOffset.position.y;
        device.byOffsetZ = (float) track.byOffset.position.z;
        device.byScaleX = (float) track.byScale.position.x;
        device.byScaleY = (float) track.byScale.position.y;
        device.byScaleZ = (float) track.byScale.position.z;
    }

    boolean doubted() {
        return doubtedSince != Device.NEVER;
    }

    void transfer(Fields fields, Function<String, Device> devices) {
        device.transfer(fields);
        device.health.transfer(fields);
        links.transfer(fields, devices);
        track.transfer(fields);
        fields.ofSymmetric(geometry);
        status = fields.of(status, STORED_STATUSES);
        heardAt = fields.of(heardAt);
        usedAt = fields.of(usedAt);
        startedAt = fields.of(startedAt);
        searchedAt = fields.of(searchedAt);
        doubtedSince = fields.of(doubtedSince);
        goodAt = fields.of(goodAt);
        easedAt = fields.of(easedAt);
        reportedAt = fields.of(reportedAt);
        diagnosedAt = fields.of(diagnosedAt);
        unease = fields.of(unease);
        located = fields.of(located);
        assurance = fields.of(assurance);
        bornAt = fields.of(bornAt);
        settledAt = fields.of(settledAt);
        unrivalled = fields.of(unrivalled);
        mirrored = fields.of(mirrored);
    }
}
