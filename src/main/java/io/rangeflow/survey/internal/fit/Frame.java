package io.rangeflow.survey.internal.fit;

import static io.rangeflow.survey.internal.fit.Slots.X;
import static io.rangeflow.survey.internal.fit.Slots.Y;
import static io.rangeflow.survey.internal.fit.Slots.Z;

import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.survey.internal.ranges.Quantiles;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The coordinates of a site that has no given places, fixed by three of its anchors.
 *
 * @param origin the anchor at x = y = 0
 * @param east the anchor on the positive x axis
 * @param north an anchor with positive y
 * @param tilted whether nothing says which way is up, so that the three fix the plane z = 0 too
 */
public record Frame(int origin, int east, int north, boolean tilted) {
    /** Three anchors lie in a line when the third is off it by less than this many times the noise. */
    private static final double OFF_LINE_SIGMAS = 5;

    /** These three, in that order. */
    public static Frame of(SiteFit fit, int origin, int east, int north) {
        boolean tilted = fit.site.solid()
                && fit.stations.length == 0
                && fit.site.anchors().stream().allMatch(anchor -> anchor.height() == null);
        return new Frame(origin, east, north, tilted);
    }

    /** The first anchor of the log that is well tied to the others, the farthest such from it, and from their line. */
    public static Frame chosen(SiteFit fit) {
        double usual = Quantiles.median(Arrays.stream(fit.rangesOf).mapToDouble(ranges -> ranges.length));
        List<Integer> tied = IntStream.range(0, fit.anchors.length)
                .filter(anchor -> fit.rangesOf[anchor].length >= Math.min(usual, fit.dimensions() + 3)
                        && fit.noise.shareFitting(anchor) > 0.5)
                .boxed()
                .toList();
        List<Integer> usable = tied.size() > 2
                ? tied
                : IntStream.range(0, fit.anchors.length).boxed().toList();
        int origin = usable.get(0);
        int east = Collections.max(
                usable.subList(1, usable.size()),
                Comparator.comparingDouble(
                        anchor -> Alignment.across(fit.anchors[anchor].values, fit.anchors[origin].values)));
        int north = Collections.max(
                usable,
                Comparator.comparingDouble(
                        anchor -> of(fit, origin, east, anchor).offTheLine(fit)));
        return of(fit, origin, east, north);
    }

    public boolean has(int anchor) {
        return anchor == origin || anchor == east || anchor == north;
    }

    /** Whether the third anchor cannot tell one side of the x axis from the other. */
    public boolean isFlat(SiteFit fit) {
        return offTheLine(fit) < OFF_LINE_SIGMAS * fit.noise.usual();
    }

    private double offTheLine(SiteFit fit) {
        Vector3 normal = new Vector3();
        normal.setCross(unit(fromOrigin(fit, east)), fromOrigin(fit, north));
        return normal.length();
    }

    /** Moves the fit into this frame, and holds it there. */
    public void impose(SiteFit fit) {
        Vector3 x = unit(fromOrigin(fit, east));
        Vector3 y = fromOrigin(fit, north);
        y.add(-y.dot(x), x);
        if (y.length() < Math.ulp(1f)) {
            y.set(-x.y, x.x, 0);
        }
        unit(y);
        if (tilted) {
            tilt(fit, x, y);
        } else {
            double[] from = fit.anchors[origin].values.clone();
            fit.move(at -> new double[] {
                (at[X] - from[X]) * x.x + (at[Y] - from[Y]) * x.y, (at[X] - from[X]) * y.x + (at[Y] - from[Y]) * y.y
            });
        }
        fit.pinned[origin][X] = fit.pinned[origin][Y] = fit.pinned[east][Y] = true;
        fit.pinned[origin][Z] = fit.site.anchors().stream().allMatch(anchor -> anchor.height() == null)
                && fit.site.tags().stream().allMatch(tag -> tag.height() == null);
        fit.pinned[east][Z] = fit.pinned[north][Z] = tilted;
        fit.loosen();
    }

    /** Ranges cannot tell up from down, so the anchor that is farthest from the plane is put above it. */
    private void tilt(SiteFit fit, Vector3 x, Vector3 y) {
        Vector3 z = new Vector3();
        z.setCross(x, y);
        List<Vector3> places = IntStream.range(0, fit.anchors.length)
                .mapToObj(anchor -> fromOrigin(fit, anchor))
                .toList();
        Vector3 farthest = Collections.max(places, Comparator.comparingDouble(place -> Math.abs(place.dot(z))));
        z.scale(farthest.dot(z) < 0 ? -1 : 1);
        for (int anchor = 0; anchor < places.size(); anchor++) {
            double[] at = fit.anchors[anchor].values;
            at[X] = places.get(anchor).dot(x);
            at[Y] = places.get(anchor).dot(y);
            at[Z] = places.get(anchor).dot(z);
        }
        fit.move(UnaryOperator.identity());
    }

    private Vector3 fromOrigin(SiteFit fit, int anchor) {
        double[] at = fit.anchors[anchor].values;
        double[] from = fit.anchors[origin].values;
        Vector3 way = new Vector3();
        way.set(at[X] - from[X], at[Y] - from[Y], tilted ? at[Z] - from[Z] : 0);
        return way;
    }

    private static Vector3 unit(Vector3 way) {
        if (way.length() > 0) {
            way.scale(1 / way.length());
        } else {
            way.set(1, 0, 0);
        }
        return way;
    }
}
