package io.rangeflow.streams.internal.records;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rangeflow.avro.AnchorRecord;
import io.rangeflow.avro.MeasurementRecord;
import io.rangeflow.avro.OriginRecord;
import io.rangeflow.avro.RangeRecord;
import io.rangeflow.model.Range;
import io.rangeflow.registry.RegistrySerde;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.jspecify.annotations.Nullable;

/**
 * Reads measurements and anchors from plain JSON objects with the fields of their schemas, in lower case or in SQL's capitals,
 * bare or in Kafka Connect's envelope. Other fields are ignored.
 */
public final class JsonRecords {
    /** NaN is read so that its range can be rejected for what it is. */
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private static final int BYTE_ORDER_MARK_LENGTH = 3;

    private static final Pattern OFFSET = Pattern.compile("T.*[Z+-]");

    private JsonRecords() {}

    public static Serde<RangeRecord> ranges(Serde<RangeRecord> otherwise) {
        return orJson(otherwise, JsonRecords::range);
    }

    public static Serde<AnchorRecord> anchors(Serde<AnchorRecord> otherwise) {
        return orJson(
                otherwise,
                json -> new AnchorRecord(
                        id(json, "anchor"),
                        optional(json, "x"),
                        optional(json, "y"),
                        optional(json, "z"),
                        fleet(json),
                        orZero(json, "offset"),
                        optional(json, "latitude"),
                        optional(json, "longitude"),
                        optional(json, "altitude"),
                        has(json, "origin") ? origin(required(json, "origin")) : null,
                        ifReadable(() -> has(json, "time") ? time(json) : null),
                        ifReadable(() -> optional(json, "accuracy"))));
    }

    public static Serde<MeasurementRecord> measurements(Serde<MeasurementRecord> otherwise) {
        return orJson(otherwise, JsonRecords::measurement);
    }

    /** JSON, and nothing else. */
    public static Serde<MeasurementRecord> measurements() {
        return Serdes.serdeFrom(
                (topic, record) -> write(record).getBytes(StandardCharsets.UTF_8),
                (topic, bytes) -> measurement(bytes));
    }

    /** An input record with the fields that are not null. */
    public static String write(SpecificRecord record) {
        return json(record).toString();
    }

    static MeasurementRecord measurement(byte[] bytes) {
        return measurement(parse(bytes));
    }

    private static MeasurementRecord measurement(JsonNode json) {
        return new MeasurementRecord(
                time(json),
                fleet(json),
                optionalId(json, "node"),
                optionalId(json, "peer"),
                optionalId(json, "reference"),
                optional(json, "difference"),
                optional(json, "range"),
                optional(json, "sigma"),
                optional(json, "distance"),
                optional(json, "turn"),
                optionalId(json, "anchor"),
                optional(json, "x"),
                optional(json, "y"),
                optional(json, "z"),
                optional(json, "latitude"),
                optional(json, "longitude"),
                optional(json, "altitude"),
                optional(json, "accuracy"),
                optional(json, "offset"),
                has(json, "origin") ? origin(required(json, "origin")) : null);
    }

    private static ObjectNode json(SpecificRecord record) {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        record.getSchema().getFields().forEach(field -> {
            Object value = record.get(field.pos());
            if (value instanceof Double number) {
                json.put(field.name(), number);
            } else if (value instanceof SpecificRecord nested) {
                json.set(field.name(), json(nested));
            } else if (value != null) {
                json.put(field.name(), value.toString());
            }
        });
        return json;
    }

    private static RangeRecord range(JsonNode json) {
        if (!has(json, "range") && (has(json, "difference") || has(json, "turn"))) {
            throw new SerializationException(
                    "time differences and odometry go to the topic that has this one's name and \"-measurements\"");
        }
        return new RangeRecord(
                time(json),
                id(json, "node"),
                id(json, "peer"),
                number(json, "range"),
                fleet(json),
                optional(json, "sigma"));
    }

    /** For fields that an anchor's writer may always have had, for a purpose of its own. */
    private static @Nullable Double ifReadable(Supplier<@Nullable Double> field) {
        try {
            return field.get();
        } catch (SerializationException theWritersOwn) {
            return null;
        }
    }

    private static @Nullable String optionalId(JsonNode json, String field) {
        return has(json, field) ? id(json, field) : null;
    }

    private static <T> Serde<T> orJson(Serde<T> otherwise, Function<JsonNode, T> fromJson) {
        Deserializer<T> binary = otherwise.deserializer();
        return Serdes.serdeFrom(otherwise.serializer(), new Deserializer<T>() {
            @Override
            public T deserialize(String topic, byte[] bytes) {
                return startsAnObject(bytes) ? fromJson.apply(parse(bytes)) : binary.deserialize(topic, bytes);
            }

            @Override
            public T deserialize(String topic, Headers headers, byte[] bytes) {
                // With its schema's id in a header, an Avro value may start with any byte.
                boolean json = startsAnObject(bytes) && headers.lastHeader(RegistrySerde.SCHEMA_ID_HEADER) == null;
                return json ? fromJson.apply(parse(bytes)) : binary.deserialize(topic, headers, bytes);
            }
        });
    }

    private static boolean startsAnObject(byte @Nullable [] bytes) {
        return bytes != null && firstSymbol(bytes) == '{';
    }

    /** The first byte after any byte-order mark and blanks, or 0. */
    static byte firstSymbol(byte[] bytes) {
        int at = bytes.length > 0 && bytes[0] == (byte) 0xEF ? BYTE_ORDER_MARK_LENGTH : 0;
        while (at < bytes.length && Character.isWhitespace(bytes[at])) {
            at++;
        }
        return at < bytes.length ? bytes[at] : 0;
    }

    private static JsonNode parse(byte[] bytes) {
        try {
            JsonNode json = JSON.readTree(bytes);
            boolean enveloped = json.size() == 2
                    && json.has("schema")
                    && json.path("payload").isObject();
            return enveloped ? json.path("payload") : json;
        } catch (IOException problem) {
            String reason =
                    problem instanceof JsonProcessingException json ? json.getOriginalMessage() : problem.getMessage();
            throw new SerializationException("not one JSON object: " + reason, problem);
        }
    }

    private static OriginRecord origin(JsonNode json) {
        return new OriginRecord(number(json, "latitude"), number(json, "longitude"), orZero(json, "altitude"));
    }

    private static String fleet(JsonNode json) {
        return has(json, "fleet") ? id(json, "fleet") : Range.DEFAULT_FLEET;
    }

    private static String id(JsonNode json, String field) {
        JsonNode value = required(json, field);
        if (!value.isTextual() && !value.isIntegralNumber()) {
            throw new SerializationException("\"" + field + "\" must be a string, not " + value);
        }
        return value.asText();
    }

    private static double time(JsonNode json) {
        JsonNode value = required(json, "time");
        if (!value.isTextual() || !value.textValue().contains(":")) {
            return number(json, "time");
        }
        try {
            // SQL writes a timestamp with a space, and with no offset for UTC.
            boolean sql = value.textValue().contains(" ");
            String text = value.textValue().replace(' ', 'T');
            Instant instant = OffsetDateTime.parse(sql && !OFFSET.matcher(text).find() ? text + "Z" : text)
                    .toInstant();
            return instant.getEpochSecond() + instant.getNano() / 1e9;
        } catch (DateTimeParseException problem) {
            throw new SerializationException(
                    "\"time\" must be seconds, or ISO 8601 with an offset such as 2025-01-31T12:00:00.250Z, not "
                            + value,
                    problem);
        }
    }

    private static double number(JsonNode json, String field) {
        JsonNode value = required(json, field);
        try {
            return value.isNumber() ? value.doubleValue() : Double.parseDouble(value.asText());
        } catch (NumberFormatException problem) {
            throw new SerializationException("\"" + field + "\" must be a number, not " + value, problem);
        }
    }

    private static @Nullable Double optional(JsonNode json, String field) {
        return has(json, field) ? number(json, field) : null;
    }

    private static double orZero(JsonNode json, String field) {
        return Objects.requireNonNullElse(optional(json, field), 0.0);
    }

    private static JsonNode required(JsonNode json, String field) {
        JsonNode value = find(json, field);
        if (value == null) {
            throw new SerializationException("the field \"" + field + "\" is missing");
        }
        return value;
    }

    private static boolean has(JsonNode json, String field) {
        return find(json, field) != null;
    }

    private static @Nullable JsonNode find(JsonNode json, String field) {
        JsonNode value = json.has(field) ? json.get(field) : json.get(field.toUpperCase(Locale.ROOT));
        return value == null || value.isNull() ? null : value;
    }
}
