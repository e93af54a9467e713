package io.rangeflow.registry;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import org.apache.avro.AvroTypeException;
import org.apache.avro.Conversions;
import org.apache.avro.LogicalType;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericEnumSymbol;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.jspecify.annotations.Nullable;

/**
 * Reads what SQL tools and Kafka Connect write, which Avro's own resolution refuses or misreads: any record name,
 * field names in another case, null for a default, a timestamp for seconds, a decimal for a double, and a whole number for a string.
 *
 * <p>A field marked {@code lenient} was added after writers were told that they may have fields of their own. If theirs
 * is of that name and cannot be converted, it is ignored, as it was before.
 */
final class Coercion {
    private static final Map<String, Long> TICKS_PER_SECOND =
            Map.of("timestamp-millis", 1_000L, "timestamp-micros", 1_000_000L, "timestamp-nanos", 1_000_000_000L);

    private final SpecificData model;

    Coercion(SpecificData model) {
        this.model = model;
    }

    /** False where Avro's resolution gives the same, which is several times as fast. */
    static boolean isNeeded(Schema written, Schema wanted) {
        if (written.getType() != Schema.Type.RECORD) {
            return false;
        }
        for (Schema.Field field : wanted.getFields()) {
            Schema.Field source = source(written, field);
            if (source != null
                    && (!source.name().equals(field.name()) || ticksPerSecond(present(source.schema())) != null)) {
                return true;
            }
        }
        return SchemaCompatibility.checkReaderWriterCompatibility(wanted, written)
                        .getType()
                != SchemaCompatibility.SchemaCompatibilityType.COMPATIBLE;
    }

    /**
     * Converts a value that was read generically, and is not null.
     *
     * @param name for messages
     * @throws AvroTypeException if it cannot stand for the type that is wanted
     */
    Object convert(Object value, Schema written, Schema wanted, String name) {
        Schema from =
                written.isUnion() ? written.getTypes().get(GenericData.get().resolveUnion(written, value)) : written;
        Schema to = present(wanted);
        if (to.getType() == Schema.Type.RECORD && value instanceof IndexedRecord record) {
            return record(record, to);
        }
        if (to.getType() == Schema.Type.DOUBLE && value instanceof Number number) {
            Long ticks = ticksPerSecond(from);
            return ticks == null ? number.doubleValue() : seconds(number.longValue(), ticks);
        }
        if (to.getType() == Schema.Type.DOUBLE
                && from.getLogicalType() instanceof LogicalTypes.Decimal decimal
                && value instanceof ByteBuffer digits) {
            return new Conversions.DecimalConversion()
                    .fromBytes(digits, from, decimal)
                    .doubleValue();
        }
        if (to.getType() == Schema.Type.STRING
                && (value instanceof CharSequence
                        || value instanceof Integer
                        || value instanceof Long
                        || value instanceof GenericEnumSymbol)) {
            return value.toString();
        }
        return resolve(value, from, wanted, name);
    }

    private Object record(IndexedRecord value, Schema wanted) {
        IndexedRecord record = (IndexedRecord) model.newRecord(null, wanted);
        for (Schema.Field field : wanted.getFields()) {
            Schema.Field source = source(value.getSchema(), field);
            Object given = source == null ? null : value.get(source.pos());
            if (source != null && given != null) {
                record.put(field.pos(), field(given, source, field));
            } else if (source != null && field.schema().isNullable()) {
                record.put(field.pos(), null);
            } else if (field.hasDefaultValue()) {
                record.put(field.pos(), model.deepCopy(field.schema(), model.getDefaultValue(field)));
            } else {
                throw new AvroTypeException(
                        "the field \"" + field.name() + "\" is " + (source == null ? "missing" : "null"));
            }
        }
        return record;
    }

    private @Nullable Object field(Object given, Schema.Field source, Schema.Field wanted) {
        try {
            return convert(given, source.schema(), wanted.schema(), wanted.name());
        } catch (AvroTypeException problem) {
            if (wanted.getObjectProp("lenient") == null) {
                throw problem;
            }
            return null;
        }
    }

    /** Everything else goes by Avro's own rules. */
    private Object resolve(Object value, Schema from, Schema wanted, String name) {
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            new GenericDatumWriter<>(from).write(value, EncoderFactory.get().directBinaryEncoder(bytes, null));
            return new SpecificDatumReader<>(from, wanted, model)
                    .read(null, DecoderFactory.get().binaryDecoder(bytes.toByteArray(), null));
        } catch (IOException | AvroTypeException problem) {
            throw new AvroTypeException(
                    "the field \"" + name + "\" is of type " + from.getName() + ", not "
                            + present(wanted).getName(),
                    problem);
        }
    }

    /** The fraction is scaled by itself, which keeps every microsecond. */
    private static double seconds(long count, long ticks) {
        return (double) Math.floorDiv(count, ticks) + Math.floorMod(count, ticks) / (double) ticks;
    }

    private static @Nullable Long ticksPerSecond(Schema schema) {
        String logical = schema.getProp(LogicalType.LOGICAL_TYPE_PROP);
        return logical == null ? null : TICKS_PER_SECOND.get(logical.replace("local-", ""));
    }

    private static Schema.@Nullable Field source(Schema written, Schema.Field wanted) {
        Schema.Field exact = written.getField(wanted.name());
        return exact != null
                ? exact
                : written.getFields().stream()
                        .filter(field -> field.name().equalsIgnoreCase(wanted.name())
                                || wanted.aliases().contains(field.name()))
                        .findFirst()
                        .orElse(null);
    }

    /** The type of an optional value when it is there. Any other type is returned as it is. */
    private static Schema present(Schema schema) {
        if (!schema.isUnion() || !schema.isNullable() || schema.getTypes().size() != 2) {
            return schema;
        }
        return schema.getTypes().get(schema.getTypes().get(0).isNullable() ? 1 : 0);
    }
}
