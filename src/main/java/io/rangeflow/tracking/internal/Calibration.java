package io.rangeflow.tracking.internal;

import io.rangeflow.tracking.TrackingOptions;

/**
 * Learns the bias that a fleet's ranges share: they read {@code scale * distance + offset}.
 *
 * <p>A biased range mostly moves the position, and only the rest shows in the residual. So each track carries its
 * derivative by offset and by scale, and the regression here uses what is left of a range's derivative once the
 * positions have absorbed what they can. This is Friedland's two-stage filter, with the derivatives passed from peer to
 * peer by gossip.
 *
 * <p>A link's own error repeats in each of its ranges, so a thousand ranges on one link say little more than one. The
 * evidence is therefore averaged, and then counted as a few observations a link. Where the geometry cannot tell a bias
 * from a position, the prior wins and nothing is learnt.
 */
final class Calibration {
    /** Metres. An uncalibrated ultra-wideband radio is off by some decimetres. */
    private static final double OFFSET_PRIOR = 0.3;

    /** Radio ranges rarely need more than a percent or so; sound and cameras need more, and show it clearly. */
    private static final double SCALE_PRIOR = 0.03;

    /** Beyond these, in metres and as a share, a bias is not learnt: it is more likely a fault. Options may give more. */
    static final double LARGEST_OFFSET = 2;

    private static final double LARGEST_SCALE_ERROR = 0.25;

    /** Seconds over which evidence is kept. */
    private static final double MEMORY = 60;

    /** Seconds after which a link's error is taken to be a new one. */
    private static final double CORRELATION_TIME = 15;

    /** Seconds. The first evidence comes from poor positions, so the memory starts short and grows. */
    private static final double FIRST_MEMORY = 1;

    /** The lasting error of one link that is expected before any is seen: these metres, and this share of sigma. */
    private static final double LINK_ERROR = 0.06;

    private static final double LINK_SHARE = 0.2;

    /** The share of that which is left when the residuals turn out white. */
    private static final double WHITE_SHARE = 0.4;

    private final boolean offsetIsFixed;
    private final boolean scaleIsFixed;
    private double offset;
    private double scale;
    private double inverseScale;

    /** The normal equations in (offset, scale - 1), summed over ranges. */
    private double oo;

    private double os;
    private double ss;
    private double oy;
    private double sy;

    /** How many ranges those sums hold, the link-seconds that they stand for, and the seconds that they span. */
    private double ranges;

    private double linkSeconds;
    private double seconds;
    private double age;

    /** The covariance of offset and scale. */
    private double offsetVariance;

    private double covariance;
    private double scaleVariance;

    Calibration(TrackingOptions options) {
        offsetIsFixed = options.rangeOffset().isPresent();
        scaleIsFixed = options.rangeScale().isPresent();
        offset = options.rangeOffset().orElse(0);
        scale = options.rangeScale().orElse(1);
        solve(0);
    }

    boolean learnsOffsets() {
        return !offsetIsFixed;
    }

    double offset() {
        return offset;
    }

    double scale() {
        return scale;
    }

    /** The distance that a range stands for. */
    double correct(double range) {
        return (range - offset) * inverseScale;
    }

    /** The covariance of two quantities that have these derivatives by offset and by scale. */
    double covarianceOf(double aByOffset, double aByScale, double bByOffset, double bByScale) {
        return aByOffset * (offsetVariance * bByOffset + covariance * bByScale)
                + aByScale * (covariance * bByOffset + scaleVariance * bByScale);
    }

    /** Moves a track to where it would be, had today's calibration been used from its start. */
    void align(Track track) {
        track.position.add(offset - track.offset, track.byOffset.position);
        track.velocity.add(offset - track.offset, track.byOffset.velocity);
        track.position.add(scale - track.scale, track.byScale.position);
        track.velocity.add(scale - track.scale, track.byScale.velocity);
        track.offset = offset;
        track.scale = scale;
    }

    /** Finds how a term's residual depends on the calibration, with its node held still and its peer following. */
    void setSlopes(Term term, Device peer) {
        term.offsetSlope =
                inverseScale - (term.ux * peer.byOffsetX + term.uy * peer.byOffsetY + term.uz * peer.byOffsetZ);
        term.scaleSlope = inverseScale * term.distance
                - (term.ux * peer.byScaleX + term.uy * peer.byScaleY + term.uz * peer.byScaleZ);
    }

    /** Takes one range that stands for {@code gap} seconds of its link, after the track's derivatives have. */
    void observe(Term term, Track track, double residual, double gap) {
        double offsetSlope = term.offsetSlope + term.along(track.byOffset.position);
        double scaleSlope = term.scaleSlope + term.along(track.byScale.position);
        double unbiased = residual + offsetSlope * offset + scaleSlope * (scale - 1);
        double o = term.precision * offsetSlope;
        double s = term.precision * scaleSlope;
        oo += o * offsetSlope;
        os += o * scaleSlope;
        ss += s * scaleSlope;
        oy += o * unbiased;
        sy += s * unbiased;
        ranges++;
        linkSeconds += gap;
    }

    /** Ends a window that came {@code elapsed} seconds after the one before. */
    void learn(double elapsed, Noise noise) {
        if (linkSeconds == 0) {
            return;
        }
        double brief = Numbers.aging(elapsed);
        age += brief;
        seconds += brief;
        double links = linkSeconds / seconds;
        double repeats = ranges / (links * (1 + seconds / CORRELATION_TIME));
        double lasting =
                (LINK_ERROR / noise.sigma() + LINK_SHARE) * (WHITE_SHARE + (1 - WHITE_SHARE) * noise.persistence());
        solve(1 / (1 + lasting * lasting * repeats));
        double kept = 1 - brief / Math.min(FIRST_MEMORY + age / 2, MEMORY);
        oo *= kept;
        os *= kept;
        ss *= kept;
        oy *= kept;
        sy *= kept;
        ranges *= kept;
        linkSeconds *= kept;
        seconds *= kept;
    }

    /** @param worth the share of an independent observation that each range is */
    private void solve(double worth) {
        // Each prior widens with the estimate, which gives it heavy tails: a large bias, once shown, is believed.
        double a = worth * oo + 1 / (OFFSET_PRIOR * OFFSET_PRIOR + offset * offset);
        double b = worth * os;
        double c = worth * ss + 1 / (SCALE_PRIOR * SCALE_PRIOR + (scale - 1) * (scale - 1));
        if (offsetIsFixed || scaleIsFixed) {
            offsetVariance = offsetIsFixed ? 0 : 1 / a;
            scaleVariance = scaleIsFixed ? 0 : 1 / c;
            covariance = 0;
        } else {
            double determinant = a * c - b * b;
            offsetVariance = c / determinant;
            scaleVariance = a / determinant;
            covariance = -b / determinant;
        }
        double towardOffset = worth * oy - (scaleIsFixed ? b * (scale - 1) : 0);
        double towardScale = worth * sy - (offsetIsFixed ? b * offset : 0);
        if (!offsetIsFixed) {
            offset = Numbers.clamp(
                    offsetVariance * towardOffset + covariance * towardScale, -LARGEST_OFFSET, LARGEST_OFFSET);
        }
        if (!scaleIsFixed) {
            double error = covariance * towardOffset + scaleVariance * towardScale;
            scale = 1 + Numbers.clamp(error, -LARGEST_SCALE_ERROR, LARGEST_SCALE_ERROR);
        }
        inverseScale = 1 / scale;
    }

    void transfer(Fields fields) {
        double storedOffset = fields.of(offset);
        double storedScale = fields.of(scale);
        offset = offsetIsFixed ? offset : storedOffset;
        scale = scaleIsFixed ? scale : storedScale;
        inverseScale = 1 / scale;
        oo = fields.of(oo);
        os = fields.of(os);
        ss = fields.of(ss);
        oy = fields.of(oy);
        sy = fields.of(sy);
        ranges = fields.of(ranges);
        linkSeconds = fields.of(linkSeconds);
        seconds = fields.of(seconds);
        age = fields.of(age);
        offsetVariance = fields.of(offsetVariance);
        covariance = fields.of(covariance);
        scaleVariance = fields.of(scaleVariance);
    }
}
