package io.rangeflow.survey.internal.fit;

import static io.rangeflow.survey.internal.fit.Slots.X;
import static io.rangeflow.survey.internal.fit.Slots.Y;
import static io.rangeflow.survey.internal.fit.Slots.Z;

import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.solver.internal.graph.Marginals;
import io.rangeflow.solver.internal.lateration.HeightPrior;
import io.rangeflow.solver.internal.lateration.RangeLikelihood;
import io.rangeflow.solver.internal.placement.NodeFit;
import io.rangeflow.solver.internal.placement.Placement;
import io.rangeflow.solver.internal.placement.RangeNetwork;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * What can go unnoticed where anchors are tied by links. A link is one range, so unlike a walk it can be blocked with
 * nothing to show for it, and a group of anchors can fold over the few that it hangs on.
 */
public final class LinkIntegrity {
    /** Protection levels are found over this many links, those that the others check least. */
    private static final int MOST_WATCHED = 400;

    /** By anchor: how far horizontally a blocked link could have moved it unnoticed, and how far off its rival lies. */
    public final double[] protection;

    public final double[] rival;

    private final SiteFit fit;

    /** @param trusted the anchors whose places fix the frame */
    public LinkIntegrity(SiteFit fit, IntPredicate trusted) {
        this.fit = fit;
        protection = new double[fit.anchors.length];
        rival = new double[fit.anchors.length];
        if (!fit.site.links().isEmpty()) {
            int[] links = IntStream.range(fit.firstRange[fit.stations.length], fit.ranges.size())
                    .toArray();
            double blocked =
                    Arrays.stream(links).filter(link -> !fit.noise.fits(link)).count() / (double) links.length;
            RangeLikelihood likelihood = new RangeLikelihood(
                    Math.min(Math.max(blocked, RangeLikelihood.USUALLY_BLOCKED), 0.5), fit.site.typical());
            protect(links, likelihood);
            if (fit.stations.length == 0) {
                findRivals(links, trusted, likelihood);
            }
        }
    }

    private void protect(int[] links, RangeLikelihood likelihood) {
        int[] watched = Arrays.stream(links)
                .boxed()
                .sorted(Comparator.comparingDouble(fit.noise::redundancy))
                .limit(MOST_WATCHED)
                .mapToInt(Integer::intValue)
                .toArray();
        Marginals marginals = fit.marginals(watched);
        for (int link : watched) {
            double pull = fit.noise.loss(link).weight(fit.ranges.get(link).residual())
                    * likelihood.unnoticed(fit.noise.sigma(link), fit.noise.redundancy(link));
            for (int anchor = 0; anchor < protection.length; anchor++) {
                double moved = Math.hypot(
                        marginals.covarianceWithTerm(fit.anchors[anchor], X, link),
                        marginals.covarianceWithTerm(fit.anchors[anchor], Y, link));
                protection[anchor] = Math.max(protection[anchor], pull * moved);
            }
        }
    }

    /** Has {@link Placement} try its flips, with the trusted anchors as its references. */
    private void findRivals(int[] links, IntPredicate trusted, RangeLikelihood likelihood) {
        int count = fit.anchors.length;
        int[] nodes = IntStream.range(0, count).filter(trusted.negate()).toArray();
        int[] order = IntStream.concat(
                        Arrays.stream(nodes), IntStream.range(0, count).filter(trusted))
                .toArray();
        int[] numbers = new int[count];
        double[] places = new double[3 * count];
        for (int point = 0; point < count; point++) {
            double[] at = fit.anchors[order[point]].values;
            numbers[order[point]] = point;
            System.arraycopy(new double[] {at[X], at[Y], at[Z]}, 0, places, 3 * point, 3);
        }
        List<RangeNetwork.Edge> edges = new ArrayList<>();
        for (int link : links) {
            int one = numbers[fit.link(link).from()];
            int other = numbers[fit.link(link).to()];
            if (Math.min(one, other) < nodes.length) {
                edges.add(new RangeNetwork.Edge(
                        Math.min(one, other),
                        Math.max(one, other),
                        fit.ranges.get(link).corrected(),
                        fit.noise.sigma(link)));
            }
        }
        if (nodes.length == 0 || nodes.length == count) {
            return;
        }
        List<HeightPrior> heights = Arrays.stream(nodes)
                .mapToObj(anchor -> HeightPrior.given(fit.anchors[anchor].values[Z]))
                .toList();
        Placement placement =
                new Placement(new RangeNetwork(count, edges, heights, fit.region, likelihood), places, 0).rearrange();
        List<NodeFit> fits = placement.assess();
        Silence silence = new Silence(fit);
        for (int node = 0; node < nodes.length; node++) {
            double x = placement.places()[3 * node];
            double y = placement.places()[3 * node + 1];
            Vector3 way = fits.get(node).rival();
            rival[nodes[node]] =
                    Math.max(wayTo(nodes[node], x, y, silence), wayTo(nodes[node], x + way.x, y + way.y, silence));
        }
    }

    /** How far a rival place is; 0 if too many anchors there have not heard this one. */
    private double wayTo(int anchor, double x, double y, Silence silence) {
        double[] at = fit.anchors[anchor].values;
        boolean unheard = silence.cost(anchor, x, y) > silence.cost(anchor, at[X], at[Y]) + RangeLikelihood.RULED_OUT;
        return unheard ? 0 : Math.hypot(x - at[X], y - at[Y]);
    }
}
