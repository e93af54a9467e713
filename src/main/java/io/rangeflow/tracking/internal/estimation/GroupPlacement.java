package io.rangeflow.tracking.internal.estimation;

import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.solver.internal.placement.CommonBias;
import io.rangeflow.solver.internal.placement.NodeFit;
import io.rangeflow.solver.internal.placement.Placement;
import io.rangeflow.solver.internal.placement.RangeNetwork;
import io.rangeflow.tracking.internal.calibration.Calibration;
import io.rangeflow.tracking.internal.state.Alternatives;
import io.rangeflow.tracking.internal.state.Device;
import io.rangeflow.tracking.internal.state.Fields;
import io.rangeflow.tracking.internal.state.Links;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Roster;
import io.rangeflow.tracking.internal.state.Space;
import io.rangeflow.tracking.internal.state.Track;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Places groups of nodes by the joint solver, and keeps checking those that hang on few anchors. Each node alone counts
 * its peers' errors as independent, so a group that has folded, or drifted as a whole, would support itself.
 */
final class GroupPlacement {
    /** Microseconds between two adjustments of a group, at least a round; and between two searches for other places. */
    private static final long ADJUSTING = 400_000;

    private static final long ASSESSING = 2_000_000;

    /**
     * Work is counted in nodes adjusted, and a search counts as so many. A window that has spent the allowance of each
     * second leaves the remaining groups to later ones, so a large fleet stays live and a replay repeats every step.
     */
    private static final int SEARCH_WORK = 8;

    private static final double WORK_A_SECOND = 60_000;

    /** A track is shifted by up to this many sigmas. Further, it starts afresh. */
    private static final double SHIFT_SIGMAS = 6;

    /** The share of a shift that a moving and a still track take; and the share put down to a wrong velocity. */
    private static final double SHIFT_GAIN = 0.7;

    private static final double STILL_GAIN = 0.2;
    private static final double TURN_GAIN = 0.3;

    /** A smaller group has too few ranges to spare for telling a bias from a blocked path. */
    private static final int FEWEST_FOR_BIAS = 20;

    /** One round of ranges among fewer nodes says less than their tracks do, if odometry moves them all. */
    private static final int FEWEST_RECKONED = 10;

    private final Roster roster;
    private final Calibration calibration;
    private final Heights heights;
    private final MotionModel motion;
    private final Vector3 place = new Vector3();
    private final Vector3 shift = new Vector3();

    /** The work done beyond the allowance so far. */
    private double debt;

    GroupPlacement(Roster roster, Calibration calibration, Heights heights, MotionModel motion) {
        this.motion = motion;
        this.roster = roster;
        this.calibration = calibration;
        this.heights = heights;
    }

    /** Whether a node has enough peers to be placed, and cannot vouch for its place alone. */
    static boolean concerns(Node node) {
        Links links = node.links;
        return (!node.device.tethered || !node.alternatives.unique)
                && links.size() > Math.max(links.anchors(), 2)
                && links.arrivals() == 0
                && node.device.hasIterate
                && node.health.fault == null
                && node.isAnchored();
    }

    /** Places the group of each of these nodes that is due. */
    void run(List<Node> concerned, long end, double seconds, PlaceSearch search, Space space) {
        debt = Math.max(debt - seconds * WORK_A_SECOND, 0);
        for (Node node : concerned) {
            if (debt < seconds * WORK_A_SECOND && isDue(node, end)) {
                place(
                        new Group(
                                node,
                                peer -> concerns(peer) && isLive(peer, end) && peer.alternatives.adjustedAt < end),
                        end,
                        search,
                        space);
            }
        }
    }

    private static boolean isLive(Node node, long end) {
        return end - node.heardAt <= node.links.lifetime();
    }

    private static boolean isDue(Node node, long end) {
        long waited = end - node.alternatives.adjustedAt;
        boolean young = end - node.track.startedAt < ASSESSING;
        if (!node.links.knowsInterval()) {
            return false; // It has yet to hear a whole round.
        }
        return (node.alternatives.grouped || young)
                ? waited >= Math.max(ADJUSTING, Times.micros(node.links.interval()))
                : waited >= ASSESSING;
    }

    private void place(Group group, long end, PlaceSearch search, Space space) {
        List<Node> members = List.copyOf(group.nodes);
        long sure = members.stream().filter(node -> node.alternatives.unique).count();
        boolean reckoned = members.size() < FEWEST_RECKONED && members.stream().allMatch(Node::isReckoned);
        if (members.size() > 1 && !reckoned && (group.hangsOnFewAnchors || sure < members.size())) {
            solve(group, 2 * sure < members.size(), end, search, space);
        }
        for (Node node : members) {
            Alternatives others = node.alternatives;
            others.adjustedAt = end;
            others.grouped = group.hangsOnFewAnchors && !reckoned && !node.device.tethered;
            node.publish(space.freedom(node));
            roster.changed(node.device);
        }
    }

    private void solve(Group group, boolean unsure, long end, PlaceSearch search, Space space) {
        RangeNetwork network = group.network(end, calibration, heights, space);
        if (network.points == network.nodes) {
            return;
        }
        double[] tracked = group.places(end, false);
        Placement placement = new Placement(network, tracked, end).follow(tracked);
        long stale = group.nodes.subList(0, group.members).stream()
                .filter(node -> end - node.alternatives.assessedAt >= ASSESSING)
                .count();
        boolean fails = placement.test().fails();
        boolean young = group.nodes.subList(0, group.members).stream().noneMatch(node -> node.alternatives.established);
        boolean assessing =
                2 * stale > group.members || (young && !fails) || (!unsure && fails) || !group.hangsOnFewAnchors;
        debt += network.nodes * (assessing ? SEARCH_WORK : 1);
        if (assessing && (unsure || fails)) {
            placement.tryStart(group.places(end, true));
            if (group.hangsOnFewAnchors) {
                placement.tryStart(placement.scalingStart());
                debt += network.nodes * SEARCH_WORK;
            }
        }
        if (assessing) {
            placement.repair();
        }
        CommonBias bias =
                assessing && group.hangsOnFewAnchors && network.nodes >= FEWEST_FOR_BIAS && calibration.learnsBias()
                        ? CommonBias.of(network, placement.places()).orElse(null)
                        : null;
        if (bias != null && bias.isProven()) {
            calibration.learnBias(bias.offset(), bias.stretch());
            placement = new Placement(network.corrected(bias.offset(), bias.stretch()), tracked, end)
                    .follow(bias.places())
                    .repair();
        }
        List<NodeFit> fits = assessing ? placement.assess() : List.of();
        if (bias != null && !bias.isProven()) {
            bias.castDoubt(placement.places(), fits);
        }
        for (int member = 0; member < group.members; member++) {
            Node node = group.nodes.get(member);
            RangeNetwork.read(placement.places(), member, place);
            RangeNetwork.read(tracked, member, shift);
            shift.setDifference(place, shift);
            boolean loose = group.hangsOnFewAnchors && !node.device.tethered;
            if (loose || !node.alternatives.unique) {
                adopt(node, assessing ? fits.get(member) : null, loose, end, search, space);
            }
        }
    }

    /** Takes a member to {@link #place}, which is {@link #shift} from its track. */
    private void adopt(Node node, @Nullable NodeFit fit, boolean loose, long end, PlaceSearch search, Space space) {
        Alternatives others = node.alternatives;
        Track track = node.track;
        if (loose) {
            // Gossip carries these derivatives a hop a round, which in such a group is too slow for them to be right.
            track.byOffset.clear();
            track.byScale.clear();
        }
        double allowed = SHIFT_SIGMAS * Math.sqrt(calibration.sigma(node) * calibration.sigma(node) + track.pp.trace());
        boolean far = !node.isPlaced() || shift.length() > allowed;
        if (fit != null && fit.verdict() == NodeFit.Verdict.FLEXIBLE && !loose) {
            return;
        }
        boolean jump = far && others.unique && node.isPlaced();
        if (jump) {
            // Motion rules that place out, so one round's evidence only casts doubt. The next may move the track.
            others.unique = false;
            others.rivalX = (float) shift.x;
            others.rivalY = (float) shift.y;
            others.assessedAt = Device.NEVER;
        } else if (far
                || (!others.unique && fit != null && fit.verdict() == NodeFit.Verdict.UNIQUE && !others.established)) {
            search.restartAt(node, place, heights.of(node, space));
        } else {
            if (track.still && shift.dot(shift) > SHIFT_SIGMAS * (others.sharedXx + others.sharedYy)) {
                motion.setOff(node, 0, heights.of(node, space));
            }
            track.position.add(!others.unique ? 1 : track.still ? STILL_GAIN : SHIFT_GAIN, shift);
            if (others.unique && !track.still) {
                track.velocity.add(
                        TURN_GAIN / Math.max(Times.seconds(end - others.adjustedAt), node.links.interval()), shift);
            }
        }
        if (fit != null && !jump && track.isStarted()) {
            others.assessedAt = end;

            others.unique = fit.verdict() == NodeFit.Verdict.UNIQUE;
            others.established |= others.unique;
            others.rivalX = (float) fit.rival().x;
            others.rivalY = (float) fit.rival().y;
            others.rivalHeight = (float) fit.rival().z;
            others.strain = (float) fit.misfit();
            others.sharedXx = (float) fit.covariance().xx;
            others.sharedXy = (float) fit.covariance().xy;
            others.sharedYy = (float) fit.covariance().yy;
        }
    }

    void transfer(Fields fields) {
        debt = fields.of(debt);
    }
}
