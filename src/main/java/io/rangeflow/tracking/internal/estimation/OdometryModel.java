package io.rangeflow.tracking.internal.estimation;

import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.tracking.internal.state.Numbers;
import io.rangeflow.tracking.internal.state.Reckoning;
import io.rangeflow.tracking.internal.state.Track;

/**
 * The extended Kalman filter's steps for a position and its {@link Reckoning}. With k the heading's cosine and sine, and R
 * a rotation, a step of d metres that turns by a moves the position by {@code d sinc(a/2) R(a/2) k}, and k to {@code R(a) k}.
 */
final class OdometryModel {
    /** The usual noise: the variance that a metre adds along the way, in m^2; and the shares of it across and upward. */
    private static final double ALONG_A_METRE = 0.002;

    private static final double ACROSS_SHARE = 0.5;
    private static final double UPWARD_SHARE = 1;

    /** The variance that a second of moving adds to the heading, and that a radian of turning does. */
    private static final double HEADING_A_SECOND = 0.0002;

    private static final double HEADING_A_RADIAN = 0.0005;

    /** The limits of the learnt factor on those, the information that its value is credited with, and its memory in seconds. */
    private static final double LEAST_NOISE = 0.03;

    private static final double MOST_NOISE = 3;
    private static final double NOISE_PRIOR = 2;
    private static final double NOISE_MEMORY = 200;

    /** Standard deviations: of the drift in radians a second, and of the error in the scale of turns and of distances. */
    private static final double DRIFT_SIGMA = 0.005;

    private static final double TURN_SCALE_SIGMA = 0.05;
    private static final double SCALE_SIGMA = 0.1;

    /** Seconds in which each of the three changes by about that much. */
    private static final double ERROR_TIME = 1000;

    /** The distances' scale is told to be near 1 about once in so many seconds, when the heading's variance is under that. */
    private static final double SCALE_TIME = 3;

    private static final double KNOWN_HEADING = 0.25;

    /** Even a node that reports no motion may creep, by this share of a range's variance a second. */
    private static final double CREEP = 0.01;

    private static final int X = 0;
    private static final int Y = 1;
    private static final int Z = 2;
    private static final int C = 3 + Reckoning.COS;
    private static final int S = 3 + Reckoning.SIN;
    private static final int DRIFT = 3 + Reckoning.DRIFT;
    private static final int TURN_SCALE = 3 + Reckoning.TURN_SCALE;
    private static final int SIZE = 3 + Reckoning.SIZE;

    private final double[][] joint = new double[SIZE][SIZE];
    private final double[] vector = new double[SIZE];
    private final Vector3 multiplier = new Vector3();
    private final Vector3 column = new Vector3();
    private final Matrix3 precision = new Matrix3();

    /** Of the step in hand, as complex numbers: the chord for a unit of k, the rotation, and k before it. */
    private double chordX;

    private double chordY;
    private double cos;
    private double sin;
    private double kx;
    private double ky;
    private double seconds;
    private double turn;

    /** Starts the belief of a node's first odometry. */
    static void guess(Reckoning belief) {
        belief.noise = 1;
        belief.covariance[Reckoning.DRIFT][Reckoning.DRIFT] = DRIFT_SIGMA * DRIFT_SIGMA;
        belief.covariance[Reckoning.TURN_SCALE][Reckoning.TURN_SCALE] = TURN_SCALE_SIGMA * TURN_SCALE_SIGMA;
        forgetHeading(belief);
    }

    /** Any heading is as likely as any other. What has been learnt of the odometry's errors stays. */
    static void forgetHeading(Reckoning belief) {
        for (int axis = Reckoning.COS; axis <= Reckoning.SIN; axis++) {
            for (int other = 0; other < Reckoning.SIZE; other++) {
                belief.covariance[axis][other] = belief.covariance[other][axis] = axis == other ? 0.5 : 0;
            }
            belief.mean[axis] = belief.byOffset[axis] = belief.byScale[axis] = belief.byProcessNoise[axis] = 0;
        }
    }

    /**
     * Takes one step. A track that the odometry does not move passes no distance, and only its heading turns.
     *
     * @param sigma the standard deviation of the node's ranges
     */
    void predict(Track track, Reckoning belief, double distance, double reportedTurn, double span, double sigma) {
        seconds = span;
        turn = reportedTurn;
        double half = (turn * (1 + belief.mean[Reckoning.TURN_SCALE]) + seconds * belief.mean[Reckoning.DRIFT]) / 2;
        double halfCos = StrictMath.cos(half);
        double halfSin = StrictMath.sin(half);
        double chord = half == 0 ? distance : distance * halfSin / half;
        chordX = chord * halfCos;
        chordY = chord * halfSin;
        cos = halfCos * halfCos - halfSin * halfSin;
        sin = 2 * halfCos * halfSin;
        kx = belief.mean[Reckoning.COS];
        ky = belief.mean[Reckoning.SIN];

        gather(track, belief);
        for (int side = 0; side < 2; side++) {
            for (double[] row : joint) {
                transition(row);
            }
            transpose();
        }
        transition(track.byOffset.position, belief.byOffset);
        transition(track.byScale.position, belief.byScale);
        transition(track.byProcessNoise.position, belief.byProcessNoise);
        track.position.x += chordX * kx - chordY * ky;
        track.position.y += chordY * kx + chordX * ky;
        belief.mean[Reckoning.COS] = cos * kx - sin * ky;
        belief.mean[Reckoning.SIN] = sin * kx + cos * ky;
        addNoise(belief, distance, track.pp.zz > 0, sigma);
        if (belief.engaged && distance != 0 && belief.headingVariance() < KNOWN_HEADING) {
            holdScale(track, belief);
        }
        scatter(track, belief);
        belief.noiseInformation *= 1 - Numbers.aging(seconds) / NOISE_MEMORY;
    }

    /** Multiplies a change of the state by the step's Jacobian. */
    private void transition(double[] change) {
        double angle = seconds * change[DRIFT] + turn * change[TURN_SCALE];
        double midX = change[C] - ky * angle / 2;
        double midY = change[S] + kx * angle / 2;
        double endX = change[C] - ky * angle;
        double endY = change[S] + kx * angle;
        change[X] += chordX * midX - chordY * midY;
        change[Y] += chordY * midX + chordX * midY;
        change[C] = cos * endX - sin * endY;
        change[S] = sin * endX + cos * endY;
    }

    private void transition(Vector3 position, double[] rest) {
        vector[X] = position.x;
        vector[Y] = position.y;
        System.arraycopy(rest, 0, vector, C, Reckoning.SIZE);
        transition(vector);
        position.set(vector[X], vector[Y], position.z);
        System.arraycopy(vector, C, rest, 0, Reckoning.SIZE);
    }

    private void addNoise(Reckoning belief, double distance, boolean heightIsFree, double sigma) {
        // The mean of k k', which is alike in all directions while the heading is unknown.
        double c = belief.mean[Reckoning.COS];
        double s = belief.mean[Reckoning.SIN];
        double cc = c * c + joint[C][C];
        double cs = c * s + joint[C][S];
        double ss = s * s + joint[S][S];
        if (belief.engaged) {
            double along = belief.noise * ALONG_A_METRE * Math.abs(distance);
            double creep = CREEP * sigma * sigma * seconds;
            addAligned(X, along, ACROSS_SHARE * along, cc, cs, ss);
            joint[X][X] += creep;
            joint[Y][Y] += creep;
            joint[Z][Z] += heightIsFree ? UPWARD_SHARE * along + creep : 0;
        }
        double moving = belief.speed != 0 || turn != 0 ? seconds : 0;
        double heading = belief.noise * (HEADING_A_SECOND * moving + HEADING_A_RADIAN * Math.abs(turn));
        addAligned(C, SCALE_SIGMA * SCALE_SIGMA * moving / ERROR_TIME, heading, cc, cs, ss);
        joint[DRIFT][DRIFT] += DRIFT_SIGMA * DRIFT_SIGMA * seconds / ERROR_TIME;
        joint[TURN_SCALE][TURN_SCALE] += TURN_SCALE_SIGMA * TURN_SCALE_SIGMA * moving / ERROR_TIME;
    }

    /** Adds variances along the heading and across it to two rows. */
    private void addAligned(int first, double along, double across, double cc, double cs, double ss) {
        double unit = 1 / (cc + ss);
        joint[first][first] += unit * (along * cc + across * ss);
        joint[first + 1][first + 1] += unit * (along * ss + across * cc);
        joint[first][first + 1] += unit * (along - across) * cs;
        joint[first + 1][first] += unit * (along - across) * cs;
    }

    /** A weak measurement that k has length 1. */
    private void holdScale(Track track, Reckoning belief) {
        double c = belief.mean[Reckoning.COS];
        double s = belief.mean[Reckoning.SIN];
        double length = Math.sqrt(c * c + s * s);
        for (int row = 0; row < SIZE; row++) {
            vector[row] = (joint[row][C] * c + joint[row][S] * s) / length;
        }
        double variance =
                (vector[C] * c + vector[S] * s) / length + SCALE_SIGMA * SCALE_SIGMA * (1 + SCALE_TIME / seconds);
        double gain = (1 - length) / variance;
        track.position.set(
                track.position.x + gain * vector[X],
                track.position.y + gain * vector[Y],
                track.position.z + gain * vector[Z]);
        for (int row = 0; row < SIZE; row++) {
            for (int other = 0; other < SIZE; other++) {
                joint[row][other] -= vector[row] * vector[other] / variance;
            }
        }
        for (int row = 0; row < Reckoning.SIZE; row++) {
            belief.mean[row] += gain * vector[C + row];
        }
    }

    /** Applies to the reckoning the correction that {@code update} has found and has yet to apply to the track. */
    void correct(Track track, Reckoning belief, KalmanUpdate update, Vector3 scoreByOffset, Vector3 scoreByScale) {
        update.multiplierOf(track.byOffset, scoreByOffset, multiplier);
        follow(belief, belief.byOffset, 1);
        update.multiplierOf(track.byScale, scoreByScale, multiplier);
        follow(belief, belief.byScale, 1);
        column.set(0, 0, 0);
        update.multiplierOf(track.byProcessNoise, column, multiplier);
        follow(belief, belief.byProcessNoise, 1);

        update.innovation(multiplier, precision);
        follow(belief, belief.mean, 1);
        follow(belief, belief.byProcessNoise, 0.5); // The heading's gain goes as the square root of the noise.
        Vector3 byNoise = track.byProcessNoise.position;
        belief.noiseInformation += precision.along(byNoise.x, byNoise.y, byNoise.z);
        double step = byNoise.dot(multiplier) / (belief.noiseInformation + NOISE_PRIOR);
        belief.noise = Numbers.clamp(Numbers.rescale(belief.noise, step), LEAST_NOISE, MOST_NOISE);

        for (int row = 0; row < Reckoning.SIZE; row++) {
            column.setProduct(precision, belief.withPosition[row]);
            for (int other = row; other < Reckoning.SIZE; other++) {
                belief.covariance[row][other] -= column.dot(belief.withPosition[other]);
                belief.covariance[other][row] = belief.covariance[row][other];
            }
            column.setProduct(track.pp, column);
            belief.withPosition[row].add(-1, column);
        }
    }

    private void follow(Reckoning belief, double[] values, double share) {
        for (int row = 0; row < Reckoning.SIZE; row++) {
            values[row] += share * belief.withPosition[row].dot(multiplier);
        }
    }

    private void gather(Track track, Reckoning belief) {
        Matrix3 pp = track.pp;
        setColumn(X, pp.xx, pp.xy, pp.xz);
        setColumn(Y, pp.xy, pp.yy, pp.yz);
        setColumn(Z, pp.xz, pp.yz, pp.zz);
        for (int row = 0; row < Reckoning.SIZE; row++) {
            Vector3 with = belief.withPosition[row];
            setColumn(C + row, with.x, with.y, with.z);
            System.arraycopy(belief.covariance[row], 0, joint[C + row], C, Reckoning.SIZE);
        }
    }

    private void setColumn(int index, double x, double y, double z) {
        joint[X][index] = joint[index][X] = x;
        joint[Y][index] = joint[index][Y] = y;
        joint[Z][index] = joint[index][Z] = z;
    }

    private void scatter(Track track, Reckoning belief) {
        track.pp.setSymmetric(joint[X][X], joint[X][Y], joint[X][Z], joint[Y][Y], joint[Y][Z], joint[Z][Z]);
        for (int row = 0; row < Reckoning.SIZE; row++) {
            belief.withPosition[row].set(joint[C + row][X], joint[C + row][Y], joint[C + row][Z]);
            System.arraycopy(joint[C + row], C, belief.covariance[row], 0, Reckoning.SIZE);
        }
    }

    private void transpose() {
        for (int row = 0; row < SIZE; row++) {
            for (int other = 0; other < row; other++) {
                double swapped = joint[row][other];
                joint[row][other] = joint[other][row];
                joint[other][row] = swapped;
            }
        }
    }
}
