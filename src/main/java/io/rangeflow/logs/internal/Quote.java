package io.rangeflow.logs.internal;

import java.util.Collection;
import java.util.stream.Collectors;

/** Shows a file's text in a message: short, and with nothing that a terminal would act on. */
public final class Quote {
    private static final int LONGEST = 60;
    private static final int MOST_LISTED = 8;

    private Quote() {}

    public static String of(String text) {
        return '"' + plain(text) + '"';
    }

    public static String plain(String text) {
        StringBuilder shown = new StringBuilder();
        text.codePoints().limit(LONGEST).forEach(c -> shown.appendCodePoint(Character.isISOControl(c) ? '?' : c));
        return shown.length() < text.length() ? shown + "..." : shown.toString();
    }

    /** The first few, with commas between them. */
    public static String list(Collection<String> texts) {
        String first = texts.stream().limit(MOST_LISTED).map(Quote::plain).collect(Collectors.joining(", "));
        return texts.size() > MOST_LISTED ? first + " and " + (texts.size() - MOST_LISTED) + " more" : first;
    }
}
