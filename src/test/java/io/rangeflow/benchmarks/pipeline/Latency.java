package io.rangeflow.benchmarks.pipeline;

import static org.awaitility.Awaitility.await;

import io.rangeflow.model.Range;
import io.rangeflow.service.internal.Plan;
import io.rangeflow.service.internal.Publisher;
import io.rangeflow.service.internal.Registry;
import io.rangeflow.service.internal.Service;
import io.rangeflow.service.internal.ServiceConfig;
import io.rangeflow.service.internal.TopicReader;
import io.rangeflow.simulation.Scenario;
import io.rangeflow.simulation.Simulation;
import io.rangeflow.tracking.TrackingOptions;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.kafka.common.serialization.Deserializer;

/**
 * The delay until a committed record is read, exactly once, with ranges sent at the wall time that they bear. For the
 * service it counts from when the position's window may close: its end plus the grace. For the {@link PassThrough}
 * peer it counts from the range's own time.
 *
 * <p>Arguments: nodes (345, which send 10,000 ranges a second), seconds (60), partitions (1).
 */
public final class Latency {
    /** Seconds of each run that are left out, while the JVM compiles. */
    private static final int WARM_UP = 30;

    private final int nodes;
    private final int seconds;

    private Latency(int nodes, int seconds) {
        this.nodes = nodes;
        this.seconds = seconds;
    }

    public static void main(String[] args) throws IOException {
        Latency latency = new Latency(Bench.argument(args, 0, 345), Bench.argument(args, 1, 60));
        int partitions = Bench.argument(args, 2, 1);
        try (Bench bench = new Bench()) {
            double peer = latency.ofPeer(bench.newTopics(partitions));
            double ours = latency.ofService(bench.newTopics(partitions), partitions);
            System.out.printf("ratio of the p99s %.2f%n", ours / peer);
        }
    }

    private double ofPeer(ServiceConfig config) {
        try (PassThrough peer = new PassThrough(config)) {
            await().atMost(Duration.ofMinutes(2)).until(peer::running);
            return measure(
                    "pass-through", config, Registry.serdes(config).ranges().deserializer(), it -> it.getTime());
        }
    }

    private double ofService(ServiceConfig config, int partitions) {
        Plan plan = Plan.live(TrackingOptions.defaults(), partitions, 1);
        double grace = plan.grace().toNanos() / 1e9;
        try (Service service = Service.start(config, plan)) {
            await().atMost(Duration.ofMinutes(2)).until(() -> service.notReady().isEmpty());
            return measure(
                    "rangeflow",
                    config,
                    Registry.serdes(config).positions().deserializer(),
                    it -> it.getTime() + grace);
        }
    }

    /** Returns the p99. The input runs on for a while, so that every window that counts is closed by event time. */
    private <T> double measure(String name, ServiceConfig config, Deserializer<T> decoder, ToDoubleFunction<T> dueAt) {
        double start = now() + 1;
        double from = start + WARM_UP;
        double to = from + seconds;
        CompletableFuture<Long> input = CompletableFuture.supplyAsync(() -> publish(config, start, to + 2));
        DoubleStream.Builder delays = DoubleStream.builder();
        try (TopicReader<T> output = new TopicReader<>(config, config.topics().positions(), decoder)) {
            double[] latest = {0};
            while (latest[0] < to + 1 && !input.isCompletedExceptionally()) {
                output.poll((key, record) -> {
                    latest[0] = dueAt.applyAsDouble(record);
                    if (latest[0] >= from && latest[0] < to) {
                        delays.add(1000 * (now() - latest[0]));
                    }
                });
            }
        }
        double rate = input.join() / (to + 2 - start);
        double[] sorted = delays.build().sorted().toArray();
        double p99 = sorted[(int) (0.99 * sorted.length)];
        System.out.printf(
                "%-12s %,6.0f ranges/s   %,9d records read   p50 %.0f ms   p99 %.0f ms%n",
                name, rate, sorted.length, sorted[sorted.length / 2], p99);
        return p99;
    }

    private long publish(ServiceConfig config, double from, double to) {
        Simulation fleet = new Simulation(Scenario.defaults().withNodes(nodes).withStart(Math.round(from * 1e6)));
        long sent = 0;
        try (Publisher publisher = new Publisher(config)) {
            publisher.send(fleet.anchors());
            // The next round is simulated while this one is sent, so that simulating adds no delay.
            var next = CompletableFuture.supplyAsync(fleet::nextRound);
            for (var round = next.join(); round.get(0).time() < to * 1e6; round = next.join()) {
                next = CompletableFuture.supplyAsync(fleet::nextRound);
                for (Range range : round) {
                    while (now() < range.time() / 1e6) {
                        LockSupport.parkNanos(500_000);
                    }
                    publisher.send(range);
                    sent++;
                }
            }
            publisher.flush();
        }
        return sent;
    }

    private static double now() {
        Instant now = Instant.now();
        return now.getEpochSecond() + now.getNano() / 1e9;
    }
}
