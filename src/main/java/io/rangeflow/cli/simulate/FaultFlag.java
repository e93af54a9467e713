package io.rangeflow.cli.simulate;

import io.rangeflow.cli.flags.DurationConverter;
import io.rangeflow.simulation.Failure;
import io.rangeflow.simulation.Simulation;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.TypeConversionException;

/** One {@code --fault} of a simulation: {@code n7:short}, {@code A2:moved@10s-30s}, {@code A1:swapped=A2@5s}. */
final class FaultFlag {
    private static final Pattern FORM = Pattern.compile(
            "(?<device>\\w+):"
                    + "(?<kind>noisy|short|moved|silent|clock|spinning|lifted|carried|swapped=(?<other>\\w+))(?:@(?<from>[^-]+)(?:-(?<until>.+))?)?");

    private FaultFlag() {}

    /** Schedules it on a simulation that has not started. */
    static void apply(String text, Simulation simulation) {
        Matcher parts = FORM.matcher(text);
        try {
            if (!parts.matches()) {
                throw new IllegalArgumentException("expected DEVICE:KIND[@FROM[-UNTIL]], as in n7:short@10s-30s, where"
                        + " KIND is noisy, short, moved, silent, clock, spinning, lifted, carried or swapped=OTHER");
            }
            apply(parts, simulation);
        } catch (IllegalArgumentException | TypeConversionException problem) {
            throw new IllegalArgumentException("--fault " + text + ": " + problem.getMessage(), problem);
        }
    }

    private static void apply(Matcher parts, Simulation simulation) {
        String device = parts.group("device");
        String kind = parts.group("kind");
        long from = simulation.time() + (parts.group("from") == null ? 0 : micros(parts.group("from")));
        if (kind.equals("carried")) {
            simulation.carryAway(device, from);
        } else if (parts.group("other") != null) {
            simulation.swap(device, parts.group("other"), from);
        } else {
            simulation.fail(device, Failure.valueOf(kind.toUpperCase(Locale.ROOT)), from);
        }
        if (parts.group("until") != null) {
            long until = simulation.time() + micros(parts.group("until"));
            if (until <= from || kind.equals("carried")) {
                throw new IllegalArgumentException(
                        "a fault ends after it starts, and a carried node does not come back");
            }
            simulation.heal(device, until);
        }
    }

    private static long micros(String duration) {
        return TimeUnit.MICROSECONDS.convert(new DurationConverter().convert(duration));
    }
}
