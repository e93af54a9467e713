package io.rangeflow.streams.internal.shards;

import io.rangeflow.avro.RejectRecord;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.streams.Topics;
import io.rangeflow.streams.internal.messages.Message;
import io.rangeflow.streams.internal.messages.ShardId;
import io.rangeflow.streams.internal.records.Rejects;
import io.rangeflow.streams.internal.runtime.Observer;
import io.rangeflow.streams.internal.runtime.Settings;
import io.rangeflow.tracking.Rejection;
import io.rangeflow.tracking.internal.state.Shard;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Where the shards of one task send what they make. */
record Outbox(ProcessorContext<String, Object> context, Settings settings, Observer observer, Turn turn) {
    void position(Position position) {
        forward(position.node(), position);
    }

    void gossip(Message.Gossip gossip) {
        forward(gossip.to().fleet(), gossip);
        // The other shard may be waiting, and sees nothing before the commit.
        context.commit();
    }

    /** A range reaches the shards of both its ends, and only its node's reports it. */
    void reject(ShardId from, Rejection rejection) {
        if (Shard.of(rejection.measurement().node(), settings.shards()) == from.index()) {
            Topics topics = settings.topics();
            String others = settings.readsMeasurements() ? topics.measurements() : topics.anchors();
            report(Rejects.of(rejection, rejection.measurement() instanceof Range ? topics.ranges() : others));
        }
    }

    /** An anchor reaches every shard, and only the first reports it. */
    void reject(Message.AnchorChange change, String detail) {
        if (change.to().index() == 0) {
            RejectRecord reject = Rejects.of(
                    Rejection.Reason.LIMIT.label(), detail, settings.topics().anchors());
            reject.setFleet(change.to().fleet());
            reject.setNode(change.id());
            report(reject);
        }
    }

    long nowMillis() {
        return context.currentSystemTimeMs();
    }

    private void report(RejectRecord reject) {
        observer.rejected(reject);
        forward(Rejects.key(reject), reject);
    }

    /** With the wall clock: a record stamped with a clock that starts at 0 would be past retention at once. */
    private void forward(@Nullable String key, Object value) {
        context.forward(new Record<>(key, value, nowMillis()));
    }
}
