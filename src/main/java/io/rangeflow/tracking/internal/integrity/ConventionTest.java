package io.rangeflow.tracking.internal.integrity;

import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Reasons;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.solver.internal.lateration.Hyperboloid;
import io.rangeflow.solver.internal.lateration.Multilateration;
import io.rangeflow.solver.internal.lateration.Multilateration.Hypothesis;
import io.rangeflow.solver.internal.lateration.RangeLikelihood;
import io.rangeflow.tracking.internal.calibration.Calibration;
import io.rangeflow.tracking.internal.state.Conventions;
import io.rangeflow.tracking.internal.state.Device;
import io.rangeflow.tracking.internal.state.Links;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Numbers;
import io.rangeflow.tracking.internal.state.Space;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Tests whether a fleet's time differences have the wrong sign or unit. Among anchors that stand around a room a
 * difference is nearly linear in the place, so such differences fit a wrong place well enough to pass the
 * {@link ResidualTest}. Now and then, one node's raw differences are solved each way, and vote for the likelier.
 */
final class ConventionTest {
    /** Microseconds between two votes. */
    private static final long INTERVAL = 200_000;

    /** A difference is expected to fit within this share of the tolerance. */
    private static final double CLOSELY = 0.5;

    /** Another convention gets a vote only if this share of the differences then fit. */
    private static final double FITTING_SHARE = 0.7;

    /** How many anchors a search starts beside. */
    private static final int STARTS = 4;

    /** One vote adds at most so much log-likelihood, and a lead is held within that. */
    private static final double LARGEST_VOTE = 2;

    private static final double LARGEST_LEAD = 40;

    /** Another convention holds from this lead, until the lead is gone. */
    private static final double DECISIVE = 10;

    /** The metres that light goes in a nanosecond, which is also a foot to 2%. */
    private static final double LIGHT_NANOSECOND = 0.299792458;

    /** Sound differences with lasting errors often fit a smaller unit a little better, so a smaller gain is no vote. */
    private static final double LEAST_UNIT_GAIN = 8;

    /** A way in which differences may have been meant: the factor that makes them metres, and the evidence for it. */
    private record Convention(double factor, double leastGain, String reason, Conventions.Evidence evidence) {}

    private final Calibration calibration;
    private final Conventions state;
    private final List<Convention> others;
    private final Vector3 centre = new Vector3();

    ConventionTest(Calibration calibration, Conventions state) {
        this.calibration = calibration;
        this.state = state;
        others = List.of(
                new Convention(-1, 0, Reasons.REVERSED, state.reversed),
                new Convention(LIGHT_NANOSECOND, LEAST_UNIT_GAIN, Reasons.NANOSECONDS, state.nanoseconds));
    }

    /** What is wrong with this node's differences, as the end of "the ranges fit no place"; or null. */
    @Nullable
    String objection(Node node) {
        if (node.links.arrivals() == 0) {
            return null;
        }
        Convention best = null;
        for (Convention other : others) {

            best = other.evidence.holds && (best == null || other.evidence.lead > best.evidence.lead) ? other : best;
        }
        return best == null ? null : best.reason;
    }

    /** Takes a vote, if one is due, from one of the nodes that have had a turn. */
    void endWindow(List<Node> awake, long time, Space space) {
        if (awake.isEmpty() || time - state.votedAt < INTERVAL) {
            return;
        }
        Node node = awake.get(new SplittableRandom(time).nextInt(awake.size()));
        // With no anchor to spare, any convention fits.
        if (node.links.arrivals() <= space.freedom(node) || !node.track.isStarted()) {
            return;
        }
        state.votedAt = time;
        double given = solve(node, 1, space).cost;
        for (Convention other : others) {
            Hypothesis place = solve(node, other.factor, space);
            double gain = given - place.cost;
            if (gain < 0 || (gain > other.leastGain && place.fitting >= FITTING_SHARE * node.links.arrivals())) {
                double vote = Numbers.clamp(gain, -LARGEST_VOTE, LARGEST_VOTE);
                other.evidence.lead = Numbers.clamp(other.evidence.lead + vote, -LARGEST_LEAD, LARGEST_LEAD);
                other.evidence.holds = other.evidence.lead > (other.evidence.holds ? 0 : DECISIVE);
            }
        }
    }

    /** The best place with each difference multiplied by {@code factor}, and its noise too, so that shrinking gains nothing. */
    private Hypothesis solve(Node node, double factor, Space space) {
        Multilateration lateration = new Multilateration(space.region);
        lateration.clear(space.searchHeight(node));
        Links links = node.links;
        double sigma = CLOSELY * calibration.tolerance(node);
        for (int k = 0; k < links.size(); k++) {
            Device reference = links.reference(k);
            if (reference != null) {
                double age = Times.seconds(node.heardAt - links.time(k));
                double takenOff = links.peer(k).knownOffset - reference.knownOffset;
                Hyperboloid difference = lateration.addDifference();
                difference.range = factor * (links.difference(k) + takenOff) - takenOff;
                difference.variance = factor * factor * (sigma * sigma + 2 * node.device.squareSpeed() * age * age);
                reference.placeAt(links.time(k), centre);
                difference.referTo(centre);
                links.peer(k).placeAt(links.time(k), centre);
                difference.centreOn(centre);
            }
        }
        lateration.ready(RangeLikelihood.USUALLY_BLOCKED);
        lateration.descendFrom(node.track.position, lateration.scale() / 4);
        lateration.explore(STARTS, node.heardAt);
        return lateration.best();
    }
}
