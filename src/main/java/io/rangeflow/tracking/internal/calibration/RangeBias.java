package io.rangeflow.tracking.internal.calibration;

import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.tracking.internal.state.Fields;
import io.rangeflow.tracking.internal.state.Format1;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Numbers;
import io.rangeflow.tracking.internal.state.Observation;
import java.util.Arrays;

/**
 * Learns the bias that a fleet's ranges share: they read {@code scale * distance + offset}.
 *
 * <p>A biased range mostly moves the position, and only the rest shows in the residual. So each track carries its
 * derivative by offset and by scale, and the regression uses what is left of a range's derivative once the positions
 * have absorbed what they can. This is Friedland's two-stage filter, with the derivatives passed from peer to peer.
 *
 * <p>A link's own error repeats in each of its ranges, so the evidence is averaged, and then counted as a few
 * observations a link. It is also kept in two folds, by place and bearing. The correction is applied only as far as what
 * either fold finds predicts the other's ranges; whatever is held back counts toward the radius instead.
 */
final class RangeBias {
    /** Metres. An uncalibrated ultra-wideband radio is off by some decimetres. */
    private static final double OFFSET_PRIOR = 0.2;

    /** Radio ranges rarely need more than a percent or so; sound and cameras need more, and show it clearly. */
    private static final double SCALE_PRIOR = 0.02;

    /** Odometry is a second ruler, so positions absorb little of a wrong scale, and it need not be held as tightly. */
    private static final double RECKONED_SCALE_PRIOR = 0.04;

    /** Beyond these, in metres and as a share, a bias is not learnt: it is more likely a fault. Options may give more. */
    static final double LARGEST_OFFSET = 2;

    private static final double LARGEST_STRETCH = 0.25;

    /** Seconds over which evidence is kept. The first comes from poor positions, so the memory starts short. */
    private static final double MEMORY = 180;

    private static final double FIRST_MEMORY = 1;

    /** Seconds after which the error of a moving node's link is taken to be a new one. */
    private static final double CORRELATION_TIME = 15;

    /** The lasting error of one link that is expected before any is seen: these metres, and this share of sigma. */
    private static final double LINK_ERROR = 0.06;

    private static final double LINK_SHARE = 0.2;

    /** The share of that which is left when the residuals turn out white. */
    private static final double WHITE_SHARE = 0.4;

    /** A correction beats none while over half of it is borne out, so it is applied in full from there. */
    private static final double BENEFIT = 2;

    /** A link changes fold each time that its node moves this share of a typical range. */
    private static final double FOLD_CELL = 0.25;

    /** What the regression corrects: the options' figures, or else what the joint solver has found. */
    private double baseOffset;

    private double baseScale;
    private final boolean learnsOffset;
    private final boolean learnsScale;

    private final BiasRegression[] folds = {new BiasRegression(), new BiasRegression()};
    private final BiasRegression all = new BiasRegression();

    private double offset;
    private double scale;
    private double inverseScale;

    /** The mean square error of offset and scale. */
    private double offsetVariance;

    private double covariance;
    private double scaleVariance;

    /** How many ranges the sums hold, the link-seconds that they stand for, and the seconds that they span. */
    private double ranges;

    private double linkSeconds;
    private double seconds;
    private double age;

    /** How many of those ranges were of tracks that odometry moves. */
    private double reckoned;

    /** Whether the current window has brought any. */
    private boolean taught;

    RangeBias(TrackingOptions options) {
        learnsOffset = options.rangeOffset().isEmpty();
        learnsScale = options.rangeScale().isEmpty();
        baseOffset = options.rangeOffset().orElse(0);
        baseScale = options.rangeScale().orElse(1);
        forget();
    }

    void forget() {
        restartFrom(learnsOffset ? 0 : baseOffset, learnsScale ? 1 : baseScale);
    }

    private void restartFrom(double newOffset, double newScale) {
        baseOffset = newOffset;
        baseScale = newScale;
        Arrays.stream(folds).forEach(fold -> fold.blend(0, 0, fold));
        ranges = reckoned = linkSeconds = seconds = age = 0;
        offset = baseOffset;
        scale = baseScale;
        solve(0);
    }

    double correctAsGiven(double range) {
        return (range - (learnsOffset ? 0 : baseOffset)) / (learnsScale ? 1 : baseScale);
    }

    boolean learnsBoth() {
        return learnsOffset && learnsScale;
    }

    /** Each corrected range was found to read {@code further + stretch * range} too long. */
    void shift(double further, double stretch) {
        double shifted = Numbers.clamp(scale / (1 - stretch), 1 - LARGEST_STRETCH, 1 + LARGEST_STRETCH);
        restartFrom(Numbers.clamp(offset + further * shifted, -LARGEST_OFFSET, LARGEST_OFFSET), shifted);
    }

    boolean learnsOffsets() {
        return learnsOffset;
    }

    double offset() {
        return offset;
    }

    double scale() {
        return scale;
    }

    double inverseScale() {
        return inverseScale;
    }

    /** The covariance of two quantities that have these derivatives by offset and by scale. */
    double covarianceOf(double aByOffset, double aByScale, double bByOffset, double bByScale) {
        return aByOffset * (offsetVariance * bByOffset + covariance * bByScale)
                + aByScale * (covariance * bByOffset + scaleVariance * bByScale);
    }

    /** The number of the cell that a node is in, counted along both axes. */
    static int cellOf(Node node, double typicalRange) {
        double cell = FOLD_CELL * typicalRange;
        return (int)
                ((long) Math.floor(node.track.position.x / cell) + (long) Math.floor(node.track.position.y / cell));
    }

    /** Takes one range that stands for {@code gap} seconds of its link. */
    void observe(int cell, Observation range, double gap, boolean ofReckoned) {
        double corrected = range.offsetSlope * (offset - baseOffset) + range.scaleSlope * (scale - baseScale);
        folds[(cell + (range.ux * range.uy > 0 ? 1 : 0)) & 1].add(
                range.precision, range.offsetSlope, range.scaleSlope, range.residual + corrected);
        ranges++;
        reckoned += ofReckoned ? 1 : 0;
        taught = true;
        linkSeconds += gap;
    }

    /** Ends a window that came {@code elapsed} seconds after the one before. */
    void endWindow(double elapsed, RangeNoise noise) {
        if (!taught || linkSeconds == 0) {
            taught = false;
            return;
        }
        taught = false;
        double brief = Numbers.aging(elapsed);
        age += brief;
        seconds += brief;
        double links = linkSeconds / seconds;
        double repeats = ranges / (links * (1 + seconds / CORRELATION_TIME));
        double lasting =
                (LINK_ERROR / noise.sigma() + LINK_SHARE) * (WHITE_SHARE + (1 - WHITE_SHARE) * noise.persistence());
        solve(1 / (1 + lasting * lasting * repeats));
        double kept = 1 - brief / Math.min(FIRST_MEMORY + age / 2, MEMORY);
        for (BiasRegression fold : folds) {
            fold.blend(kept, 0, fold);
        }
        ranges *= kept;
        reckoned *= kept;
        linkSeconds *= kept;
        seconds *= kept;
    }

    private void solve(double worth) {
        // Each prior widens with the estimate, which gives it heavy tails: a large bias, once shown, is believed.
        double offsetPrior = learnsOffset ? OFFSET_PRIOR * OFFSET_PRIOR + offset * offset : 0;
        double usual = SCALE_PRIOR + (reckoned > 0 ? (RECKONED_SCALE_PRIOR - SCALE_PRIOR) * reckoned / ranges : 0);
        double scalePrior = learnsScale ? usual * usual + (scale - 1) * (scale - 1) : 0;
        all.blend(0, 1, folds[0]);
        all.blend(1, 1, folds[1]);
        all.solve(worth, offsetPrior, scalePrior);
        folds[0].solve(worth, offsetPrior, scalePrior);
        folds[1].solve(worth, offsetPrior, scalePrior);
        double predicted = folds[0].squaresOf(folds[1]) + folds[1].squaresOf(folds[0]);
        double borneOut = folds[0].agreementWith(folds[1]) + folds[1].agreementWith(folds[0]);
        double share = predicted > 0 ? Numbers.clamp(BENEFIT * borneOut / predicted, 0, 1) : 0;

        double heldOffset = all.offset - Numbers.clamp(share * all.offset, -LARGEST_OFFSET, LARGEST_OFFSET);
        double heldStretch = all.stretch - Numbers.clamp(share * all.stretch, -LARGEST_STRETCH, LARGEST_STRETCH);
        offset = baseOffset + (all.offset - heldOffset);
        scale = baseScale + (all.stretch - heldStretch);
        inverseScale = 1 / scale;
        offsetVariance = all.offsetVariance + heldOffset * heldOffset;
        covariance = all.covariance + heldOffset * heldStretch;
        scaleVariance = all.stretchVariance + heldStretch * heldStretch;
    }

    void resume(Format1.Fleet old) {
        all.resume(old.evidence());
        Arrays.stream(folds).forEach(fold -> fold.blend(0, 0.5, all));
        ranges = old.evidence().get(5);
        linkSeconds = old.evidence().get(6);
        seconds = old.evidence().get(7);
        age = old.evidence().get(8);
        adopt(old.offset(), old.scale());
    }

    private void adopt(double storedOffset, double storedScale) {
        offset = learnsOffset ? storedOffset : baseOffset;
        scale = learnsScale ? storedScale : baseScale;
        inverseScale = 1 / scale;
    }

    void transfer(Fields fields) {
        double storedOffset = fields.of(learnsOffset ? baseOffset : 0);
        double storedScale = fields.of(learnsScale ? baseScale : 1);
        baseOffset = learnsOffset ? storedOffset : baseOffset;
        baseScale = learnsScale ? storedScale : baseScale;
        adopt(fields.of(offset), fields.of(scale));
        folds[0].transfer(fields);
        folds[1].transfer(fields);
        ranges = fields.of(ranges);
        reckoned = fields.of(reckoned);

        linkSeconds = fields.of(linkSeconds);
        seconds = fields.of(seconds);
        age = fields.of(age);
        offsetVariance = fields.of(offsetVariance);
        covariance = fields.of(covariance);
        scaleVariance = fields.of(scaleVariance);
    }
}
