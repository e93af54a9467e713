package io.rangeflow.cli.console;

import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Range;
import io.rangeflow.model.TimeDifference;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** How many measurements of each kind there were, in words. */
public final class Tally {
    private long ranges;
    private long differences;
    private long steps;
    private long fixes;

    public void add(Measurement measurement) {
        if (measurement instanceof Range) {
            ranges++;
        } else if (measurement instanceof TimeDifference) {
            differences++;
        } else if (measurement instanceof Odometry) {
            steps++;
        } else {
            fixes++;
        }
    }

    public boolean hasDifferences() {
        return differences > 0;
    }

    /** One for each kind that there was; with nothing at all, "0 ranges". */
    public List<String> parts() {
        List<String> parts = new ArrayList<>();
        if (ranges > 0 || differences + steps + fixes == 0) {
            parts.add(count(ranges, "range"));
        }
        if (differences > 0) {
            parts.add(count(differences, "time difference"));
        }
        if (steps > 0) {
            parts.add(count(steps, "step") + " of odometry");
        }
        if (fixes > 0) {
            parts.add(grouped(fixes) + (fixes == 1 ? " anchor fix" : " anchor fixes"));
        }
        return parts;
    }

    @Override
    public String toString() {
        List<String> parts = parts();
        String last = parts.remove(parts.size() - 1);
        return parts.isEmpty() ? last : String.join(", ", parts) + " and " + last;
    }

    public static String count(long number, String noun) {
        return grouped(number) + " " + noun + (number == 1 ? "" : "s");
    }

    public static String grouped(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }
}
