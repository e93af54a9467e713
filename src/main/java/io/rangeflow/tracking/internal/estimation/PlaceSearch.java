package io.rangeflow.tracking.internal.estimation;

import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.solver.internal.lateration.HeightPrior;
import io.rangeflow.solver.internal.lateration.Hyperboloid;
import io.rangeflow.solver.internal.lateration.Multilateration;
import io.rangeflow.solver.internal.lateration.Multilateration.Hypothesis;
import io.rangeflow.solver.internal.lateration.RangeLoss;
import io.rangeflow.solver.internal.lateration.Sphere;
import io.rangeflow.tracking.internal.calibration.Calibration;
import io.rangeflow.tracking.internal.calibration.ProcessNoise;
import io.rangeflow.tracking.internal.state.Alternatives;
import io.rangeflow.tracking.internal.state.Device;
import io.rangeflow.tracking.internal.state.Links;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Numbers;
import io.rangeflow.tracking.internal.state.Space;
import io.rangeflow.tracking.internal.state.Track;
import java.util.Objects;

/** Compares a node's track with the other places that explain its links: to start it, rescue it, or find it a rival. */
final class PlaceSearch {
    /** How many sets of ranges are crossed. With a third of them wrong, one set is sound 19 times in 20. */
    private static final int CROSSINGS = 6;

    /** Costs are negative log-likelihoods. Another place must lead by this much to take a track's node away. */
    private static final double DECISIVE = 3;

    /** A lead is summed over successive searches, less this much each, so that chance does not add up. */
    private static final double CHANCE = 1;

    /** A track that costs this much more than the minimum beside it has slipped too far for the filter to recover. */
    private static final double ADRIFT = 12;

    /** The cost of lying as far from the anchors as the site is large, which only breaks ties. */
    private static final double AWAY = 2;

    /** A new track will use the same links again, so their covariance is widened by this factor. */
    private static final double WIDENING = 1.5;

    /** Seconds for which a smaller lead must last to count as one more piece of evidence. */
    private static final double PERSISTENT = 3;

    /** Ranges fit closely at this share of the tolerance. */
    private static final double CLOSELY = 0.3;

    /** A difference's variance in those of an arrival: two, and one more since each arrival is in two differences. */
    private static final double DIFFERENCE_VARIANCE = 3;

    private final Calibration calibration;
    private final MotionModel motion;
    private final Vector3 convoy;
    private final Vector3 centre = new Vector3();

    /** The velocity that the node being searched for is taken to have. */
    private final Vector3 carried = new Vector3();

    private final Hypothesis incumbent = new Hypothesis();
    private final Space space;
    private final Multilateration lateration;
    private final AmbiguityResolution ambiguity;

    PlaceSearch(Calibration calibration, MotionModel motion, Vector3 convoy, Space space) {
        this.convoy = convoy;
        this.calibration = calibration;
        this.motion = motion;
        this.space = space;
        lateration = new Multilateration(space.region);
        ambiguity = new AmbiguityResolution(lateration, space.region);
    }

    /** Returns how many ranges the track was started afresh from, or 0 if it was left as it was. */
    int run(Node node, HeightPrior height) {
        Track track = node.track;
        double seconds = Numbers.aging(Times.seconds(node.heardAt - node.alternatives.searchedAt));
        node.alternatives.searchedAt = node.heardAt;
        if (track.isStarted()) {
            incumbent.place.set(track.position);
        } else {
            node.device.iterateInto(incumbent.place);
            incumbent.place.z = Double.isNaN(height.level()) ? incumbent.place.z : height.expected();
        }
        if (node.fit.failing && track.isStarted() && rawRangesFit(node, height)) {
            calibration.narrow(node);
            restart(node, lateration.best().place, height);
            ambiguity.assess(node, lateration.best());
            return lateration.best().fitting;
        }
        if (!survey(node, incumbent.place, height, false)) {
            return 0;
        }
        lateration.appraise(incumbent);
        lateration.descendFrom(incumbent.place, 0);
        node.device.iterateInto(centre);
        lateration.descendFrom(centre, lateration.scale() / 4);
        lateration.explore(CROSSINGS, node.heardAt);
        Hypothesis nearest = lateration.minima().get(0);
        Hypothesis best = nearest;
        for (Hypothesis other : lateration.minima()) {
            best = score(other) < score(best) ? other : best;
        }
        boolean restart = !track.isStarted()
                || (track.isContradicted() ? convinces(best, node) : weigh(best, nearest, node, seconds));
        if (restart) {
            restart(node, best.place, height);
        }
        if (!track.isContradicted()) {
            ambiguity.assess(node, restart ? best : nearest);
        }
        return restart ? best.fitting : 0;
    }

    /**
     * Whether the raw ranges fit one place closely: all of them, or all but one that reads short. A fault that is there
     * from the start passes for noise or for bias, so this looks without anything that has been learnt.
     */
    private boolean rawRangesFit(Node node, HeightPrior height) {
        boolean biased = calibration.biasExceedsTolerance(node);
        if (!(biased || calibration.sigma(node) > calibration.tolerance(node))
                || !survey(node, incumbent.place, height, true)) {
            return false;
        }
        lateration.descendFrom(incumbent.place, 0);
        lateration.explore(CROSSINGS, node.heardAt);
        Hypothesis best = lateration.best();
        int misfits = lateration.sphereCount() - best.fitting;
        return best.fitting > space.freedom(node)
                && (misfits == 0 ? biased : misfits == 1 && ambiguity.isUndercut(best));
    }

    private double score(Hypothesis at) {
        double away = at.place.distanceTo(space.centre) / (space.spread + lateration.scale());
        return at.cost + AWAY * away * away;
    }

    /**
     * Takes the node's links to usable peers, and returns whether there are any.
     *
     * @param near a guess at its place, which only decides along which line a peer's variance is taken
     * @param raw whether to take the ranges as they are, and to expect them to fit closely
     */
    private boolean survey(Node node, Vector3 near, HeightPrior height, boolean raw) {
        Links links = node.links;
        boolean tracked = node.track.isStarted() && !node.track.isContradicted();
        double squareSpeed = tracked && node.track.still ? 0 : ProcessNoise.squareSpeed(node.model, tracked);
        carried.set(convoy);
        if (convoy.dot(convoy) > 0 && tracked) {
            // Among anchors that move, a node's speed says little of how fast its ranges change.
            carried.set(node.track.velocity);
            squareSpeed =
                    Numbers.least(squareSpeed, node.track.vv.trace() + node.model.processNoise * links.interval());
        }
        lateration.clear(height);
        for (int k = 0; k < links.size(); k++) {
            Device peer = links.peer(k);
            Device reference = links.reference(k);
            if (peer.usable
                    && links.time(k) >= node.track.contradictedSince
                    && (reference == null || isSoundPair(peer, reference))) {
                double age = Times.seconds(node.heardAt - links.time(k));
                double sigma =
                        raw ? CLOSELY * calibration.tolerance(node) : calibration.sigma(node, peer, links.sigma(k));
                if (reference != null) {
                    aimDifference(node, k, lateration.addDifference(), near);
                    lateration.sphere(lateration.sphereCount() - 1).variance +=
                            DIFFERENCE_VARIANCE * (sigma * sigma + squareSpeed * age * age);
                    continue;
                }
                Sphere sphere = lateration.add();
                sphere.range = Math.max(
                        raw
                                ? calibration.correctAsGiven(links.range(k))
                                : calibration.correct(links.range(k), node, peer),
                        0);
                sphere.variance = peer.placeAt(links.time(k), centre) + sigma * sigma + squareSpeed * age * age;
                sphere.variance += DeadReckoning.LASTING_ALLOWANCE * calibration.lastingVariance(node);
                centre.add(age, carried);
                Peers.aim(sphere, centre, peer, near);
            }
        }
        if (lateration.sphereCount() > 0) {
            lateration.ready(calibration.blocked());
        }
        return lateration.sphereCount() > 0;
    }

    private static boolean isSoundPair(Device peer, Device reference) {
        return peer.anchor != null && reference.anchor != null && reference.usable;
    }

    /** Fills in a link's time difference, with the variance of its anchors alone, and returns its residual at a place. */
    private double aimDifference(Node node, int link, Hyperboloid difference, Vector3 place) {
        Device peer = node.links.peer(link);
        Device reference = Objects.requireNonNull(node.links.reference(link));
        double age = Times.seconds(node.heardAt - node.links.time(link));
        difference.range = calibration.correctArrival(node.links.difference(link), peer)
                - calibration.correctArrival(0, reference);
        difference.variance = reference.placeAt(node.links.time(link), centre) + reference.fixVariance();
        centre.add(age, carried);
        difference.referTo(centre);
        difference.variance += peer.placeAt(node.links.time(link), centre) + peer.fixVariance();
        centre.add(age, carried);
        difference.centreOn(centre);
        return difference.aim(place);
    }

    /** Any few ranges fit some place, so a lost node needs more of them to agree, or to have heard all its peers. */
    private boolean convinces(Hypothesis best, Node node) {
        long since = node.track.contradictedSince;
        // The ranges that contradicted the track are one window's evidence, and a jump needs more.
        return node.heardAt - since > node.links.lifetime()
                || (Times.seconds(node.heardAt - since) > node.links.interval() / 2
                        && best.fitting > space.freedom(node) + 1
                        && 2 * best.fitting > lateration.sphereCount());
    }

    /** Adds this search's evidence against a track, and returns whether that is now enough. */
    private boolean weigh(Hypothesis best, Hypothesis nearest, Node node, double seconds) {
        Alternatives others = node.alternatives;
        if (lateration.sphereCount() < space.freedom(node)) {
            return false;
        }
        // Each anchor is in two differences, so a place that takes several anchors to be wrong has shown little.
        int misfits = lateration.sphereCount() - best.fitting;
        boolean redundant = best.fitting > space.freedom(node)
                && (node.links.arrivals() == 0 || misfits <= Math.max(2, lateration.sphereCount() / 4));
        if (!ambiguity.areDistinct(best, nearest) && !(redundant && best.cost + ADRIFT < incumbent.cost)) {
            others.against = (float) Math.max(others.against - DECISIVE, 0);
            return false;
        }
        double needed = ambiguity.credit(node, best) + (others.established ? DECISIVE : 0);
        double lead = (ambiguity.areDistinct(best, nearest) ? score(nearest) : score(incumbent)) - score(best) - CHANCE;
        if (others.established && lead > 0) {
            // However good another place looks once, a track gives way only if the next search agrees. A smaller lead
            // may
            // be one bad link, whose repeats are no new evidence, and counts only as it lasts.
            lead = !redundant && others.unique ? 0 : lead > needed ? needed * 2 / 3 : lead * seconds / PERSISTENT;
        }
        others.against = (float) Math.max(others.against + lead, 0);
        return others.against > needed;
    }

    /** Starts a node's track afresh at a place that was found some other way. */
    void restartAt(Node node, Vector3 place, HeightPrior height) {
        if (survey(node, place, height, false)) {
            restart(node, place, height);
        }
    }

    private void restart(Node node, Vector3 place, HeightPrior height) {
        Track track = node.track;
        if (track.isContradicted() || node.alternatives.unique) {
            calibration.processNoise().loosen(node.model);
        }
        Matrix3 covariance = lateration.covarianceAt(place);
        covariance.scale(WIDENING);
        motion.start(node, place, covariance, height);
        // It may be travelling with the anchors, or be standing while they pass.
        track.velocity.add(1, carried);
        track.vv.addOuter(1, carried.x, carried.y, 0);
        track.offset = calibration.offset();
        track.scale = calibration.scale();
        track.geometry.setDiagonal(0, 0, 0);
        track.startedAt = track.usedAt = node.heardAt;
        node.links.keepFrom(track.contradictedSince); // The older ones speak of where it was.
        track.contradictedSince = Device.NEVER;
        node.alternatives.against = node.alternatives.inFavour = 0;
        node.alternatives.unique = node.alternatives.established = false;
        for (int k = 0; k < node.links.size(); k++) {
            Device peer = node.links.peer(k);
            node.links.forgetComparison(k);
            Device reference = node.links.reference(k);
            if (peer.usable && (reference == null || isSoundPair(peer, reference))) {
                double variance = peer.placeAt(node.links.time(k), centre);
                centre.add(Times.seconds(node.heardAt - node.links.time(k)), carried);
                double sigma = calibration.sigma(node, peer, node.links.sigma(k));
                double residual = reference == null
                        ? calibration.correct(node.links.range(k), node, peer) - centre.distanceTo(place)
                        : Math.abs(aimDifference(node, k, new Hyperboloid(), place)) / Math.sqrt(2);
                node.links.compare(
                        k, residual, RangeLoss.weight(residual, variance + sigma * sigma, calibration.blocked()));
            }
        }
    }
}
