package io.rangeflow.streams.internal.messages;

import io.rangeflow.model.Anchor;
import io.rangeflow.tracking.internal.windows.InputProgress;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What travels on the internal topic and the gossip topic. A source is a partition of the input topics. */
@SuppressWarnings("ArrayRecordComponent") // the arrays are encoded payloads, and messages are never compared
public sealed interface Message {
    /** A message for one shard. */
    sealed interface ForShard extends Message {
        ShardId to();
    }

    /**
     * Valid measurements, in the order of their source.
     *
     * @param source the partition of the ranges, or else {@link InputProgress#beside} it
     * @param readAt when they were read, in microseconds on the wall clock
     * @param ranges a {@link MeasurementBatch}
     */
    record Bundle(ShardId to, int source, long readAt, byte[] ranges) implements ForShard {}

    /** Puts an anchor, or removes it if {@code anchor} is null. */
    record AnchorChange(ShardId to, String id, @Nullable Anchor anchor) implements ForShard {}

    /**
     * Shard {@code from} has tracked the window {@code end}.
     *
     * @param application the sender's, since the topic may still hold the gossip of an earlier deployment
     * @param piece which of {@code pieces} this is, from 0; beliefs grow with the fleet, and no record may
     * @param beliefs empty if it has nothing to tell
     */
    record Gossip(ShardId to, String application, int from, long end, int piece, int pieces, byte[] beliefs)
            implements ForShard {
        public boolean isLast() {
            return piece == pieces - 1;
        }

        /** In pieces with at most this many bytes of beliefs, unless it is a piece already. */
        public List<Gossip> cut(int bytes) {
            if (pieces > 1 || beliefs.length <= bytes) {
                return List.of(this);
            }
            int count = (beliefs.length - 1) / bytes + 1;
            return IntStream.range(0, count)
                    .mapToObj(index -> new Gossip(
                            to,
                            application,
                            from,
                            end,
                            index,
                            count,
                            Arrays.copyOfRange(beliefs, index * bytes, Math.min((index + 1) * bytes, beliefs.length))))
                    .toList();
        }

        /** The beliefs of each report whose pieces are all there, in order and side by side. */
        public static List<byte[]> join(List<Gossip> pieces) {
            List<byte[]> whole = new ArrayList<>();
            for (int last = 0; last < pieces.size(); last++) {
                Gossip tail = pieces.get(last);
                List<Gossip> run = tail.isLast() ? pieces.subList(Math.max(last - tail.piece, 0), last + 1) : List.of();
                if (run.size() == tail.pieces && run.stream().allMatch(tail::isOfSameReport)) {
                    ByteArrayOutputStream beliefs = new ByteArrayOutputStream();
                    run.forEach(piece -> beliefs.writeBytes(piece.beliefs));
                    whole.add(beliefs.toByteArray());
                }
            }
            return whole;
        }

        private boolean isOfSameReport(Gossip other) {
            return from == other.from && end == other.end && pieces == other.pieces;
        }
    }

    /** How far one of {@code sources} has been read. It follows the bundles that it speaks of. */
    record Progress(int source, int sources, InputProgress.Mark mark) implements Message {}
}
