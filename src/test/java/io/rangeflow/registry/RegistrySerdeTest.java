package io.rangeflow.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.rangeflow.embedded.EmbeddedRegistry;
import io.rangeflow.registry.sample.Reading;
import io.rangeflow.registry.sample.Unit;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.util.ClassSecurityValidator;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegistrySerdeTest {
    private static final Reading READING = new Reading("a", 2.0, Unit.METRE);
    private static final String DEVICE = "{\"name\": \"device\", \"type\": \"string\"}";
    private static final String VALUE = "{\"name\": \"value\", \"type\": \"double\"}";
    private static final String DEVICE_BYTES = "0261";
    private static final String VALUE_BYTES = "0000000000000040";

    @TempDir
    Path data;

    private EmbeddedRegistry registry;

    @BeforeEach
    void start() throws IOException {
        registry = EmbeddedRegistry.start(data, 0);
    }

    @AfterEach
    void stop() {
        registry.close();
    }

    @Test
    void writesAZeroByteTheIdAndTheAvroBody() {
        byte[] bytes = serde().serializer().serialize("t", READING);
        assertThat(bytes).isEqualTo(hex("0000000001" + DEVICE_BYTES + VALUE_BYTES + "00"));
        assertThat(serde().deserializer().deserialize("t", bytes)).isEqualTo(READING);
    }

    @Test
    void passesTombstonesThrough() {
        assertThat(serde().serializer().serialize("t", null)).isNull();
        assertThat(serde().deserializer().deserialize("t", null)).isNull();
    }

    @Test
    void readsOlderAndNewerWriters() {
        register("older", DEVICE, VALUE);
        register("newer", "{\"name\": \"rssi\", \"type\": \"int\"}", VALUE, DEVICE);
        assertThat(read("0000000001" + DEVICE_BYTES + VALUE_BYTES)).isEqualTo(READING);
        assertThat(read("0000000002" + "7f" + VALUE_BYTES + DEVICE_BYTES)).isEqualTo(READING);
    }

    @Test
    void prefersTheGuidInAHeaderAndNeverForwardsIt() throws IOException {
        register("t-value", DEVICE, VALUE);
        UUID guid;
        try (InputStream in =
                URI.create(registry.url() + "/schemas/ids/1").toURL().openStream()) {
            guid = UUID.fromString(new ObjectMapper().readTree(in).get("guid").asText());
        }
        ByteBuffer id = ByteBuffer.allocate(17).put((byte) 1);
        id.putLong(guid.getMostSignificantBits()).putLong(guid.getLeastSignificantBits());
        Headers headers = new RecordHeaders().add("__value_schema_id", id.array());

        assertThat(serde().deserializer().deserialize("t", headers, hex(DEVICE_BYTES + VALUE_BYTES)))
                .isEqualTo(READING);
        serde().serializer().serialize("t", headers, READING);
        assertThat(headers).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "'', wire format",
        "7b7d, wire format",
        "000000, wire format",
        "0000000063, no schema with id 99",
        "00000000010261, cannot be read",
        "0000000001026100000000000000400000, left over",
        "00000000010261000000000000004008, cannot be read",
        "0000000001f0ffffff0f61, cannot be read",
        "00000000020261, cannot be read"
    })
    void blamesTheRecordFor(String bytes, String words) {
        serde().register("t");
        register("no-value", DEVICE);
        assertThatThrownBy(() -> read(bytes))
                .isInstanceOf(BadRecordException.class)
                .hasMessageContaining(words);
    }

    @Test
    void refusesHugeCountsAndDeepNestingInFieldsThatItSkips() {
        register("list", "{\"name\": \"x\", \"type\": {\"type\": \"array\", \"items\": \"null\"}}", DEVICE, VALUE);
        register("nest", "{\"name\": \"x\", \"type\": [\"null\", \"Reading\"]}", DEVICE, VALUE);
        assertThatThrownBy(() -> read("0000000001feffffffffffffff7f")).isInstanceOf(BadRecordException.class);
        assertThatThrownBy(() -> read("0000000002" + "02".repeat(500_000))).isInstanceOf(BadRecordException.class);
    }

    @Test
    void blamesAnOutageOnTheRegistryAndRecovers() throws IOException {
        var warm = serde();
        var cold = serde();
        byte[] bytes = warm.serializer().serialize("t", READING);
        warm.deserializer().deserialize("t", bytes);
        registry.close();

        assertThat(warm.serializer().serialize("t", READING)).isEqualTo(bytes);
        assertThat(warm.deserializer().deserialize("t", bytes)).isEqualTo(READING);
        assertThatThrownBy(() -> cold.deserializer().deserialize("t", bytes))
                .hasMessageContaining("cannot be reached")
                .isInstanceOfSatisfying(
                        RegistryException.class,
                        problem -> assertThat(problem.isTransient()).isTrue());

        registry = EmbeddedRegistry.start(data, registry.port());
        assertThat(cold.deserializer().deserialize("t", bytes)).isEqualTo(READING);
    }

    @Test
    void registersNothingWhenToldNotTo() {
        var serde = serde("auto.register.schemas", "false");
        assertThatThrownBy(() -> serde.register("t"))
                .isInstanceOf(RegistryException.class)
                .hasMessageContaining("auto.register.schemas=true");
        int id = serde().register("t");
        assertThat(serde.register("t")).isEqualTo(id);
    }

    @Test
    void writesInTheLatestSchemaWhenToldTo() {
        register("t-value", "{\"name\": \"rssi\", \"type\": \"int\", \"default\": 3}", VALUE, DEVICE);
        register("u-value", "{\"name\": \"rssi\", \"type\": \"int\"}");
        var serde = serde("auto.register.schemas", "false", "use.latest.version", "true");

        assertThat(serde.serializer().serialize("t", READING))
                .isEqualTo(hex("0000000001" + "06" + VALUE_BYTES + DEVICE_BYTES));
        assertThatThrownBy(() -> serde.register("u"))
                .isInstanceOf(RegistryException.class)
                .hasMessageContaining("rssi");
    }

    @Test
    void addsToWhatTheHostApplicationTrusts() {
        var before = ClassSecurityValidator.getGlobal();
        try {
            ClassSecurityValidator.setGlobal(type -> type == UUID.class);
            serde();
            var after = ClassSecurityValidator.getGlobal();
            assertThat(Arrays.<Class<?>>asList(UUID.class, Reading.class, Unit.class))
                    .allMatch(after::isTrusted);
            assertThat(after.isTrusted(Thread.class)).isFalse();
        } finally {
            ClassSecurityValidator.setGlobal(before);
        }
    }

    private Reading read(String bytes) {
        return serde().deserializer().deserialize("t", hex(bytes));
    }

    private RegistrySerde<Reading> serde(String... pairs) {
        Map<String, String> settings = new HashMap<>(Map.of("schema.registry.url", registry.url()));
        for (int at = 0; at < pairs.length; at += 2) {
            settings.put(pairs[at], pairs[at + 1]);
        }
        return new RegistrySerde<>(Reading.class, settings);
    }

    private void register(String subject, String... fields) {
        Map<String, String> settings = Map.of("schema.registry.url", registry.url());
        String text = "{\"type\": \"record\", \"name\": \"Reading\", \"fields\": [" + String.join(",", fields) + "]}";
        new RegistryClient(new RegistryTransport(new RegistrySettings(settings).servers(), settings))
                .register(subject, new Schema.Parser().parse(text));
    }

    private static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits);
    }
}
