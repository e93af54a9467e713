package io.rangeflow.service.internal.history;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The offsets of one partition from {@code start} up to, and without, {@code end}. */
public record Span(int partition, long start, long end) {
    private static final Pattern TEXT = Pattern.compile("(\\d{1,6})-(\\d{1,18})-(\\d{1,18})");

    /** What is left to read, as a token that is safe in an address. */
    static String toCursor(List<Span> spans) {
        return spans.stream()
                .map(span -> span.partition + "-" + span.start + "-" + span.end)
                .collect(Collectors.joining("."));
    }

    /** A cursor comes from a client, so it is held to what the topic has. */
    static List<Span> fromCursor(String cursor, List<Span> whole) {
        List<Span> spans = new ArrayList<>();
        for (String text : cursor.split("\\.", whole.size())) {
            Matcher parts = TEXT.matcher(text);
            if (!parts.matches() || Integer.parseInt(parts.group(1)) >= whole.size()) {
                throw new IllegalArgumentException("the cursor is not one that was given as \"next\"");
            }
            Span all = whole.get(Integer.parseInt(parts.group(1)));
            spans.add(new Span(
                    all.partition,
                    Math.max(Long.parseLong(parts.group(2)), all.start),
                    Math.min(Long.parseLong(parts.group(3)), all.end)));
        }
        return spans;
    }

    Span from(long offset) {
        return new Span(partition, offset, end);
    }

    Span upTo(long offset) {
        return new Span(partition, start, offset);
    }

    long size() {
        return Math.max(end - start, 0);
    }
}
