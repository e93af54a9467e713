package io.rangeflow.streams.internal.messages;

import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Range;
import io.rangeflow.model.TimeDifference;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.util.Utf8;

/**
 * Many measurements of one fleet in one value, at about 20 bytes each. A record costs far more than a range in it.
 *
 * <p>Ranges alone are written as every release reads them. In any other batch the count is negative, and each
 * measurement starts with its kind.
 */
public final class MeasurementBatch {
    /** Bytes. Well under the 1 MB that a broker takes by default. */
    private static final int FULL = 256 * 1024;

    /** The most bytes that a range takes besides the characters of its ids, and that one of those takes. */
    private static final int NUMBER_BYTES = 32;

    private static final int CHARACTER_BYTES = 3;

    /** The most that any other kind takes beyond those. */
    private static final int MORE_BYTES = 48;

    private static final int RANGE = 0;
    private static final int DIFFERENCE = 1;
    private static final int ODOMETRY = 2;
    private static final int FIX = 3;

    private final List<Measurement> measurements = new ArrayList<>();
    private int mostBytes;
    private boolean mixed;

    public void add(Measurement measurement) {
        measurements.add(measurement);
        int characters = measurement.node().length();
        if (measurement instanceof Range range) {
            characters += range.peer().length();
        } else {
            mixed = true;
            mostBytes += MORE_BYTES;
            if (measurement instanceof TimeDifference difference) {
                characters +=
                        difference.peer().length() + difference.reference().length();
            }
        }
        mostBytes += NUMBER_BYTES + CHARACTER_BYTES * characters;
    }

    public boolean isFull() {
        return mostBytes >= FULL;
    }

    public List<Measurement> measurements() {
        return measurements;
    }

    public byte[] encode() {
        return Format.write(out -> {
            out.writeInt(mixed ? -measurements.size() : measurements.size());
            long previous = 0;
            for (Measurement measurement : measurements) {
                if (mixed) {
                    out.writeInt(kindOf(measurement));
                }
                out.writeLong(measurement.time() - previous);
                previous = measurement.time();
                writeId(measurement.node(), out);
                writeValues(measurement, out);
            }
        });
    }

    /** Hands on each measurement, and returns how many there were. */
    public static int decode(String fleet, byte[] bytes, Consumer<Measurement> measurements) {
        return Format.read(bytes, in -> {
            int count = in.readInt();
            Utf8 text = new Utf8();
            long time = 0;
            for (int i = 0; i < Math.abs(count); i++) {
                int kind = count < 0 ? in.readInt() : RANGE;
                time += in.readLong();
                String node = readId(in, text);
                measurements.accept(
                        switch (kind) {
                            case RANGE ->
                                new Range(fleet, time, node, readId(in, text), in.readDouble(), readSigma(in));
                            case DIFFERENCE ->
                                new TimeDifference(
                                        fleet,
                                        time,
                                        node,
                                        readId(in, text),
                                        readId(in, text),
                                        in.readDouble(),
                                        readSigma(in));
                            case ODOMETRY -> new Odometry(fleet, time, node, in.readDouble(), in.readDouble());
                            case FIX ->
                                new AnchorFix(
                                        Objects.requireNonNull(MessageSerde.readAnchor(fleet, node, in)),
                                        time,
                                        in.readDouble());
                            default -> throw new IOException("no measurement is of kind " + kind);
                        });
            }
            return Math.abs(count);
        });
    }

    private static int kindOf(Measurement measurement) {
        if (measurement instanceof Range) {
            return RANGE;
        }
        if (measurement instanceof TimeDifference) {
            return DIFFERENCE;
        }
        return measurement instanceof Odometry ? ODOMETRY : FIX;
    }

    private static void writeValues(Measurement measurement, BinaryEncoder out) throws IOException {
        if (measurement instanceof Range range) {
            writeId(range.peer(), out);
            out.writeDouble(range.distance());
            writeSigma(range.sigma(), out);
        } else if (measurement instanceof TimeDifference difference) {
            writeId(difference.peer(), out);
            writeId(difference.reference(), out);
            out.writeDouble(difference.difference());
            writeSigma(difference.sigma(), out);
        } else if (measurement instanceof Odometry step) {
            out.writeDouble(step.distance());
            out.writeDouble(step.turn());
        } else if (measurement instanceof AnchorFix fix) {
            MessageSerde.writeAnchor(fix.anchor(), out);
            out.writeDouble(fix.accuracy());
        }
    }

    private static void writeId(String id, BinaryEncoder out) throws IOException {
        out.writeBytes(id.getBytes(StandardCharsets.UTF_8));
    }

    private static String readId(BinaryDecoder in, Utf8 reused) throws IOException {
        return in.readString(reused).toString();
    }

    private static void writeSigma(double sigma, BinaryEncoder out) throws IOException {
        out.writeBoolean(sigma != 0);
        if (sigma != 0) {
            out.writeDouble(sigma);
        }
    }

    private static double readSigma(BinaryDecoder in) throws IOException {
        return in.readBoolean() ? in.readDouble() : 0;
    }
}
