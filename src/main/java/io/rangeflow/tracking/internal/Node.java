package io.rangeflow.tracking.internal;

import io.rangeflow.model.Status;
import io.rangeflow.solver.internal.Matrix3;
import java.util.function.Function;

/** All that a shard keeps of one of its own nodes. With its {@link Device} this is one entry of the store. */
final class Node {
    private static final Status[] STORED_STATUSES = {
        Status.GOOD, Status.AMBIGUOUS, Status.COASTING, Status.LOST, Status.UNANCHORED, Status.FAULTY
    };

    /** Microseconds. */
    private static final long ANCHORED_FOR = 10_000_000;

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

    long reportedAt = Device.NEVER;
    long diagnosedAt = Device.NEVER;

    /** Whether the links alone fit one place, if the peers that are themselves uncertain are where they think. */
    boolean unrivalled;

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

    /** Keeps the links and the iterate, from which the track starts again. */
    void dropTrack() {
        track.time = doubtedSince = Device.NEVER;
        device.usable = device.certain = device.faulty = false;
        device.rivalX = device.rivalY = device.rivalZ = 0;
        device.health.reset();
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
        reportedAt = fields.of(reportedAt);
        diagnosedAt = fields.of(diagnosedAt);
        unrivalled = fields.of(unrivalled);
    }
}
