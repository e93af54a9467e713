package io.rangeflow.tracking.internal;

import io.rangeflow.model.Status;

/**
 * Decides when an ambiguous node is better given no coordinates than a guess. Where other nodes are good, ambiguity
 * usually passes as soon as another peer comes into range, and a marker that is tens of metres off misleads more than
 * none. Where it does not pass, the guess and its radius are all there will be, and are given.
 */
final class Patience {
    /** Microseconds that a guess is withheld for. */
    private static final long WAIT = 15_000_000;

    /** A guess is wild when its radius is this many times that of a typical good position. */
    private static final double WILD = 20;

    /** The relative step by which each good position pulls the typical radius toward the median. */
    private static final double STEP = 0.01;

    private final Roster roster;

    /** Metres, or 0 before the first good position. */
    private double typicalAccuracy;

    Patience(Roster roster) {
        this.roster = roster;
    }

    void noteGood(Node node, long time, double accuracy) {
        node.goodAt = time;
        typicalAccuracy = typicalAccuracy == 0
                ? accuracy
                : Numbers.rescale(typicalAccuracy, accuracy > typicalAccuracy ? STEP : -STEP);
    }

    /** Whether a node that has never been certain of its place should go without coordinates. */
    boolean withholdsFirstGuess(Node node, long time) {
        return !node.located && (node.links.size() < 2 || isWorthWaiting(node, time));
    }

    /** Whether a node that has ceased to be good should. */
    boolean withholdsGuess(Node node, long time, double accuracy) {
        return accuracy > WILD * typicalAccuracy && isWorthWaiting(node, time);
    }

    private boolean isWorthWaiting(Node node, long time) {
        return time - Math.max(node.bornAt, node.goodAt) < WAIT
                && roster.countOf(Status.GOOD) > (node.status == Status.GOOD ? 1 : 0);
    }

    void transfer(Fields fields) {
        typicalAccuracy = fields.of(typicalAccuracy);
    }
}
