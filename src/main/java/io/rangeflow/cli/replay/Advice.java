package io.rangeflow.cli.replay;

import io.rangeflow.model.Diagnostics;
import io.rangeflow.model.Fault;
import io.rangeflow.model.Position;
import io.rangeflow.model.Status;
import io.rangeflow.solver.internal.Reasons;
import io.rangeflow.tracking.TrackingOptions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a replay's positions show to be wrong with the site or the flags, and what would mend it. */
final class Advice {
    /** Ranges that fit no place are spoken of from this share of the positions, and a mere ambiguity from that. */
    private static final double MISFIT_SHARE = 0.05;

    private static final double AMBIGUOUS_SHARE = 0.5;

    /** Wheels slip now and then. From this share of the positions, the odometry is more likely misread. */
    private static final double SLIPPING_SHARE = 0.2;

    /** A bias that was learnt is spoken of from these metres, or that share of a range. Positions absorb some of one so large. */
    private static final double LARGE_OFFSET = 0.75;

    private static final double LARGE_STRETCH = 0.15;

    /** A reason may name suspects, so past this many different ones the count stops growing. */
    private static final int MOST_REASONS = 1000;

    private final Map<String, long[]> reasons = new TreeMap<>();
    private final TrackingOptions options;
    private long ambiguous;

    private long misfits;
    private long slipping;
    private double anchorHeight;

    /** By how many more the diagnostics with a large bias are than those without, and the last of them. */
    private long biased;

    private @Nullable Diagnostics bias;

    Advice(TrackingOptions options) {
        this.options = options;
    }

    void add(Position position) {
        if (position.status() == Status.AMBIGUOUS) {
            ambiguous++;
            misfits += position.reason().startsWith(Reasons.NO_PLACE) ? 1 : 0;
            if (reasons.size() < MOST_REASONS || reasons.containsKey(position.reason())) {
                reasons.computeIfAbsent(position.reason(), unseen -> new long[1])[0]++;
            }
        }
        for (Fault fault : position.faults()) {
            slipping += fault.kind() == Fault.Kind.SLIP ? 1 : 0;
        }
        Diagnostics learnt = position.diagnostics();
        if (learnt != null) {
            anchorHeight = learnt.anchorHeight();
            boolean large = (options.rangeOffset().isEmpty() && Math.abs(learnt.offset()) > LARGE_OFFSET)
                    || (options.rangeScale().isEmpty() && Math.abs(learnt.scale() - 1) > LARGE_STRETCH);
            biased += large ? 1 : -1;
            bias = large ? learnt : bias;
        }
    }

    List<String> lines(long positions, boolean ofDifferences) {
        List<String> lines = new ArrayList<>();
        if (misfits > MISFIT_SHARE * positions) {
            String suspects = commonest(reason -> reason.startsWith(Reasons.NO_PLACE + ";"));

            lines.add(String.format(
                    Locale.ROOT,
                    "For %d%% of the positions %s. %s",
                    Math.round(100.0 * (double) misfits / (double) positions),
                    suspects.isEmpty() ? Reasons.NO_PLACE : suspects.replaceAll("\\p{Cc}", "?"),
                    cure(suspects)));

            if (ofDifferences && misfits > AMBIGUOUS_SHARE * positions) {
                lines.add("A difference must be the metres to peer less the metres to reference.");
            }
        }
        if (slipping > SLIPPING_SHARE * positions) {
            lines.add(
                    "Much of the odometry was left out. A row must hold the metres forward and the radians anticlockwise since the row before; see --turn-unit.");
        }
        if (ambiguous - misfits > AMBIGUOUS_SHARE * positions) {
            String reason = commonest(each -> !each.startsWith(Reasons.NO_PLACE));
            boolean mirror = reason.equals(Reasons.OTHER_PLACE) || reason.equals(Reasons.OTHER_HEIGHT);
            lines.add(
                    "Most are ambiguous: " + reason + (mirror ? ". --height or --bounds settles mirror images." : "."));
        }
        if (biased > 0 && bias != null) {
            lines.add(String.format(
                    Locale.ROOT,
                    "The ranges seem to read %.2f times the distance %s %.2f m. So large a bias may be learnt only in part, and"
                            + " positions be further off than they say. Check --unit, or measure it and give --range-scale"
                            + " and --range-offset.",
                    bias.scale(),
                    bias.offset() < 0 ? "less" : "plus",
                    Math.abs(bias.offset())));
        }
        if (anchorHeight > 0) {
            lines.add(String.format(
                    Locale.ROOT,
                    "The anchors have no z, but seem to hang %.1f m above the nodes, which was allowed for once it showed."
                            + " Give --height=%.1f, or give the anchors a z.",
                    anchorHeight,
                    -anchorHeight));
        }
        return lines;
    }

    private static String cure(String reason) {
        return switch (reason) {
            case Reasons.NO_PLACE + Reasons.REVERSED -> "Exchange the headings peer and reference.";
            case Reasons.NO_PLACE + Reasons.NANOSECONDS -> "Head that column difference_ns, or give --unit ft.";
            default -> "Check the anchors' places and ids, and --unit; blocked paths do this too.";
        };
    }

    private String commonest(Predicate<String> wanted) {
        return reasons.entrySet().stream()
                .filter(entry -> wanted.test(entry.getKey()))
                .max(Comparator.comparingLong(entry -> entry.getValue()[0]))
                .map(Map.Entry::getKey)
                .orElse("");
    }
}
