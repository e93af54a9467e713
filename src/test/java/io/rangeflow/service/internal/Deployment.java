package io.rangeflow.service.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.rangeflow.avro.PositionRecord;
import io.rangeflow.avro.RejectRecord;
import io.rangeflow.model.Position;
import io.rangeflow.streams.Topics;
import io.rangeflow.streams.TrackingSerdes;
import io.rangeflow.streams.internal.records.PositionRecords;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.apache.kafka.common.IsolationLevel;
import org.awaitility.core.ConditionFactory;

/** Topics and an application id that no other test uses, and readers of the committed output. */
final class Deployment implements AutoCloseable {
    private static final AtomicInteger COUNT = new AtomicInteger();

    final ServiceConfig config;
    final String name = "test" + COUNT.incrementAndGet();

    private final List<Position> positions = new ArrayList<>();
    private final List<RejectRecord> rejects = new ArrayList<>();
    private final TopicReader<PositionRecord> positionReader;
    private final TopicReader<RejectRecord> rejectReader;

    Deployment(String bootstrapServers, String registryUrl, Path directory, int partitions) {
        Topics topics = Topics.prefixed(name + "-");
        config = ServiceConfig.of(Map.of(
                        "ranges.topic", topics.ranges(),
                        "anchors.topic", topics.anchors(),
                        "positions.topic", topics.positions(),
                        "rejects.topic", topics.rejects(),
                        "gossip.topic", topics.gossip()))
                .with(ServiceConfig.BOOTSTRAP_SERVERS, bootstrapServers)
                .with(ServiceConfig.REGISTRY_URL, registryUrl)
                .with("zones.topic", name + "-zones")
                .with("events.topic", name + "-events")
                .with("application.id", name)
                .with("state.dir", directory.resolve(name));
        try (Cluster cluster = Cluster.connect(config)) {
            cluster.createAll(partitions, 1);
        }
        TrackingSerdes serdes = Registry.serdes(config);
        positionReader =
                new TopicReader<>(config, topics.positions(), serdes.positions().deserializer());
        rejectReader =
                new TopicReader<>(config, topics.rejects(), serdes.rejects().deserializer());
    }

    /** Limits that hold on a busy machine. Nothing waits for them when all is well. */
    static ConditionFactory patiently() {
        return await().atMost(Duration.ofMinutes(3)).pollInSameThread();
    }

    void publish(Log log) {
        try (Publisher publisher = new Publisher(config)) {
            publisher.send(log.anchors());
            log.ranges().forEach(publisher::send);
            publisher.flush();
        }
    }

    /** All that are committed, in {@link Log#ORDER}. */
    List<Position> positions() {
        positionReader.drain((key, record) -> positions.add(PositionRecords.toPosition(record)), () -> false);
        positions.sort(Log.ORDER);
        return List.copyOf(positions);
    }

    long offsetsOfPositions() {
        try (Cluster cluster = Cluster.connect(config)) {
            return cluster.length(config.topics().positions(), IsolationLevel.READ_COMMITTED);
        }
    }

    List<RejectRecord> rejects() {
        rejectReader.drain((key, record) -> rejects.add(record), () -> false);
        return List.copyOf(rejects);
    }

    List<Position> awaitPositions(Predicate<List<Position>> condition) {
        return patiently().until(this::positions, condition);
    }

    /** Waits for the last of the positions, then compares them all, bit for bit. */
    void assertPositions(List<Position> expected) {
        long last = expected.stream().mapToLong(Position::time).max().orElseThrow();
        List<Position> actual = awaitPositions(sofar -> sofar.size() >= expected.size()
                || (sofar.stream().anyMatch(it -> it.time() == last)
                        && rejects().stream()
                                .anyMatch(it -> it.getReason().toString().equals("late"))));
        for (int i = 0; i < Math.min(actual.size(), expected.size()); i++) {
            assertThat(actual.get(i)).as("position %d", i).isEqualTo(expected.get(i));
        }
        assertThat(actual.size()).isEqualTo(expected.size());
    }

    @Override
    public void close() {
        positionReader.close();
        rejectReader.close();
    }
}
