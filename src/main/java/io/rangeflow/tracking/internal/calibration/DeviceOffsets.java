package io.rangeflow.tracking.internal.calibration;

import io.rangeflow.tracking.internal.state.AnchorState;
import io.rangeflow.tracking.internal.state.Device;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Numbers;
import io.rangeflow.tracking.internal.state.Observation;
import io.rangeflow.tracking.internal.state.Roster;

/**
 * Learns how much longer each device's ranges read than the fleet's, as its antenna delay makes them. Each offset
 * creeps toward the residuals of its links and leaks toward zero, which is ridge regression: what the positions can
 * absorb never shows in a residual, and so is never learnt.
 */
final class DeviceOffsets {
    /** Seconds that one link takes to move a node's offset by its residual, when all of the noise persists. */
    private static final double NODE_TIME = 8;

    private static final double NODE_LEAK = 0.1;

    /** The weight left to an outlier. A node that reads long on every link makes nothing but outliers at first. */
    private static final double OUTLIER_WEIGHT = 0.5;

    /** An anchor's offset is a running mean over link-seconds: the guess of 0 counts for so many, and so many are kept. */
    private static final double ANCHOR_GUESS = 15;

    private static final double ANCHOR_MEMORY = 200;
    private static final double ANCHOR_LEAK = 0.07;

    /** Residuals are clipped at this many sigmas. */
    private static final double CLIP_SIGMAS = 3;

    /** A node with no more links than this has too few to spare for telling one anchor's offset from another's. */
    private static final int TOO_FEW_FOR_ANCHORS = 4;

    private final Roster roster;
    private final RangeNoise noise;

    DeviceOffsets(Roster roster, RangeNoise noise) {
        this.roster = roster;
        this.noise = noise;
    }

    /** Takes a range that stands for {@code seconds} of its link. */
    void observe(Node node, Device peer, Observation range, double seconds) {
        double brief = Numbers.aging(seconds);
        double residual = Numbers.clamp(range.residual, -CLIP_SIGMAS * range.sigma, CLIP_SIGMAS * range.sigma);
        // Where residuals are white there is nothing to learn, and an offset would only add noise.
        double rate = brief * noise.persistence() * noise.persistence() * (1 / NODE_TIME);
        double weight = OUTLIER_WEIGHT + (1 - OUTLIER_WEIGHT) * range.weight;
        // With odometry and few anchors, a lasting misfit is as likely to be the track's.
        if (range.epoch == 0 && (!node.isReckoned() || node.links.anchors() > TOO_FEW_FOR_ANCHORS)) {
            node.model.offset = creep(node.model.offset, rate, weight * residual, NODE_LEAK);
        }
        AnchorState anchor = peer.anchorState;
        // In a group that hangs on few anchors, an anchor's offset would take up the group's bending.
        if (anchor != null
                && node.links.size() + (node.isReckoned() ? 1 : 0) > TOO_FEW_FOR_ANCHORS
                && !node.alternatives.grouped) {
            anchor.evidence += brief;
            double gain = brief * (1 / (ANCHOR_GUESS + anchor.evidence) + 1 / ANCHOR_MEMORY);
            anchor.offset = creep(anchor.offset, gain, range.weight * residual, ANCHOR_LEAK);
            peer.publishAnchor();
            roster.changed(peer);
        }
    }

    private static double creep(double offset, double rate, double pull, double leak) {
        return Numbers.clamp(
                offset + rate * (pull - leak * offset), -RangeBias.LARGEST_OFFSET, RangeBias.LARGEST_OFFSET);
    }
}
