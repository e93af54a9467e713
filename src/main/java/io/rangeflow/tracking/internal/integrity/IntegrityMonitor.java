package io.rangeflow.tracking.internal.integrity;

import io.rangeflow.model.Covariance;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Point;
import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.ErrorRadius;
import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Reasons;
import io.rangeflow.tracking.internal.calibration.Calibration;
import io.rangeflow.tracking.internal.state.Alternatives;
import io.rangeflow.tracking.internal.state.Conventions;
import io.rangeflow.tracking.internal.state.Estimate;
import io.rangeflow.tracking.internal.state.Inbox;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Observations;
import io.rangeflow.tracking.internal.state.Roster;
import io.rangeflow.tracking.internal.state.Space;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tests each node's place against its ranges, names what is faulty, and gives every position its status and radius. */
public final class IntegrityMonitor {
    /** Microseconds for which a node coasts, on top of the lifetime of its links. */
    private static final long COASTING_FOR = 5_000_000;

    /** A node has missed its turn after this many of its usual intervals. */
    private static final double MISSED_INTERVALS = 1.5;

    private final ResidualTest test;
    private final FaultDetector faults;
    private final ErrorBudget budget;
    private final Suspects suspects;
    private final ConventionTest convention;
    private final Inbox inbox;

    /** False for the paper's relaxation alone, which has a covariance of its own and is not tested. */
    private final boolean testing;

    public IntegrityMonitor(
            Roster roster, Inbox inbox, Calibration calibration, Conventions conventions, boolean testing) {
        this.testing = testing;
        test = new ResidualTest(calibration);
        faults = new FaultDetector(roster, inbox, calibration);
        budget = new ErrorBudget(calibration);
        suspects = new Suspects(calibration);
        convention = new ConventionTest(calibration, conventions);
        this.inbox = inbox;
    }

    /** Tests a node after its turn. */
    public void check(Node node, Observations seen, long time, Space space) {
        if (testing) {
            test.run(node, space.freedom(node));
            node.fit.failing |= convention.objection(node) != null;
            faults.observe(node, seen, space.freedom(node), time);
        }
    }

    /** Rules on the anchors and on the sign and unit of time differences, once the nodes have had their turns. */
    public void endWindow(long time, Space space) {
        faults.ruleOnAnchors(time);
        convention.endWindow(inbox.awake, time, space);
    }

    /** Forgets the evidence against a node, since it was gathered on other terms. */
    public void pardon(Node node) {
        faults.pardon(node);
        node.fit.failures = node.fit.lasting = 0;
        node.fit.failing = node.fit.adrift = node.fit.unvouched = false;
    }

    /** Whether something other than its own track bears out a node's place, so that it may teach the calibration. */
    public static boolean isVouchedFor(Node node) {
        return node.health.fault == null
                && node.isPlaced()
                && (node.alternatives.unique || node.links.anchors() == node.links.size())
                && !node.fit.unvouched;
    }

    /** Whether a silent node should have been heard by {@code time}. Until then its last position stands. */
    public static boolean hasMissedItsTurn(Node node, long time) {
        return !node.links.knowsInterval()
                || Times.seconds(time - node.heardAt) > MISSED_INTERVALS * node.links.interval();
    }

    public static boolean isLost(Node node, long time, long since) {
        long reckoned = node.reckoning != null && node.reckoning.engaged ? node.reckoning.time : since;
        return time - Math.max(since, reckoned) > COASTING_FOR + node.links.lifetime();
    }

    /** Whether odometry has carried a track the short way from ranges that are not yet overdue. */
    private static boolean isBetweenRanges(Node node, long time) {
        return node.isReckoned()
                && node.links.knowsInterval()
                && Times.seconds(time - node.track.usedAt) <= MISSED_INTERVALS * node.links.interval();
    }

    /** The status of a node whose estimate {@code used} ranges have just moved. */
    public Finding find(Node node, long time, int used, Space space) {
        Alternatives others = node.alternatives;
        if (node.health.fault != null) {
            return Finding.FAULTY;
        } else if (!node.isAnchored()) {
            return Finding.UNANCHORED;
        } else if (!node.track.isStarted()) {
            return Finding.UNPLACED;
        } else if (node.track.isContradicted()) {
            return Finding.CONTRADICTED;
        } else if (node.fit.failing || (others.grouped && others.strain > 0)) {
            return Finding.MISFIT;
        } else if (used == 0 && !isBetweenRanges(node, time)) {
            return isLost(node, time, node.track.usedAt) ? Finding.SILENT : Finding.COASTING;
        } else if (node.fit.unvouched) {
            return Finding.UNVOUCHED;
        } else if (node.links.size() < space.freedom(node) && !(node.isReckoned() && others.unique)) {
            return Finding.FEW_PEERS;
        } else if (!others.unique) {
            return Finding.RIVALLED;
        }
        return others.rivalHeight > Reasons.DISTINCT_HEIGHTS ? Finding.MIRRORED : Finding.GOOD;
    }

    public String explain(Finding finding, Node node, Space space) {
        return finding == Finding.MISFIT && node.fit.failing
                ? finding.reason
                        + Objects.requireNonNullElseGet(convention.objection(node), () -> suspects.of(node, space))
                : finding.reason;
    }

    /** An estimate with the errors that a user should expect; null if absurd ranges have spoilt its numbers. */
    public @Nullable Fix fix(Node node, Estimate estimate, Space space) {
        Matrix3 c = estimate.covariance;
        if (testing) {
            budget.widen(node, c);
        }
        if (!c.isCovariance()) {
            return null;
        }
        Alternatives others = node.alternatives;
        double unchecked = Math.max(
                others.grouped ? others.strain : 0,
                node.fit.unvouched || convention.objection(node) != null ? 2 * space.spread : 0);
        // The truth is at a rival about half of the time, so the radius has to reach it.
        double rival = Math.sqrt((double) others.rivalX * others.rivalX + (double) others.rivalY * others.rivalY);
        double accuracy = ErrorRadius.horizontal(c) + Math.max(rival, unchecked);
        double vertical = c.zz > 0 ? ErrorRadius.vertical(c) + Math.max(others.rivalHeight, unchecked) : 0;
        double spread = unchecked * unchecked / (ErrorRadius.CIRCLE * ErrorRadius.CIRCLE);
        c.addOuter(0.5, others.rivalX, others.rivalY, 0);
        c.addDiagonal(spread, spread, c.zz > 0 ? spread + 0.5 * others.rivalHeight * others.rivalHeight : 0);
        Point point = space.point(estimate.position);
        return new Fix(
                point,
                space.point(estimate.velocity),
                new Covariance(c.xx, c.xy, c.yy, c.xz, c.yz, c.zz),
                accuracy,
                space.frame == null ? null : space.frame.toGeodetic(point),
                vertical,
                Double.isNaN(estimate.heading) ? null : estimate.heading);
    }
}
