package io.rangeflow.logs;

import io.rangeflow.logs.internal.BadFileException;
import io.rangeflow.logs.internal.Findings;
import io.rangeflow.logs.internal.Quote;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.TimeDifference;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Holds the first time differences of a log against its anchors. None can be longer than the way between its two. */
final class DifferenceCheck {
    /** Noise and blockage never break that bound by this factor and a metre; the slip of dm for m mostly does. */
    private static final double TOO_LONG = 2;

    /** Differences that are all under this share of the bound are times, not lengths. */
    private static final double TOO_SHORT = 1e-4;

    /** With fewer, a node might just stand midway between its anchors. */
    private static final int FEWEST = 20;

    private final Set<String> strangers = new LinkedHashSet<>();
    private final List<Double> shares = new ArrayList<>();
    private int tooLong;

    /** An end that is no anchor is null. */
    void add(TimeDifference measured, @Nullable Anchor peer, @Nullable Anchor reference) {
        if (peer == null || reference == null) {
            strangers.add(peer == null ? measured.peer() : measured.reference());
            return;
        }
        double base = peer.point().distanceTo(reference.point());
        shares.add(Math.abs(measured.difference()) / base);
        tooLong += Math.abs(measured.difference()) > TOO_LONG * base + 1 ? 1 : 0;
    }

    int usable() {
        return shares.size();
    }

    void judge(String name, List<Anchor> anchors, boolean unitStated, Findings findings) {
        if (!strangers.isEmpty()) {
            String cause = "time differences name " + Quote.list(strangers) + ", and the anchors are "
                    + Quote.list(anchors.stream().map(Anchor::id).toList())
                    + "; both ends of a difference must be anchors of its fleet";
            if (shares.isEmpty()) {
                throw new BadFileException(name, cause);
            }
            findings.warn(name, cause);
        }
        String cause = shares.size() < FEWEST ? null : wrongUnit();
        if (cause != null && !unitStated) {
            throw new BadFileException(name, cause);
        } else if (cause != null) {
            findings.warn(name, cause);
        }
    }

    private @Nullable String wrongUnit() {
        shares.sort(null);
        double typical = shares.get(shares.size() / 2);
        double largest = shares.get(shares.size() - 1);
        if (2 * tooLong > shares.size()) {
            return "most time differences are longer than the way between their anchors; name their unit, as in --unit "
                    + (typical > 150 ? "mm" : typical > 15 ? "cm" : "dm") + ", or the anchors' with --anchor-unit";
        }
        return largest > 0 && largest < TOO_SHORT
                ? "the time differences are too small to be metres; if they are seconds, give their speed, as in"
                        + " --sound-speed 299792458 for radio"
                : null;
    }
}
