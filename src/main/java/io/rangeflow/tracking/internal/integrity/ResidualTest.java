package io.rangeflow.tracking.internal.integrity;

import io.rangeflow.model.Times;
import io.rangeflow.tracking.internal.calibration.Calibration;
import io.rangeflow.tracking.internal.state.Device;
import io.rangeflow.tracking.internal.state.Fit;
import io.rangeflow.tracking.internal.state.Links;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Numbers;

/**
 * Tests whether a node's ranges fit its place. Each link counts once, by the running mean of its residuals, and is held
 * against {@link Calibration#tolerance}, which nothing learnt from positions can widen. Links that misfit are excluded,
 * and the test passes if enough are left to have shown it had they been wrong too.
 */
final class ResidualTest {
    /** A link fits within this many tolerances. */
    private static final double FITTING = 2;

    /** Failures are averaged over so many seconds, fewer if a range reads short, or so many rounds. A node fails from this share, until under that. */
    private static final double MEMORY_SECONDS = 2;

    private static final double SHORT_SECONDS = 0.5;
    private static final double MEMORY_ROUNDS = 3;
    private static final double FAILING = 0.5;
    private static final double RECOVERED = 0.15;

    /** The lasting variance is averaged over this many seconds. */
    private static final double LASTING_SECONDS = 1;

    /** An excluded link may be the sound one, if few are to spare. It counts by this share, up to so many sigmas. */
    private static final double EXCLUDED_SHARE = 0.3;

    private static final double EXCLUDED_SIGMAS = 6;

    /** Added to the links to spare, so that the variance is finite with none. */
    private static final double SPARE_PRIOR = 0.5;

    private final Calibration calibration;

    ResidualTest(Calibration calibration) {
        this.calibration = calibration;
    }

    void run(Node node, int freedom) {
        Links links = node.links;
        double tolerance = calibration.tolerance(node);
        double largest = EXCLUDED_SIGMAS * calibration.sigma(node);
        int fitting = 0;
        int tooShort = 0;
        int tooLong = 0;
        int vouching = 0;
        int anchorsFitting = 0;
        int anchorsMisfitting = 0;
        boolean foreign = false;
        double squares = 0;
        double excluded = 0;
        double weights = 0;
        double offsets = 0;
        for (int k = 0; k < links.size(); k++) {
            Device peer = links.peer(k);
            foreign |= !peer.own && peer.anchor == null;
            if (peer.usable && peer.unique && links.isCompared(k)) {
                double own = Math.max(links.sigma(k), peer.coarseness);
                own = peer.fixVariance() > own * own ? Math.sqrt(peer.fixVariance()) : own;
                double residual = Math.abs(links.residual(k)) < Math.abs(links.lasting(k)) / 3
                        ? links.residual(k)
                        : links.lasting(k);
                boolean fits = Math.abs(residual) <= FITTING * Math.max(tolerance, own);
                fitting += fits ? 1 : 0;
                tooShort += !fits && residual < 0 ? 1 : 0;
                tooLong += !fits && residual > 0 ? 1 : 0;
                anchorsFitting += fits && peer.anchor != null ? 1 : 0;
                anchorsMisfitting += !fits && peer.isMovingAnchor() ? 1 : 0;
                offsets += peer.offset * peer.offset + peer.fixVariance();
                vouching += fits && peer.tethered ? 1 : 0;
                if (own <= tolerance) {
                    double weight = links.weight(k);
                    weights += weight;
                    squares += weight * residual * residual;
                    excluded += (1 - weight) * Numbers.least(residual * residual, largest * largest);
                }
            }
        }
        Fit fit = node.fit;
        fit.unvouched = foreign && links.anchors() < freedom && vouching <= freedom;
        // Only a fault shortens a range, so one that reads short is excluded only on the word of three times as many.
        boolean passes = tooShort + tooLong == 0 || (fitting > freedom && fitting > tooLong && fitting >= 3 * tooShort);
        // Nodes that their anchors have driven away from still fit each other.
        boolean adrift = anchorsFitting < freedom && anchorsMisfitting > 1 && fitting - anchorsFitting > freedom;
        passes &= !adrift;
        double spare = Math.max(weights - freedom, 0);
        double lasting = squares / (spare + SPARE_PRIOR)
                + EXCLUDED_SHARE * excluded / (links.size() * (1 + spare * spare * spare));
        fit.peerOffsets = (float) (offsets / links.size());
        double seconds = Times.seconds(node.heardAt - fit.testedAt);
        double memory =
                Math.max(!passes && tooShort > 0 ? SHORT_SECONDS : MEMORY_SECONDS, MEMORY_ROUNDS * links.interval());
        double age = Times.seconds(node.heardAt - node.track.startedAt);
        boolean afresh = node.track.startedAt >= fit.testedAt;
        double gain = afresh ? 1 : seconds / (seconds + Numbers.least(memory, age));
        // A new track that passes has yet to show that it was not by chance, if the one before it failed.
        double result = passes ? 0 : 1;
        double first = passes && fit.failing ? 2 * RECOVERED : result;
        fit.failures += (float) (gain * ((afresh ? first : result) - fit.failures));
        // While the noise that it takes to explain the ranges is beyond tolerance, a pass is only a lucky spot.
        boolean excessive = calibration.sigma(node) > FITTING * tolerance;
        fit.failing = fit.failing ? fit.failures > RECOVERED || excessive : fit.failures > FAILING;
        fit.adrift = fit.failing && (adrift || fit.adrift);
        double lastingGain = afresh ? 1 : seconds / (seconds + Numbers.least(LASTING_SECONDS, age));
        fit.lasting += (float) (lastingGain * (Math.sqrt(lasting) - fit.lasting));
        fit.testedAt = node.heardAt;
    }
}
