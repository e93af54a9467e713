package io.rangeflow.tracking.internal.state;

import io.rangeflow.model.Odometry;
import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * What a node's odometry has shown: its heading, and how the odometry errs. With the track's position these are one
 * Gaussian belief. Estimation writes it.
 *
 * <p>The heading is kept as its cosine and sine, times the metres that the node travels for each that it reports. A step
 * is linear in those two, so they can start from no knowledge at all, where an angle needs a first guess.
 */
public final class Reckoning {
    public static final int COS = 0;
    public static final int SIN = 1;

    /** The radians a second by which the node turns unreported, and the share by which it turns more than reported. */
    public static final int DRIFT = 2;

    public static final int TURN_SCALE = 3;
    public static final int SIZE = 4;

    public final double[] mean = new double[SIZE];
    public final double[][] covariance = new double[SIZE][SIZE];

    /** The covariance of each with the track's position. */
    public final Vector3[] withPosition = {new Vector3(), new Vector3(), new Vector3(), new Vector3()};

    /** The derivatives of the mean, beside those of the {@link Track}. */
    public final double[] byOffset = new double[SIZE];

    public final double[] byScale = new double[SIZE];
    public final double[] byProcessNoise = new double[SIZE];

    /** The factor on the odometry's usual noise, or 0 before the first step; and the information about its log. */
    public double noise;

    public double noiseInformation;

    /** When the latest step ended, the usual seconds between two or 0, and its metres and radians a second. */
    public long time = Device.NEVER;

    public double interval;
    public double speed;
    public double turnRate;

    /** Whether the odometry is what moves the track. */
    public boolean engaged;

    /** The normal equations of the shift that recent ranges ask of the track, unweighted; the sum of their bearings; and when they were last added to. */
    public final Vector3 pull = new Vector3();

    public final Matrix3 bearings = new Matrix3();
    public final Vector3 sides = new Vector3();
    public long pulledAt = Device.NEVER;

    /** Whether it is left out because of the ranges' pull, and whether its speed has since been seen to be wrong. */
    public boolean suspect;

    public boolean slipping;

    /** How often it has been suspected, fading while it moves the track. */
    public double strikes;

    /** While it is left out: the running mean of its speed, and the seconds for which the track's has agreed with that. */
    public double meanSpeed;

    public double agreed;

    /** The steps of the current window that are yet to be taken. Not stored. */
    public final Queue<Odometry> pending = new ArrayDeque<>();

    /** The variance of the heading in square radians, which is large or infinite while it is not known. */
    public double headingVariance() {
        double c = mean[COS];
        double s = mean[SIN];
        double square = c * c + s * s;
        double across = s * s * covariance[COS][COS] - 2 * s * c * covariance[COS][SIN] + c * c * covariance[SIN][SIN];
        return square > 0 ? across / (square * square) : Double.POSITIVE_INFINITY;
    }

    void transfer(Fields fields) {
        for (int row = 0; row < SIZE; row++) {
            mean[row] = fields.of(mean[row]);
            for (int column = 0; column < SIZE; column++) {
                covariance[row][column] = fields.of(covariance[row][column]);
            }
            fields.of(withPosition[row]);
            byOffset[row] = fields.of(byOffset[row]);
            byScale[row] = fields.of(byScale[row]);
            byProcessNoise[row] = fields.of(byProcessNoise[row]);
        }
        noise = fields.of(noise);
        noiseInformation = fields.of(noiseInformation);
        time = fields.of(time);
        interval = fields.of(interval);
        speed = fields.of(speed);
        turnRate = fields.of(turnRate);
        engaged = fields.of(engaged);
        fields.of(pull);
        fields.ofSymmetric(bearings);
        fields.of(sides);
        pulledAt = fields.of(pulledAt);
        suspect = fields.of(suspect);
        slipping = fields.of(slipping);
        strikes = fields.of(strikes);
        meanSpeed = fields.of(meanSpeed);
        agreed = fields.of(agreed);
    }
}
