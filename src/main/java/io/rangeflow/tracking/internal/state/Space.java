package io.rangeflow.tracking.internal.state;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Point;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.solver.internal.lateration.HeightPrior;
import io.rangeflow.solver.internal.lateration.Region;
import io.rangeflow.tracking.TrackingOptions;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where a fleet's nodes can be: a plane or space, the bounds and the heights. It follows from options and anchors. */
public final class Space {
    /** Whether positions have a z. */
    public final boolean solid;

    public final Region region;
    public final @Nullable LocalFrame frame;

    /** The mean of the anchors. */
    public final Vector3 centre = new Vector3();

    /** The root mean square distance of the anchors from their mean, in metres. */
    public final double spread;

    /** What is expected of the height of a node that hears no anchor. */
    public final HeightPrior usualHeight;

    private final Map<String, Double> heights;

    /** @param anchors in the order of their ids, so that sums do not depend on the order in which they arrived */
    public Space(TrackingOptions options, Collection<Anchor> anchors) {
        List<Point> points = anchors.stream().map(Anchor::point).toList();
        points.forEach(point -> centre.set(centre.x + point.x(), centre.y + point.y(), centre.z + point.zOrZero()));
        centre.scale(1.0 / Math.max(points.size(), 1));
        Point mean = Point.of(centre.x, centre.y, centre.z);
        spread = Math.sqrt(points.stream()
                .mapToDouble(point -> point.distanceTo(mean))
                .map(distance -> distance * distance)
                .average()
                .orElse(0));
        frame = anchors.stream()
                .map(Anchor::frame)
                .filter(Objects::nonNull)
                .findFirst()
                .or(options::frame)
                .orElse(null);
        heights = options.heights();
        solid = points.stream().anyMatch(point -> point.z() != null)
                || options.height().isPresent()
                || !heights.isEmpty();
        region = new Region(points, options.bounds(), options.height());
        usualHeight = region.heightAmong(
                points.stream().mapToDouble(Point::zOrZero).min().orElse(0),
                points.stream().mapToDouble(Point::zOrZero).max().orElse(0));
    }

    /** The height that the options give this node in particular, or null. */
    public @Nullable Double heightOf(Node node) {
        return heights.isEmpty() ? null : heights.get(node.device.id);
    }

    public boolean heightIsFree(Node node) {
        return region.heightIsFree() && heightOf(node) == null;
    }

    /** For a search beside a node's track that owes nothing to its peers: the usual height, or the track's if that is given. */
    public HeightPrior searchHeight(Node node) {
        return heightIsFree(node) ? usualHeight : HeightPrior.given(node.track.position.z);
    }

    /** How many unknowns a node's links must fix: its coordinates, and with time differences its time of transmission. */
    public int freedom(Node node) {
        return (heightIsFree(node) ? 3 : 2) + (node.links.arrivals() > 0 ? 1 : 0);
    }

    public Point point(Vector3 v) {
        return solid ? Point.of(v.x, v.y, v.z) : Point.of(v.x, v.y);
    }
}
