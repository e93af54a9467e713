package io.rangeflow.tracking.internal;

import io.rangeflow.model.Covariance;
import io.rangeflow.model.Diagnostics;
import io.rangeflow.model.Fault;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Status;
import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decides a node's status, and when it gets a position. */
final class Reporter {
    /** Microseconds. A node whose estimate is not moving gets a position this often, until it is lost. */
    static final long HEARTBEAT = Times.MICROS_PER_SECOND;

    /** Microseconds for which a node coasts, on top of the lifetime of its links. */
    private static final long COASTING_FOR = 5_000_000;

    /** The 95% radius of a Gaussian in standard deviations of its long axis: as a line, and as a circle. */
    private static final double LINE_RADIUS = 1.960;

    private static final double CIRCLE_RADIUS = 2.448;

    private final String fleet;
    private final Roster roster;
    private final Estimation estimation;
    private final Patience patience;
    private final Noise noise;
    private final Calibration calibration;
    private final Vector3 position = new Vector3();
    private final Vector3 velocity = new Vector3();
    private final Matrix3 covariance = new Matrix3();

    Reporter(String fleet, Roster roster, Estimation estimation, Learnt learnt, Patience patience) {
        this.patience = patience;
        this.fleet = fleet;
        this.roster = roster;
        this.estimation = estimation;
        noise = learnt.noise();
        calibration = learnt.calibration();
    }

    private enum Finding {
        GOOD(Status.GOOD, ""),
        RIVALLED(Status.AMBIGUOUS, "the ranges also fit another place"),
        MIRRORED(Status.AMBIGUOUS, "the ranges also fit another height"),
        FEW_PEERS(Status.AMBIGUOUS, "too few peers"),
        UNDECIDED(Status.AMBIGUOUS, "waiting for more peers"),
        COASTING(Status.COASTING, "no usable range lately"),
        SILENT(Status.LOST, "no usable range for too long"),
        CONTRADICTED(Status.LOST, "the ranges contradict the track"),
        UNPLACED(Status.LOST, "no peer has a position yet"),
        UNANCHORED(Status.UNANCHORED, "no chain of ranges leads to an anchor"),
        FAULTY(Status.FAULTY, "its ranges fit no place");

        final Status status;
        final String reason;

        Finding(Status status, String reason) {
            this.status = status;
            this.reason = reason;
        }

        boolean hasFix() {
            return status == Status.GOOD
                    || status == Status.COASTING
                    || (status == Status.AMBIGUOUS && this != UNDECIDED);
        }
    }

    /** Reports a node that has a range in the window, unless there is nothing new to say. */
    void afterRanges(Node node, long time, int used, Space space, Consumer<Position> out) {
        Finding finding = find(node, time, used, space);
        boolean news = finding.hasFix() ? used > 0 : finding.status != node.status;
        if (news || time - node.reportedAt >= HEARTBEAT) {
            report(node, time, finding, used, space, out);
        }
    }

    /** Reports a node that has been quiet for a heartbeat. Returns whether it will need another. */
    boolean afterSilence(Node node, long time, Space space, Consumer<Position> out) {
        if (node.status == Status.LOST) {
            return false;
        }
        if (time - node.reportedAt >= HEARTBEAT) {
            Finding finding = isOverdue(node, time, node.heardAt) ? Finding.SILENT : find(node, time, 0, space);
            node.device.usable &= finding != Finding.SILENT;
            if (finding.hasFix() || finding.status != node.status) {
                report(node, time, finding, 0, space, out);
            }
        }
        return node.status != Status.LOST;
    }

    private static boolean isOverdue(Node node, long time, long since) {
        return time - since > COASTING_FOR + node.links.lifetime();
    }

    private Finding find(Node node, long time, int used, Space space) {
        if (node.device.faulty) {
            return Finding.FAULTY;
        }
        if (!node.isAnchored()) {
            return Finding.UNANCHORED;
        }
        if (!node.track.started()) {
            return Finding.UNPLACED;
        }
        if (node.doubted()) {
            return Finding.CONTRADICTED;
        }
        if (patience.withholdsFirstGuess(node, time)) {
            return Finding.UNDECIDED;
        }
        if (used == 0) {
            return isOverdue(node, time, node.usedAt) ? Finding.SILENT : Finding.COASTING;
        }
        if (node.links.size() < space.freedom()) {
            return Finding.FEW_PEERS;
        }
        if (!node.device.certain) {
            return Finding.RIVALLED;
        }
        return node.mirrored ? Finding.MIRRORED : Finding.GOOD;
    }

    private void report(Node node, long time, Finding finding, int used, Space space, Consumer<Position> out) {
        Fix fix = finding.hasFix() ? fix(node, time, space) : null;
        if (fix == null) {
            finding = finding.hasFix() ? Finding.CONTRADICTED : finding;
        } else if (finding == Finding.GOOD) {
            patience.noteGood(node, time, fix.accuracy());
        } else if (finding.status == Status.AMBIGUOUS && patience.withholdsGuess(node, time, fix.accuracy())) {
            finding = Finding.UNDECIDED;
            fix = null;
        }

        roster.setStatus(node, finding.status);
        roster.changed(node.device);
        node.reportedAt = time;
        Diagnostics diagnostics = null;
        if (time - node.diagnosedAt >= HEARTBEAT) {
            node.diagnosedAt = time;
            diagnostics = diagnose(node);
        }
        out.accept(new Position(
                fleet,
                time,
                node.device.id,
                finding.status,
                finding.reason,
                fix,
                fix == null ? 0 : used,
                faults(node),
                diagnostics));
    }

    /** Null if absurd ranges have left numbers that rounding has spoilt. */
    private @Nullable Fix fix(Node node, long time, Space space) {
        estimation.estimate(node, time, space, position, velocity, covariance);
        if (!covariance.isCovariance()) {
            return null;
        }
        Device device = node.device;
        double accuracy = radius(covariance);
        if (!device.certain) {
            // The truth is at the rival about half of the time, so the radius has to reach it.
            accuracy += Math.sqrt(device.rivalX * device.rivalX + device.rivalY * device.rivalY);
            covariance.addOuter(0.5, device.rivalX, device.rivalY, device.rivalZ);
        }
        Point point = space.point(position);
        return new Fix(
                point,
                space.point(velocity),
                new Covariance(
                        covariance.xx, covariance.xy, covariance.yy, covariance.xz, covariance.yz, covariance.zz),
                accuracy,
                space.frame == null ? null : space.frame.toGeodetic(point));
    }

    /** The radius that holds 95% of the horizontal Gaussian, to within 1%, from the ratio of the ellipse's axes. */
    static double radius(Matrix3 covariance) {
        double mean = (covariance.xx + covariance.yy) / 2;
        double half = (covariance.xx - covariance.yy) / 2;
        double apart = Math.sqrt(half * half + covariance.xy * covariance.xy);
        double major = mean + apart;
        if (!(major > 0)) {
            return 0;
        }
        double ratio = Math.max(mean - apart, 0) / major;
        return Math.sqrt(major) * (LINE_RADIUS + (CIRCLE_RADIUS - LINE_RADIUS) * ratio * (0.55 + 0.45 * ratio));
    }

    private static List<Fault> faults(Node node) {
        List<Fault> faults = node.device.faulty ? List.of(faultOf(node.device)) : List.of();
        for (int k = 0; k < node.links.size(); k++) {
            Device peer = node.links.get(k).peer;
            if (peer.faulty) {
                faults = new ArrayList<>(faults);
                faults.add(faultOf(peer));
            }
        }
        return faults;
    }

    private static Fault faultOf(Device device) {
        return new Fault(device.id, device.anchor != null, device.health.kind());
    }

    private Diagnostics diagnose(Node node) {
        Diagnostics.Link[] links = new Diagnostics.Link[node.links.size()];
        for (int k = 0; k < links.length; k++) {
            Link link = node.links.get(k);
            double known = link.peer.anchor == null ? 0 : link.peer.anchor.offset();
            links[k] = new Diagnostics.Link(
                    link.peer.id, link.range + known, link.residual, node.device.faulty ? 0 : link.weight);
        }
        return new Diagnostics(
                noise.sigma(), calibration.offset() + node.device.offset, calibration.scale(), List.of(links));
    }
}
