package io.rangeflow.service.internal;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.rangeflow.avro.RejectRecord;
import io.rangeflow.events.Event;
import io.rangeflow.model.Measurement;
import io.rangeflow.service.internal.health.Census;
import io.rangeflow.streams.internal.records.Rejects;
import io.rangeflow.streams.internal.runtime.Headcount;
import io.rangeflow.streams.internal.runtime.Observer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What one instance has done and what it is waiting for: the source of its metrics, health and warnings. */
final class ServiceMetrics implements Observer {
    private static final Logger LOG = LoggerFactory.getLogger(ServiceMetrics.class);

    /** Each reason for rejecting is logged at most this often. The topic has them all. */
    private static final Duration REJECT_WARNINGS = Duration.ofMinutes(1);

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Counter read = counter("ranges.in", "Records read from the ranges topic");
    private final Counter used = counter("ranges.used", "Ranges given to a tracker, once for each shard they reach");
    private final Counter duplicates = counter("ranges.duplicate", "Ranges that were exact copies of another");
    private final Counter updates = counter("solver.updates", "Node updates made by asyncHuber");
    private final Timer solve = Timer.builder("rangeflow.solve")
            .description("Time to track one window of one shard")
            .serviceLevelObjectives(LongStream.of(1, 3, 10, 30, 100, 300, 1000)
                    .mapToObj(Duration::ofMillis)
                    .toArray(Duration[]::new))
            .register(registry);

    private final Census census = new Census(registry);
    private final Map<Integer, Long> lags = new ConcurrentHashMap<>();
    private final Map<Integer, Long> settled = new ConcurrentHashMap<>();
    private final Map<String, Long> warnedAt = new ConcurrentHashMap<>();
    private final boolean warnOfRejects;
    private final Observer input;
    private volatile @Nullable String registryProblem;
    private volatile @Nullable String brokerProblem;

    ServiceMetrics(boolean warnOfRejects, Observer input) {
        this.input = input;
        this.warnOfRejects = warnOfRejects;
        Rejects.REASONS.forEach(this::rejects);

        gauge("lag.records", "Unread records in this instance's partitions of the ranges topic", this::lag)
                .register(registry);
        gauge("paused", "1 while the broker or the registry is waited for", () -> problem() == null ? 0 : 1)
                .register(registry);
        Runtime runtime = Runtime.getRuntime();
        gauge("heap.used.bytes", "Heap in use", () -> runtime.totalMemory() - runtime.freeMemory())
                .register(registry);
    }

    /** For the metrics that other parts of the service keep. */
    MeterRegistry registry() {
        return registry;
    }

    synchronized String scrape() {
        census.update(System.currentTimeMillis());
        return registry.scrape();
    }

    /** Why input is not being processed, or null. */
    @Nullable
    String problem() {
        String broker = brokerProblem;
        String schemas = registryProblem;
        if (broker != null) {
            return "waiting for the broker: " + broker;
        }
        return schemas == null ? null : "waiting for the schema registry: " + schemas;
    }

    /** For each partition that has settled, the first offset at which it had. */
    Map<Integer, Long> settledOffsets() {
        return Map.copyOf(settled);
    }

    @Override
    public void raised(Event event) {
        events(event.type()).increment();
    }

    Counter events(Event.Type type) {
        return Counter.builder("rangeflow.events")
                .description("Events raised")
                .tag("event", type.label())
                .register(registry);
    }

    @Override
    public void rangesRead(int count) {
        read.increment(count);
    }

    @Override
    public void received(Measurement measurement, String source, long arrival) {
        input.received(measurement, source, arrival);
    }

    @Override
    public void refused(RejectRecord reject, String source) {
        input.refused(reject, source);
    }

    @Override
    public void rejected(RejectRecord reject) {
        input.rejected(reject);
        String reason = reject.getReason().toString();
        rejects(reason).increment();
        Long last = warnedAt.get(reason);
        if (warnOfRejects && (last == null || System.nanoTime() - last > REJECT_WARNINGS.toNanos())) {
            warnedAt.put(reason, System.nanoTime());
            // The detail may quote a record, which must not be able to forge a line of the log.
            String detail = reject.getDetail().toString().replaceAll("\\p{Cntrl}", " ");
            LOG.warn(
                    "Rejected a record of {} as {}: {}. The rejects topic has each.",
                    reject.getTopic(),
                    reason,
                    detail);
        }
    }

    @Override
    public void tracked(int ranges, int copies, long nodeUpdates, long nanos) {
        used.increment(ranges - copies);
        duplicates.increment(copies);
        updates.increment((double) nodeUpdates);
        solve.record(nanos, TimeUnit.NANOSECONDS);
    }

    @Override
    public void nodes(int partition, List<Headcount> shards) {
        census.put(partition, shards);
    }

    @Override
    public void lag(int partition, long records) {
        lags.put(partition, records);
    }

    @Override
    public void settled(int partition, long offset) {
        settled.putIfAbsent(partition, offset);
    }

    @Override
    public void released(int partition) {
        census.remove(partition);
        settled.remove(partition);
    }

    @Override
    public void registryProblem(@Nullable String problem) {
        registryProblem = problem;
    }

    @Override
    public void brokerProblem(@Nullable String problem) {
        if (problem != null && brokerProblem == null) {
            LOG.warn("Waiting for the broker: {}", problem);
        }
        brokerProblem = problem;
    }

    private long lag() {
        return lags.values().stream().mapToLong(Long::longValue).sum();
    }

    private Counter rejects(String reason) {
        return Counter.builder("rangeflow.rejects")
                .description("Records sent to the rejects topic")
                .tag("reason", reason)
                .register(registry);
    }

    private Counter counter(String name, String description) {
        return Counter.builder("rangeflow." + name).description(description).register(registry);
    }

    private static Gauge.Builder<Supplier<Number>> gauge(String name, String description, Supplier<Number> value) {
        return Gauge.builder("rangeflow." + name, value).description(description);
    }
}
