package io.rangeflow.logs.internal.layouts;

import io.rangeflow.logs.internal.BadRowException;
import io.rangeflow.logs.internal.Quote;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/** What {@code --pattern} says: each match in a line is a measurement, whose parts are the named groups. */
public final class LinePattern extends Layout {
    /** The groups that each kind of measurement needs. The first holds its value. */
    private static final List<List<String>> KINDS = List.of(
            List.of("range", "peer"),
            List.of("difference", "peer", "reference"),
            List.of("turn", "distance"),
            List.of("x", "y", "anchor"),
            List.of("latitude", "longitude", "anchor"));

    private static final List<String> ROLES = List.of(
            "time",
            "node",
            "peer",
            "range",
            "sigma",
            "fleet",
            "unit",
            "reference",
            "difference",
            "distance",
            "turn",
            "anchor",
            "x",
            "y",
            "z",
            "latitude",
            "longitude",
            "altitude",
            "accuracy");
    private static final Pattern GROUP = Pattern.compile("(?<!\\\\)\\(\\?<([A-Za-z][A-Za-z\\d]*)>");

    private final Pattern pattern;
    private final List<String> values;

    private LinePattern(Pattern pattern, List<String> groups) {
        super(pattern, groups.toArray(String[]::new));
        this.pattern = pattern;
        values =
                KINDS.stream().map(kind -> kind.get(0)).filter(groups::contains).toList();
    }

    /** Groups may also be named as in Python, {@code (?P<range>...)}. */
    public static LinePattern parse(String regex) {
        Pattern pattern;
        try {
            pattern = Pattern.compile(regex.replace("(?P<", "(?<"));
        } catch (PatternSyntaxException problem) {
            throw new IllegalArgumentException(
                    "it is not a regular expression: " + problem.getDescription() + ", near character "
                            + (problem.getIndex() + 1),
                    problem);
        }
        List<String> named = GROUP.matcher(pattern.pattern())
                .results()
                .map(group -> group.group(1))
                .toList();
        for (String group : named) {
            if (!ROLES.contains(group)) {
                throw new IllegalArgumentException(
                        "a group is named " + Quote.of(group) + ", which is not among " + String.join(", ", ROLES));
            }
        }
        if (KINDS.stream().noneMatch(named::containsAll)) {
            throw new IllegalArgumentException(
                    "it needs groups named peer and range, as in '(?<peer>\\w+)=(?<range>[\\d.]+)'; or peer, reference and"
                            + " difference; or distance and turn; or anchor with x and y, or with latitude and longitude");
        }
        return new LinePattern(pattern, named);
    }

    public boolean isFoundIn(String line) {
        try {
            return marks(line);
        } catch (StackOverflowError reportedWhenRead) {
            return true;
        }
    }

    /** A group that takes no part in a match keeps what it had in the line's last, such as a time at its start. */
    @Override
    List<List<String>> rows(String line) {
        List<List<String>> rows = new ArrayList<>();
        List<String> cells = new ArrayList<>(Collections.nCopies(headings().size(), ""));
        try {
            for (Matcher match = pattern.matcher(line); match.find(); ) {
                boolean measured = false;
                for (int i = 0; i < cells.size(); i++) {
                    String text = match.group(headings().get(i));
                    boolean isValue = values.contains(headings().get(i));
                    measured |= isValue && text != null;
                    cells.set(i, Objects.requireNonNullElse(text, isValue ? "" : cells.get(i)));
                }
                if (measured) {
                    rows.add(withoutStalePeer(cells));
                }
            }
        } catch (StackOverflowError tooDeep) {
            // Java's matcher recurses for each repeat of a group.
            throw new BadRowException("the line is too long for --pattern; repeat a class such as [ab]*, not a group");
        }
        return rows;
    }

    /** Odometry or a fix that follows a range in its line has no peer. */
    private List<String> withoutStalePeer(List<String> cells) {
        int peer = headings().indexOf("peer");
        boolean hasOne = Stream.of("range", "difference")
                .map(headings()::indexOf)
                .anyMatch(value -> value >= 0 && !cells.get(value).isEmpty());
        List<String> row = new ArrayList<>(cells);
        if (peer >= 0 && !hasOne && values.size() > 1) {
            row.set(peer, "");
        }
        return row;
    }

    @Override
    String prefix(String line) {
        return "";
    }
}
