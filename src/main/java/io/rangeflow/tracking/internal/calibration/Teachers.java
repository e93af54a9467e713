package io.rangeflow.tracking.internal.calibration;

import io.rangeflow.model.Times;
import io.rangeflow.tracking.internal.state.Device;
import io.rangeflow.tracking.internal.state.Inbox;
import io.rangeflow.tracking.internal.state.Links;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Numbers;
import io.rangeflow.tracking.internal.state.Observation;
import io.rangeflow.tracking.internal.state.Observations;
import java.util.SplittableRandom;

/** Decides which nodes' residuals are fit to learn from, and hands each to the learners that it may teach. */
final class Teachers {
    /** Microseconds after a start until a track's derivatives are good enough to calibrate with. */
    private static final long SETTLING = 500_000;

    /** A node at rest repeats itself, so it teaches for only so many seconds, or rounds, after it has stopped. */
    private static final double STILL_LESSON = 6;

    private static final double STILL_ROUNDS = 8;

    /** At rest it teaches a bias only with this many ranges to spare. With fewer, one blocked path passes for a bias. */
    private static final int STILL_SPARE = 2;

    /** In a larger fleet only about so many nodes teach in each window, which is plenty. */
    private static final int ENOUGH_TEACHERS = 250;

    private final Inbox inbox;
    private final RangeNoise noise;
    private final RangeBias bias;
    private final DeviceOffsets offsets;

    /** Every so many-th node teaches in this window, and so many have had their turn. */
    private int stride;

    private int turn;

    Teachers(Inbox inbox, RangeNoise noise, RangeBias bias, DeviceOffsets offsets) {
        this.inbox = inbox;
        this.noise = noise;
        this.bias = bias;
        this.offsets = offsets;
    }

    void beginWindow() {
        stride = 1 + inbox.awake.size() / ENOUGH_TEACHERS;
        // The first teacher is drawn from the time, so that each node gets its share in every replay alike.
        turn = stride == 1 ? 0 : new SplittableRandom(inbox.time(0)).nextInt(stride);
    }

    /** See {@link Calibration#learn}. */
    void teach(Node node, Observations seen, int freedom, boolean vouched, boolean fits, double typicalRange) {
        double interval = node.links.interval();
        boolean repeats = node.track.still
                && noise.isSteady()
                && Times.seconds(node.heardAt - node.track.steadySince)
                        > Math.max(STILL_LESSON, STILL_ROUNDS * interval);
        // A node that is unsure between places that all fit still shows how well they do.
        boolean showsNoise = vouched
                || (fits
                        && node.device.usable
                        && node.alternatives.strain == 0
                        && (node.device.tethered || node.alternatives.grouped));
        if (!showsNoise || repeats || turn++ % stride != 0) {
            return;
        }
        boolean teachesBias =
                !node.alternatives.grouped && (node.track.isMoving() || spareLinks(node.links, freedom) >= STILL_SPARE);
        boolean settled = vouched && node.alternatives.unique && node.track.time - node.track.startedAt > SETTLING;
        int cell = RangeBias.cellOf(node, typicalRange);
        for (int k = 0; k < seen.size(); k++) {
            Observation range = seen.get(k);
            Device peer = inbox.peer(range.entry);
            if (peer.fault != null) {
                continue;
            }
            boolean usual = range.sigma == noise.sigma();
            if (usual && range.paired) {
                noise.observeEitherWay(range.innovation, range.innovationVariance);
            } else if (usual) {
                noise.observe(range.innovation, range.innovationVariance);
            }
            if (settled) {
                double gap = inbox.gap(range.entry);
                if (teachesBias && range.epoch == 0) {
                    bias.observe(cell, range, Numbers.least(gap, 2 * interval), node.isReckoned());
                }
                if (range.previousWeight > 0 && (usual || inbox.sigma(range.entry) > 0)) {
                    noise.observePair(range.previousResidual, range.residual, range.previousWeight * range.weight);
                }
                if (fits && bias.learnsOffsets()) {
                    offsets.observe(node, peer, range, stride * Numbers.least(gap, interval));
                }
            }
        }
    }

    private static int spareLinks(Links links, int freedom) {
        int fitting = 0;
        for (int k = 0; k < links.size(); k++) {
            fitting += links.weight(k) > 0.5 ? 1 : 0;
        }
        return fitting - freedom;
    }
}
