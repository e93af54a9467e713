package io.rangeflow.cli.flags;

import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads {@code 100ms}, {@code 1.5s}, {@code 2m}, {@code 1h} or {@code 7d}. A bare number is seconds. */
public final class DurationConverter implements ITypeConverter<Duration> {
    private static final Pattern FORM = Pattern.compile("(\\d{1,9}(?:\\.\\d*)?|\\.\\d+) ?(ms|s|min|m|h|d|)");

    @Override
    public Duration convert(String text) {
        Matcher match = FORM.matcher(text.strip());
        if (!match.matches()) {
            throw new TypeConversionException("\"" + text + "\" is not a duration such as 100ms, 30s or 5m");
        }
        double unit = switch (match.group(2)) {
            case "ms" -> 1e3;
            case "m", "min" -> 60e6;
            case "h" -> 3600e6;
            case "d" -> 86_400e6;
            default -> 1e6;
        };
        long micros = Math.round(Double.parseDouble(match.group(1)) * unit);
        return Duration.ofSeconds(micros / 1_000_000, micros % 1_000_000 * 1000);
    }
}
