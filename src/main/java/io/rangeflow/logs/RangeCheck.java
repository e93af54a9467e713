package io.rangeflow.logs;

import io.rangeflow.logs.internal.BadFileException;
import io.rangeflow.logs.internal.Findings;
import io.rangeflow.logs.internal.Quote;
import io.rangeflow.logs.internal.ScaleCheck;
import io.rangeflow.logs.internal.values.Spelling;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Range;
import io.rangeflow.model.TimeDifference;
import io.rangeflow.model.Times;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Holds the first measurements of a log against its anchors, to catch what would parse well and mean something else. */
final class RangeCheck {
    /** The opening ends at this many ranges to anchors, or at the second number of ranges in all. */
    private static final int ENOUGH_TO_ANCHORS = 300;

    private static final int MOST_RANGES = 100_000;

    /** A link that is measured only this rarely, on a clock of whole seconds, suggests milliseconds. */
    private static final long UNLIKELY_PERIOD = 20 * Times.MICROS_PER_SECOND;

    /** Metres by which two readings of one link at one time cannot differ through noise. */
    private static final double CONTRADICTION = 1;

    private final String name;
    private final AnchorIndex anchors;
    private final Findings findings;
    private final List<Range> opening = new ArrayList<>();
    private final List<Measurement> all = new ArrayList<>();
    private final DifferenceCheck differences = new DifferenceCheck();

    /** Where the anchors that move have got to. */
    private final Map<List<String>, Anchor> moved = new HashMap<>();

    private final ScaleCheck scale = new ScaleCheck();
    private int toAnchors;
    private int betweenAnchors;
    private boolean hasDifferences;

    RangeCheck(String name, AnchorIndex anchors, Findings findings) {
        this.name = name;
        this.anchors = anchors;
        this.findings = findings;
    }

    boolean wantsMore() {
        boolean nothingYet = opening.isEmpty() && !hasDifferences;
        return all.size() < MOST_RANGES
                && (nothingYet || !anchors.isEmpty())
                && toAnchors + differences.usable() < ENOUGH_TO_ANCHORS;
    }

    void add(Measurement measurement) {
        all.add(measurement);
        if (measurement instanceof Range range) {
            addRange(range);
        } else if (measurement instanceof TimeDifference measured) {
            hasDifferences = true;
            differences.add(
                    measured, place(measured.fleet(), measured.peer()), place(measured.fleet(), measured.reference()));
        } else if (measurement instanceof AnchorFix fix) {
            moved.put(List.of(fix.fleet(), fix.node()), fix.anchor());
        }
    }

    private @Nullable Anchor place(String fleet, String id) {
        Anchor now = moved.isEmpty() ? null : moved.get(List.of(fleet, id));
        return now != null ? now : anchors.find(fleet, id);
    }

    private void addRange(Range range) {
        opening.add(range);
        Anchor peer = place(range.fleet(), range.peer());
        Anchor node = place(range.fleet(), range.node());
        if (peer != null && node != null) {
            betweenAnchors++;
        } else if (peer != null) {
            toAnchors++;
            scale.add(range, range.node(), peer);
        } else if (node != null) {
            toAnchors++;
            scale.add(range, range.peer(), node);
        }
    }

    List<Measurement> opening() {
        return all;
    }

    void judge(boolean unitStated, boolean clockAssumed, boolean surveying) {
        if (opening.isEmpty() && !hasDifferences && all.size() < MOST_RANGES) {
            throw new BadFileException(name, "holds no ranges");
        }
        if (anchors.isEmpty()) {
            return;
        }
        differences.judge(name, anchors.all(), unitStated, findings);
        if (opening.isEmpty()) {
            return;
        }
        if (toAnchors == 0 && !hasDifferences && !(surveying && betweenAnchors > 0)) {
            throw new BadFileException(name, whyNoAnchorMatches());
        }
        if (!surveying) {
            warnOfNearMisses();
        }
        warnOfTwoSpellings();
        warnOfMixedNodes();
        scale.judge(name, anchors.all(), unitStated, findings);
        if (clockAssumed && isSlow()) {
            findings.warn(
                    name,
                    "time is read as seconds, so each link is measured only every 20 s or more; if it is"
                            + " milliseconds, give --time-format ms");
        }
    }

    private String whyNoAnchorMatches() {
        if (betweenAnchors > 0) {
            return "every range to an anchor is from another anchor; take the nodes out of the anchors or, if tags and"
                    + " anchors share ids, skip the node column in --columns and give --node";
        }
        Range first = opening.get(0);
        if (opening.stream().noneMatch(range -> anchors.hasFleet(range.fleet()))) {
            return "the ranges are in fleet " + Quote.of(first.fleet()) + " and the anchors in fleet "
                    + Quote.of(anchors.all().get(0).fleet())
                    + "; give both a fleet column, or name the fleet with --fleet";
        }
        return "no peer matches any anchor: the peers are " + Quote.list(peers()) + ", and the anchors are "
                + Quote.list(anchors.all().stream().map(Anchor::id).toList())
                + "; spell the ids alike in --anchors, or name the peer column with --columns";
    }

    /** A node may well be called 3 beside an anchor A3, but then it also appears as a node. */
    private void warnOfNearMisses() {
        Set<String> strangers = peers();
        opening.forEach(range -> strangers.remove(range.node()));
        for (String peer : strangers) {
            String anchor = anchors.hasId(peer) ? null : anchors.resembling(peer);
            if (anchor != null) {
                findings.warn(
                        name,
                        "peer " + Quote.of(peer) + " is taken for a node; if it is anchor " + Quote.of(anchor)
                                + ", spell the two alike");
            }
        }
        strangers.removeIf(peer -> anchors.hasId(peer) || anchors.resembling(peer) != null);
        if (!strangers.isEmpty() && opening.stream().map(Range::node).distinct().count() == 1) {
            findings.warn(
                    name,
                    "the anchors do not list " + Quote.list(strangers)
                            + ", taken for nodes; any that stand at known places belong in --anchors");
        }
    }

    private void warnOfTwoSpellings() {
        Map<String, String> spellings = new HashMap<>();
        opening.stream().map(Range::node).distinct().forEach(node -> {
            String other = spellings.putIfAbsent(Spelling.bare(node), node);
            if (other != null) {
                findings.warn(
                        name,
                        Quote.of(other) + " and " + Quote.of(node)
                                + " are taken for two nodes; if they are one, spell them alike");
            }
        });
    }

    /** One node is not at two distances from an anchor at one instant. A clock of whole seconds has no instants. */
    private void warnOfMixedNodes() {
        Map<List<Object>, Double> first = new HashMap<>();
        List<Range> contradicting = opening.stream()
                .filter(range -> range.time() % Times.MICROS_PER_SECOND != 0)
                .filter(range -> {
                    Double other = first.putIfAbsent(
                            List.of(range.fleet(), range.time(), range.node(), range.peer()), range.distance());
                    return other != null && Math.abs(other - range.distance()) > CONTRADICTION;
                })
                .toList();
        if (5 * contradicting.size() > opening.size()) {
            findings.warn(
                    name,
                    Quote.of(contradicting.get(0).node()) + " has different ranges to one peer at the same time; if the"
                            + " rows are of several nodes, name the column of their ids with --columns node=HEADING");
        }
    }

    private boolean isSlow() {
        Map<List<String>, Long> lastHeard = new HashMap<>();
        int balance = 0;
        for (Range range : opening) {
            if (range.time() % Times.MICROS_PER_SECOND != 0) {
                return false;
            }
            Long before = lastHeard.put(List.of(range.fleet(), range.node(), range.peer()), range.time());
            balance += before == null ? 0 : range.time() - before >= UNLIKELY_PERIOD ? 1 : -1;
        }
        return balance > 0;
    }

    private Set<String> peers() {
        Set<String> peers = new LinkedHashSet<>();
        opening.forEach(range -> peers.add(range.peer()));
        return peers;
    }
}
