package io.rangeflow.registry;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/** Reads a record with the schema that it names, and resolves it to the generated class. */
final class RegistryDeserializer<T> implements Deserializer<T> {
    /** Far more than a topic has; it only keeps a stream of made-up ids from filling the heap. */
    private static final int MAX_CACHED_SCHEMAS = 1000;

    /** A flood of records with one unknown id costs a look-up this often, not one each. */
    private static final Duration REMEMBER_UNUSABLE = Duration.ofSeconds(1);

    private final Class<T> type;
    private final Schema schema;
    private final SpecificData model;
    private final RegistryClient client;
    private final Map<SchemaId, DatumReader<Object>> readers = new ConcurrentHashMap<>();
    private final Map<SchemaId, Unusable> unusable = new ConcurrentHashMap<>();

    RegistryDeserializer(Class<T> type, Schema schema, SpecificData model, RegistryClient client) {
        this.type = type;
        this.schema = schema;
        this.model = model;
        this.client = client;
    }

    @Override
    public @Nullable T deserialize(String topic, byte @Nullable [] data) {
        return deserialize(topic, null, data);
    }

    @Override
    public @Nullable T deserialize(String topic, @Nullable Headers headers, byte @Nullable [] data) {
        if (data == null) {
            return null;
        }
        ByteBuffer body = ByteBuffer.wrap(data);
        Header header = headers == null ? null : headers.lastHeader(RegistrySerde.SCHEMA_ID_HEADER);
        SchemaId id = SchemaId.read(header == null || header.value() == null ? body : ByteBuffer.wrap(header.value()));
        DatumReader<Object> reader = readers.get(id);
        if (reader == null) {
            reader = fetch(id);
        }
        BinaryDecoder decoder = DecoderFactory.get().binaryDecoder(data, body.position(), body.remaining(), null);
        try {
            T value = type.cast(reader.read(null, decoder));
            if (!decoder.isEnd()) {
                throw new IOException("bytes are left over");
            }
            return value;
        } catch (IOException | RuntimeException | StackOverflowError problem) {
            // The stack overflows on a recursive schema with deeply nested data.
            String reason = problem.getMessage() == null ? "it is cut short or damaged" : problem.getMessage();
            throw new BadRecordException(
                    "cannot be read as " + schema.getName() + " with schema " + id + ": " + reason, problem);
        }
    }

    private DatumReader<Object> fetch(SchemaId id) {
        Unusable known = unusable.get(id);
        if (known != null && System.nanoTime() - known.since() < REMEMBER_UNUSABLE.toNanos()) {
            throw new BadRecordException(known.reason());
        }
        try {
            Schema written = client.schema(id)
                    .orElseThrow(() -> new BadRecordException("the registry has no schema with id " + id));
            return remember(readers, id, new SpecificDatumReader<>(written, schema, model));
        } catch (BadRecordException problem) {
            remember(unusable, id, new Unusable(String.valueOf(problem.getMessage()), System.nanoTime()));
            throw problem;
        }
    }

    private static <V> V remember(Map<SchemaId, V> cache, SchemaId id, V value) {
        if (cache.size() >= MAX_CACHED_SCHEMAS) {
            cache.clear();
        }
        cache.put(id, value);
        return value;
    }

    private record Unusable(String reason, long since) {}
}
