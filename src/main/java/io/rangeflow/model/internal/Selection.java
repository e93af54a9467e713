package io.rangeflow.model.internal;

import io.rangeflow.model.Times;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Collection;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which records of the past are asked for. Both times are included, and are microseconds on the fleet's clock.
 *
 * @param fleet null for all
 * @param nodes empty for all
 */
public record Selection(@Nullable String fleet, Set<String> nodes, long from, long to) {
    /** Before and after every valid time, and far from overflowing a sum. */
    public static final long EARLIEST = Long.MIN_VALUE / 4;

    public static final long LATEST = Long.MAX_VALUE / 4;

    /** As seconds, this would be 30,000 years. As in a range, such a number is milliseconds of Unix time. */
    private static final double MILLIS_FROM = 1e12;

    /**
     * From times as people write them: seconds, or ISO 8601 with an offset.
     *
     * @param flag what comes before {@code from} and {@code to} in a message
     */
    public static Selection parse(
            @Nullable String fleet, Collection<String> nodes, @Nullable String from, @Nullable String to, String flag) {
        long first = from == null ? EARLIEST : time(flag + "from", from.strip());
        long last = to == null ? LATEST : time(flag + "to", to.strip());
        if (first > last) {
            throw new IllegalArgumentException(flag + "from is after " + flag + "to");
        }
        return new Selection(fleet, Set.copyOf(nodes), first, last);
    }

    public boolean isOfFleet(String name) {
        return fleet == null || fleet.equals(name);
    }

    public boolean isOfNode(@Nullable String id) {
        return nodes.isEmpty() || (id != null && nodes.contains(id));
    }

    public boolean isAtTime(long time) {
        return from <= time && time <= to;
    }

    private static long time(String name, String text) {
        if (text.matches("[+-]?\\d{1,13}(\\.\\d{0,20})?")) {
            BigDecimal number = new BigDecimal(text);
            return number.movePointRight(number.abs().doubleValue() >= MILLIS_FROM ? 3 : 6)
                    .setScale(0, RoundingMode.HALF_UP)
                    .longValue();
        }
        try {
            // In an address, a plus that was not escaped arrives as a space.
            String iso = text.replaceFirst("^(\\d{4}-\\d\\d-\\d\\d) ", "$1T").replace(' ', '+');
            Instant moment = OffsetDateTime.parse(iso).toInstant();
            return Math.multiplyExact(moment.getEpochSecond(), Times.MICROS_PER_SECOND) + moment.getNano() / 1000;
        } catch (DateTimeParseException | ArithmeticException problem) {
            throw new IllegalArgumentException(
                    name + " is neither seconds on the fleet's clock nor a date and time with its offset, as in"
                            + " 2025-01-31T10:00Z or 2025-01-31T10:00:30+01:00",
                    problem);
        }
    }
}
