package io.rangeflow.streams.internal.records;

import io.rangeflow.avro.AnchorRecord;
import io.rangeflow.avro.MeasurementRecord;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Range;
import io.rangeflow.model.TimeDifference;
import io.rangeflow.model.Times;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Converts measurements to and from the records of their topic. */
public final class MeasurementRecords {
    private MeasurementRecords() {}

    public static MeasurementRecord toRecord(Measurement measurement) {
        MeasurementRecord record = new MeasurementRecord();
        record.setTime(Times.seconds(measurement.time()));
        record.setFleet(measurement.fleet());
        record.setNode(measurement instanceof AnchorFix ? null : measurement.node());
        if (measurement instanceof Range range) {
            record.setPeer(range.peer());
            record.setRange(range.distance());
            record.setSigma(range.sigma() == 0 ? null : range.sigma());
        } else if (measurement instanceof TimeDifference difference) {
            record.setPeer(difference.peer());
            record.setReference(difference.reference());
            record.setDifference(difference.difference());
            record.setSigma(difference.sigma() == 0 ? null : difference.sigma());
        } else if (measurement instanceof Odometry step) {
            record.setDistance(step.distance());
            record.setTurn(step.turn());
        } else if (measurement instanceof AnchorFix fix) {
            AnchorRecord place = Records.toRecord(fix.anchor());
            record.setAnchor(fix.node());
            record.setX(place.getX());
            record.setY(place.getY());
            record.setZ(place.getZ());
            record.setOrigin(place.getOrigin());
            record.setOffset(place.getOffset() == 0 ? null : place.getOffset());
            record.setAccuracy(fix.accuracy());
        }
        return record;
    }

    /**
     * Its values are not checked.
     *
     * @param frame for fixes that give latitude and longitude but no origin
     * @throws IllegalArgumentException if it is not of exactly one kind, with all that this kind needs
     */
    public static Measurement toMeasurement(MeasurementRecord record, @Nullable LocalFrame frame) {
        long kinds = Stream.of(record.getDifference(), record.getTurn(), record.getAnchor(), record.getRange())
                .filter(Objects::nonNull)
                .count();
        if (kinds != 1) {
            throw new IllegalArgumentException(
                    "a measurement has exactly one of the fields difference, turn, anchor and range, and this has "
                            + kinds);
        }
        String fleet = record.getFleet().toString();
        long time = Records.timeOfMeasurement(record.getTime());
        if (record.getAnchor() != null) {
            AnchorRecord place = new AnchorRecord(
                    record.getAnchor(),
                    record.getX(),
                    record.getY(),
                    record.getZ(),
                    fleet,
                    orZero(record.getOffset()),
                    record.getLatitude(),
                    record.getLongitude(),
                    record.getAltitude(),
                    record.getOrigin());
            return new AnchorFix(Records.toAnchor(place, frame), time, orZero(record.getAccuracy()));
        }
        String node = needed(record.getNode(), "node").toString();
        if (record.getTurn() != null) {
            return new Odometry(fleet, time, node, needed(record.getDistance(), "distance"), record.getTurn());
        }
        String peer = needed(record.getPeer(), "peer").toString();
        return record.getRange() != null
                ? new Range(fleet, time, node, peer, record.getRange(), orZero(record.getSigma()))
                : new TimeDifference(
                        fleet,
                        time,
                        node,
                        peer,
                        needed(record.getReference(), "reference").toString(),
                        record.getDifference(),
                        orZero(record.getSigma()));
    }

    private static <T> T needed(@Nullable T value, String field) {
        if (value == null) {
            throw new IllegalArgumentException("the field \"" + field + "\" is missing");
        }
        return value;
    }

    private static double orZero(@Nullable Double value) {
        return value == null ? 0 : value;
    }
}
