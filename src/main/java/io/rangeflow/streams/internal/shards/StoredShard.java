package io.rangeflow.streams.internal.shards;

import static io.rangeflow.streams.internal.shards.ShardStore.NO_SUFFIX;

import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.internal.Cadence;
import io.rangeflow.streams.internal.messages.Format;
import io.rangeflow.streams.internal.messages.MeasurementBatch;
import io.rangeflow.streams.internal.messages.Message;
import io.rangeflow.streams.internal.messages.ShardId;
import io.rangeflow.streams.internal.runtime.Headcount;
import io.rangeflow.streams.internal.runtime.Settings;
import io.rangeflow.streams.internal.shards.ShardStore.Kind;
import io.rangeflow.tracking.Rejection;
import io.rangeflow.tracking.internal.windows.FleetWindows;
import io.rangeflow.tracking.internal.windows.InputProgress;
import io.rangeflow.tracking.internal.windows.Timing;
import io.rangeflow.tracking.internal.windows.WindowSink;
import java.io.IOException;
import java.util.List;
import org.apache.avro.io.BinaryDecoder;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The windows and the tracker of one shard. They live on the heap, and every call leaves the store able to rebuild
 * them, because a commit may follow any record.
 */
final class StoredShard implements WindowSink {
    private final ShardId id;
    private final Outbox outbox;
    private final ShardStore head;
    private final ShardStore fixStore;
    private final Agenda agenda;
    private final StoreBuffer buffer;
    private final StoreBuffer fixes;
    private final FleetWindows windows;
    private final Neighbours neighbours;
    private final Journal journal;
    private final Changes changes;
    private final StoredTracker tracker;
    private boolean headChanged;
    private int sentInHead = StoredTracker.ALL_SENT;
    private Cadence cadence = Cadence.UNKNOWN;
    private long trackingAtMillis = Long.MIN_VALUE;

    /** Loads what the store has of the shard, or as much as the turn allows. */
    StoredShard(ShardId id, KeyValueStore<Bytes, byte[]> store, InputProgress input, Outbox outbox) {
        this.id = id;
        this.outbox = outbox;
        Settings settings = outbox.settings();
        head = new ShardStore(store, Kind.HEAD, id);
        agenda = new Agenda(outbox.turn());
        buffer = new StoreBuffer(id.fleet(), new ShardStore(store, Kind.RANGES, id), this::reject);
        fixStore = new ShardStore(store, Kind.FIXES, id);
        fixes = new StoreBuffer(id.fleet(), fixStore, this::reject);
        windows = new FleetWindows(settings.timing(), input, buffer, fixes, this);
        neighbours = new Neighbours(id, settings.shards(), new ShardStore(store, Kind.GOSSIP, id));
        changes = new Changes(new ShardStore(store, Kind.CHANGE, id));
        journal = new Journal(store, id, settings.shards() == 1);
        tracker = new StoredTracker(id, store, outbox, agenda, neighbours, journal);
        byte[] stored = head.get(NO_SUFFIX);
        long serial = stored == null ? 0 : Format.read(stored, this::readHead);
        tracker.load(sentInHead);
        buffer.resumeAt(serial, journal.lastAdopted());
    }

    void accept(Message.ForShard message) {
        if (message instanceof Message.Bundle bundle) {
            MeasurementBatch.decode(
                    id.fleet(),
                    bundle.ranges(),
                    measurement -> windows.accept(measurement, bundle.source(), bundle.readAt()));
        } else if (message instanceof Message.Gossip gossip) {
            neighbours.receive(gossip);
        } else if (message instanceof Message.AnchorChange change) {
            if (change.anchor() == null) {
                windows.dropFixes(change.id());
            }
            changes.add(change);
        }
        headChanged = true;
        advance();
    }

    /** Goes on with unfinished work, and closes the windows that may close. */
    void advance() {
        if (tracker.sent() != StoredTracker.ALL_SENT) {
            trackingAtMillis = outbox.nowMillis();
        }
        while (catchUp() && windows.hasOpenWindows()) {
            windows.advance();
            if (changes.isEmpty()) {
                break;
            }
        }
        // A fleet that has gone quiet is saved too, so that its stored nodes are current while it rests.
        if (agenda.isDone() && (journal.isFull() || (!journal.isEmpty() && !windows.hasOpenWindows()))) {
            tracker.save();
        }
        write();
        if (outOfTime()) {
            outbox.turn().comeBack();
        }
    }

    /** Whether everything that it has been given is tracked and sent. */
    boolean isSettled() {
        return agenda.isDone() && changes.isEmpty() && !windows.hasOpenWindows();
    }

    /** The wall time in microseconds of the last range that was not late. */
    long heardAt() {
        return windows.heardAt();
    }

    Headcount headcount() {
        long heardAtMillis = Math.max(windows.heardAt() / 1000, trackingAtMillis);
        return new Headcount(
                id.fleet(), tracker.census(), heardAtMillis + cadence.timeout().toMillis());
    }

    /** Deletes all but the anchors, which a later shard of the same id will load. It must be settled. */
    void expire() {
        tracker.restart();
        fixStore.clear();
        head.delete(NO_SUFFIX);
    }

    @Override
    public boolean ready(long end) {
        return changes.isEmpty() && neighbours.ready(end, outbox.nowMillis());
    }

    @Override
    public boolean outOfTime() {
        return !agenda.isDone() || outbox.turn().isOver();
    }

    @Override
    public void track(long end, List<Measurement> measured) {
        cadence = cadence.heardAt(end);
        trackingAtMillis = outbox.nowMillis();
        headChanged = true;
        journal.add(end, measured, buffer.leftInStore());
        tracker.track(end, measured);
        agenda.work();
    }

    @Override
    public void restart() {
        journal.vacateBuffer();
        changes.add(null);
    }

    @Override
    public void stand(AnchorFix fix) {
        changes.add(new Message.AnchorChange(id, fix.node(), fix.anchor()));
    }

    @Override
    public void reject(Rejection rejection) {
        outbox.reject(id, rejection);
        headChanged = true;
    }

    /** Does what must come before the next window, and tells whether all of that is done. */
    private boolean catchUp() {
        while (agenda.work()) {
            if (journal.isFull() || (!changes.isEmpty() && !journal.isEmpty())) {
                tracker.save();
            } else if (changes.isEmpty()) {
                return true;
            } else {
                agenda.next(this::makeChange);
            }
        }
        return false;
    }

    private void makeChange() {
        Message.AnchorChange anchor = changes.take().anchor();
        if (anchor == null) {
            tracker.restart();
            headChanged = true;
        } else {
            tracker.apply(anchor);
        }
    }

    /** Returns the buffer's serial number. The first release stored no count of what was sent, and no fixes. */
    private long readHead(BinaryDecoder in) throws IOException {
        long serial = in.readLong();
        windows.restore(Format.readBytes(in));
        neighbours.read(in);
        sentInHead = in.isEnd() ? StoredTracker.ALL_SENT : in.readInt();
        fixes.resumeAt(in.isEnd() ? 0 : in.readLong(), Timing.NEVER);
        return serial;
    }

    private void write() {
        journal.write();
        changes.write();
        if (headChanged || fixes.hasUnsaved() || tracker.sent() != sentInHead) {
            sentInHead = tracker.sent();
            head.put(NO_SUFFIX, Format.write(out -> {
                out.writeLong(buffer.save());
                out.writeBytes(windows.save());
                neighbours.write(out);
                out.writeInt(sentInHead);
                out.writeLong(fixes.save());
            }));
        }
        headChanged = false;
    }
}
