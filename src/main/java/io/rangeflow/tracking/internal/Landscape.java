package io.rangeflow.tracking.internal;

import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.RangeLoss;
import io.rangeflow.solver.internal.Vector3;

/** The robust cost of one node's recent links as a function of its place alone, and the way down it. */
final class Landscape {
    private static final int MOST_STEPS = 12;

    /** A descent ends on a step shorter than this many standard deviations of the noise. */
    private static final double TOLERANCE_SIGMAS = 0.05;

    /** A range fits when it has at least this weight. */
    private static final double FITTING_WEIGHT = 0.3;

    /** The share of its cost that a link to an uncertain peer has. */
    private static final double UNCERTAIN_SHARE = 0.5;

    /** Added to the diagonal of the information, relative to its trace, so that it can be inverted. */
    private static final double RIDGE = 1e-6;

    private final Noise noise;
    private final Calibration calibration;
    private final Vector3 centre = new Vector3();
    private final Vector3 step = new Vector3();
    private final Matrix3 information = new Matrix3();
    private final Matrix3 inverse = new Matrix3();

    final Terms terms = new Terms();
    final Level level = new Level();

    /** The mean of the ranges in metres: the size of the problem. */
    double size;

    Landscape(Learnt learnt) {
        noise = learnt.noise();
        calibration = learnt.calibration();
    }

    /** A place, and how well it explains the links. */
    static final class Spot {
        final Vector3 place = new Vector3();

        /** The cost of all links, and the cost with every uncertain peer given the benefit of its doubt. */
        double cost;

        double firmCost;
        int fitting;

        /** The cost, with what is expected of any node added. Set by {@link Minima}. */
        double score;
    }

    /**
     * Takes the links that the node has heard since {@code since}.
     *
     * @param near a guess at the node's place, which only decides along which line a peer's variance is taken
     * @param liveliness the square of how fast the node may have moved along one axis since a range, in m^2/s^2
     * @param jointly whether the peers that have a slot are being placed along with this node
     */
    void survey(Node node, long since, Vector3 near, double liveliness, boolean jointly, Space space) {
        terms.clear();
        size = 0;
        for (int k = 0; k < node.links.size(); k++) {
            Link link = node.links.get(k);
            Device peer = link.peer;
            if (peer.usable && link.time >= since) {
                double age = Times.seconds(node.heardAt - link.time);
                double sigma = link.sigma > 0 ? link.sigma : noise.sigma();
                double variance = peer.placeAt(link.time, centre) + sigma * sigma + liveliness * age * age;
                double range = Math.max(calibration.correct(link.range) - peer.offset - node.device.offset, 0);
                Term term = terms.add(k);
                term.set(centre, peer, range, variance, near);
                if (jointly && peer.slot >= 0) {

                    term.variance = sigma * sigma + 2 * liveliness * age * age;
                    term.firm = true;
                }
                size += range;
            }
        }
        size = size / Math.max(terms.size(), 1) + noise.sigma();
        level.survey(node.links, space);
    }

    /** Fills in the costs of a spot at its place. */
    void appraise(Spot spot) {
        spot.cost = spot.firmCost = level.cost(spot.place.z);
        spot.fitting = 0;
        for (int k = 0; k < terms.size(); k++) {
            Term term = terms.get(k);
            double residual = term.aim(spot.place);
            double cost = term.cost();
            spot.cost += term.firm ? cost : UNCERTAIN_SHARE * cost;
            spot.firmCost += term.firm ? cost : RangeLoss.cost(residual / Math.sqrt(term.variance + term.slack));
            spot.fitting += RangeLoss.weight(residual, term.variance) > FITTING_WEIGHT ? 1 : 0;
        }
    }

    /**
     * Moves a place to the nearest minimum by reweighted Gauss-Newton steps.
     *
     * @param blur metres added to the noise at first and halved at each step, so that a rough start feels every link
     */
    void descend(Vector3 place, double blur, Space space) {
        space.clamp(place);
        int taken = 0;
        while (step(place, blur, 1, space) && ++taken < MOST_STEPS) {
            blur /= 2;
        }
    }

    /** Takes {@code stride} times one such step, and returns whether another is needed. */
    boolean step(Vector3 place, double blur, double stride, Space space) {
        linearize(place, blur);
        invert(1 / (size * size), space);
        step.setProduct(inverse, step);
        double length = stride * step.length();
        place.add(length > size / 2 ? stride * size / 2 / length : stride, step);
        space.clamp(place);
        return length > TOLERANCE_SIGMAS * noise.sigma() || blur > noise.sigma();
    }

    /** The covariance that the links alone give a place. Where they say nothing it is as wide as the ranges. */
    Matrix3 covarianceAt(Vector3 place, Space space) {
        linearize(place, 0);
        invert(1 / (size * size), space);
        inverse.symmetrize();
        return inverse;
    }

    private void linearize(Vector3 place, double blur) {
        information.setDiagonal(0, 0, level.precision(place.z));
        step.set(0, 0, level.pull(place.z));
        for (int k = 0; k < terms.size(); k++) {
            Term term = terms.get(k);
            double residual = term.aim(place);
            double variance = term.variance + blur * blur;
            double precision = RangeLoss.weight(residual, variance) / variance;
            information.addOuter(precision, term.ux, term.uy, term.uz);
            // A range that reads short curves the cost across its line too. Without that, a node near the line or the
            // plane of its peers is thrown from one side to the other.
            if (residual < 0) {
                double across = -precision * residual / term.distance;
                information.addOuter(-across, term.ux, term.uy, term.uz);
                information.addDiagonal(across, across, across);
            }
            term.addTo(step, precision * residual);
        }
    }

    private void invert(double damping, Space space) {
        inverse.set(information);
        damping += RIDGE * information.trace();
        inverse.addDiagonal(damping, damping, damping);
        if (!space.heightIsFree) {
            inverse.isolateZ(1);
        }
        inverse.setInverse(inverse);
        if (!space.heightIsFree) {
            inverse.isolateZ(0);
        }
    }
}
