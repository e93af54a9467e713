package io.rangeflow.tracking.internal.estimation;

import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.solver.internal.lateration.HeightPrior;
import io.rangeflow.solver.internal.lateration.Mirror;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.tracking.internal.calibration.Calibration;
import io.rangeflow.tracking.internal.state.Alternatives;
import io.rangeflow.tracking.internal.state.Device;
import io.rangeflow.tracking.internal.state.Estimate;
import io.rangeflow.tracking.internal.state.Fields;
import io.rangeflow.tracking.internal.state.Inbox;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Observations;
import io.rangeflow.tracking.internal.state.Reckoning;
import io.rangeflow.tracking.internal.state.Roster;
import io.rangeflow.tracking.internal.state.Space;
import io.rangeflow.tracking.internal.state.Track;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The default estimator. Each node in turn relaxes, is filtered, and searches if it has reason to; then groups are placed. */
final class FullEstimation implements Estimation {
    /** Microseconds between searches for a node that has a reason for them, and for one that is slipping. */
    private static final long SEARCH_INTERVAL = 500_000;

    private static final long HURRIED_INTERVAL = 150_000;

    /** A node is searched for when this share of its recent ranges misfit, or half that and one has just read short. */
    private static final double MISFIT_SHARE = 0.2;

    /** Peers may have a mirror, and are worth a search, when they stand off it by less than this many sigmas. */
    private static final double FLAT_SIGMAS = 10;

    private final Inbox inbox;
    private final Calibration calibration;
    private final Heights heights;
    private final WarmAsyncHuber relaxation;
    private final MotionModel motion;
    private final Stillness stillness;
    private final DeadReckoning reckoning;
    private final RangeFilter filter;
    private final Vector3 convoy;
    private final GroupPlacement groups;
    private final Mirror mirror = new Mirror();
    private final List<Node> unplaced = new ArrayList<>();
    private final List<Node> concerned = new ArrayList<>();
    private Space space = new Space(TrackingOptions.defaults(), List.of());
    private PlaceSearch search;

    FullEstimation(Roster roster, Inbox inbox, Calibration calibration) {
        this.inbox = inbox;
        this.calibration = calibration;
        heights = new Heights(calibration);
        relaxation = new WarmAsyncHuber(calibration, heights);
        convoy = roster.moving.velocity;
        motion = new MotionModel(calibration.processNoise(), convoy);
        stillness = new Stillness(calibration, motion);
        reckoning = new DeadReckoning(calibration, motion);
        filter = new RangeFilter(inbox, calibration, motion, reckoning);
        groups = new GroupPlacement(roster, calibration, heights, motion);
        search = new PlaceSearch(calibration, motion, convoy, space);
    }

    @Override
    public void enter(Space entered) {
        space = entered;
        search = new PlaceSearch(calibration, motion, convoy, space);
    }

    /** The nodes that no peer can lean on listen now, and gossip. The rest listen in their turn, while in the cache. */
    @Override
    public void beginWindow(long end) {
        unplaced.clear();
        concerned.clear();
        for (Node node : inbox.awake) {
            if (!node.device.usable) {
                boolean wasAway = inbox.time(node.from) - node.heardAt > node.links.lifetime();
                inbox.listen(node);
                node.alternatives.unique &= !(wasAway && node.links.size() > node.links.anchors());
                unplaced.add(node);
            }
        }
        relaxation.start(unplaced, inbox.awake.size(), end, space);
    }

    @Override
    public int update(Node node, Observations seen) {
        if (node.device.usable) {
            inbox.listen(node);
            relaxation.keepUp(node, space);
        }
        int used = node.isAnchored() ? track(node, seen) : 0;
        if (GroupPlacement.concerns(node)) {
            concerned.add(node);
        } else {
            node.alternatives.grouped = false;
        }
        return used;
    }

    private int track(Node node, Observations seen) {
        Track track = node.track;
        HeightPrior height = heights.of(node, space);
        if (track.isStarted() && !node.isReckoned()) {
            stillness.update(node, inbox.time(node.from), height);
        }
        if (!track.isStarted() || !filter.run(node, height, space, seen)) {
            seen.clear();
            dropTrack(node);
            return search.run(node, height);
        }
        // Blocked paths can lengthen all of a window's ranges, but a track that one of them undercuts is wrong.
        int misfits = filter.tooShort + filter.tooLong;
        if (filter.used > misfits) {
            track.contradictedSince = Device.NEVER;
        } else if (!track.isContradicted() && filter.tooShort > 0 && misfits >= 2 && misfits > 2 * filter.used) {
            track.contradictedSince = inbox.time(node.from);
        }
        if (!isSearchDue(node)) {
            return filter.used;
        }
        int restarted = wantsSearch(node) ? search.run(node, height) : 0;
        node.alternatives.searchedAt = node.heardAt;
        return Math.max(restarted, filter.used);
    }

    @Override
    public void reckon(Node node) {
        Reckoning belief = Objects.requireNonNull(node.reckoning);
        HeightPrior height = heights.given(node, space);
        reckoning.finish(node, belief, height);
        space.region.clamp(node.track.position, height);
        if (belief.engaged && node.alternatives.established) {
            node.device.carryTie(belief.time);
        }
    }

    private boolean isSearchDue(Node node) {
        boolean sound = node.health.fault == null;
        if (sound && (node.track.isContradicted() || (node.metSomeone && !node.alternatives.unique))) {
            return true;
        }
        return node.heardAt - node.alternatives.searchedAt
                >= (sound && isSlipping(node) ? HURRIED_INTERVAL : SEARCH_INTERVAL);
    }

    private boolean isSlipping(Node node) {
        return filter.tooShort > 0 && node.track.misfit > MISFIT_SHARE / 2;
    }

    private boolean wantsSearch(Node node) {
        Alternatives others = node.alternatives;
        if (node.track.isContradicted() || others.grouped) {
            return node.track.isContradicted();
        }
        return !others.unique
                || isSlipping(node)
                || node.track.misfit > MISFIT_SHARE
                || node.fit.failing
                || others.against + others.rivalHeight + Math.abs(others.rivalX) > 0
                || mayHaveMirror(node);
    }

    private boolean mayHaveMirror(Node node) {
        mirror.clear();
        for (int k = 0; k < node.links.size(); k++) {
            Device peer = node.links.peer(k);
            if (node.links.weight(k) > 0.5 && peer.unique) {
                mirror.add(peer.x, peer.y, peer.z);
            }
        }
        int freedom = space.freedom(node);
        return mirror.count() <= freedom + 1
                || mirror.fit(space.heightIsFree(node)) < FLAT_SIGMAS * calibration.sigma(node);
    }

    @Override
    public void endWindow(long end, double seconds) {
        groups.run(concerned, end, seconds, search, space);
    }

    @Override
    public void estimate(Node node, long time, Estimate into) {
        HeightPrior height = heights.given(node, space);
        motion.foresee(node, time, height, into);
        space.region.clamp(into.position, height);
        into.heading = DeadReckoning.heading(node, time);
    }

    @Override
    public long updates() {
        return relaxation.updates();
    }

    @Override
    public void transfer(Fields fields) {
        groups.transfer(fields);
    }
}
