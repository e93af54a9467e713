package io.rangeflow.streams.internal.records;

import io.rangeflow.avro.AnchorRecord;
import io.rangeflow.avro.OriginRecord;
import io.rangeflow.avro.RangeRecord;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Geodetic;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Point;
import io.rangeflow.model.Range;
import io.rangeflow.model.Times;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Converts ranges and anchors to and from the records of their topics. */
public final class Records {
    /** Seconds. A little less than fits a long as microseconds. */
    private static final double LARGEST_TIME = 9e12;

    private Records() {}

    public static RangeRecord toRecord(Range range) {
        Double sigma = range.sigma() == 0 ? null : range.sigma();
        return new RangeRecord(
                Times.seconds(range.time()), range.node(), range.peer(), range.distance(), range.fleet(), sigma);
    }

    public static Range toRange(RangeRecord record) {
        Double sigma = record.getSigma();
        return new Range(
                record.getFleet().toString(),
                timeOfMeasurement(record.getTime()),
                record.getNode().toString(),
                record.getPeer().toString(),
                record.getRange(),
                sigma == null ? 0 : sigma);
    }

    public static AnchorRecord toRecord(Anchor anchor) {
        AnchorRecord record = new AnchorRecord();
        record.setFleet(anchor.fleet());
        record.setAnchor(anchor.id());
        record.setX(anchor.point().x());
        record.setY(anchor.point().y());
        record.setZ(anchor.point().z());
        record.setOffset(anchor.offset());
        if (anchor.frame() != null) {
            Geodetic origin = anchor.frame().origin();
            record.setOrigin(new OriginRecord(origin.latitude(), origin.longitude(), origin.altitude()));
        }
        return record;
    }

    static Anchor toAnchor(AnchorRecord record, @Nullable LocalFrame otherwise) {
        String id = record.getAnchor().toString();
        OriginRecord origin = record.getOrigin();
        LocalFrame frame = origin == null
                ? null
                : new LocalFrame(new Geodetic(origin.getLatitude(), origin.getLongitude(), origin.getAltitude()));
        Point point;
        if (record.getX() != null && record.getY() != null) {
            point = new Point(record.getX(), record.getY(), record.getZ());
        } else if (record.getLatitude() != null && record.getLongitude() != null) {
            frame = frame == null ? otherwise : frame;
            if (frame == null) {
                throw new IllegalArgumentException("anchor " + id + " has a latitude and a longitude but no origin;"
                        + " give the fleet's anchors one origin, or start the service with --origin");
            }
            Double altitude = record.getAltitude();
            double height = Objects.requireNonNullElse(altitude, frame.origin().altitude());
            Point local = frame.toLocal(new Geodetic(record.getLatitude(), record.getLongitude(), height));
            point = altitude == null ? Point.of(local.x(), local.y()) : local;
        } else {
            throw new IllegalArgumentException("anchor " + id + " needs x and y, or latitude and longitude");
        }
        return new Anchor(record.getFleet().toString(), id, point, record.getOffset(), frame);
    }

    /**
     * Devices, SQL tools and Connect write a time as a bare count of milli-, micro- or nanoseconds. From 2001 to 2255, those
     * would be over 30,000 years as seconds, so they can mean nothing else.
     */
    static long timeOfMeasurement(double time) {
        if (time >= 1e12 && time < 9e12) {
            return Math.round(time * 1000);
        }
        if (time >= 1e18 && time < 9e18) {
            return Math.round(time / 1000);
        }
        return time >= 1e15 && time < 9e15 ? Math.round(time) : micros(time);
    }

    /**
     * Undoes {@link Times#seconds} exactly until the year 2242, because the fraction is scaled by itself. A time that
     * is not a number, or far too large, becomes one that validation refuses.
     */
    public static long micros(double seconds) {
        if (!(Math.abs(seconds) < LARGEST_TIME)) {
            return seconds < 0 ? Long.MIN_VALUE : Long.MAX_VALUE;
        }
        double whole = Math.floor(seconds);
        return ((long) whole) * Times.MICROS_PER_SECOND + Times.micros(seconds - whole);
    }
}
