package io.rangeflow.tracking.internal;

import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.RangeLoss;
import io.rangeflow.solver.internal.Vector3;

/**
 * Corrects a track by a batch of ranges: an iterated Kalman update, reweighted by {@link RangeLoss}.
 *
 * <p>Ranges see only the position, so the batch is summed into a 3 x 3 information matrix J and a score g. With P the
 * predicted covariance of the position, the position moves by {@code P (I + J P)^-1 g} and the velocity follows through
 * its covariance with the position. This form costs the same for any number of ranges, needs no inverse of P, which
 * is singular in a plane, and does not subtract large numbers after a long silence.
 */
final class Filter {
    private static final int MOST_PASSES = (int) T.of("passes", 5);

    /** The weights have settled when none changes by more than this. */
    private static final double SETTLED_WEIGHT = T.of("settle", 0.2);

    /** The linearisation holds while the position moves by less than this share of the shortest distance. */
    private static final double LINEAR_SHARE = 0.05;

    /** A range's leverage is held under this, so that one which alone fixes a direction still has a finite residual. */
    private static final double MOST_LEVERAGE = 0.9999;

    private static final double CURVE = T.of("curve", 0.5);
    private static final double KV = T.of("kv", 0.5);

    private final Motion motion;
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

    Filter(Motion motion) {
        this.motion = motion;
    }

    /** Finds the weights and the correction, and leaves the track as it is. The terms must aim at its position. */
    void weigh(Track track, Terms terms) {
        double nearest = Double.POSITIVE_INFINITY;
        for (int k = 0; k < terms.size(); k++) {
            Term term = terms.get(k);
            double along = track.pp.along(term.ux, term.uy, term.uz);
            // A sphere is not a plane: doubt across the line of sight leaks into the range as its square.
            double across = track.pp.trace() - along;
            double reach = term.range * term.range + across;
            term.variance += reach > 0 ? CURVE * across * across / reach : 0;
            term.surprise = term.range - term.distance;
            term.surpriseVariance = term.variance + along;
            term.weight = RangeLoss.weight(term.surprise, term.surpriseVariance);
            nearest = term.distance < nearest ? term.distance : nearest;
        }
        around.set(0, 0, 0);
        for (int pass = 1; ; pass++) {
            solve(track, terms);
            boolean linear = move.distanceTo(around) < LINEAR_SHARE * nearest;
            if ((reweigh(terms, pass < MOST_PASSES) < SETTLED_WEIGHT && linear) || pass == MOST_PASSES) {
                return;
            }
            if (!linear) {
                around.set(move);
                place.set(track.position);
                place.add(1, move);
                for (int k = 0; k < terms.size(); k++) {
                    terms.get(k).aim(place);
                }
            }
        }
    }

    private void solve(Track track, Terms terms) {
        information.setDiagonal(0, 0, 0);
        score.set(0, 0, 0);
        for (int k = 0; k < terms.size(); k++) {
            Term term = terms.get(k);
            term.precision = term.weight / term.variance;
            information.addOuter(term.precision, term.ux, term.uy, term.uz);
            double pull = term.precision * (term.range - term.distance + term.along(around));
            score.set(score.x + pull * term.ux, score.y + pull * term.uy, score.z + pull * term.uz);
        }
        gain.setProduct(information, track.pp);
        gain.addDiagonal(1, 1, 1);
        gain.setInverse(gain);
        posterior.setProduct(track.pp, gain);
        move.setProduct(posterior, score);
    }

    /** Judges each range by what all the others say, and returns the largest change of weight. */
    private double reweigh(Terms terms, boolean apply) {
        double largest = 0;
        for (int k = 0; k < terms.size(); k++) {
            Term term = terms.get(k);
            double along = posterior.along(term.ux, term.uy, term.uz);
            double leverage = term.precision * along;
            double without = 1 / (1 - (leverage < MOST_LEVERAGE ? leverage : MOST_LEVERAGE));
            term.surprise = residual(term) * without;
            term.surpriseVariance = term.variance + along * without;
            double weight = RangeLoss.weight(term.surprise, term.surpriseVariance);
            double change = Math.abs(weight - term.weight);
            largest = change > largest ? change : largest;
            term.weight = apply ? weight : term.weight;
        }
        return largest;
    }

    /** What is left of a term's residual after the correction. */
    double residual(Term term) {
        return term.range - term.distance - term.along(move) + term.along(around);
    }

    /** The information J of the batch that was last weighed. */
    Matrix3 information() {
        return information;
    }

    /** Corrects a derivative of the track, given the derivative of the score at a fixed position. */
    void correct(Track track, Track.Derivative derivative, Vector3 scoreDerivative) {
        pulled.setProduct(information, derivative.position);
        multiplier.setDifference(scoreDerivative, pulled);
        multiplier.setProduct(gain, multiplier);
        pulled.setProduct(track.pp, multiplier);
        derivative.position.add(1, pulled);
        vp.setTranspose(track.pv);
        pulled.setProduct(vp, multiplier);
        derivative.velocity.add(1, pulled);
    }

    /** Applies the correction that {@link #weigh} found. Derivatives must be corrected before this. */
    void apply(Track track, boolean learn) {
        vp.setTranspose(track.pv);
        multiplier.setProduct(gain, score);
        turn.setProduct(vp, multiplier);
        if (learn) {
            Vector3 slope = track.byAgility.position;
            double towardMore = slope.dot(multiplier);
            pulled.setProduct(information, slope);
            pulled.setProduct(gain, pulled);
            motion.learn(track, towardMore, slope.dot(pulled));
        }
        // In the steady state the gains of position and velocity go as the 1/4 and 1/2 powers of the agitation.
        place.set(0, 0, 0);
        correct(track, track.byAgility, place);
        track.byAgility.position.add(0.25, move);
        track.byAgility.velocity.add(KV, turn);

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
}
