package io.rangeflow.tracking.internal;

import io.rangeflow.tracking.TrackingOptions;

/** What is learnt of a fleet as a whole. Each shard learns its own. */
record Learnt(Noise noise, Calibration calibration, Agility agility, Mooring mooring) {
    static Learnt nothing(TrackingOptions options) {
        return new Learnt(new Noise(options), new Calibration(options), new Agility(options), new Mooring());
    }

    /** Ends a window that came {@code seconds} after the one before. */
    void digest(double seconds) {
        noise.learn(seconds);
        agility.pool(seconds);
        mooring.learn(seconds);
        calibration.learn(seconds, noise);
    }

    void transfer(Fields fields) {
        noise.transfer(fields);
        calibration.transfer(fields);
        agility.transfer(fields);
        mooring.transfer(fields);
    }
}
