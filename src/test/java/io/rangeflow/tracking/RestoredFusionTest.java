package io.rangeflow.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.tracking.internal.FleetTracker;
import io.rangeflow.tracking.internal.state.Shard;
import io.rangeflow.tracking.internal.state.StateSink;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A tracker that is saved and restored after every window gives the positions of one that never stopped. */
class RestoredFusionTest {
    private static final long WINDOW = 100_000;

    static Stream<Scene> scenes() {
        return Stream.of(
                OdometryTest.hall()
                        .hertz(5)
                        .odometry("robot", (t, step) -> t > 8 && t < 12 ? Odometry.of(t, "robot", 0.4, 0) : step),
                TimeDifferencesTest.hall(Scene.Arrivals.IN_TURN)
                        .radio((t, node, peer, distance) -> distance - (peer.equals("A2") && t > 5 ? 4 : 0)),
                MovingAnchorsTest.convoy(1).hertz(2).fixes(2, 0.02, t -> t < 8 || t > 13),
                Scene.square(20)
                        .movingAnchor(t -> Point.of(5, 30))
                        .fixes(0.2, 0.1, t -> true)
                        .node("a", OdometryTest.EIGHT));
    }

    @ParameterizedTest
    @MethodSource("scenes")
    void givesTheSamePositionsInWhateverOrderAWindowComes(Scene scene) {
        List<Position> unbroken = new ArrayList<>();
        List<Position> restored = new ArrayList<>();
        FleetTracker whole = start(scene);
        Store store = new Store();
        Random random = new Random(1);
        Map<Long, List<Measurement>> windows = scene.measure(18).stream()
                .collect(Collectors.groupingBy(
                        measured -> (measured.time() / WINDOW + 1) * WINDOW, TreeMap::new, Collectors.toList()));

        windows.forEach((end, window) -> {
            whole.track(end, new ArrayList<>(window), unbroken::add);
            FleetTracker fresh = start(scene);
            store.restore(fresh);
            List<Measurement> again = new ArrayList<>(window);
            again.add(window.get(0));
            Collections.shuffle(again, random);
            assertThat(fresh.track(end, again, restored::add)).isEqualTo(1);
            fresh.save(store);
            assertThat(restored).as("the window that ends at %d", end).containsExactlyElementsOf(unbroken);
            restored.clear();
            unbroken.clear();
        });

        assertThat(whole.nodeCount()).isPositive();
    }

    private static FleetTracker start(Scene scene) {
        FleetTracker tracker = new FleetTracker(Range.DEFAULT_FLEET, TrackingOptions.defaults(), Shard.WHOLE);
        scene.anchors().forEach(tracker::putAnchor);
        return tracker;
    }

    private static final class Store implements StateSink {
        private final Map<String, byte[]> nodes = new HashMap<>();
        private byte[] fleet = {};

        void restore(FleetTracker tracker) {
            if (fleet.length > 0) {
                tracker.restoreFleet(fleet);
            }
            nodes.forEach(tracker::restoreNode);
        }

        @Override
        public void putFleet(byte[] state) {
            fleet = state;
        }

        @Override
        public void putNode(String node, byte[] state) {
            nodes.put(node, state);
        }

        @Override
        public void removeNode(String node) {
            nodes.remove(node);
        }
    }
}
