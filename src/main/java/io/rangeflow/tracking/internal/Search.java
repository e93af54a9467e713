package io.rangeflow.tracking.internal;

import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.tracking.internal.Landscape.Spot;

/** Compares a node's track with the other places that explain its links: to start it, rescue it, or find it a rival. */
final class Search {
    /** Costs are negative log-likelihoods. Another place must lead by this much to take a track's node away. */
    private static final double DECISIVE = 3;

    /** A lead is summed over successive searches, less this much each, so that chance does not add up. */
    private static final double CHANCE = 1;

    /** Microseconds for which a new track gives way to any lead. */
    private static final long FRESH = 1_000_000;

    /** A track that costs this much more than the minimum beside it has slipped too far for the filter to recover. */
    private static final double ADRIFT = 9;

    /** A place that this share of the links fit clears its node of suspicion: it was misplaced, not faulty. */
    private static final double CLEARING_SHARE = 0.8;

    /** The new track will use the same links again, so their covariance is widened by this factor. */
    private static final double WIDENING = 1.5;

    private final Landscape landscape;
    private final Minima minima;
    private final Rivalry rivalry;
    private final Motion motion;
    private final Learnt learnt;
    private final Spot incumbent = new Spot();

    Search(Motion motion, Learnt learnt) {
        this.motion = motion;
        this.learnt = learnt;
        landscape = new Landscape(learnt);
        minima = new Minima(learnt.noise());
        rivalry = new Rivalry(learnt.noise(), landscape, minima);
    }

    /** Returns how many ranges the track was started afresh from, or 0 if it was left as it was. */
    int run(Node node, Space space) {
        Track track = node.track;
        boolean tracked = track.started() && !node.doubted();
        node.searchedAt = node.heardAt;
        if (track.started()) {
            incumbent.place.set(track.position);
        } else {
            node.device.iterateInto(incumbent.place);
        }
        landscape.survey(node, node.doubtedSince, incumbent.place, Agility.restlessness(track, tracked), false, space);
        int links = landscape.terms.size();
        if (links == 0) {
            return 0;
        }
        landscape.appraise(incumbent);
        Spot best = minima.explore(landscape, node, incumbent.place, space);
        boolean restart = tracked ? beats(best, node, space) : !track.started() || convinces(best, node, space);
        if (restart) {
            restart(node, landscape, best.place, space);
            if (best.fitting > space.freedom() + 1 && best.fitting > CLEARING_SHARE * links && !node.device.faulty) {
                node.device.health.reset();
            }
        }
        if (!node.doubted()) {
            rivalry.assess(node, restart ? best : minima.get(0), space);
        }
        return restart ? best.fitting : 0;
    }

    /** Any few ranges fit some place, so a lost node needs more of them to agree, or to have heard all its peers. */
    private boolean convinces(Spot best, Node node, Space space) {
        return node.heardAt - node.doubtedSince > node.links.lifetime()
                || (best.fitting > space.freedom() + 1 && 2 * best.fitting > landscape.terms.size());
    }

    private boolean beats(Spot best, Node node, Space space) {
        if (landscape.terms.size() < space.freedom()) {
            return false;
        }
        Spot nearest = minima.get(0);
        boolean redundant = best.fitting > space.freedom();
        if (!minima.areDistinct(best, nearest)) {
            node.unease = Math.max(node.unease - DECISIVE, 0);
            return redundant && best.cost + ADRIFT < incumbent.cost;
        }
        double lead = nearest.score - best.score - CHANCE;
        node.unease = Math.max(node.unease + (redundant || !node.device.certain ? lead : Math.min(lead, 0)), 0);
        return node.unease > rivalry.credit(node, best) + (node.heardAt - node.startedAt < FRESH ? 0 : DECISIVE);
    }

    /** Starts a node's track afresh at a place that its links support. */
    void restart(Node node, Landscape links, Vector3 place, Space space) {
        Track track = node.track;
        if (node.doubted() || node.device.certain) {
            learnt.agility().loosen(track);
        }
        if (node.doubted() || !track.started()) {
            node.beBorn();
            node.located = false;
        }
        Matrix3 covariance = links.covarianceAt(place, space);
        covariance.scale(WIDENING);
        motion.start(track, node.heardAt, place, covariance, space);
        track.offset = learnt.calibration().offset();
        track.scale = learnt.calibration().scale();
        node.geometry.setDiagonal(0, 0, 0);
        node.startedAt = node.usedAt = node.heardAt;
        node.links.keepFrom(node.doubtedSince); // The older ones speak of where it was.
        node.doubtedSince = Device.NEVER;
        node.unease = node.assurance = 0;
        node.device.certain = false;
    }
}
