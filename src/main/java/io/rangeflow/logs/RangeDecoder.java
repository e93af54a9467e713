package io.rangeflow.logs;

import io.rangeflow.logs.internal.Findings;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Range;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads measurements from messages as they arrive, in the layouts that a {@link MeasurementLog} reads from files and with the same
 * options. It never throws for what a message holds, and any thread may call it.
 */
public final class RangeDecoder {
    /**
     * What one message held.
     *
     * @param anchors the places that a device printed beside its ranges
     * @param others its time differences, odometry and anchor fixes
     */
    public record Decoded(List<Range> ranges, List<Anchor> anchors, List<Refusal> refusals, List<Measurement> others) {
        public Decoded(List<Range> ranges, List<Anchor> anchors, List<Refusal> refusals) {
            this(ranges, anchors, refusals, List.of());
        }
    }

    /** A line or a message that could not be read, with the cause and the cure. */
    public record Refusal(String text, String cause) {}

    /** The sender that has been silent longest is forgotten past this many, and so is any header that it sent. */
    private static final int MOST_SENDERS = 2000;

    private final String name;
    private final ReadOptions options;
    private final Findings findings;
    private final Map<String, SenderLines> senders = new LinkedHashMap<>(16, 0.75f, true);
    private AnchorIndex anchors = new AnchorIndex(List.of());

    /**
     * A decoder for one source.
     *
     * @param name of the source, for warnings
     * @param options with {@link ReadOptions#withoutTime}, every range gets its time of arrival
     */
    public RangeDecoder(String name, ReadOptions options) {
        this.name = name;
        this.options = options;
        findings = options.findings();
        findings.release();
    }

    /** The anchors by which headings and numbered ids are read from now on. */
    public synchronized void setAnchors(List<Anchor> known) {
        anchors = new AnchorIndex(known);
    }

    /**
     * Reads one message: a JSON document, or any number of whole lines.
     *
     * @param sender whose earlier messages, such as a header, bear on this one; null if it stands alone
     * @param topic its MQTT topic, or empty
     * @param arrival microseconds since 1970: the time of ranges that have none
     */
    public synchronized Decoded decode(@Nullable String sender, String topic, String text, long arrival) {
        SenderLines lines = sender == null ? newSender() : senders.computeIfAbsent(sender, unseen -> newSender());
        if (senders.size() > MOST_SENDERS) {
            senders.remove(senders.keySet().iterator().next());
        }
        return lines.read(topic, text, arrival, anchors);
    }

    private SenderLines newSender() {
        return new SenderLines(name, options, findings);
    }
}
