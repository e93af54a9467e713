package io.rangeflow.input.internal.health;

import io.rangeflow.model.Measurement;
import io.rangeflow.model.Range;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What has been heard of one id, be it a node's or an anchor's. */
final class Device {
    /** Enough for a few rounds to a few anchors. */
    private static final int SAMPLE = 16;

    final String id;
    final Delays delays;
    final RecentCount late = new RecentCount();
    String source = "";
    boolean hasMeasured;

    private final @Nullable Range[] latest;
    private int next;

    Device(String id, long now, boolean sampled) {
        this.id = id;
        delays = new Delays(now);
        latest = new Range[sampled ? SAMPLE : 0];
    }

    void heard(Measurement measurement, String from, long now, long delay) {
        delays.add(now, delay);
        source = from;
        if (latest.length > 0 && measurement instanceof Range range) {
            latest[next] = range;
            next = (next + 1) % SAMPLE;
        }
    }

    /** Its latest ranges, oldest first. */
    List<Range> sample() {
        return IntStream.range(0, latest.length)
                .mapToObj(age -> latest[(next + age) % SAMPLE])
                .filter(Objects::nonNull)
                .toList();
    }
}
