package io.rangeflow.streams;

import io.rangeflow.avro.AnchorRecord;
import io.rangeflow.avro.MeasurementRecord;
import io.rangeflow.avro.PositionRecord;
import io.rangeflow.avro.RangeRecord;
import io.rangeflow.avro.RejectRecord;
import io.rangeflow.registry.RegistrySerde;
import io.rangeflow.streams.internal.records.BareAvroSerde;
import io.rangeflow.streams.internal.records.JsonRecords;
import java.util.Map;
import org.apache.kafka.common.serialization.Serde;

/**
 * How the values of the topics are encoded. Any configured serdes will do, such as Confluent's
 * {@code SpecificAvroSerde}. The topology neither configures nor closes them.
 *
 * <p>When a deserializer throws, the record goes to the rejects topic, unless the exception or one of its causes says
 * that a server is at fault: a network error, or one of Kafka's retriable, authentication or authorization errors.
 * Then the topology pauses and tries again.
 */
public record TrackingSerdes(
        Serde<RangeRecord> ranges,
        Serde<AnchorRecord> anchors,
        Serde<PositionRecord> positions,
        Serde<RejectRecord> rejects,
        Serde<MeasurementRecord> measurements) {
    /** With JSON for the {@link Topics#measurements}. */
    public TrackingSerdes(
            Serde<RangeRecord> ranges,
            Serde<AnchorRecord> anchors,
            Serde<PositionRecord> positions,
            Serde<RejectRecord> rejects) {
        this(ranges, anchors, positions, rejects, JsonRecords.measurements());
    }

    public TrackingSerdes {
        RegistrySerde.trust(MeasurementRecord.getClassSchema());
        RegistrySerde.trust(RangeRecord.getClassSchema());
        RegistrySerde.trust(AnchorRecord.getClassSchema());
        RegistrySerde.trust(PositionRecord.getClassSchema());
        RegistrySerde.trust(RejectRecord.getClassSchema());
    }

    /**
     * What the service uses: Avro in Confluent's wire format, with JSON input accepted too.
     *
     * @param settings {@code schema.registry.url} and the other settings of {@link RegistrySerde}
     */
    public static TrackingSerdes registry(Map<String, ?> settings) {
        return new TrackingSerdes(
                        new RegistrySerde<>(RangeRecord.class, settings),
                        new RegistrySerde<>(AnchorRecord.class, settings),
                        new RegistrySerde<>(PositionRecord.class, settings),
                        new RegistrySerde<>(RejectRecord.class, settings),
                        new RegistrySerde<>(MeasurementRecord.class, settings))
                .acceptingJson();
    }

    /** Avro's single-object encoding, which needs no registry but reads only this release's schemas. For tests. */
    public static TrackingSerdes withoutRegistry() {
        return new TrackingSerdes(
                        new BareAvroSerde<>(RangeRecord.getEncoder(), RangeRecord.getDecoder()),
                        new BareAvroSerde<>(AnchorRecord.getEncoder(), AnchorRecord.getDecoder()),
                        new BareAvroSerde<>(PositionRecord.getEncoder(), PositionRecord.getDecoder()),
                        new BareAvroSerde<>(RejectRecord.getEncoder(), RejectRecord.getDecoder()),
                        new BareAvroSerde<>(MeasurementRecord.getEncoder(), MeasurementRecord.getDecoder()))
                .acceptingJson();
    }

    /** These serdes, except that input that is a JSON object is read as plain JSON. */
    public TrackingSerdes acceptingJson() {
        return new TrackingSerdes(
                JsonRecords.ranges(ranges),
                JsonRecords.anchors(anchors),
                positions,
                rejects,
                JsonRecords.measurements(measurements));
    }
}
