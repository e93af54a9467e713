package io.rangeflow.tracking.internal.state;

/** What has been learnt of one node: how it moves, and how its ranges err. Calibration writes it. */
public final class NodeModel {
    /** The spectral density of its horizontal acceleration in m^2/s^3, the square of the agility; 0 until guessed. */
    public double processNoise;

    /** The fleet's typical process noise when this one last followed it. */
    public double typicalProcessNoise;

    /** The rate at which a velocity is forgotten, per second. */
    public double decay;

    /** The Fisher information gathered lately about the log of the process noise, and about the decay. */
    public double processInformation;

    public double decayInformation;

    /** The running mean of its squared speed along one level axis, in m^2/s^2, and the seconds that this spans. */
    public double meanSquareSpeed;

    public double speedSpan;

    /** How far its ranges scatter from one to the next, in metres or 0 while unknown, and from how many samples. */
    public float whiteNoise;

    public float whiteSamples;

    /** How far its ranges scatter about its positions, in metres or 0 while unknown. */
    public float residualNoise;

    /** With odometry: the variance of a link's error that lasts from one range to the next, or 0 while unknown. */
    public float linkVariance;

    /** See {@link Device#coarseness} and {@link Device#offset}. */
    public float coarseness;

    public double offset;

    void transfer(Fields fields) {
        transferMotion(fields);
        whiteNoise = fields.of(whiteNoise);
        whiteSamples = fields.of(whiteSamples);
        residualNoise = fields.of(residualNoise);
        linkVariance = fields.of(linkVariance);
        coarseness = fields.of(coarseness);
        offset = fields.of(offset);
    }

    void transferMotion(Fields fields) {
        processNoise = fields.of(processNoise);
        typicalProcessNoise = fields.of(typicalProcessNoise);
        decay = fields.of(decay);
        processInformation = fields.of(processInformation);
        decayInformation = fields.of(decayInformation);
        meanSquareSpeed = fields.of(meanSquareSpeed);
        speedSpan = fields.of(speedSpan);
    }
}
