package io.rangeflow.smoothing.internal;

import io.rangeflow.model.Fix;

/**
 * When a node stood still. The tracker holds a node still some seconds after it has stopped, and until just after it has
 * set off; so each pass finds the end of a rest that the other misses.
 */
final class Rests {
    /** Microseconds that a pass takes to notice a move. */
    private static final long NOTICING = 1_000_000;

    /** A track that starts afresh has no velocity either. One that rests moves by less than so many sigmas. */
    private static final double RESTING_SIGMAS = 3;

    private Rests() {}

    static void find(Trajectory node) {
        int count = node.knots.size();
        for (Pass pass : Pass.BOTH) {
            int way = pass == Pass.FORWARD ? 1 : -1;
            long movedAt = Long.MIN_VALUE / 2;
            for (int k = way > 0 ? count - 1 : 0; k - way >= 0 && k - way < count; k -= way) {
                Knot knot = node.knot(k);
                Fix fix = knot.fix(pass);
                Fix before = node.knot(k - way).fix(pass);
                if (fix == null
                        || before == null
                        || fix.velocity().x() != 0
                        || fix.velocity().y() != 0
                        || fix.point().distanceTo(before.point()) > RESTING_SIGMAS * node.sigma) {
                    movedAt = knot.time;
                } else if (Math.abs(movedAt - knot.time) >= NOTICING) {
                    node.still[Math.max(k, k - way)] = true;
                }
            }
        }
    }
}
