package io.rangeflow.streams.internal.intake;

import io.rangeflow.streams.Topics;
import io.rangeflow.streams.internal.messages.Message;
import io.rangeflow.streams.internal.runtime.Observer;
import io.rangeflow.streams.internal.runtime.StreamThreads;
import io.rangeflow.tracking.internal.windows.InputProgress.Mark;
import io.rangeflow.tracking.internal.windows.Timing;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/** The progress marks of one source. Under the test driver every record is read as it is written. */
final class Marks implements AutoCloseable {
    final ReadProgress ranges;
    final ReadProgress anchors;

    /** A topic that is not read has no end, and so is always read to it. */
    final ReadProgress measurements;

    private final ProcessingContext context;
    private final EndOffsets ends;
    private final Observer observer;
    private final int source;
    private final boolean onBroker = StreamThreads.onBroker();
    private Mark sent = Mark.NONE;

    Marks(ProcessingContext context, Topics topics, EndOffsets ends, Observer observer) {
        this.context = context;
        this.ends = ends;
        this.observer = observer;
        source = context.taskId().partition();
        ranges = new ReadProgress(new TopicPartition(topics.ranges(), source));
        anchors = new ReadProgress(new TopicPartition(topics.anchors(), source));
        measurements = new ReadProgress(new TopicPartition(topics.measurements(), source));
        if (onBroker) {
            ends.acquire(context);
        }
    }

    /** Microseconds on the clock that marks are in. The context's clock can be stale after a pause. */
    long now() {
        return onBroker ? EndOffsets.now() : context.currentSystemTimeMs() * 1000;
    }

    /** The next mark, or null if it would say nothing new. Everything that was read must have been forwarded. */
    Message.@Nullable Progress next() {
        EndOffsets.Snapshot snapshot = ends.latest();
        Mark mark = sent;
        if (!onBroker) {
            mark = new Mark(now(), now(), Timing.NEVER);
        } else if (snapshot != null) {
            mark = new Mark(
                    ranges.readUpTo(snapshot, ends),
                    Math.min(anchors.readUpTo(snapshot, ends), measurements.readUpTo(snapshot, ends)),
                    snapshot.reachableSince());
            observer.lag(source, ranges.lag(snapshot) + measurements.lag(snapshot));
        }
        if (mark.equals(sent)) {
            return null;
        }
        sent = mark;
        return new Message.Progress(source, snapshot == null ? 1 : snapshot.sources(), mark);
    }

    @Override
    public void close() {
        observer.lag(source, 0);
        if (onBroker) {
            ends.release();
        }
    }
}
