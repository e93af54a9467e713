package io.rangeflow.tracking.internal.estimation;

import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.tracking.internal.calibration.Calibration;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Numbers;
import io.rangeflow.tracking.internal.state.Observation;
import io.rangeflow.tracking.internal.state.Reckoning;
import io.rangeflow.tracking.internal.state.Track;
import java.util.List;

/**
 * Notices a wheel that spins or a robot that is carried: the ranges then pull the track the same way time after time. It
 * lets the odometry back once its speed is again that of the track, which the ranges alone have moved meanwhile.
 */
final class SlipDetector {
    /** Seconds over which the pull is summed. */
    private static final double MEMORY = 0.25;

    /** A range counts as at most so many tolerances short, and so many long, as a blocked path would be. */
    private static final double SHORTEST = 4;

    private static final double LONGEST = 1.5;

    /** The square of the shift, in tolerances, that lasting errors and blocked paths can ask for. */
    private static final double LASTING = 1;

    /** The ranges place a node if they come by so many links, with bearings this well spread: 0.25 is all round. */
    private static final int FEWEST_LINKS = 3;

    private static final double LEAST_SPREAD = 0.16;

    /** Or lie on both sides, with a mean under this. A direction that they do not see is then damped by that share. */
    private static final double MOST_ONE_SIDED = 0.4;

    private static final double RIDGE = 0.15;

    /** The track is also given up when this share of its recent ranges misfit, since those pull on it no longer. */
    private static final double MISFIT_SHARE = 0.5;

    /** Two speeds agree within so many of the track's standard deviations, and that share of the reported one. */
    private static final double SPEED_SIGMAS = 1.5;

    private static final double SPEED_SHARE = 0.25;

    /** Seconds: over which the reported speed is averaged, for which the two must agree, and of disagreement that name it. */
    private static final double SPEED_MEMORY = 0.5;

    private static final double PROBATION = 1.5;
    private static final double CONFIRMED = 0.5;

    /**
     * Wrong turns leave the speed right, and so pass each probation. Odometry that is suspected over so many times in about so
     * many seconds of use is therefore named, and its probation lasts that many seconds.
     */
    private static final double MOST_STRIKES = 2;

    private static final double STRIKE_MEMORY = 200;
    private static final double LONG_PROBATION = 60;

    /** The variance that a doubt adds to the heading's cosine and sine. */
    private static final double DOUBT = 0.2;

    private final Calibration calibration;

    SlipDetector(Calibration calibration) {
        this.calibration = calibration;
    }

    /** Takes a batch of ranges. The filter's weights would drop just those that show a slip, so these are only clipped. */
    void observe(Node node, Reckoning belief, List<Observation> batch) {
        double seconds = Math.max(Times.seconds(node.track.time - belief.pulledAt), 0);
        double kept = 1 / (1 + seconds / Math.max(MEMORY, node.links.interval()));
        double tolerance = calibration.tolerance(node);
        double lasting = DeadReckoning.LASTING_ALLOWANCE * calibration.lastingVariance(node);
        belief.pulledAt = node.track.time;
        belief.strikes /= 1 + Numbers.aging(seconds) / STRIKE_MEMORY;
        belief.pull.scale(kept);
        belief.sides.scale(kept);
        belief.bearings.scale(kept);
        for (Observation range : batch) {
            // A peer counts as far as its own place is known.
            double ofPeer = range.variance - range.sigma * range.sigma - lasting;
            double weight = tolerance * tolerance / (tolerance * tolerance + Math.max(ofPeer, 0));
            range.addTo(
                    belief.pull, weight * Numbers.clamp(range.innovation, -SHORTEST * tolerance, LONGEST * tolerance));
            range.addTo(belief.sides, weight);
            belief.bearings.addOuter(weight, range.ux, range.uy, 0);
        }
    }

    /** Returns about how many metres the odometry may have dragged the track, or 0 if it has not. */
    double detect(Node node, Reckoning belief) {
        Matrix3 bearings = belief.bearings;
        double count = bearings.trace();
        boolean allRound = bearings.xx * bearings.yy - bearings.xy * bearings.xy > LEAST_SPREAD * count * count;
        // Peers that lie one way may all be wrong alike, so they cannot overrule the odometry.
        if (node.links.size() < FEWEST_LINKS
                || count < FEWEST_LINKS
                || !(allRound || belief.sides.length() < MOST_ONE_SIDED * count)) {
            return 0;
        }
        double xx = bearings.xx + (allRound ? 0 : RIDGE * count);
        double yy = bearings.yy + (allRound ? 0 : RIDGE * count);
        double spread = xx * yy - bearings.xy * bearings.xy;
        double x = (yy * belief.pull.x - bearings.xy * belief.pull.y) / spread;
        double y = (xx * belief.pull.y - bearings.xy * belief.pull.x) / spread;
        double tolerance = calibration.tolerance(node);
        // Misfits loosen a track, so its own error excuses nothing once it has failed the fit test.
        double allowed = tolerance * tolerance * (LASTING + count / spread)
                + (node.fit.failing && allRound ? 0 : 2 * node.track.pp.trace());
        if (x * x + y * y < allowed && node.track.misfit < MISFIT_SHARE) {
            return 0;
        }
        belief.strikes++;
        belief.slipping |= belief.strikes > MOST_STRIKES;
        suspect(belief);
        return SHORTEST * tolerance;
    }

    static void suspect(Reckoning belief) {
        if (!belief.suspect) {
            belief.suspect = true;
            belief.agreed = 0;
            belief.meanSpeed = Math.abs(belief.speed);
            doubtHeading(belief);
        }
    }

    static void doubtHeading(Reckoning belief) {
        belief.covariance[Reckoning.COS][Reckoning.COS] += DOUBT;
        belief.covariance[Reckoning.SIN][Reckoning.SIN] += DOUBT;
    }

    /** Takes a step that was left out, and returns whether the next may be used. */
    boolean clears(Node node, Reckoning belief, double seconds) {
        if (!belief.suspect) {
            return true;
        }
        Track track = node.track;
        belief.meanSpeed += seconds / (seconds + SPEED_MEMORY) * (Math.abs(belief.speed) - belief.meanSpeed);
        double speed = Math.sqrt(track.velocity.x * track.velocity.x + track.velocity.y * track.velocity.y);
        double allowed = SPEED_SIGMAS * Math.sqrt((track.vv.xx + track.vv.yy) / 2) + SPEED_SHARE * belief.meanSpeed;
        boolean agrees = Math.abs(speed - belief.meanSpeed) <= allowed;
        // A speed that differs starts the last part of a long probation again, and not all of it.
        double probation = belief.strikes > MOST_STRIKES ? LONG_PROBATION : PROBATION;
        boolean waits = belief.agreed < probation - PROBATION && probation > PROBATION;
        belief.agreed = Math.max(
                agrees || waits
                        ? belief.agreed + seconds
                        : Numbers.least(belief.agreed, probation - PROBATION) - seconds,
                -CONFIRMED);
        if (belief.agreed == -CONFIRMED) {
            belief.slipping = true;
            OdometryModel.forgetHeading(belief);
        } else if (belief.agreed >= probation) {
            belief.suspect = belief.slipping = false;
        }
        return !belief.suspect;
    }
}
