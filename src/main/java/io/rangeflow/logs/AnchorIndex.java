package io.rangeflow.logs;

import io.rangeflow.logs.internal.BadRowException;
import io.rangeflow.logs.internal.Quote;
import io.rangeflow.logs.internal.table.Column;
import io.rangeflow.logs.internal.values.Spelling;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.LocalFrame;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The anchors that a log is read against: those that were given or, if none were, those that its rows carry. */
final class AnchorIndex {
    /** What a heading puts around an anchor's id: {@code range_A1}, {@code dis_arr0}, {@code b1d}. */
    private static final Pattern RANGE_WORDS =
            Pattern.compile("^(?:ranges?|distances?|dist|disarr|dis|d|r)(?:to)?(?=.)|(?<=.)(?:range|distance|dist|d)$");

    /** What a heading puts after the id where it says how the range was measured: {@code AP1 RTT}. */
    private static final Pattern METHOD_WORDS = Pattern.compile("^(?:rtt|ftm|twr|uwb)(?=.)|(?<=.)(?:rtt|ftm|twr|uwb)$");

    private static final int MOST_CARRIED = 100_000;

    private final boolean open;
    private final List<Anchor> anchors = new ArrayList<>();
    private final Map<String, Map<String, Anchor>> byFleet = new HashMap<>();
    private final Set<String> ids = new HashSet<>();
    private final Map<String, Set<String>> bySpelling = new HashMap<>();
    private final List<Anchor> moving = new ArrayList<>();
    private final Map<String, LocalFrame> frames = new HashMap<>();
    private List<Anchor> snapshot = List.of();
    private List<Anchor> standing = List.of();

    AnchorIndex(List<Anchor> given) {
        open = given.isEmpty();
        given.forEach(this::add);
    }

    /** Whether the anchors are to come from the log. */
    boolean isOpen() {
        return open && moving.isEmpty();
    }

    boolean isEmpty() {
        return anchors.isEmpty();
    }

    /** The same list each time, until an anchor is added. */
    List<Anchor> all() {
        if (snapshot.size() != anchors.size()) {
            snapshot = List.copyOf(anchors);
        }
        return snapshot;
    }

    /** Those of {@link #all} that have no fixes. The same list each time, until one is added. */
    List<Anchor> standing() {
        if (standing.size() != anchors.size() - moving.size()) {
            Set<Anchor> others = Set.copyOf(moving);
            standing =
                    anchors.stream().filter(anchor -> !others.contains(anchor)).toList();
        }
        return standing;
    }

    /** The others, each at its first fix. */
    List<Anchor> moving() {
        return List.copyOf(moving);
    }

    void noteMoving(Anchor anchor) {
        if (find(anchor.fleet(), anchor.id()) == null && moving.size() < MOST_CARRIED) {
            add(anchor);
            moving.add(anchor);
        }
    }

    @Nullable
    LocalFrame frameOf(String fleet) {
        return frames.get(fleet);
    }

    @Nullable
    Anchor find(String fleet, String id) {
        return byFleet.getOrDefault(fleet, Map.of()).get(id);
    }

    boolean hasFleet(String fleet) {
        return byFleet.containsKey(fleet);
    }

    boolean hasId(String id) {
        return ids.contains(id);
    }

    void carry(Anchor anchor) {
        Anchor known = find(anchor.fleet(), anchor.id());
        if (known == null && anchors.size() < MOST_CARRIED) {
            add(anchor);
        } else if (!anchor.equals(known)) {
            throw new BadRowException("anchor " + Quote.of(anchor.id())
                    + " is not where earlier rows put it; if it was moved, split the log there");
        }
    }

    /** The one anchor whose id is this one but for case, padding, punctuation or a leading "A"; otherwise null. */
    @Nullable
    String resembling(String id) {
        Set<String> alike = bySpelling.getOrDefault(Spelling.ofAnchor(id), Set.of());
        return alike.size() == 1 ? alike.iterator().next() : null;
    }

    /** The anchor whose ranges a column holds, going by its heading. */
    @Nullable
    String headedBy(Column column) {
        if (ids.contains(column.name())) {
            return column.name();
        }
        String whole = resembling(column.key());
        return whole != null || isEmpty()
                ? whole
                : resembling(RANGE_WORDS.matcher(column.key()).replaceFirst(""));
    }

    /** The same for a heading that says more: {@code ranging.distance0}, {@code AP1 RTT(mm)}. */
    @Nullable
    String mentionedBy(Column column) {
        String rest = RANGE_WORDS.matcher(column.lastKey()).replaceFirst("");
        rest = METHOD_WORDS.matcher(rest).replaceFirst("");
        return isEmpty() || rest.equals(column.lastKey()) ? null : resembling(rest);
    }

    /** Whether the id is an anchor's, or is its number without the A. */
    boolean hasIdOrNumber(String id) {
        return hasId(id) || hasId("A" + id);
    }

    private void add(Anchor anchor) {
        anchors.add(anchor);
        byFleet.computeIfAbsent(anchor.fleet(), fleet -> new HashMap<>()).put(anchor.id(), anchor);
        ids.add(anchor.id());
        if (anchor.frame() != null) {
            frames.putIfAbsent(anchor.fleet(), anchor.frame());
        }
        bySpelling
                .computeIfAbsent(Spelling.ofAnchor(anchor.id()), key -> new HashSet<>())
                .add(anchor.id());
    }
}
