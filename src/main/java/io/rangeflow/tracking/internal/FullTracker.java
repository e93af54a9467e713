package io.rangeflow.tracking.internal;

import io.rangeflow.model.Status;
import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** The default estimator. Each node in turn relaxes, refines, searches if it has reason to, is judged, and gossips. */
final class FullTracker implements Estimation {
    /** Microseconds between searches for a node that has a reason for them, and for one that is slipping. */
    private static final long SEARCH_INTERVAL = 500_000;

    private static final long HURRIED_INTERVAL = 150_000;

    /** A node is searched for when this share of its recent ranges misfit, or half that and one has just read short. */
    private static final double MISFIT_SHARE = 0.3;

    /** Peers may have a mirror, and are worth a search, when they stand off it by less than this many sigmas. */
    private static final double FLAT_SIGMAS = 10;

    /** A node with no more links than this fits them wherever its peers are, and so tells them nothing. */
    private static final int DANGLING = 2;

    private final Inbox inbox;
    private final Relaxation relaxation;
    private final Learnt learnt;
    private final Motion motion;
    private final Judge judge;
    private final Refinement refinement;
    private final Search search;
    private final Settlement settlement;
    private final ErrorBudget budget;
    private final Prefetch prefetch = new Prefetch();
    private final Scatter scatter = new Scatter();
    private final List<Node> unplaced = new ArrayList<>();
    private final List<Node> concerned = new ArrayList<>();

    FullTracker(Roster roster, Inbox inbox, Relaxation relaxation, Learnt learnt) {

        this.inbox = inbox;
        this.relaxation = relaxation;
        this.learnt = learnt;
        motion = new Motion(learnt.agility());
        judge = new Judge(roster);
        refinement = new Refinement(roster, inbox, motion, learnt, judge);
        search = new Search(motion, learnt);
        settlement = new Settlement(roster, relaxation, search, learnt);
        budget = new ErrorBudget(learnt);
    }

    @Override
    public void update(List<Node> awake, long end, double seconds, Space space, ObjIntConsumer<Node> done) {
        unplaced.clear();
        for (Node node : awake) {
            if (!node.device.usable) {
                boolean wasAway = node.status == Status.LOST && !node.doubted();
                inbox.listen(node);
                if (wasAway) {
                    node.beBorn();
                }
                unplaced.add(node);
            }
        }
        relaxation.start(unplaced, awake.size(), end, space);
        for (int k = 0; k < awake.size(); k++) {
            if (k % Prefetch.BATCH == 0) {
                prefetch.batch(awake, k);
            }
            Node node = awake.get(k);
            if (node.device.usable) {
                inbox.listen(node);
                relaxation.keepUp(node, space);
            }
            int used = node.isAnchored() ? track(node, space) : 0;
            Device device = node.device;
            device.faulty = device.health.judge(end, device.faulty);
            boolean placed = node.isAnchored() && node.track.started() && !node.doubted();
            device.usable = placed && !device.faulty && (device.certain || node.links.size() > DANGLING);
            node.publish();
            done.accept(node, used);
            if (settlement.concerns(node)) {
                concerned.add(node);
            }
        }
        judge.rule(end);

        settlement.run(concerned, end, space);
        concerned.clear();
        learnt.digest(seconds);
    }

    private int track(Node node, Space space) {
        if (!node.track.started() || !refinement.refine(node, space)) {
            node.dropTrack();
            return search.run(node, space);
        }
        // Blocked paths can lengthen all of a window's ranges, but a track that one of them undercuts is wrong.
        int misfits = refinement.tooShort + refinement.tooLong;
        if (refinement.used > misfits) {
            node.doubtedSince = Device.NEVER;
        } else if (!node.doubted() && refinement.tooShort > 0 && misfits >= 2 && misfits > 2 * refinement.used) {
            node.doubtedSince = inbox.time[node.from];
        }
        return wantsSearch(node, space) ? Math.max(search.run(node, space), refinement.used) : refinement.used;
    }

    private boolean wantsSearch(Node node, Space space) {
        Device device = node.device;
        if (!device.faulty && (node.doubted() || (node.metSomeone && !device.certain))) {
            return true;
        }
        boolean slipping = !device.faulty && refinement.tooShort > 0 && device.health.misfit() > MISFIT_SHARE / 2;
        if (node.heardAt - node.searchedAt < (slipping ? HURRIED_INTERVAL : SEARCH_INTERVAL)) {
            return false;
        }
        node.searchedAt = node.heardAt;
        return slipping || !device.certain || device.health.misfit() > MISFIT_SHARE || mayHaveMirror(node, space);
    }

    private boolean mayHaveMirror(Node node, Space space) {
        scatter.clear();
        for (int k = 0; k < node.links.size(); k++) {
            Link link = node.links.get(k);
            if (link.weight > 0.5 && link.peer.certain) {
                scatter.add(link.peer.x, link.peer.y, link.peer.z);
            }
        }
        return node.mirrored
                || scatter.count() <= space.freedom() + 1
                || scatter.fit(space.heightIsFree)
                        < FLAT_SIGMAS * learnt.noise().sigma();
    }

    @Override
    public void estimate(Node node, long time, Space space, Vector3 position, Vector3 velocity, Matrix3 covariance) {
        motion.foresee(node.track, time, space, position, velocity, covariance);
        budget.widen(node, covariance);
    }
}
