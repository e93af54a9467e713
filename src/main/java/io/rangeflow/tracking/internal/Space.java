package io.rangeflow.tracking.internal;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Bounds;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Point;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.tracking.TrackingOptions;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Where a fleet's nodes can be: a plane or space, the bounds and the height. It follows from options and anchors. */
final class Space {
    /** Whether positions have a z. */
    final boolean solid;

    /** Whether that z is estimated, not given. */
    final boolean heightIsFree;

    final @Nullable LocalFrame frame;

    /** The mean of the anchors. */
    final Vector3 centre = new Vector3();

    /** The root mean square distance of the anchors from their mean, in metres. */
    final double spread;

    private final Vector3 min = new Vector3();
    private final Vector3 max = new Vector3();

    /** @param anchors in the order of their ids, so that sums do not depend on the order in which they arrived */
    Space(TrackingOptions options, Collection<Anchor> anchors) {
        boolean anchorsHaveZ = false;
        LocalFrame found = null;
        for (Anchor anchor : anchors) {
            Point point = anchor.point();
            anchorsHaveZ |= point.z() != null;
            found = found == null ? anchor.frame() : found;
            centre.set(centre.x + point.x(), centre.y + point.y(), centre.z + point.zOrZero());
        }
        centre.scale(1.0 / Math.max(anchors.size(), 1));
        Point mean = Point.of(centre.x, centre.y, centre.z);
        spread = Math.sqrt(anchors.stream()
                .mapToDouble(anchor -> anchor.point().distanceTo(mean))
                .map(distance -> distance * distance)
                .average()
                .orElse(0));

        frame = found != null ? found : options.frame().orElse(null);
        solid = anchorsHaveZ || options.height().isPresent();

        min.set(Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY);
        max.set(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
        options.bounds().ifPresent(this::limitTo);
        if (options.height().isPresent() || !solid) {
            min.z = max.z = options.height().orElse(0);
        }
        heightIsFree = min.z < max.z;
    }

    private void limitTo(Bounds bounds) {
        boolean hasZ = bounds.min().z() != null;
        min.set(bounds.min().x(), bounds.min().y(), hasZ ? bounds.min().zOrZero() : min.z);
        max.set(bounds.max().x(), bounds.max().y(), hasZ ? bounds.max().zOrZero() : max.z);
    }

    /** How many coordinates are estimated. */
    int freedom() {
        return heightIsFree ? 3 : 2;
    }

    /** Moves {@code place} to the nearest place that is allowed. */
    void clamp(Vector3 place) {
        place.x = place.x < min.x ? min.x : place.x > max.x ? max.x : place.x;
        place.y = place.y < min.y ? min.y : place.y > max.y ? max.y : place.y;
        place.z = place.z < min.z ? min.z : place.z > max.z ? max.z : place.z;
    }

    /** {@code z} if the bounds allow it, and otherwise the middle of the heights that they do. */
    double heightNear(double z) {
        return z >= min.z && z <= max.z ? z : (min.z + max.z) / 2;
    }

    Point point(Vector3 v) {
        return solid ? Point.of(v.x, v.y, v.z) : Point.of(v.x, v.y);
    }
}
