package io.rangeflow.tracking.internal.estimation;

import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.solver.internal.lateration.HeightPrior;
import io.rangeflow.solver.internal.lateration.RangeLoss;
import io.rangeflow.tracking.internal.calibration.ProcessNoise;
import io.rangeflow.tracking.internal.state.NodeModel;
import io.rangeflow.tracking.internal.state.Numbers;
import io.rangeflow.tracking.internal.state.Observation;
import io.rangeflow.tracking.internal.state.Track;
import java.util.List;

/**
 * Corrects a track by a batch of ranges: an iterated Kalman update, reweighted by {@link RangeLoss}.
 *
 * <p>Ranges see only the position, so the batch is summed into a 3 x 3 information matrix J and a score g. With P the
 * predicted covariance of the position, the position moves by {@code P (I + J P)^-1 g} and the velocity follows through
 * its covariance with the position. This form costs the same for any number of ranges, needs no inverse of P, which
 * is singular in a plane, and does not subtract large numbers after a long silence.
 */
final class KalmanUpdate {
    private static final int MOST_PASSES = 5;

    /** The weights have settled when none changes by more than this. */
    private static final double SETTLED_WEIGHT = 0.2;

    /** The prediction alone is a fair judge of a range while its variance is under this many times the range's. */
    private static final double SHARP_PREDICTION = 1.5;

    /** The linearisation holds while the position moves by less than this share of the shortest distance. */
    private static final double LINEAR_SHARE = 0.05;

    /** A range's leverage is held under this, so that one which alone fixes a direction still has a finite residual. */
    private static final double MOST_LEVERAGE = 0.9999;

    /**
     * The share that counts of the variance by which a sphere departs from its tangent plane. The Gaussian figure, 1/2,
     * throws away the ranges along a corridor, where nothing but that curvature holds a node on the line.
     */
    private static final double CURVATURE = 0.1;

    /**
     * How far the size of the innovations counts toward the process noise, beside their correlation. In full it would blame
     * the motion for every error in the noise; without it, smooth ranges would raise the process noise without end.
     */
    private static final double SIZE_SHARE = 0.2;

    private static final Vector3 NONE = new Vector3();

    private final ProcessNoise processNoise;
    private final Matrix3 information = new Matrix3();
    private final Matrix3 gain = new Matrix3();
    private final Matrix3 posterior = new Matrix3();
    private final Matrix3 vp = new Matrix3();
    private final Matrix3 scratch = new Matrix3();
    private final Vector3 score = new Vector3();
    private final Vector3 multiplier = new Vector3();
    private final Vector3 move = new Vector3();
    private final Vector3 turn = new Vector3();
    private final Vector3 around = new Vector3();
    private final Vector3 place = new Vector3();
    private final Vector3 pulled = new Vector3();
    private boolean hasEpochs;

    KalmanUpdate(ProcessNoise processNoise) {
        this.processNoise = processNoise;
    }

    /**
     * Finds the weights and the correction, and leaves the track as it is. The batch must aim at its position.
     *
     * @param rounds the batch as a share of one range on every link, which is how often the prior on height counts
     * @return false if the ranges and the track differ by so many orders of magnitude that rounding spoilt the result
     */
    boolean weigh(Track track, List<Observation> batch, HeightPrior height, double rounds, double blocked) {
        double nearest = Double.POSITIVE_INFINITY;
        boolean sharp = true;
        hasEpochs = false;
        for (int k = 0; k < batch.size(); k++) {
            Observation range = batch.get(k);
            double along = track.pp.along(range.ux, range.uy, range.uz);
            double across = track.pp.trace() - along;
            range.variance += CURVATURE * across * across / (range.range * range.range + across + range.variance);
            range.innovation = range.range - range.distance;
            range.innovationVariance = range.variance + along;
            range.weight = RangeLoss.weight(range.innovation, range.innovationVariance, blocked);
            nearest = Numbers.least(nearest, range.distance);
            sharp &= along < SHARP_PREDICTION * range.variance;
            hasEpochs |= range.epoch != 0;
        }
        around.set(0, 0, 0);
        vp.setTranspose(track.pv);
        for (int pass = 1; ; pass++) {
            solve(track, batch, height, rounds);
            boolean linear = move.distanceTo(around) < LINEAR_SHARE * nearest;
            if ((linear && sharp && !hasEpochs)
                    || pass == MOST_PASSES
                    || (reweigh(batch, blocked) < SETTLED_WEIGHT && linear)) {
                return posterior.isCovariance() && Double.isFinite(move.dot(move));
            }
            if (!linear) {
                around.set(move);
                place.set(track.position);
                place.add(1, move);
                for (int k = 0; k < batch.size(); k++) {
                    batch.get(k).aim(place);
                }
            }
        }
    }

    private void solve(Track track, List<Observation> batch, HeightPrior height, double rounds) {
        if (hasEpochs) {
            CommonClock.eliminate(batch);
        }
        information.setDiagonal(0, 0, rounds * height.precision(track.position.z));
        score.set(0, 0, rounds * height.precision(track.position.z) * (height.expected() - track.position.z));
        for (int k = 0; k < batch.size(); k++) {
            Observation range = batch.get(k);
            range.precision = range.weight / (range.variance + range.echo);
            information.addOuter(range.precision, range.ux, range.uy, range.uz);
            range.addTo(score, range.precision * (range.range - range.distance + range.along(around)));
        }
        gain.setProduct(information, track.pp);
        gain.addDiagonal(1, 1, 1);
        gain.setInverse(gain);
        posterior.setProduct(track.pp, gain);
        move.setProduct(posterior, score);
    }

    /** Judges each range by what all the others say, and returns the largest change of weight. */
    private double reweigh(List<Observation> batch, double blocked) {
        double largest = 0;
        for (int k = 0; k < batch.size(); k++) {
            Observation range = batch.get(k);
            double along = posterior.along(range.ux, range.uy, range.uz) * range.apart;
            double without = range.apart / (1 - Numbers.least(range.precision * along, MOST_LEVERAGE));
            range.innovation = residual(range) * without;
            range.innovationVariance = range.variance + along * without + range.clockVariance;
            double weight = RangeLoss.weight(range.innovation, range.innovationVariance, blocked);
            double change = Math.abs(weight - range.weight);
            largest = change > largest ? change : largest;
            range.weight = weight;
        }
        return largest;
    }

    /** What is left of a range's residual after the correction. */
    double residual(Observation range) {
        return range.range - range.distance - range.along(move) + range.along(around);
    }

    /** The information J of the batch that was last weighed. */
    Matrix3 information() {
        return information;
    }

    /** Sets what any other unknown follows by, through its covariance with the position; and the covariance of that. */
    void innovation(Vector3 into, Matrix3 covariance) {
        into.setProduct(gain, score);
        covariance.setProduct(gain, information);
        covariance.symmetrize();
    }

    /** The same for a derivative that has yet to be corrected. */
    void multiplierOf(Track.Derivative derivative, Vector3 scoreDerivative, Vector3 into) {
        pulled.setProduct(information, derivative.position);
        into.setDifference(scoreDerivative, pulled);
        into.setProduct(gain, into);
    }

    /** Corrects a derivative of the track, given the derivative of the score at a fixed position. */
    void correct(Track track, Track.Derivative derivative, Vector3 scoreDerivative) {
        multiplierOf(derivative, scoreDerivative, multiplier);
        pulled.setProduct(track.pp, multiplier);
        derivative.position.add(1, pulled);
        pulled.setProduct(vp, multiplier);
        derivative.velocity.add(1, pulled);
    }

    /**
     * Lets the batch that was last weighed teach the track's motion.
     *
     * @param noiseIsKnown whether the size of an innovation means anything yet
     */
    void teach(Track track, NodeModel model, boolean noiseIsKnown) {
        multiplier.setProduct(gain, score);
        double taken = 3 - gain.trace();
        double share = meanGain(track);
        double power = covariancePower(share);
        double size = noiseIsKnown ? SIZE_SHARE * power / 2 * (move.dot(multiplier) - taken) : 0;
        processNoise.learnNoise(
                model,
                track.byProcessNoise.position.dot(multiplier) + size,
                informationAlong(track.byProcessNoise) + SIZE_SHARE * power * power / 2 * taken * share);
        processNoise.learnDecay(model, track.byDecay.position.dot(multiplier), informationAlong(track.byDecay));
    }

    /** Applies the correction that {@link #weigh} found. Everything else that uses it must come first. */
    void apply(Track track) {
        multiplier.setProduct(gain, score);
        turn.setProduct(vp, multiplier);
        correct(track, track.byDecay, NONE);
        correct(track, track.byProcessNoise, NONE);
        // More process noise raises the gains, until they near 1. The velocity's goes as its square root.
        double share = meanGain(track);
        track.byProcessNoise.position.add(covariancePower(share) * (1 - share), move);
        track.byProcessNoise.velocity.add((1 - share) / 2, turn);

        track.position.add(1, move);
        track.velocity.add(1, turn);
        track.pp.set(posterior);
        track.pp.symmetrize();
        gain.setTranspose(gain);
        track.pv.setProduct(gain, track.pv);
        scratch.setProduct(information, track.pv);
        scratch.setProduct(vp, scratch);
        track.vv.blend(1, -1, scratch);
        track.vv.symmetrize();
    }

    /** The share of the position that the batch decides, averaged over the axes. */
    private double meanGain(Track track) {
        return (3 - gain.trace()) * (track.pp.zz > 0 ? 1.0 / 3 : 0.5);
    }

    /** P goes as this power of the process noise: 1/4 in a filter that averages long, 1 in one that forgets at once. */
    private static double covariancePower(double meanGain) {
        return 0.25 + 0.75 * meanGain * meanGain;
    }

    private double informationAlong(Track.Derivative derivative) {
        pulled.setProduct(information, derivative.position);
        pulled.setProduct(gain, pulled);
        return derivative.position.dot(pulled);
    }
}
