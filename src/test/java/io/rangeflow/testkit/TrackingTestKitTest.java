package io.rangeflow.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Point;
import io.rangeflow.model.Range;
import io.rangeflow.streams.Topics;
import io.rangeflow.streams.TrackingSerdes;
import io.rangeflow.streams.TrackingTopology;
import io.rangeflow.tracking.TrackingOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Properties;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TrackingTestKitTest {
    private static final Anchor[] SQUARE = {
        Anchor.of("A", 0, 0), Anchor.of("B", 10, 0), Anchor.of("C", 0, 10), Anchor.of("D", 10, 10)
    };
    private static final Point PLACE = Point.of(3, 4);
    private static final Duration QUIET = Duration.ofSeconds(3);

    private final TrackingTestKit kit =
            TrackingTestKit.start(TrackingOptions.defaults()).anchors(SQUARE);

    @AfterEach
    void close() {
        kit.close();
    }

    @Test
    void passesANearPositionAndFailsAFarOne() {
        kit.measure(0, "tag", PLACE).advance(QUIET).assertNear("tag", PLACE, 0.05);
        assertThatThrownBy(() -> kit.assertNear("tag", Point.of(3, 6), 1))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("not within 1.0 m");
    }

    @Test
    void saysWhyThereIsNoPosition() {
        kit.measure(0, "tag", PLACE);
        assertThatThrownBy(() -> kit.latest("tag")).hasMessageContaining("call advance");

        kit.pipe(Range.of(0, "adrift", "astray", 1), Range.of(0, "broken", "A", -1))
                .advance(QUIET);
        assertThatThrownBy(() -> kit.assertNear("adrift", PLACE, 100)).hasMessageContaining("is unanchored");
        assertThatThrownBy(() -> kit.latest("broken")).hasMessageContaining("1 rejected");
    }

    @Test
    void keepsEveryPositionHoweverOftenItIsAsked() {
        assertThat(kit.measure(0, "tag", PLACE).advance(QUIET).positions()).hasSize(1);
        assertThat(kit.measure(0.1, "tag", PLACE).advance(QUIET).positions()).hasSize(2);
        assertThat(kit.latest("tag").time()).isEqualTo(200_000);
    }

    @Test
    void measuresToTheAnchorsThatAreLeft() {
        kit.removeAnchor("default", "D").measure(0, "tag", PLACE).advance(QUIET);
        assertThat(kit.latest("tag").rangesUsed()).isEqualTo(3);
    }

    @Test
    void replaysALog() throws IOException {
        kit.replay(Path.of("examples/library/log/ranges.csv"), Path.of("examples/library/log/anchors.csv"));
        kit.advance(QUIET).assertNear("forklift", Point.of(9, 4), 0.05).assertNear("pallet", PLACE, 0.05);
    }

    @Test
    void drivesAShardedTopologyWithOtherTopicsBesideAnotherKit() {
        TrackingSerdes serdes = TrackingSerdes.withoutRegistry();
        Topics topics = Topics.prefixed("yard-");
        var topology = TrackingTopology.of(TrackingOptions.defaults(), serdes)
                .withTopics(topics)
                .withShards(2)
                .build();
        try (TrackingTestKit other = TrackingTestKit.start(topology, serdes, topics, new Properties())) {
            other.anchors(SQUARE).measure(0, "tag", PLACE).advance(QUIET).assertNear("tag", PLACE, 0.05);
        }
        assertThat(kit.advance(QUIET).positions()).isEmpty();
    }
}
