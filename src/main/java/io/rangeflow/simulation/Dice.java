package io.rangeflow.simulation;

import java.util.SplittableRandom;

/**
 * Random numbers addressed by what they are for, not drawn in sequence. Any instant can then be computed on its own,
 * and a fault on one device leaves every other link's noise exactly as it was.
 */
final class Dice {
    enum Purpose {
        ANCHOR,
        HOME,
        WAYPOINT,
        SPEED,
        RANGE,
        PHASE,
        BLOCKAGE,
        DISPLACEMENT,
        ARRIVAL,
        WHEELS,
        FIX,
        FORMATION
    }

    /** The golden-ratio increment of SplitMix64, which spreads consecutive keys over all 64 bits. */
    private static final long SPREAD = 0x9E3779B97F4A7C15L;

    private final long seed;

    Dice(long seed) {
        this.seed = seed;
    }

    @SuppressWarnings("EnumOrdinal") // only tells the streams apart
    SplittableRandom of(Purpose purpose, long subject, long step) {
        return new SplittableRandom(mix(mix(mix(seed, purpose.ordinal()), subject), step));
    }

    private static long mix(long state, long key) {
        return new SplittableRandom(state + SPREAD * key).nextLong();
    }
}
