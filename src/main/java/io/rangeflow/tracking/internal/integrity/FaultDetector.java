package io.rangeflow.tracking.internal.integrity;

import io.rangeflow.model.Fault;
import io.rangeflow.model.Status;
import io.rangeflow.model.Times;
import io.rangeflow.tracking.internal.calibration.Calibration;
import io.rangeflow.tracking.internal.state.AnchorState;
import io.rangeflow.tracking.internal.state.Device;
import io.rangeflow.tracking.internal.state.Health;
import io.rangeflow.tracking.internal.state.Inbox;
import io.rangeflow.tracking.internal.state.Links;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Numbers;
import io.rangeflow.tracking.internal.state.Observation;
import io.rangeflow.tracking.internal.state.Observations;
import io.rangeflow.tracking.internal.state.Roster;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Names faulty nodes and anchors, by how their recent ranges compare with the positions of peers that are sound.
 *
 * <p>A blocked path lengthens a range, and several of a sound device's paths can be blocked for seconds. Nothing but a
 * fault shortens one. So ranges that read short convict quickly, and ranges that only read long convict slowly.
 */
final class FaultDetector {
    /** A residual is gross beyond this many of its standard deviations, and that many tolerances. */
    private static final double GROSS_SIGMAS = 4;

    private static final double GROSS_TOLERANCES = 3;

    /** How much evidence is kept: this many seconds, but never fewer than {@link #LEAST_MEMORY} ranges. */
    private static final double MEMORY_SECONDS = 0.7;

    private static final double LEAST_MEMORY = 8;

    /** A device is suspect while more than this share of its ranges misfit, and some of those read short. */
    private static final double SUSPECT_SHARE = 0.45;

    private static final double SUSPECT_SHORT_SHARE = 0.12;

    /** With none short, this share must misfit. */
    private static final double SUSPECT_LONG_SHARE = 0.8;

    /** Seconds of suspicion that convict, with short ranges and without. */
    private static final double SHORT_TRIAL = 1.2;

    private static final double LONG_TRIAL = 8;

    /** A faulty device is let back when less than this share of its ranges misfit. */
    private static final double HEALED_SHARE = 0.25;

    /** A fault is noise when this share of its ranges differ grossly from the one before on the same link. */
    private static final double NOISY_SHARE = 0.3;

    /** A steady fault is short, or long, when this share of its misfits lie on that side. */
    private static final double ONE_SIDED_SHARE = 0.9;

    /** With no more links than this, a wrong place explains a misfit as well as a fault does. */
    private static final int TOO_FEW_TO_CONVICT = 3;

    private final Roster roster;
    private final Inbox inbox;
    private final Calibration calibration;
    private final List<Device> mentioned = new ArrayList<>();

    FaultDetector(Roster roster, Inbox inbox, Calibration calibration) {
        this.roster = roster;
        this.inbox = inbox;
        this.calibration = calibration;
    }

    /** Takes the ranges of a node's turn as evidence on it and on its anchors, and rules on the node. */
    void observe(Node node, Observations seen, int freedom, long time) {
        double least = GROSS_TOLERANCES * calibration.tolerance(node);
        boolean wild = calibration.isWild(node);
        boolean witness = isWitness(node);
        // A node is at fault only if others are not. Alone, it cannot be told from wrong anchors or a wrong unit.
        boolean comparable = node.links.size() > TOO_FEW_TO_CONVICT
                && roster.countOf(Status.GOOD) > (node.reported.status() == Status.GOOD ? 1 : 0);
        for (int k = 0; k < seen.size(); k++) {
            Observation range = seen.get(k);
            Device peer = inbox.peer(range.entry);
            double gross = Math.max(GROSS_SIGMAS * GROSS_SIGMAS * range.innovationVariance, least * least);
            int side = range.innovation * range.innovation <= gross ? 0 : range.innovation < 0 ? -1 : 1;
            double step = range.residual - range.previousResidual;
            boolean jumped = step * step > 2 * gross;
            if (peer.fault == null && (peer.unique || !node.alternatives.unique)) {
                count(node.health, !comparable && node.health.fault == null ? 0 : wild ? -1 : side, jumped || wild);
            }
            AnchorState anchor = peer.anchorState;
            // A late clock is late for every node, which a wall is not, so among several even still ones may speak of
            // it.
            boolean behindWall = side > 0
                    && (range.epoch != 0
                            ? node.track.still && !comparable
                            : node.track.still || blockedLinks(node.links) > 1);
            if (anchor != null && witness && !behindWall && (peer.fault != null || canSpare(node, freedom, side))) {
                count(anchor.health, side, jumped);
                anchor.health.arrivals += range.epoch != 0 ? 1 : 0;
                if (!anchor.health.mentioned) {
                    anchor.health.mentioned = true;
                    mentioned.add(peer);
                }
            }
        }
        if (node.track.startedAt == node.heardAt
                && node.health.fault == null
                && node.alternatives.unique
                && !node.fit.failing) {
            clear(node.health); // It was misplaced, not faulty.
        }
        rule(node.health, time);
    }

    /** A still node's blocked path stays blocked, and several blocked paths are walls: neither says much of an anchor. */
    private static int blockedLinks(Links links) {
        int blocked = 0;
        for (int k = 0; k < links.size(); k++) {
            blocked += links.peer(k).fault == null && links.lasting(k) > 0 && links.weight(k) < 0.5 ? 1 : 0;
        }
        return blocked;
    }

    private static boolean isWitness(Node node) {
        return node.device.usable
                && node.device.unique
                && node.health.suspicion == 0
                && !node.fit.failing
                && !node.alternatives.grouped;
    }

    /**
     * Without the accused, the node must still have a link to spare. Otherwise its next blocked path would misplace it,
     * the accused would never fit again, and the other anchors would be convicted in turn.
     */
    private static boolean canSpare(Node node, int freedom, int side) {
        int sound = node.links.size();
        for (int k = 0; side != 0 && k < node.links.size(); k++) {
            sound -= node.links.peer(k).fault == null ? 0 : 1;
        }
        return sound > freedom + 1;
    }

    /** Rules on each anchor that a node has spoken of since the last call. */
    void ruleOnAnchors(long time) {
        for (Device anchor : mentioned) {
            Health health = Objects.requireNonNull(anchor.anchorState).health;
            health.mentioned = false;
            rule(health, time);
            anchor.publishAnchor();
            roster.changed(anchor);
        }
        mentioned.clear();
    }

    void pardon(Node node) {
        clear(node.health);
        node.health.fault = null;
    }

    private static void count(Health health, int side, boolean jumped) {
        health.seen++;
        health.tooShort += side < 0 ? 1 : 0;
        health.tooLong += side > 0 ? 1 : 0;
        health.jumpy += jumped ? 1 : 0;
    }

    private static void clear(Health health) {
        health.seen = health.tooShort = health.tooLong = health.jumpy = health.suspicion = 0;
    }

    private static void rule(Health health, long time) {
        double seconds = health.judgedAt == Device.NEVER ? 0 : Numbers.aging(Times.seconds(time - health.judgedAt));
        health.judgedAt = time;
        if (health.seen < LEAST_MEMORY) {
            return;
        }
        double misfit = (health.tooShort + health.tooLong) / health.seen;
        double change = -seconds / SHORT_TRIAL;
        // A difference misfits at both of its ends, so the partner of a bad anchor can have half of its own misfit.
        if (misfit > (isJudgedByArrivals(health) ? SUSPECT_LONG_SHARE : SUSPECT_SHARE)
                && health.tooShort > SUSPECT_SHORT_SHARE * health.seen) {
            change = seconds / SHORT_TRIAL;
        } else if (misfit > SUSPECT_LONG_SHARE) {
            change = seconds / LONG_TRIAL;
        }
        health.suspicion = (float) Numbers.clamp(health.suspicion + change, 0, 1);
        if (health.suspicion == 1 && (health.fault == null || (health.fault == Fault.Kind.LONG && change > 0))) {
            health.fault = diagnose(health);
        } else if (misfit < HEALED_SHARE && health.suspicion == 0) {
            health.fault = null;
        }
        float kept = (float) Math.max(MEMORY_SECONDS / (MEMORY_SECONDS + seconds), LEAST_MEMORY / health.seen);
        health.seen *= kept;
        health.tooShort *= kept;
        health.tooLong *= kept;
        health.jumpy *= kept;
        health.arrivals *= kept;
    }

    private static boolean isJudgedByArrivals(Health health) {
        return health.arrivals > SUSPECT_SHARE * health.seen;
    }

    private static Fault.Kind diagnose(Health health) {
        float misfits = health.tooShort + health.tooLong;
        if (isJudgedByArrivals(health)) {
            return Fault.Kind.CLOCK;
        }
        if (health.jumpy > NOISY_SHARE * health.seen) {
            return Fault.Kind.NOISY;
        }
        if (health.tooShort > ONE_SIDED_SHARE * misfits) {
            return Fault.Kind.SHORT;
        }
        return health.tooLong > ONE_SIDED_SHARE * misfits ? Fault.Kind.LONG : Fault.Kind.MOVED;
    }
}
