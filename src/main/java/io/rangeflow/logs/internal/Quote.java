package io.rangeflow.logs.internal;

import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Range;
import io.rangeflow.model.TimeDifference;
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

    /** Which measurement this is, without its time or its value. */
    public static String measurement(Measurement measurement) {
        String node = plain(measurement.node());
        if (measurement instanceof Range range) {
            return "the range from " + node + " to " + plain(range.peer());
        }
        if (measurement instanceof TimeDifference difference) {
            return "the time difference of " + node + " between " + plain(difference.peer()) + " and "
                    + plain(difference.reference());
        }
        return (measurement instanceof Odometry ? "the odometry of " : "the fix of anchor ") + node;
    }

    /** The first few, with commas between them. */
    public static String list(Collection<String> texts) {
        String first = texts.stream().limit(MOST_LISTED).map(Quote::plain).collect(Collectors.joining(", "));
        return texts.size() > MOST_LISTED ? first + " and " + (texts.size() - MOST_LISTED) + " more" : first;
    }
}
