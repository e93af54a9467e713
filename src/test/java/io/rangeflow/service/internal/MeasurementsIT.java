package io.rangeflow.service.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.rangeflow.embedded.EmbeddedCluster;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Position;
import io.rangeflow.model.Status;
import io.rangeflow.simulation.NetworkKind;
import io.rangeflow.simulation.Scenario;
import io.rangeflow.simulation.Simulation;
import io.rangeflow.tracking.Tracker;
import io.rangeflow.tracking.TrackingOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Time differences, odometry and moving anchors on a real broker. */
class MeasurementsIT {
    private static final Scenario DIFFERENCES = Scenario.defaults()
            .withFleet("differences")
            .withNodes(4)
            .withRanges(false)
            .withDifferences(true);
    private static final Scenario ODOMETRY =
            Scenario.defaults().withFleet("odometry").withNodes(4).withOdometry(true);
    private static final Scenario CONVOY =
            Scenario.of(NetworkKind.CONVOY).withFleet("convoy").withNodes(4);

    @TempDir
    static Path directory;

    private static EmbeddedCluster cluster;

    private final List<Simulation> fleets =
            Stream.of(DIFFERENCES, ODOMETRY, CONVOY).map(Simulation::new).toList();
    private final List<Position> direct = new ArrayList<>();
    private final Tracker tracker = new Tracker(TrackingOptions.defaults(), direct::add, rejection -> {});

    @BeforeAll
    static void start() throws IOException {
        cluster = EmbeddedCluster.start(directory.resolve("cluster"), 0, 0);
    }

    @AfterAll
    static void stop() {
        cluster.close();
    }

    private static Deployment deploy() {
        return new Deployment(cluster.bootstrapServers(), cluster.registryUrl(), directory, 3);
    }

    @Test
    void aBacklogOfEachKindGivesThePositionsOfADirectRun() {
        try (Deployment deployment = deploy();
                Publisher publisher = open(deployment)) {
            while (fleets.get(0).time() < 70_000_000) {
                sendRound(publisher);
            }
            publisher.flush();
            try (Service service = Service.start(deployment.config, Plan.live(TrackingOptions.defaults(), 3, 1))) {
                assertThat(service.readsMeasurements()).isTrue();
                assertDirect(deployment);
            }
        }
    }

    @Test
    @Tag("external")
    void eachKindGivesThePositionsOfADirectRunAfterKills() throws IOException {
        try (Deployment deployment = deploy();
                Publisher publisher = open(deployment)) {
            for (int life = 0; life < 3; life++) {
                // A busy machine can stall the publisher for longer than the default quiet time.
                try (ServiceProcess process =
                        new ServiceProcess(deployment.config, directory.resolve("home" + life / 2), "--quiet", "8s")) {
                    long from = fleets.get(0).time();
                    Deployment.patiently()
                            .pollInterval(Duration.ofMillis(200))
                            .failFast(process::assertAlive)
                            .until(() -> {
                                sendRound(publisher);
                                return deployment.positions().stream()
                                                .filter(position -> position.time() > from + 3_000_000)
                                                .map(Position::fleet)
                                                .distinct()
                                                .count()
                                        == fleets.size();
                            });
                    if (life == 2) {
                        publisher.flush();
                        assertDirect(deployment);
                    }
                }
            }
        }
    }

    @Test
    void addsItsTopicToAnEarlierDeploymentOnlyWhileNoInstanceIsRunning() throws Exception {
        try (Deployment deployment = deploy();
                Admin admin = Admin.create(ClientSettings.admin(deployment.config));
                Cluster brokers = Cluster.connect(deployment.config)) {
            String topic = deployment.config.topics().measurements();
            admin.deleteTopics(List.of(topic)).all().get();
            Deployment.patiently().until(() -> !brokers.exists(topic));
            Map<String, Object> member = ClientSettings.consumer(deployment.config);
            member.put(ConsumerConfig.GROUP_ID_CONFIG, deployment.name);
            try (var earlier = new KafkaConsumer<>(member, new ByteArrayDeserializer(), new ByteArrayDeserializer());
                    Publisher publisher = new Publisher(deployment.config)) {
                earlier.subscribe(List.of(deployment.config.topics().ranges()));
                Deployment.patiently()
                        .until(() -> earlier.poll(Duration.ofMillis(50)).isEmpty()
                                && !earlier.assignment().isEmpty());
                brokers.createAll(3, 1);
                assertThatIllegalArgumentException()
                        .isThrownBy(() -> publisher.send(Odometry.of(0, "n", 0, 0)))
                        .withMessageContaining("need the topic " + topic);
                assertThat(brokers.hasMeasurements()).isFalse();
            }
            brokers.createAll(3, 1);
            assertThat(brokers.hasMeasurements()).isTrue();
        }
    }

    private Publisher open(Deployment deployment) {
        Publisher publisher = new Publisher(deployment.config);
        for (Simulation fleet : fleets) {
            fleet.anchors().forEach(tracker::putAnchor);
            publisher.send(fleet.anchors());
        }
        return publisher;
    }

    private void sendRound(Publisher publisher) {
        for (Simulation fleet : fleets) {
            for (Measurement measurement : fleet.nextMeasurements()) {
                tracker.accept(measurement);
                publisher.send(measurement);
            }
        }
    }

    private void assertDirect(Deployment deployment) {
        tracker.flush();
        direct.sort(Log.ORDER);
        assertThat(direct.stream()
                        .filter(position -> position.status() == Status.GOOD)
                        .map(Position::fleet)
                        .distinct())
                .hasSameSizeAs(fleets);
        deployment.assertPositions(direct);
        assertThat(deployment.rejects()).isEmpty();
    }
}
