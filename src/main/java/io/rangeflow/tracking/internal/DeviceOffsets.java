package io.rangeflow.tracking.internal;

import static io.rangeflow.tracking.internal.Numbers.aging;
import static io.rangeflow.tracking.internal.Numbers.clamp;

/**
 * Learns how much longer each device's ranges read than the fleet's, as its antenna delay makes them. Each offset
 * creeps toward the residuals of its links and leaks toward zero, which is ridge regression: what the positions can
 * absorb never shows in a residual, and so is never learnt.
 */
final class DeviceOffsets {
    /** Seconds that one link takes to move an offset by its residual, when all of the noise persists. */
    private static final double TIME = 8;

    private static final double LEAK = 0.2;

    /** Residuals are clipped at this many sigmas. */
    private static final double CLIP_SIGMAS = 3;

    /** The weight left to an outlier. A device that reads long on every link makes nothing but outliers at first. */
    private static final double OUTLIER_WEIGHT = 0.5;

    /** A node with no more links than this has too few to spare for telling one anchor's offset from another's. */
    private static final int TOO_FEW_FOR_ANCHORS = 5;

    private final Roster roster;
    private final Noise noise;
    private final Calibration calibration;

    DeviceOffsets(Roster roster, Noise noise, Calibration calibration) {
        this.roster = roster;
        this.noise = noise;
        this.calibration = calibration;
    }

    /** Takes a range that stands for {@code seconds} of its link. */
    void observe(Node node, Device peer, double residual, double weight, double seconds) {
        if (!calibration.learnsOffsets()) {
            return;
        }
        // Where residuals are white there is nothing to learn, and an offset would only add noise.
        double rate = aging(seconds) * noise.persistence() * noise.persistence() * (1 / TIME);
        double clip = CLIP_SIGMAS * noise.sigma();
        double pull = (OUTLIER_WEIGHT + (1 - OUTLIER_WEIGHT) * weight) * clamp(residual, -clip, clip);
        creep(node.device, rate, pull);
        if (peer.anchor != null && node.isWitness() && node.links.size() > TOO_FEW_FOR_ANCHORS) {
            creep(peer, rate, pull);
            roster.changed(peer);
        }
    }

    private static void creep(Device device, double rate, double pull) {
        double offset = device.offset + rate * (pull - LEAK * device.offset);
        device.offset = clamp(offset, -Calibration.LARGEST_OFFSET, Calibration.LARGEST_OFFSET);
    }
}
