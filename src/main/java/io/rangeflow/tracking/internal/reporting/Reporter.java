package io.rangeflow.tracking.internal.reporting;

import io.rangeflow.model.Diagnostics;
import io.rangeflow.model.Fault;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Position;
import io.rangeflow.model.Times;
import io.rangeflow.tracking.internal.calibration.Calibration;
import io.rangeflow.tracking.internal.estimation.Estimation;
import io.rangeflow.tracking.internal.integrity.Finding;
import io.rangeflow.tracking.internal.integrity.IntegrityMonitor;
import io.rangeflow.tracking.internal.state.Device;
import io.rangeflow.tracking.internal.state.Estimate;
import io.rangeflow.tracking.internal.state.Fields;
import io.rangeflow.tracking.internal.state.Format1;
import io.rangeflow.tracking.internal.state.Links;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Reported;
import io.rangeflow.tracking.internal.state.Roster;
import io.rangeflow.tracking.internal.state.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Decides when a node gets a position, and makes it. */
public final class Reporter {
    /** Microseconds. A node that is overdue, or whose status has no coordinates, gets a position this often. */
    public static final long HEARTBEAT = Times.MICROS_PER_SECOND;

    private final String fleet;
    private final Roster roster;
    private final Estimation estimation;
    private final Calibration calibration;
    private final IntegrityMonitor integrity;
    private final Withholding withholding;
    private final Estimate estimate = new Estimate();

    public Reporter(
            String fleet, Roster roster, Estimation estimation, Calibration calibration, IntegrityMonitor integrity) {
        this.fleet = fleet;
        this.roster = roster;
        this.estimation = estimation;
        this.calibration = calibration;
        this.integrity = integrity;
        withholding = new Withholding(roster);
    }

    /** Reports a node that has a range or odometry in the window, unless there is nothing new to say. */
    public void afterTurn(Node node, long time, int used, Space space, Consumer<Position> out) {
        Finding finding = integrity.find(node, time, used, space);
        boolean news = finding.hasFix() ? used > 0 || node.isReckoned() : finding.status != node.reported.status();
        if (news || time - node.reported.at >= HEARTBEAT) {
            report(node, time, finding, used, space, out);
        }
    }

    /** Reports a node that has missed its turn and has had no position for a heartbeat. */
    public void afterSilence(Node node, long time, Space space, Consumer<Position> out) {
        if (time - node.reported.at >= HEARTBEAT && IntegrityMonitor.hasMissedItsTurn(node, time)) {
            Finding finding = IntegrityMonitor.isLost(node, time, node.heardAt)
                    ? Finding.SILENT
                    : integrity.find(node, time, 0, space);
            if (finding.hasFix() || finding.status != node.reported.status()) {
                report(node, time, finding == Finding.MISFIT ? Finding.COASTING : finding, 0, space, out);
            }
        }
    }

    private void report(Node node, long time, Finding found, int used, Space space, Consumer<Position> out) {
        Reported reported = node.reported;
        Finding finding = found;
        Fix fix = null;
        if (finding.hasFix()) {
            estimation.estimate(node, time, estimate);
            fix = integrity.fix(node, estimate, space);
        }
        reported.located = fix != null && (reported.located || node.alternatives.unique);
        if (fix == null || finding == Finding.GOOD) {
            reported.waitingSince = Device.NEVER;
        } else if (reported.waitingSince == Device.NEVER) {
            reported.waitingSince = time;
        }
        if (fix == null) {
            finding = finding.hasFix() ? Finding.CONTRADICTED : finding;
        } else if (finding == Finding.GOOD) {
            withholding.noteGood(fix.accuracy());
        } else if (!node.alternatives.unique
                && finding != Finding.MISFIT
                && withholding.withholds(node, time, fix.accuracy())) {
            finding = Finding.UNDECIDED;
            fix = null;
        }
        roster.setStatus(node, finding.status);
        roster.changed(node.device);
        reported.at = time;
        Diagnostics diagnostics = null;
        if (time - reported.diagnosedAt >= HEARTBEAT) {
            reported.diagnosedAt = time;
            diagnostics = diagnose(node);
        }
        String reason = integrity.explain(finding, node, space);
        out.accept(new Position(
                fleet,
                time,
                node.device.id,
                finding.status,
                reason,
                fix,
                fix == null ? 0 : used,
                faults(node),
                diagnostics));
    }

    private static List<Fault> faults(Node node) {
        Fault.Kind own = node.health.fault;
        List<Fault> faults = own == null ? List.of() : List.of(new Fault(node.device.id, false, own));
        if (own == null && node.reckoning != null && node.reckoning.slipping) {
            faults = List.of(new Fault(node.device.id, false, Fault.Kind.SLIP));
        }
        for (int k = 0; k < node.links.size(); k++) {
            Device peer = node.links.peer(k);
            Fault fault = peer.fault == null ? null : new Fault(peer.id, peer.anchor != null, peer.fault);
            if (fault != null && !faults.contains(fault)) {
                faults = new ArrayList<>(faults);
                faults.add(fault);
            }
        }
        return faults;
    }

    private Diagnostics diagnose(Node node) {
        Links links = node.links;
        Diagnostics.Link[] described = new Diagnostics.Link[links.size()];
        for (int k = 0; k < described.length; k++) {
            Device peer = links.peer(k);
            described[k] = new Diagnostics.Link(
                    peer.id,
                    links.range(k) + peer.knownOffset,
                    links.residual(k),
                    node.health.fault == null ? links.weight(k) : 0);
        }
        return new Diagnostics(
                calibration.sigma(node),
                calibration.offset() + node.model.offset,
                calibration.scale(),
                List.of(described),
                calibration.anchorHeight());
    }

    public void resume(Format1.Fleet old) {
        withholding.typicalAccuracy = old.typicalAccuracy();
    }

    public void transfer(Fields fields) {
        withholding.typicalAccuracy = fields.of(withholding.typicalAccuracy);
    }
}
