package io.rangeflow.tracking.internal;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Position;
import io.rangeflow.model.Status;
import io.rangeflow.model.Times;
import io.rangeflow.tracking.Estimator;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.tracking.internal.calibration.Calibration;
import io.rangeflow.tracking.internal.estimation.Estimation;
import io.rangeflow.tracking.internal.integrity.IntegrityMonitor;
import io.rangeflow.tracking.internal.reporting.Reporter;
import io.rangeflow.tracking.internal.state.ByKind;
import io.rangeflow.tracking.internal.state.Conventions;
import io.rangeflow.tracking.internal.state.Device;
import io.rangeflow.tracking.internal.state.Fields;
import io.rangeflow.tracking.internal.state.Format1;
import io.rangeflow.tracking.internal.state.Gossip;
import io.rangeflow.tracking.internal.state.Inbox;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Observations;
import io.rangeflow.tracking.internal.state.Prefetch;
import io.rangeflow.tracking.internal.state.Roster;
import io.rangeflow.tracking.internal.state.Shard;
import io.rangeflow.tracking.internal.state.Space;
import io.rangeflow.tracking.internal.state.StateSink;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Tracks one fleet, or one shard of it, a closed window at a time. The positions are a function of the saved state, the
 * anchors and the set of ranges, and of nothing else. Not thread-safe.
 */
public final class FleetTracker {
    /** Microseconds of silence after which a node is forgotten. */
    private static final long RETENTION = Duration.ofDays(1).toSeconds() * Times.MICROS_PER_SECOND;

    /** Microseconds between two looks for such nodes. */
    private static final long EXPIRY_INTERVAL = 60 * Times.MICROS_PER_SECOND;

    private final TrackingOptions options;
    private final Shard shard;
    private final long window;
    private final Roster roster;
    private final Inbox inbox;
    private final Estimation estimation;
    private final Calibration calibration;
    private final IntegrityMonitor integrity;
    private final Reporter reporter;
    private final Conventions conventions = new Conventions();
    private final Prefetch prefetch = new Prefetch();
    private final Observations seen = new Observations();

    /** False for the paper's relaxation alone, which is neither tested nor calibrated. */
    private final boolean refines;

    /** Null after a change of anchors, until it is next needed. */
    private @Nullable Space space;

    /** What the stored tracks were made by and for. When either changes they start again, from the iterates. */
    private boolean tracksAreRefined;

    private boolean tracksHaveHeight;

    /** The end of the latest window. */
    private long clock = Device.NEVER;

    private boolean unsaved;

    public FleetTracker(String fleet, TrackingOptions options, Shard shard) {
        this.options = options;
        this.shard = shard;
        window = options.window().toNanos() / 1000;
        roster = new Roster(shard);
        inbox = new Inbox(roster);
        refines = options.estimator() != Estimator.RELAXATION;
        calibration = new Calibration(options, roster, inbox);
        estimation = Estimation.of(options.estimator(), roster, inbox, calibration);
        integrity = new IntegrityMonitor(roster, inbox, calibration, conventions, refines);
        reporter = new Reporter(fleet, roster, estimation, calibration, integrity);
    }

    /** Adds or moves an anchor. Anchors are not part of the saved state: put them again before restoring it. */
    public void putAnchor(Anchor anchor) {
        space = roster.putAnchor(anchor) ? null : space;
    }

    public void removeAnchor(String id) {
        space = roster.removeAnchor(id) ? null : space;
    }

    /**
     * Tracks one window and stamps its positions with {@code end}. Windows come in order; empty ones may be skipped.
     *
     * @param measurements valid ones from before {@code end}, of kinds that the estimator takes; they may be sorted in place
     * @return how many of them were exact repeats, which count once
     */
    public int track(long end, List<? extends Measurement> measurements, Consumer<Position> out) {
        ByKind kinds = ByKind.of(measurements);

        Space where = space();
        if (clock != Device.NEVER) {
            beat(clock, end - window, where, out);
        }
        boolean hadConvoy = roster.moving.velocity.length() > 0;
        int repeats = roster.moving.take(kinds.fixes(), end - window);
        where = space();
        if (hadConvoy && roster.moving.isEmpty()) {
            castOff(where);
        }
        repeats += inbox.fill(kinds, where);
        double seconds = Times.seconds(clock == Device.NEVER ? window : end - clock);
        calibration.beginWindow(where);
        estimation.beginWindow(end);
        for (int k = 0; k < inbox.awake.size(); k++) {
            prefetch.before(inbox.awake, k);
            takeTurn(inbox.awake.get(k), end, where, out);
        }
        for (Node node : inbox.driven) {
            coast(node, end, where, out);
        }
        integrity.endWindow(end, where);
        estimation.endWindow(end, seconds);
        calibration.endWindow(seconds);
        beat(end - window, end, where, out);
        if (Math.floorDiv(end, EXPIRY_INTERVAL) != Math.floorDiv(clock, EXPIRY_INTERVAL)) {
            roster.expire(end - RETENTION);
        }
        clock = end;
        unsaved = true;
        return repeats;
    }

    private void takeTurn(Node node, long end, Space where, Consumer<Position> out) {
        seen.clear();
        int used = estimation.update(node, seen);
        integrity.check(node, seen, end, where);
        if (refines) {
            calibration.listen(node, where);
            calibration.learn(node, seen, where.freedom(node), IntegrityMonitor.isVouchedFor(node), !node.fit.failing);
        }
        if (node.reckoning != null) {
            estimation.reckon(node);
        }
        node.publish(where.freedom(node));
        roster.changed(node.device);
        reporter.afterTurn(node, end, used, where, out);
    }

    /** The turn of a node that has odometry in the window, unless it has had one for its ranges. */
    private void coast(Node node, long end, Space where, Consumer<Position> out) {
        if (!Objects.requireNonNull(node.reckoning).pending.isEmpty()) {
            estimation.reckon(node);
            roster.changed(node.device);
            if (node.isReckoned()) {
                node.publish(where.freedom(node));
                reporter.afterTurn(node, end, 0, where, out);
            }
        }
    }

    /** Reports the silent nodes at the end of each window in {@code (from, to]} that completes a heartbeat. */
    private void beat(long from, long to, Space where, Consumer<Position> out) {
        boolean needed = true;
        for (long time = nextBeat(from); needed && time <= to; time = nextBeat(time)) {
            needed = false;
            for (Node node : roster.nodes()) {
                if (node.reported.status() != Status.LOST) {
                    reporter.afterSilence(node, time, where, out);
                    if (node.reported.status() == Status.LOST) {
                        node.device.withdraw();
                    }
                    needed |= node.reported.status() != Status.LOST;
                }
            }
        }
    }

    private long nextBeat(long after) {
        long due = (Math.floorDiv(after, Reporter.HEARTBEAT) + 1) * Reporter.HEARTBEAT;
        return due + Math.floorMod(after - due, window);
    }

    private Space space() {
        if (roster.moving.takeChange() || space == null) {
            space = new Space(options, roster.anchors());
            estimation.enter(space);
            if (refines != tracksAreRefined || space.region.heightIsFree() != tracksHaveHeight) {
                for (Node node : roster.nodes()) {
                    startAgain(node, space);
                }
            }
            tracksAreRefined = refines;
            tracksHaveHeight = space.region.heightIsFree();
        }
        return space;
    }

    /** When the last anchor that moved has lost its fixes, the nodes that travel with it would bear each other out anywhere. */
    private void castOff(Space where) {
        for (Node node : roster.nodes()) {
            node.links.keepFrom(Device.NEVER);
            roster.changed(node.device);
            if (node.links.anchors() == 0 && !node.isReckoned()) {
                node.device.untie();
                startAgain(node, where);
            }
        }
    }

    private void startAgain(Node node, Space where) {
        estimation.dropTrack(node);
        integrity.pardon(node);
        node.publish(where.freedom(node));
        roster.changed(node.device);
    }

    /** Writes what has changed since the last save: one entry a node, and one for each anchor that has been judged. */
    public void save(StateSink sink) {
        if (unsaved) {
            sink.putFleet(Fields.write(this::transfer));
            unsaved = false;
        }
        roster.save(sink);
    }

    public void restoreFleet(byte[] state) {
        Fields.read(state, this::transfer, fields -> resume(Format1.readFleet(fields)));
    }

    private void resume(Format1.Fleet old) {
        clock = old.clock();
        tracksAreRefined = old.refined();
        tracksHaveHeight = old.withHeight();
        calibration.resume(old);
        reporter.resume(old);
    }

    public void restoreNode(String node, byte[] state) {
        roster.restore(node, state);
    }

    private void transfer(Fields fields) {
        clock = fields.of(clock);
        tracksAreRefined = fields.of(tracksAreRefined);
        tracksHaveHeight = fields.of(tracksHaveHeight);
        calibration.transfer(fields);
        estimation.transfer(fields);
        conventions.transfer(fields);
        reporter.transfer(fields);
    }

    /** What another shard needs to know of the latest window, or null if nothing. */
    public byte @Nullable [] gossipFor(int otherShard) {
        return Gossip.batch(inbox.awake, new Shard(otherShard, shard.count()));
    }

    /** Takes another shard's gossip. Each shard's batches must come in the order in which it made them. */
    public void hear(byte[] gossip) {
        Gossip.hear(gossip, roster);
    }

    public int nodeCount() {
        return roster.nodes().size();
    }

    /** Whether this is one of the nodes that {@link #nodeCount} counts. */
    public boolean knows(String node) {
        return roster.hasNode(node);
    }

    public boolean isAnchor(String id) {
        return roster.isAnchor(id);
    }

    public int anchorCount() {
        return roster.anchors().size();
    }

    public int countByStatus(Status status) {
        return roster.countOf(status);
    }

    /** How many times a node solved its asyncHuber subproblem in the latest window. */
    public long updates() {
        return estimation.updates();
    }
}
