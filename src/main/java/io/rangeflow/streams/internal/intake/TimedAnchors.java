package io.rangeflow.streams.internal.intake;

import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Times;
import io.rangeflow.streams.internal.messages.MeasurementBatch;
import io.rangeflow.streams.internal.records.AnchorUpdate;
import io.rangeflow.tracking.internal.input.Limits;
import io.rangeflow.tracking.internal.input.Validation;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Tells which records of the anchors topic are fixes. One with a time and an accuracy is. A time alone may be the date
 * of a survey or the clock of whoever wrote the record, so such an anchor stands until it is seen to move: at another
 * place within a few seconds.
 */
final class TimedAnchors {
    /** Microseconds: a few fixes of a slow receiver, and less than it takes a person to correct a place. */
    private static final long SOON = 5 * Times.MICROS_PER_SECOND;

    /** What is kept of an anchor that has been seen to move. Of any other, it is its latest record. */
    private static final byte[] MOVES = {};

    private final KeyValueStore<Bytes, byte[]> store;

    TimedAnchors(KeyValueStore<Bytes, byte[]> store) {
        this.store = store;
    }

    /** The fixes that this record gives or shows an earlier one to have been; none if it is a plain change. */
    List<AnchorFix> fixes(AnchorUpdate update) {
        AnchorFix fix = update.timed();
        if (fix != null && update.hasAccuracy()) {
            return List.of(fix);
        }
        Bytes key = Bytes.wrap(("T" + AnchorUpdate.key(update.fleet(), update.id())).getBytes(StandardCharsets.UTF_8));
        byte[] known = store.get(key);
        if (fix == null || Validation.problem(fix) != null) {
            if (known != null) {
                store.delete(key);
            }
            return List.of();
        }
        if (known != null && known.length == 0) {
            return List.of(fix);
        }
        AnchorFix before = known == null ? fix : decode(fix.fleet(), known);
        if (fix.time() > before.time()
                && fix.time() - before.time() <= SOON
                && !fix.anchor().point().equals(before.anchor().point())) {
            store.put(key, MOVES);
            return List.of(before, fix);
        }
        if (known != null || store.approximateNumEntries() <= Limits.ANCHORS_PER_FLEET) {
            MeasurementBatch batch = new MeasurementBatch();
            batch.add(fix);
            store.put(key, batch.encode());
        }
        return List.of();
    }

    private static AnchorFix decode(String fleet, byte[] stored) {
        List<Measurement> one = new ArrayList<>();
        MeasurementBatch.decode(fleet, stored, one::add);
        return (AnchorFix) one.get(0);
    }
}
