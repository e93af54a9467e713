package io.rangeflow.registry;

import java.nio.ByteBuffer;
import java.util.UUID;

/** How a record names the schema it was written with: a first byte that gives the kind, then the id. */
sealed interface SchemaId {
    byte NUMBER_MARK = 0;
    byte GUID_MARK = 1;

    /** Where the registry keeps the schema. */
    String path();

    /** Reads an id and leaves the buffer after it. */
    static SchemaId read(ByteBuffer bytes) {
        int mark = bytes.hasRemaining() ? bytes.get() : -1;
        if (mark == NUMBER_MARK && bytes.remaining() >= Integer.BYTES) {
            return new Numbered(bytes.getInt());
        }
        if (mark == GUID_MARK && bytes.remaining() >= 2 * Long.BYTES) {
            return new Guid(new UUID(bytes.getLong(), bytes.getLong()));
        }
        throw new BadRecordException("not in Confluent's wire format, which starts with a zero byte and a schema id");
    }

    record Numbered(int id) implements SchemaId {
        @Override
        public String path() {
            return "/schemas/ids/" + id;
        }

        @Override
        public String toString() {
            return String.valueOf(id);
        }
    }

    record Guid(UUID id) implements SchemaId {
        @Override
        public String path() {
            return "/schemas/guids/" + id;
        }

        @Override
        public String toString() {
            return id.toString();
        }
    }
}
