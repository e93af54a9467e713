package io.rangeflow.input.internal.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rangeflow.avro.RejectRecord;
import io.rangeflow.input.internal.health.HealthReport.Finding;
import io.rangeflow.input.internal.health.HealthReport.Kind;
import io.rangeflow.input.internal.health.InputHealth;
import io.rangeflow.logs.internal.Quote;
import io.rangeflow.model.Measurement;
import io.rangeflow.streams.internal.records.Rejects;
import io.rangeflow.streams.internal.runtime.Observer;
import io.rangeflow.tracking.Rejection;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells input health what the topology sees, and logs what it finds. */
public final class HealthWatch implements Observer {
    private static final Logger LOG = LoggerFactory.getLogger(HealthWatch.class);

    /** A finding that lasts is logged again this often. */
    private static final Duration REMINDER = Duration.ofMinutes(10);

    /** Sources and rejects log for themselves, and an idle service is no news. */
    private static final Set<Kind> UNLOGGED = Set.of(Kind.SOURCE_DOWN, Kind.REJECTED, Kind.NO_RANGES);

    private static final int LONGEST_EXAMPLE = 200;

    private final InputHealth health;
    private final Map<List<Object>, Long> loggedAt = new HashMap<>();

    public HealthWatch(InputHealth health) {
        this.health = health;
    }

    @Override
    public void received(Measurement measurement, String source, long arrival) {
        health.received(measurement, source, arrival);
    }

    @Override
    public void refused(RejectRecord reject, String source) {
        ByteBuffer payload = reject.getPayload();
        String text = payload == null
                ? ""
                : UTF_8.decode(payload.slice(payload.position(), Math.min(payload.remaining(), LONGEST_EXAMPLE)))
                        .toString();
        health.rejected(
                source, text, reject.getReason().toString(), reject.getDetail().toString());
    }

    @Override
    public void rejected(RejectRecord reject) {
        Rejection rejection = Rejects.toRejection(reject);
        if (rejection != null) {
            health.rejected(rejection.measurement(), rejection.reason().label(), rejection.detail());
        }
    }

    /** For one thread. */
    public void logNewFindings() {
        long now = System.nanoTime();
        loggedAt.values().removeIf(time -> now - time > REMINDER.toNanos());
        for (Finding finding : health.report().findings()) {
            List<Object> key = List.of(
                    finding.kind(),
                    String.valueOf(finding.fleet()),
                    finding.devices().stream().findFirst().orElse(""));
            if (!UNLOGGED.contains(finding.kind()) && loggedAt.putIfAbsent(key, now) == null) {
                String fleet = finding.fleet() == null ? "" : "Fleet " + Quote.plain(finding.fleet()) + ": ";
                LOG.warn("{}{} {}", fleet, finding.problem(), finding.cure());
            }
        }
    }
}
