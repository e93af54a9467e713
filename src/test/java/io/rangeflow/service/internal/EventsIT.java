package io.rangeflow.service.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.rangeflow.avro.PositionRecord;
import io.rangeflow.embedded.EmbeddedCluster;
import io.rangeflow.events.Event;
import io.rangeflow.events.EventDetector;
import io.rangeflow.events.EventRules;
import io.rangeflow.events.Walk;
import io.rangeflow.events.Yard;
import io.rangeflow.events.Zone;
import io.rangeflow.input.internal.sources.Mosquitto;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Status;
import io.rangeflow.model.Times;
import io.rangeflow.model.internal.Page;
import io.rangeflow.model.internal.Selection;
import io.rangeflow.output.internal.Hook;
import io.rangeflow.service.internal.history.Archived;
import io.rangeflow.service.internal.history.History;
import io.rangeflow.streams.internal.events.Occupancy;
import io.rangeflow.streams.internal.records.PositionRecords;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.tracking.internal.state.Shard;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Events on a real broker. */
class EventsIT {
    private static final Yard YARD = Yard.simulate();
    private static final Selection ALL = Selection.parse(null, Set.of(), null, null, "");

    @TempDir
    static Path directory;

    private static EmbeddedCluster cluster;

    @BeforeAll
    static void start() throws IOException {
        cluster = EmbeddedCluster.start(directory, 0, 0);
    }

    @AfterAll
    static void stop() {
        cluster.close();
    }

    private static Deployment deploy(int partitions) {
        return new Deployment(cluster.bootstrapServers(), cluster.registryUrl(), directory, partitions);
    }

    private static Log part(double from, double until) {
        return new Log(
                YARD.anchors(),
                YARD.ranges().stream()
                        .filter(range -> range.time() >= Times.micros(from) && range.time() < Times.micros(until))
                        .toList());
    }

    private static List<Event> track(Deployment deployment, int shards, EventRules rules) {
        List<Event> events = new ArrayList<>();
        Plan plan = Plan.complete(TrackingOptions.defaults(), shards, shards).withEvents(rules);
        Backlog.track(deployment.config, plan, position -> {}, events::add, rejection -> {}, () -> false);
        return events;
    }

    /** All that are committed, but for those of the wall clock. */
    private static List<Event> events(Deployment deployment) {
        try (History<Event> history = new History<>(deployment.config, Archived.events(deployment.config), ALL)) {
            return history.page(null, 10_000).items().stream()
                    .filter(event -> event.node() != null)
                    .toList();
        }
    }

    @Test
    void aDeploymentTurnsEventsOnInPlaceAndGetsThoseOfADirectReplay() throws IOException {
        try (Deployment deployment = deploy(2);
                Cluster brokers = Cluster.connect(deployment.config)) {
            deployment.publish(part(0, 4));
            track(deployment, 1, null);
            assertThat(Stream.of(
                            deployment.config.zonesTopic(),
                            deployment.config.eventsTopic(),
                            deployment.name + Occupancy.TOPIC_SUFFIX))
                    .noneMatch(brokers::exists);

            ZoneTopic.publish(deployment.config, Yard.ZONES);
            deployment.publish(part(4, 12));

            List<Position> direct = Walk.positions(YARD.anchors(), part(0, 12).ranges());
            List<Event> expected = new ArrayList<>();
            EventDetector detector = new EventDetector(Yard.RULES, expected::add);
            Yard.ZONES.forEach(detector::putZone);
            direct.stream()
                    .filter(position -> position.time() > Times.micros(4))
                    .forEach(detector);
            try (Service service = Service.start(
                    deployment.config,
                    Plan.live(TrackingOptions.defaults(), 2, 1).withEvents(Yard.RULES))) {
                deployment.assertPositions(direct.stream().sorted(Log.ORDER).toList());
                assertThat(Deployment.patiently()
                                .until(() -> events(deployment), events -> events.size() >= expected.size()))
                        .hasSizeGreaterThan(30)
                        .isEqualTo(expected);
                assertThat(service.metrics()).contains("rangeflow_events_total{event=\"healed\"} 0");
            }
        }
    }

    @Test
    @Tag("external")
    void nodesOfDifferentShardsMeet() throws IOException {
        try (Deployment deployment = deploy(2)) {
            ZoneTopic.publish(deployment.config, Yard.ZONES);
            deployment.publish(part(0, 5));

            List<Event> events = track(deployment, 2, Yard.RULES);

            assertThat(events)
                    .anyMatch(event -> event.peer() != null && Shard.of(event.node(), 2) != Shard.of(event.peer(), 2));
            List<Event> zoned = new ArrayList<>();
            EventDetector detector = new EventDetector(EventRules.defaults(), zoned::add);
            Yard.ZONES.forEach(detector::putZone);
            deployment.positions().forEach(detector);
            assertThat(events.stream().filter(event -> event.peer() == null))
                    .isNotEmpty()
                    .containsExactlyInAnyOrderElementsOf(zoned);
        }
    }

    /** The webhook fails until the last start, and the MQTT broker is stopped before the first kill. */
    @Test
    @Tag("external")
    void killsAndDeadReceiversChangeNoEventAndEachReceiverGetsThemAll() throws Exception {
        Path home = Files.createDirectories(directory.resolve("killed"));
        Files.write(
                home.resolve("zones.geojson"),
                Yard.ZONES.stream().map(Zone::toGeoJson).toList());
        Files.write(
                home.resolve("nodes.csv"),
                Stream.concat(
                                Stream.of("node,kind"),
                                Yard.RULES.kinds().entrySet().stream()
                                        .map(node -> node.getKey() + "," + node.getValue()))
                        .toList());
        try (Deployment deployment = deploy(2);
                Hook hook = new Hook();
                Mosquitto mqtt = new Mosquitto(home)) {
            hook.answer = body -> 503;
            subscribe(mqtt, "site/events/#", "-c", "-i", "keeper", "-E");
            ServiceConfig config = deployment
                    .config
                    .with("zones", home.resolve("zones.geojson"))
                    .with("nodes", home.resolve("nodes.csv"))
                    .with("near", "6;12:forklift,person")
                    .with("webhook", hook.url())
                    .with("mqtt.output", "mqtt://127.0.0.1:" + mqtt.port + "/site");
            List<Event> direct = YARD.events();

            try (ServiceProcess first = new ServiceProcess(config, home).awaitReady()) {
                var position =
                        CompletableFuture.supplyAsync(() -> subscribe(mqtt, "site/positions/default/n3", "-C", "1"));
                Deployment.patiently()
                        .until(() ->
                                Files.readString(home.resolve("mosquitto.log")).split("New client connected", -1).length
                                        > 2);
                deployment.publish(part(0, 10));
                assertThat(position.get(2, TimeUnit.MINUTES)).contains("\"node\":\"n3\"", "\"status\":");
                mqtt.close();
                deployment.publish(part(10, 25));
                deployment.awaitPositions(
                        positions -> positions.stream().anyMatch(one -> one.time() > Times.micros(12)));
                first.kill();
                assertThat(first.log())
                        .contains("Cannot send events to the webhook at 127.0.0.1")
                        .doesNotContain("secret-path");
            }
            Utils.delete(home.resolve("state").toFile());
            try (ServiceProcess second = new ServiceProcess(config, home)) {
                deployment.publish(part(25, 40));
                Deployment.patiently()
                        .failFast(second::assertAlive)
                        .until(() -> events(deployment).size() >= direct.size());
                assertThat(events(deployment)).isEqualTo(direct);

                hook.answer = body -> 200;
                mqtt.start();
                Deployment.patiently()
                        .until(() -> hook.calls.stream()
                                .anyMatch(call ->
                                        call.body().get("event").asText().equals("silent")));
                List<String> ids = direct.stream().map(Event::id).toList();
                assertThat(hook.taken().stream().filter(ids::contains)).containsExactlyElementsOf(ids);
                StringBuilder published = new StringBuilder();
                Deployment.patiently()
                        .untilAsserted(() -> assertThat(published.append(
                                        subscribe(mqtt, "site/events/#", "-c", "-i", "keeper", "-W", "2")))
                                .contains(ids));
                second.stop();
            }
        }
    }

    private static String subscribe(Mosquitto broker, String filter, String... flags) {
        List<String> command = new ArrayList<>(
                List.of("mosquitto_sub", "-h", "127.0.0.1", "-p", "" + broker.port, "-q", "1", "-t", filter));
        command.addAll(List.of(flags));
        try {
            return new String(
                    new ProcessBuilder(command)
                            .redirectErrorStream(true)
                            .start()
                            .getInputStream()
                            .readAllBytes(),
                    StandardCharsets.UTF_8);
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    /** One fleet is live on Unix time, one on a clock from zero, one is an hour ahead, and one stopped early on. */
    @Test
    void historySeeksByTimeOnAnyClockAndMissesNothing() {
        long start = 1000 * (System.currentTimeMillis() - 1_000_000);
        Map<String, Long> clocks =
                new TreeMap<>(Map.of("live", start, "zero", 0L, "ahead", start + 3_600_000_000L, "gone", start));
        try (Deployment deployment = deploy(2)) {
            List<Position> all = fill(deployment, start, clocks);
            Archived<Position> topic = Archived.positions(deployment.config);

            for (String fleet : List.of("live", "zero", "ahead")) {
                Selection selection = new Selection(
                        fleet, Set.of(), clocks.get(fleet) + 700_000_000, clocks.get(fleet) + 720_000_000);
                try (History<Position> history = new History<>(deployment.config, topic, selection)) {
                    assertThat(history.seek().stream()
                                    .mapToLong(span -> span.end() - span.start())
                                    .sum())
                            .as(fleet)
                            .isLessThan(all.size() / 6);
                }
                assertThat(pages(deployment, selection))
                        .hasSize(210)
                        .containsExactlyInAnyOrderElementsOf(all.stream()
                                .filter(one -> topic.isSelected(selection, one))
                                .toList());
            }
            Selection anyFleet = new Selection(null, Set.of("n3"), start + 45_000_000, start + 55_000_000);
            assertThat(pages(deployment, anyFleet))
                    .extracting(Position::fleet)
                    .hasSize(11 + 5)
                    .containsOnly("live", "gone");
            try (History<Position> history = new History<>(deployment.config, topic, ALL)) {
                assertThatIllegalArgumentException()
                        .isThrownBy(() -> history.page("7-0-1", 1))
                        .withMessageContaining("cursor");
                assertThat(history.page("0-999999-9999999", 1)).isEqualTo(new Page<Position>(List.of(), null));
            }
        }
    }

    private static List<Position> pages(Deployment deployment, Selection selection) {
        List<Position> found = new ArrayList<>();
        String cursor = null;
        do {
            try (History<Position> history =
                    new History<>(deployment.config, Archived.positions(deployment.config), selection)) {
                Page<Position> page = history.page(cursor, 80);
                assertThat(page.items()).hasSizeLessThanOrEqualTo(80);
                found.addAll(page.items());
                cursor = page.next();
            }
        } while (cursor != null);
        return found;
    }

    /** Ten nodes of each fleet, once a second for 1,000 s, as if written from {@code start} on. */
    private static List<Position> fill(Deployment deployment, long start, Map<String, Long> clocks) {
        List<Position> all = new ArrayList<>();
        String topic = deployment.config.topics().positions();
        Serializer<PositionRecord> records =
                Registry.serdes(deployment.config).positions().serializer();
        try (Publisher anchors = new Publisher(deployment.config);
                var producer = new KafkaProducer<>(
                        ClientSettings.producer(deployment.config), new StringSerializer(), records)) {
            anchors.send(clocks.keySet().stream()
                    .map(fleet -> new Anchor(fleet, "A", Point.of(0, 0), 0, null))
                    .toList());
            for (long second = 0; second < 1000; second++) {
                for (var fleet : clocks.entrySet()) {
                    for (int node = 0;
                            node < 10 && (second < 50 || !fleet.getKey().equals("gone"));
                            node++) {
                        Position position = new Position(
                                fleet.getKey(),
                                fleet.getValue() + second * 1_000_000,
                                "n" + node,
                                Status.LOST,
                                "",
                                null,
                                0,
                                List.of(),
                                null);
                        all.add(position);
                        var unused = producer.send(new ProducerRecord<>(
                                topic,
                                null,
                                start / 1000 + second * 1000,
                                position.node(),
                                PositionRecords.toRecord(position)));
                    }
                }
            }
        }
        return all;
    }
}
