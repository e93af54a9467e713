package io.rangeflow.streams.internal.events;

import io.rangeflow.model.Covariance;
import io.rangeflow.model.Diagnostics;
import io.rangeflow.model.Fault;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Geodetic;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Status;
import io.rangeflow.streams.internal.messages.Format;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;

/** Positions on their way from the shards to their fleet's task, with only what events are found from. */
final class Sightings {
    private static final Covariance UNUSED = new Covariance(0, 0, 0, 0, 0, 0);

    private Sightings() {}

    static Serde<Position> serde() {
        return Serdes.serdeFrom(
                (topic, position) -> Format.write(out -> write(position, out)),
                (topic, bytes) -> Format.read(bytes, Sightings::read));
    }

    private static void write(Position position, BinaryEncoder out) throws IOException {
        out.writeString(position.fleet());
        out.writeLong(position.time());
        out.writeString(position.node());
        out.writeString(position.status().name());
        out.writeInt(position.rangesUsed());
        Fix fix = position.fix();
        out.writeBoolean(fix != null);
        if (fix != null) {
            write(fix, out);
        }
        out.writeInt(position.faults().size());
        for (Fault fault : position.faults()) {
            out.writeString(fault.device());
            out.writeBoolean(fault.anchor());
            out.writeString(fault.kind().name());
        }
        List<Diagnostics.Link> links = position.diagnostics() == null
                ? List.of()
                : position.diagnostics().links();
        out.writeInt(links.size());
        for (Diagnostics.Link link : links) {
            out.writeString(link.peer());
        }
    }

    private static Position read(BinaryDecoder in) throws IOException {
        String fleet = in.readString();
        long time = in.readLong();
        String node = in.readString();
        Status status = Status.valueOf(in.readString());
        int used = in.readInt();
        Fix fix = in.readBoolean() ? readFix(in) : null;
        List<Fault> faults = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            faults.add(new Fault(in.readString(), in.readBoolean(), Fault.Kind.valueOf(in.readString())));
        }
        List<Diagnostics.Link> links = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            links.add(new Diagnostics.Link(in.readString(), 0, 0, 0));
        }
        return new Position(
                fleet,
                time,
                node,
                status,
                "",
                fix,
                used,
                faults,
                links.isEmpty() ? null : new Diagnostics(0, 0, 1, links));
    }

    private static void write(Fix fix, BinaryEncoder out) throws IOException {
        Geodetic place = fix.geodetic();
        out.writeBoolean(fix.point().dimensions() == 3);
        for (double value : new double[] {
            fix.point().x(),
            fix.point().y(),
            fix.point().zOrZero(),
            fix.velocity().x(),
            fix.velocity().y(),
            fix.accuracy(),
            fix.verticalAccuracy()
        }) {
            out.writeDouble(value);
        }
        out.writeBoolean(place != null);
        if (place != null) {
            out.writeDouble(place.latitude());
            out.writeDouble(place.longitude());
        }
    }

    private static Fix readFix(BinaryDecoder in) throws IOException {
        boolean inSpace = in.readBoolean();
        Point point = Point.of(in.readDouble(), in.readDouble(), in.readDouble());
        Point velocity = Point.of(in.readDouble(), in.readDouble());
        double accuracy = in.readDouble();
        double verticalAccuracy = in.readDouble();
        Geodetic place = in.readBoolean() ? new Geodetic(in.readDouble(), in.readDouble(), 0) : null;
        return new Fix(
                inSpace ? point : Point.of(point.x(), point.y()), velocity, UNUSED, accuracy, place, verticalAccuracy);
    }
}
