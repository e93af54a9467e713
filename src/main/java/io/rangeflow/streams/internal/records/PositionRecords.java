package io.rangeflow.streams.internal.records;

import io.rangeflow.avro.CovarianceRecord;
import io.rangeflow.avro.DiagnosticsRecord;
import io.rangeflow.avro.FaultRecord;
import io.rangeflow.avro.LinkRecord;
import io.rangeflow.avro.PositionRecord;
import io.rangeflow.model.Covariance;
import io.rangeflow.model.Diagnostics;
import io.rangeflow.model.Fault;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Geodetic;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Status;
import io.rangeflow.model.Times;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Converts positions to and from the records of their topic, with nothing lost. */
public final class PositionRecords {
    static {
        // The generated encoder, which Avro leaves off by default, is several times as fast as its generic one.
        new PositionRecord().getSpecificData().setCustomCoders(true);
    }

    private PositionRecords() {}

    public static PositionRecord toRecord(Position position) {
        PositionRecord record = new PositionRecord();
        record.setFleet(position.fleet());
        record.setTime(Times.seconds(position.time()));
        record.setNode(position.node());
        record.setStatus(position.status().label());
        record.setReason(position.reason());
        record.setRangesUsed(position.rangesUsed());
        record.setFaults(
                position.faults().isEmpty()
                        ? List.of()
                        : position.faults().stream()
                                .map(fault -> new FaultRecord(
                                        fault.device(),
                                        fault.anchor(),
                                        fault.kind().label()))
                                .toList());
        if (position.fix() != null) {
            putFix(position.fix(), record);
        }
        Diagnostics learnt = position.diagnostics();
        if (learnt != null) {
            List<LinkRecord> links = learnt.links().stream()
                    .map(link -> new LinkRecord(link.peer(), link.range(), link.residual(), link.weight()))
                    .toList();
            record.setDiagnostics(new DiagnosticsRecord(
                    learnt.sigma(), learnt.offset(), learnt.scale(), links, learnt.anchorHeight()));
        }
        return record;
    }

    public static Position toPosition(PositionRecord record) {
        List<Fault> faults = record.getFaults().stream()
                .map(fault -> new Fault(
                        fault.getDevice().toString(), fault.getAnchor(), Fault.Kind.valueOf(constant(fault.getKind()))))
                .toList();
        return new Position(
                record.getFleet().toString(),
                Records.micros(record.getTime()),
                record.getNode().toString(),
                Status.valueOf(constant(record.getStatus())),
                record.getReason().toString(),
                record.getX() == null ? null : fix(record),
                record.getRangesUsed(),
                faults,
                diagnostics(record.getDiagnostics()));
    }

    private static void putFix(Fix fix, PositionRecord record) {
        record.setX(fix.point().x());
        record.setY(fix.point().y());
        record.setZ(fix.point().z());
        record.setVx(fix.velocity().x());
        record.setVy(fix.velocity().y());
        record.setVz(fix.velocity().z());
        record.setAccuracy(fix.accuracy());
        record.setVerticalAccuracy(fix.point().z() == null ? null : fix.verticalAccuracy());
        record.setHeading(fix.heading());
        Covariance c = fix.covariance();
        record.setCovariance(new CovarianceRecord(c.xx(), c.xy(), c.yy(), c.xz(), c.yz(), c.zz()));
        if (fix.geodetic() != null) {
            record.setLatitude(fix.geodetic().latitude());
            record.setLongitude(fix.geodetic().longitude());
            record.setAltitude(fix.geodetic().altitude());
        }
    }

    private static Fix fix(PositionRecord record) {
        CovarianceRecord c = record.getCovariance();
        Fix fix = new Fix(
                new Point(record.getX(), record.getY(), record.getZ()),
                new Point(record.getVx(), record.getVy(), record.getVz()),
                new Covariance(c.getXx(), c.getXy(), c.getYy(), c.getXz(), c.getYz(), c.getZz()),
                record.getAccuracy(),
                record.getLatitude() == null
                        ? null
                        : new Geodetic(record.getLatitude(), record.getLongitude(), record.getAltitude()));
        Double vertical = record.getVerticalAccuracy();
        return new Fix(
                fix.point(),
                fix.velocity(),
                fix.covariance(),
                fix.accuracy(),
                fix.geodetic(),
                vertical == null ? fix.verticalAccuracy() : vertical,
                record.getHeading());
    }

    private static @Nullable Diagnostics diagnostics(@Nullable DiagnosticsRecord record) {
        if (record == null) {
            return null;
        }
        List<Diagnostics.Link> links = record.getLinks().stream()
                .map(link -> new Diagnostics.Link(
                        link.getPeer().toString(), link.getRange(), link.getResidual(), link.getWeight()))
                .toList();
        return new Diagnostics(
                record.getSigma(), record.getOffset(), record.getScale(), links, record.getAnchorHeight());
    }

    private static String constant(CharSequence label) {
        return label.toString().toUpperCase(Locale.ROOT);
    }
}
