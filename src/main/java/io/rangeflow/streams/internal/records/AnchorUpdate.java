package io.rangeflow.streams.internal.records;

import io.rangeflow.avro.AnchorRecord;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.internal.FleetKey;
import io.rangeflow.tracking.internal.input.Validation;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * One record of the anchors topic.
 *
 * @param anchor null if the anchor is removed
 * @param timed the same anchor as a fix, if the record has a time
 */
public record AnchorUpdate(
        String fleet,
        String id,
        @Nullable Anchor anchor,
        @Nullable AnchorFix timed,
        boolean hasAccuracy) {
    /** The zero byte and the schema id that a registry's serializer puts before a key. */
    private static final int AVRO_PREFIX = 5;

    public AnchorUpdate(String fleet, String id, @Nullable Anchor anchor) {
        this(fleet, id, anchor, null, false);
    }

    /** The key that lets compaction keep one record for each anchor.  */
    public static String key(String fleet, String id) {
        return new FleetKey(fleet, id).text();
    }

    /**
     * The key counts only in a removal, which has nothing else.
     *
     * @param frame for anchors that give latitude and longitude but no origin
     * @throws IllegalArgumentException if the record cannot be right
     */
    public static AnchorUpdate of(byte @Nullable [] key, @Nullable AnchorRecord value, @Nullable LocalFrame frame) {
        if (value != null) {
            Anchor anchor = Records.toAnchor(value, frame);
            Validation.check(anchor);
            Double time = value.getTime();
            Double accuracy = value.getAccuracy();
            AnchorFix timed = time == null
                    ? null
                    : new AnchorFix(anchor, Records.timeOfMeasurement(time), accuracy == null ? 0 : accuracy);
            return new AnchorUpdate(anchor.fleet(), anchor.id(), anchor, timed, accuracy != null);
        }
        if (key == null) {
            throw new IllegalArgumentException("a record with no value removes an anchor, and needs its id as the key");
        }
        FleetKey named = FleetKey.parse(text(key));
        Validation.checkAnchorId(named.fleet(), named.id());
        return new AnchorUpdate(named.fleet(), named.id(), null);
    }

    /** Some clients write keys only through the registry, as an Avro string. */
    private static String text(byte[] key) {
        if (key.length <= AVRO_PREFIX || key[0] != 0) {
            return new String(key, StandardCharsets.UTF_8);
        }
        try {
            var in = DecoderFactory.get().binaryDecoder(key, AVRO_PREFIX, key.length - AVRO_PREFIX, null);
            long length = in.readLong();
            if (length != in.inputStream().available()) {
                throw new IOException("not one string");
            }
            return new String(key, key.length - (int) length, (int) length, StandardCharsets.UTF_8);
        } catch (IOException | AvroRuntimeException problem) {
            throw new IllegalArgumentException("the key is neither text nor an Avro string", problem);
        }
    }
}
