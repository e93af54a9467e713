package io.rangeflow.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.rangeflow.events.Event;
import io.rangeflow.events.EventRules;
import io.rangeflow.events.Walk;
import io.rangeflow.events.Yard;
import io.rangeflow.model.Point;
import io.rangeflow.model.Times;
import io.rangeflow.testkit.TrackingTestKit;
import io.rangeflow.tracking.TrackingOptions;
import java.time.Duration;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventTopologyTest {
    private static final TrackingOptions OPTIONS = TrackingOptions.defaults();

    @Test
    void givesTheEventsOfADirectReplay() {
        Yard yard = Yard.simulate().until(10);
        try (TrackingTestKit kit = TrackingTestKit.start(OPTIONS, Yard.RULES)) {
            yard.anchors().forEach(kit::anchors);
            Yard.ZONES.forEach(kit::zones);
            yard.ranges().forEach(kit::pipe);
            kit.advance(Duration.ofSeconds(3));

            assertThat(kit.events()).hasSizeGreaterThan(30).isEqualTo(yard.events());
        }
    }

    @Test
    void aFleetFallsSilentByTheWallClockAndResumes() {
        try (TrackingTestKit kit = inTheBay()) {
            kit.advance(Duration.ofSeconds(3)).advance(Duration.ofSeconds(6));
            assertThat(kit.events()).extracting(Event::type).containsExactly(Event.Type.ENTER);

            kit.advance(Duration.ofSeconds(2)).advance(Duration.ofMinutes(1));
            kit.measure(4, "tag", Point.of(14, 6)).advance(Duration.ofSeconds(3));

            assertThat(kit.events().subList(1, kit.events().size()))
                    .extracting(Event::type, Event::node, event -> Times.seconds(event.duration()))
                    .containsExactly(tuple(Event.Type.SILENT, null, 8.0), tuple(Event.Type.RESUMED, null, 71.0));
        }
    }

    @Test
    void ignoresABrokenZoneAndTakesARemoval() {
        try (TrackingTestKit kit = inTheBay()) {
            var zones = kit.driver().createInputTopic("zones", new StringSerializer(), new StringSerializer());
            zones.pipeInput("bay", "{\"type\": \"Point\", \"coordinates\": [1, 2]}");
            zones.pipeInput("default/hall", "{\"type\": \"Polygon\", \"coordinates\": [[[0, 0], [40, 0], [0, 40]]]}");
            kit.measure(3, "tag", Point.of(14, 6)).advance(Duration.ofSeconds(3));
            kit.removeZone("default", "hall")
                    .measure(3.5, "tag", Point.of(14, 6))
                    .advance(Duration.ofSeconds(3));

            assertThat(kit.events())
                    .extracting(event -> event.type().label() + " " + event.zone())
                    .containsExactly("enter bay", "enter hall", "exit hall");
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void leavesEveryTaskStoreAndInternalTopicItsName(int shards) {
        Set<String> off = names(shards, false);
        Set<String> on = names(shards, true);

        assertThat(off).contains("0 rangeflow-layout", "1 rangeflow-state", "1 [rangeflow-shards-repartition]");
        assertThat(on).containsAll(off).hasSizeGreaterThan(off.size());
    }

    /** Each store and each source, after the number of its sub-topology, which is the first part of its tasks' ids. */
    private static Set<String> names(int shards, boolean withEvents) {
        StreamsBuilder builder = new StreamsBuilder();
        TrackingTopology tracking =
                TrackingTopology.of(OPTIONS, TopologyRig.SERDES).withShards(shards);
        var positions = tracking.addTo(builder);
        positions.groupByKey().count();
        if (withEvents) {
            EventTopology.of(tracking, Yard.RULES, EventTopology.serdeWithoutRegistry())
                    .addTo(builder, positions);
        }
        Set<String> names = new TreeSet<>();
        builder.build()
                .describe()
                .subtopologies()
                .forEach(part -> part.nodes().forEach(node -> {
                    if (node instanceof org.apache.kafka.streams.TopologyDescription.Processor processor) {
                        processor.stores().forEach(store -> names.add(part.id() + " " + store));
                    } else if (node instanceof org.apache.kafka.streams.TopologyDescription.Source source) {
                        names.add(part.id() + " " + source.topicSet());
                    }
                }));
        return names;
    }

    private static TrackingTestKit inTheBay() {
        TrackingTestKit kit =
                TrackingTestKit.start(OPTIONS, EventRules.defaults()).zones(Walk.BAY);
        Walk.HALL.forEach(kit::anchors);
        IntStream.range(0, 30).forEach(step -> kit.measure(step / 10.0, "tag", Point.of(14, 6)));
        return kit;
    }
}
