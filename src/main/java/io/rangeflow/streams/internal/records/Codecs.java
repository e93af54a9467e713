package io.rangeflow.streams.internal.records;

import io.rangeflow.avro.AnchorRecord;
import io.rangeflow.avro.MeasurementRecord;
import io.rangeflow.avro.PositionRecord;
import io.rangeflow.avro.RangeRecord;
import io.rangeflow.avro.RejectRecord;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.streams.internal.runtime.Observer;
import io.rangeflow.streams.internal.runtime.Settings;
import io.rangeflow.tracking.Rejection;
import java.util.function.Function;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Applies the application's serdes, and waits out a registry that is away. */
public final class Codecs {
    /** The most bytes in a range or an anchor: hundreds of times the usual, which leaves room for extra fields. */
    static final int RECORD_BYTES = 64 * 1024;

    private final Settings settings;
    private final Outages outages;
    private final Deserializer<RangeRecord> ranges;
    private final Deserializer<AnchorRecord> anchors;
    private final Deserializer<MeasurementRecord> measurements;

    /** A record that must go to the rejects topic. */
    public static final class Unusable extends Exception {
        private static final long serialVersionUID = 1;

        public final String reason;

        Unusable(String reason, @Nullable String detail) {
            super(detail, null, false, false);
            this.reason = reason;
        }
    }

    public Codecs(Settings settings, Observer observer) {
        this.settings = settings;
        outages = new Outages(observer);
        ranges = settings.serdes().ranges().deserializer();
        anchors = settings.serdes().anchors().deserializer();
        measurements = settings.serdes().measurements().deserializer();
    }

    public Range range(Record<byte[], byte[]> record) throws Unusable {
        String refused = SourceHeaders.text(record.headers(), SourceHeaders.REFUSED);
        if (refused != null) {
            throw new Unusable(Rejects.UNDECODABLE, refused);
        }
        RangeRecord decoded = decode(ranges, settings.topics().ranges(), record);
        if (decoded == null) {
            throw new Unusable(Rejects.UNDECODABLE, "the record has no value");
        }
        return Records.toRange(decoded);
    }

    public Measurement measurement(Record<byte[], byte[]> record) throws Unusable {
        MeasurementRecord decoded = decode(measurements, settings.topics().measurements(), record);
        if (decoded == null) {
            throw new Unusable(Rejects.UNDECODABLE, "the record has no value");
        }
        try {
            return MeasurementRecords.toMeasurement(
                    decoded, settings.options().frame().orElse(null));
        } catch (IllegalArgumentException problem) {
            throw new Unusable(Rejection.Reason.INVALID.label(), problem.getMessage());
        }
    }

    public AnchorUpdate anchor(Record<byte[], byte[]> record) throws Unusable {
        AnchorRecord decoded = decode(anchors, settings.topics().anchors(), record);
        try {
            return AnchorUpdate.of(
                    record.key(), decoded, settings.options().frame().orElse(null));
        } catch (IllegalArgumentException problem) {
            throw new Unusable(Rejection.Reason.INVALID.label(), problem.getMessage());
        }
    }

    public Serde<Position> positions() {
        Serializer<PositionRecord> serializer = settings.serdes().positions().serializer();
        return forWriting(serializer, PositionRecords::toRecord);
    }

    public Serde<RejectRecord> rejects() {
        return forWriting(settings.serdes().rejects().serializer(), Function.identity());
    }

    private <T> @Nullable T decode(Deserializer<T> deserializer, String topic, Record<byte[], byte[]> record)
            throws Unusable {
        byte[] value = record.value();
        if (value == null) {
            return null;
        }
        if (value.length > RECORD_BYTES) {
            throw new Unusable(
                    Rejection.Reason.LIMIT.label(),
                    "the record has " + value.length + " bytes; the limit is " + RECORD_BYTES);
        }
        try {
            return outages.outlast(() -> deserializer.deserialize(topic, record.headers(), value));
        } catch (RuntimeException problem) {
            if (Outages.isOutage(problem)) {
                throw problem;
            }
            String cause = problem.getMessage() == null ? problem.toString() : problem.getMessage();
            throw new Unusable(
                    Rejects.UNDECODABLE,
                    JsonRecords.firstSymbol(value) == '['
                            ? "not a whole JSON array of ranges, and otherwise: " + cause
                            : cause);
        }
    }

    public <T, R> Serde<T> forWriting(Serializer<R> serializer, Function<T, R> toRecord) {
        Serializer<T> patient = new Serializer<>() {
            @Override
            public byte[] serialize(String topic, T value) {
                R record = toRecord.apply(value);
                return outages.outlast(() -> serializer.serialize(topic, record));
            }

            @Override
            public byte[] serialize(String topic, Headers headers, T value) {
                R record = toRecord.apply(value);
                return outages.outlast(() -> serializer.serialize(topic, headers, record));
            }
        };
        return Serdes.serdeFrom(patient, (topic, bytes) -> {
            throw new UnsupportedOperationException("the topology only writes " + topic);
        });
    }
}
