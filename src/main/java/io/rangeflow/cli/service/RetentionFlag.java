package io.rangeflow.cli.service;

import io.rangeflow.cli.flags.DurationConverter;
import io.rangeflow.service.internal.Cluster;
import io.rangeflow.service.internal.Plan;
import io.rangeflow.service.internal.Retention;
import io.rangeflow.service.internal.ServiceConfig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** How long and how much the topics keep. */
final class RetentionFlag {
    /** For a new embedded data directory. */
    private static final Retention DEFAULT_CAP = new Retention(null, 2_000_000_000L);

    /** Less could delete ranges before they are read, and is more likely a slip of the unit. */
    private static final long LEAST_BYTES = 10_000_000;

    private static final Duration LEAST_TIME = Duration.ofMinutes(1);
    private static final Pattern SIZE = Pattern.compile("(?i)(\\d{1,12}(?:\\.\\d+)?) ?([KMGT])(i?)B");

    @Option(
            names = "--retention",
            paramLabel = "TIME|SIZE",
            split = ",",
            converter = Converter.class,
            description =
                    "How much the ranges, positions, rejects and events keep, as in 30d,10GB (a new embedded data directory: 7d,2GB).")
    private List<Retention> limits = new ArrayList<>();

    /** Sets the topics' retention, creating them if need be. What is not given stays as it was last set. */
    void apply(ServiceConfig config, Plan plan) {
        Retention given = limits.stream().reduce(Retention.UNCHANGED, (earlier, later) -> later.or(earlier));
        if (config.isEmbedded() || !limits.isEmpty()) {
            try (Cluster cluster = Cluster.connect(config)) {
                boolean isNew =
                        config.isEmbedded() && !cluster.exists(config.topics().positions());
                cluster.createAll(plan);
                cluster.retain(isNew ? given.or(DEFAULT_CAP) : given, plan.events() != null);
            }
        }
    }

    static final class Converter implements ITypeConverter<Retention> {
        @Override
        public Retention convert(String value) {
            String text = value.strip();
            if (text.equals("forever")) {
                return new Retention(Retention.NO_LIMIT, null);
            }
            if (text.equals("unlimited")) {
                return new Retention(null, Retention.NO_LIMIT);
            }
            Matcher size = SIZE.matcher(text);
            if (size.matches()) {
                int power = 1 + "KMGT".indexOf(size.group(2).toUpperCase(Locale.ROOT));
                long bytes = Math.round(Double.parseDouble(size.group(1))
                        * Math.pow(size.group(3).isEmpty() ? 1000 : 1024, power));
                requireEnough(bytes >= LEAST_BYTES, text);
                return new Retention(null, bytes);
            }
            if (!text.matches("[\\d.]+ ?(s|min|m|h|d)")) {
                throw new TypeConversionException("\"" + text
                        + "\" is neither a time such as 30d or forever, nor a size such as 10GB or unlimited");
            }
            Duration time = new DurationConverter().convert(text);
            requireEnough(time.compareTo(LEAST_TIME) >= 0, text);
            return new Retention(time.toMillis(), null);
        }

        private static void requireEnough(boolean enough, String text) {
            if (!enough) {
                throw new TypeConversionException(
                        text + " could delete ranges before they are read; keep at least 1min and 10MB");
            }
        }
    }
}
