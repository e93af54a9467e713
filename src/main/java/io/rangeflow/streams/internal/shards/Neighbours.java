package io.rangeflow.streams.internal.shards;

import static io.rangeflow.tracking.internal.windows.Timing.NEVER;

import io.rangeflow.model.Measurement;
import io.rangeflow.model.Range;
import io.rangeflow.streams.internal.messages.Message;
import io.rangeflow.streams.internal.messages.MessageSerde;
import io.rangeflow.streams.internal.messages.ShardId;
import io.rangeflow.tracking.internal.TrackedFleet;
import io.rangeflow.tracking.internal.state.Shard;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One shard's gossip with the others of its fleet.
 *
 * <p>A range between two shards reaches both, so each knows that the other will track that window and report on it.
 * A shard waits only for such reports, and only for those of earlier windows, so no two can wait for each other.
 */
public final class Neighbours {
    private static final Logger LOG = LoggerFactory.getLogger(Neighbours.class);

    /**
     * Microseconds of event time by which a neighbour's beliefs may lag, or one window if that is longer. Twice this
     * costs a fifth of the accuracy. With much less, a hop through the broker could not keep up with live input.
     */
    private static final long STALENESS = 100_000;

    /**
     * Milliseconds that a window waits for a neighbour, before the shard goes on without it until it catches up. It is
     * longer than another instance needs to take over from one that was killed, so that this costs no accuracy.
     */
    public static final long PATIENCE = 30_000;

    /** Microseconds for which gossip is kept once heard. A tracker does not save it, and hears it again on a restart. */
    private static final long MEMORY = Journal.SPAN + 2_000_000;

    /** Half of what a broker takes in one record by default. */
    private static final int PIECE_BYTES = 512 * 1024;

    private final ShardId id;
    private final ShardStore store;

    // By shard: the last window that had a range with it, the last that it has reported on, and whether it is down.
    private final long[] linked;
    private final long[] reported;
    private final boolean[] down;

    private long waitingSince = NEVER;

    private long firstUnheard = NEVER;

    /** No gossip is stored for an earlier window. Starting there saves a seek over the deleted entries. */
    private long firstKept = NEVER;

    Neighbours(ShardId id, int shards, ShardStore store) {
        this.id = id;
        this.store = store;
        linked = new long[shards];
        reported = new long[shards];
        down = new boolean[shards];
        Arrays.fill(linked, NEVER);
        Arrays.fill(reported, NEVER);
    }

    /** Keeps the gossip until this shard has come as far, so that no position uses a later range. */
    void receive(Message.Gossip gossip) {
        if (gossip.isLast()) {
            reported[gossip.from()] = gossip.end();
        }
        if (gossip.beliefs().length > 0) {
            // An earlier release sent it whole, whatever its size.
            for (Message.Gossip piece : gossip.cut(PIECE_BYTES)) {
                long number =
                        piece.pieces() == 1 ? piece.from() : ((piece.from() + 1L) << Integer.SIZE) + piece.piece();
                store.put(ShardStore.inWindow(piece.end(), number), MessageSerde.encode(piece));
            }
            firstUnheard = Math.min(firstUnheard, gossip.end());
            firstKept = Math.min(firstKept, gossip.end());
        }
    }

    boolean ready(long end, long nowMillis) {
        boolean overdue = waitingSince != NEVER && nowMillis - waitingSince >= PATIENCE;
        boolean ready = true;
        for (int other = 0; other < linked.length; other++) {
            if (reported[other] >= Math.min(linked[other], end - STALENESS)) {
                down[other] = false;
            } else if (overdue && !down[other]) {
                down[other] = true;
                LOG.warn(
                        "Shard {} of fleet {} goes on without shard {}, which is silent",
                        id.index(),
                        id.fleet().replaceAll("\\p{Cntrl}", " "),
                        other);
            } else {
                ready &= down[other];
            }
        }
        waitingSince = ready ? NEVER : waitingSince == NEVER ? nowMillis : waitingSince;
        return ready;
    }

    /** What the others knew before the window {@code end}, and the tracker has not been told. */
    List<byte[]> hear(long end) {
        if (linked.length == 1 || firstUnheard >= end) {
            return List.of();
        }
        List<Message.Gossip> pieces = new ArrayList<>();
        store.read(firstUnheard, end - 1, stored -> pieces.add((Message.Gossip) MessageSerde.decode(stored)));
        firstUnheard = end;
        return Message.Gossip.join(pieces);
    }

    /** Deletes the gossip that not even a restart would need once the window {@code end} has been tracked. */
    void prune(long end) {
        if (linked.length > 1 && firstKept < end - MEMORY) {
            store.drain(firstKept, end - MEMORY, stored -> {});
            firstKept = end - MEMORY;
        }
    }

    /** What sends the report on a window that has just been tracked: one action for each other shard. */
    List<Runnable> reports(long end, List<Measurement> measured, TrackedFleet fleet, Outbox out) {
        if (linked.length == 1) {
            return List.of();
        }
        for (Measurement measurement : measured) {
            if (measurement instanceof Range range && !fleet.isAnchor(range.peer()) && !fleet.isAnchor(range.node())) {
                linked[Shard.of(range.node(), linked.length)] = end;
                linked[Shard.of(range.peer(), linked.length)] = end;
            }
        }
        linked[id.index()] = NEVER;
        return IntStream.range(0, linked.length)
                .filter(other -> other != id.index())
                .<Runnable>mapToObj(
                        other -> () -> tell(other, end, fleet.tracker().gossipFor(other), out))
                .toList();
    }

    private void tell(int other, long end, byte @Nullable [] beliefs, Outbox out) {
        if (beliefs != null || linked[other] == end) {
            ShardId to = new ShardId(id.fleet(), other);
            new Message.Gossip(
                            to,
                            out.context().applicationId(),
                            id.index(),
                            end,
                            0,
                            1,
                            beliefs == null ? new byte[0] : beliefs)
                    .cut(PIECE_BYTES)
                    .forEach(out::gossip);
        }
    }

    void forget() {
        store.clear();
        Arrays.fill(linked, NEVER);
        Arrays.fill(reported, NEVER);
    }

    void write(BinaryEncoder out) throws IOException {
        for (int other = 0; other < linked.length; other++) {
            out.writeLong(linked[other]);
            out.writeLong(reported[other]);
        }
    }

    void read(BinaryDecoder in) throws IOException {
        for (int other = 0; other < linked.length; other++) {
            linked[other] = in.readLong();
            reported[other] = in.readLong();
        }
    }
}
