package io.rangeflow.cli.service;

import io.rangeflow.cli.flags.EventFlags;
import io.rangeflow.events.EventRules;
import io.rangeflow.events.Proximity;
import io.rangeflow.events.Zone;
import io.rangeflow.events.internal.ZoneJson;
import io.rangeflow.logs.NodeFile;
import io.rangeflow.model.Bounds;
import io.rangeflow.model.Point;
import io.rangeflow.model.Range;
import io.rangeflow.web.FloorPlan;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The building that the demo's fleet is in: its two storeys, its zones, and what each node is. */
final class DemoSite {
    /** Metres. The nodes are at the floor of their storey, and the anchors on the ground. */
    private static final double UPSTAIRS = 4;

    private static final double SIDE = 100;
    private static final int FORKLIFTS = 10;
    private static final int ON_THE_GROUND = 24;
    private static final Proximity TOO_NEAR = Proximity.within(4).between("forklift", "person");

    final Map<String, NodeFile.Node> nodes = new HashMap<>();

    DemoSite(List<String> ids) {
        for (int i = 0; i < ids.size(); i++) {
            String kind = i < FORKLIFTS ? "forklift" : "person";
            nodes.put(ids.get(i), new NodeFile.Node(ids.get(i), null, kind, i < ON_THE_GROUND ? 0 : UPSTAIRS));
        }
    }

    EventRules rules() {
        return EventRules.defaults().with(TOO_NEAR).withKinds(EventFlags.kinds(nodes));
    }

    /** The simulation is flat, so a range between two storeys is lengthened to slant. */
    Range lift(Range range) {
        double rise = height(range.node()) - height(range.peer());
        return new Range(
                range.fleet(),
                range.time(),
                range.node(),
                range.peer(),
                Math.hypot(range.distance(), rise),
                range.sigma());
    }

    static List<Zone> zones() throws IOException {
        return ZoneJson.zones(new String(resource("zones.geojson"), StandardCharsets.UTF_8), Range.DEFAULT_FLEET, null);
    }

    static FloorPlan floorPlan() throws IOException {
        return FloorPlan.ofStoreys(List.of(storey("ground", 0), storey("upper", UPSTAIRS)));
    }

    private double height(String device) {
        NodeFile.Node node = nodes.get(device);
        return node == null ? 0 : Objects.requireNonNull(node.height());
    }

    private static FloorPlan storey(String name, double floor) throws IOException {
        Bounds covers = new Bounds(Point.of(0, 0, floor), Point.of(SIDE, SIDE, floor + UPSTAIRS));
        return FloorPlan.of(name, resource(name + ".svg"), covers, null);
    }

    private static byte[] resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(DemoSite.class.getResourceAsStream("demo/" + name), name)) {
            return in.readAllBytes();
        }
    }
}
