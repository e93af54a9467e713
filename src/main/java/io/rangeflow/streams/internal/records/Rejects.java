package io.rangeflow.streams.internal.records;

import io.rangeflow.avro.RejectRecord;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Range;
import io.rangeflow.model.Times;
import io.rangeflow.tracking.Rejection;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Makes and reads the records of the rejects topic. */
public final class Rejects {
    static final String UNDECODABLE = "undecodable";

    /** Every value that the field {@code reason} takes. */
    public static final List<String> REASONS = Stream.concat(
                    Stream.of(UNDECODABLE),
                    Arrays.stream(Rejection.Reason.values()).map(Rejection.Reason::label))
            .toList();

    /** Characters. A decoder's message may quote the whole record. */
    private static final int LONGEST_DETAIL = 1000;

    private Rejects() {}

    /** The rejection of a measurement, or null if the record was none that could be decoded. */
    public static @Nullable Rejection toRejection(RejectRecord reject) {
        if (reject.getPeer() == null && reject.getMeasurement() == null) {
            return null;
        }
        Measurement measurement = reject.getPeer() == null
                ? MeasurementRecords.toMeasurement(
                        JsonRecords.measurement(
                                reject.getMeasurement().toString().getBytes(StandardCharsets.UTF_8)),
                        null)
                : new Range(
                        reject.getFleet().toString(),
                        Records.micros(reject.getTime()),
                        reject.getNode().toString(),
                        reject.getPeer().toString(),
                        reject.getRange(),
                        Objects.requireNonNullElse(reject.getSigma(), 0.0));
        String reason = reject.getReason().toString().toUpperCase(Locale.ROOT);
        return new Rejection(
                measurement,
                Rejection.Reason.valueOf(reason),
                reject.getDetail().toString());
    }

    public static RejectRecord of(String reason, String detail, String topic) {
        RejectRecord reject = new RejectRecord();
        reject.setReason(reason);
        reject.setDetail(detail.substring(0, Math.min(detail.length(), LONGEST_DETAIL)));
        reject.setTopic(topic);
        return reject;
    }

    public static RejectRecord of(Rejection rejection, String topic) {
        Measurement measurement = rejection.measurement();
        RejectRecord reject = of(rejection.reason().label(), rejection.detail(), topic);
        reject.setFleet(measurement.fleet());
        reject.setTime(Times.seconds(measurement.time()));
        reject.setNode(measurement.node());
        if (measurement instanceof Range range) {
            reject.setPeer(range.peer());
            reject.setRange(range.distance());
            reject.setSigma(range.sigma() == 0 ? null : range.sigma());
        } else {
            // A reader may take any record with a peer for a range.
            reject.setMeasurement(JsonRecords.write(MeasurementRecords.toRecord(measurement)));
        }
        return reject;
    }

    /** Adds where the record was read, and its bytes. */
    public static void locate(RejectRecord reject, RecordMetadata origin, byte @Nullable [] value) {
        reject.setPartition(origin.partition());
        reject.setOffset(origin.offset());
        if (value != null) {
            reject.setPayload(ByteBuffer.wrap(value, 0, Math.min(value.length, Codecs.RECORD_BYTES)));
        }
    }

    public static @Nullable String key(RejectRecord reject) {
        return reject.getNode() == null ? null : reject.getNode().toString();
    }
}
