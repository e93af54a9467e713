package io.rangeflow.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rangeflow.avro.AnchorRecord;
import io.rangeflow.avro.RangeRecord;
import io.rangeflow.embedded.EmbeddedRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Ranges as producers with schemas of their own write them, after the reader has offered its. */
class OtherWritersTest {
    private EmbeddedRegistry registry;
    private RegistrySerde<RangeRecord> serde;
    private RegistryClient client;

    @BeforeEach
    void start(@TempDir Path data) throws IOException {
        registry = EmbeddedRegistry.start(data, 0);
        Map<String, String> settings = Map.of("schema.registry.url", registry.url());
        serde = new RegistrySerde<>(RangeRecord.class, settings);
        client = new RegistryClient(new RegistryTransport(new RegistrySettings(settings).servers(), settings));
        serde.offer("ranges");
    }

    @AfterEach
    void stop() {
        registry.close();
    }

    @Test
    void offersItsSchemaOnlyToASubjectThatIsNew() {
        Schema theirs =
                SchemaBuilder.record("Theirs").fields().requiredInt("rssi").endRecord();
        client.register("taken-value", theirs);

        serde.offer("taken");

        assertThat(client.latest("ranges-value").schema()).isEqualTo(RangeRecord.getClassSchema());
        assertThat(client.latest("taken-value").schema()).isEqualTo(theirs);
        assertThatThrownBy(() -> serde.register("taken")).hasMessageContaining("409");
    }

    @ParameterizedTest
    @CsvSource({
        "timestamp-millis, 1738324800250",
        "timestamp-micros, 1738324800250000",
        "local-timestamp-millis, 1738324800250"
    })
    void readsWhatKsqlDbWrites(String unit, long time) throws IOException {
        Schema schema = ksql(unit);

        assertThat(read(schema, time, 7L, 12, 2.5f, null, null))
                .isEqualTo(new RangeRecord(1738324800.25, "7", "12", 2.5, "default", null));
        assertThat(read(schema, time, 7L, 12, 2.5f, "yard", ByteBuffer.wrap(new byte[] {25})))
                .isEqualTo(new RangeRecord(1738324800.25, "7", "12", 2.5, "yard", 0.25));
        assertThatThrownBy(() -> read(schema, time, 7L, 12, null, null, null))
                .isInstanceOf(BadRecordException.class)
                .hasMessageEndingWith("the field \"range\" is null");
    }

    @Test
    void takesATimestampForSecondsInASchemaThatAvroWouldResolve() throws IOException {
        Schema schema = new Schema.Parser()
                .parse(RangeRecord.getClassSchema()
                        .toString()
                        .replaceFirst("\"double\"", "{\"type\": \"long\", \"logicalType\": \"timestamp-millis\"}"));

        assertThat(read(schema, 1500L, "a", "b", 1.0, "default", null).getTime())
                .isEqualTo(1.5);
    }

    @Test
    void namesAFieldOfATypeThatCannotBeMeant() {
        Schema schema = SchemaBuilder.record("Row")
                .fields()
                .requiredDouble("time")
                .requiredDouble("node")
                .endRecord();

        assertThatThrownBy(() -> read(schema, 1.0, 2.0))
                .isInstanceOf(BadRecordException.class)
                .hasMessageEndingWith("the field \"node\" is of type double, not string");
    }

    @Test
    void ignoresAWritersOwnFieldThatHasTheNameOfALaterOne() throws IOException {
        Schema schema = SchemaBuilder.record("Surveyed")
                .fields()
                .requiredString("anchor")
                .requiredDouble("x")
                .requiredString("time")
                .requiredFloat("accuracy")
                .endRecord();
        var anchors = new RegistrySerde<>(AnchorRecord.class, Map.of("schema.registry.url", registry.url()));
        assertThat(anchors.deserializer().deserialize("ranges", write(schema, "A", 2.0, "last spring", 0.5f)))
                .extracting(AnchorRecord::getX, AnchorRecord::getTime, AnchorRecord::getAccuracy)
                .containsExactly(2.0, null, 0.5);
    }

    private static Schema ksql(String unit) {
        return new Schema.Parser().parse("""
                {"type": "record", "name": "KsqlDataSourceSchema", "namespace": "io.confluent.ksql.avro_schemas", "fields": [
                  {"name": "TIME", "type": ["null", {"type": "long", "logicalType": "%s"}], "default": null},
                  {"name": "NODE", "type": ["null", "long"], "default": null},
                  {"name": "PEER", "type": "int"},
                  {"name": "RANGE", "type": ["null", "float"], "default": null},
                  {"name": "FLEET", "type": ["null", "string"], "default": null},
                  {"name": "SIGMA", "type": ["null", {"type": "bytes", "logicalType": "decimal", "precision": 4, "scale": 2}]}]}
                """.formatted(unit));
    }

    private RangeRecord read(Schema schema, Object... values) throws IOException {
        return serde.deserializer().deserialize("ranges", write(schema, values));
    }

    private byte[] write(Schema schema, Object... values) throws IOException {
        GenericData.Record record = new GenericData.Record(schema);
        for (int at = 0; at < values.length; at++) {
            record.put(at, values[at]);
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.write(ByteBuffer.allocate(5)
                .putInt(1, client.register("ranges-value", schema))
                .array());
        new GenericDatumWriter<>(schema).write(record, EncoderFactory.get().directBinaryEncoder(bytes, null));
        return bytes.toByteArray();
    }
}
