package io.rangeflow.logs;

import io.rangeflow.logs.internal.BadRowException;
import io.rangeflow.logs.internal.Findings;
import io.rangeflow.logs.internal.Quote;
import io.rangeflow.logs.internal.layouts.LinePattern;
import io.rangeflow.logs.internal.table.ClockUnit;
import io.rangeflow.logs.internal.table.ColumnSpec;
import io.rangeflow.logs.internal.table.LengthUnit;
import io.rangeflow.logs.internal.values.Ids;
import io.rangeflow.logs.internal.values.TimeFormat;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Range;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Immutable settings for reading a file: what it does not say itself. Each matches the command line's flag of the same
 * name, which is how messages refer to it.
 */
public final class ReadOptions {
    ColumnSpec columns = ColumnSpec.AUTOMATIC;

    @Nullable
    LengthUnit unit;

    @Nullable
    LinePattern pattern;

    double soundSpeed;

    @Nullable
    ClockUnit travelUnit;

    TimeFormat timeFormat = TimeFormat.AUTOMATIC;
    ZoneId zone = ZoneOffset.UTC;
    boolean timed = true;
    boolean surveying;
    double rate;

    @Nullable
    String node;

    String fleet = Range.DEFAULT_FLEET;

    @Nullable
    Charset encoding;

    char decimalMark;
    boolean turnsInDegrees;
    int reorder = 250_000;

    @Nullable
    LocalFrame frame;

    private boolean strict;
    private Consumer<String> warnings =
            warning -> LoggerFactory.getLogger(ReadOptions.class).warn(warning);

    private ReadOptions() {}

    public static ReadOptions defaults() {
        return new ReadOptions();
    }

    /** Each column's role in order, as in {@code time,_,@A0..A3}, or some by heading, as in {@code range=dist}. */
    public ReadOptions withColumns(String roles) {
        return with(copy -> copy.columns = ColumnSpec.parse(roles));
    }

    /** The unit of the lengths: m, dm, cm, mm, km, yd, ft or in. */
    public ReadOptions withUnit(String name) {
        LengthUnit named = LengthUnit.named(name);
        if (named == null) {
            throw new IllegalArgumentException(Quote.of(name) + " is not " + LengthUnit.CHOICES);
        }
        return with(copy -> copy.unit = named);
    }

    /** The unit of the turns of odometry: rad, or deg. By default that of the heading, or else radians. */
    public ReadOptions withTurnUnit(String name) {
        if (!name.matches("rad|deg")) {
            throw new IllegalArgumentException(Quote.of(name) + " is not rad or deg");
        }
        return with(copy -> copy.turnsInDegrees = name.equals("deg"));
    }

    /**
     * For lines in any other layout. Each match of the regular expression is a range, with groups named {@code peer}
     * and {@code range}, and perhaps {@code time}, {@code node}, {@code sigma}, {@code fleet} and {@code unit}. Other kinds of measurement have groups named as their columns are.
     */
    public ReadOptions withPattern(String regex) {
        return with(copy -> copy.pattern = LinePattern.parse(regex));
    }

    /**
     * The ranges are one-way travel times, at this speed.
     *
     * @param timeUnit s, ms, us or ns; if null, that of the heading, or else seconds
     */
    public ReadOptions withSoundSpeed(double metresASecond, @Nullable String timeUnit) {
        ClockUnit named = timeUnit == null ? null : ClockUnit.named(timeUnit);
        if (!(metresASecond > 0 && metresASecond <= 3e8)) {
            throw new IllegalArgumentException(
                    "the speed must be in metres a second, such as 1500, not " + metresASecond);
        }
        if (timeUnit != null && (named == null || !named.isDecimal())) {
            throw new IllegalArgumentException(
                    "travel times are in s, ms, us or ns, not --unit " + Quote.plain(timeUnit));
        }
        return with(copy -> {
            copy.soundSpeed = metresASecond;
            copy.travelUnit = named;
        });
    }

    /** One of s, ms, us, ns, min, h, excel, hhmmss, hhmmssmmm, dmy and mdy, or a {@code DateTimeFormatter} pattern. */
    public ReadOptions withTimeFormat(String format) {
        return with(copy -> copy.timeFormat = TimeFormat.parse(format));
    }

    /** The zone of dates that name none. The default is UTC. */
    public ReadOptions withTimeZone(ZoneId local) {
        return with(copy -> copy.zone = local);
    }

    /** How many lines a second a log with no times holds. */
    public ReadOptions withRate(double hertz) {
        if (!(hertz >= 1e-3 && hertz <= 1e6)) {
            throw new IllegalArgumentException("the rate must be between 0.001 and 1000000 a second, not " + hertz);
        }
        return with(copy -> copy.rate = hertz);
    }

    /** For a static network: times are neither needed nor read, and every range has time 0. */
    public ReadOptions withoutTime() {
        return with(copy -> copy.timed = false);
    }

    /** For a survey: the ranges may all be between anchors, the anchors may lack some peers, and times may be missing. */
    public ReadOptions forSurvey() {
        return with(copy -> copy.surveying = true);
    }

    /** The node of a log that has no column for it. */
    public ReadOptions withNode(String id) {
        return with(copy -> copy.node = id(id, "node"));
    }

    /** The fleet of rows that name none. */
    public ReadOptions withFleet(String name) {
        return with(copy -> copy.fleet = id(name, "fleet"));
    }

    public ReadOptions withEncoding(Charset charset) {
        return with(copy -> copy.encoding = charset);
    }

    /** Whether {@code 1,234} is a little over 1, with a comma as the decimal mark, or over a thousand. */
    public ReadOptions withDecimalComma(boolean comma) {
        return with(copy -> copy.decimalMark = comma ? ',' : '.');
    }

    /** How many ranges are held back to put them in time order, among all files. The default is 250,000. */
    public ReadOptions withReorder(int ranges) {
        if (ranges < 0) {
            throw new IllegalArgumentException("the number of ranges to hold back cannot be negative");
        }
        return with(copy -> copy.reorder = ranges);
    }

    /** The frame into which latitude and longitude are converted. By default each fleet's first anchor sets it. */
    public ReadOptions withFrame(LocalFrame local) {
        return with(copy -> copy.frame = local);
    }

    /** Whether the first bad row ends the reading. Otherwise it is skipped, counted and reported as a warning. */
    public ReadOptions withStrict(boolean stop) {
        return with(copy -> copy.strict = stop);
    }

    /** Where guesses and the first skipped rows are reported. By default they are logged. */
    public ReadOptions withWarnings(Consumer<String> listener) {
        return with(copy -> copy.warnings = listener);
    }

    Findings findings() {
        return new Findings(strict, warnings);
    }

    private static String id(String text, String role) {
        try {
            return Ids.clean(text.strip(), role);
        } catch (BadRowException problem) {
            throw new IllegalArgumentException(problem.reason(), problem);
        }
    }

    private ReadOptions with(Consumer<ReadOptions> change) {
        ReadOptions copy = new ReadOptions();
        copy.columns = columns;
        copy.unit = unit;
        copy.pattern = pattern;
        copy.soundSpeed = soundSpeed;
        copy.travelUnit = travelUnit;
        copy.timeFormat = timeFormat;
        copy.zone = zone;
        copy.timed = timed;
        copy.surveying = surveying;
        copy.rate = rate;
        copy.node = node;
        copy.fleet = fleet;
        copy.encoding = encoding;
        copy.decimalMark = decimalMark;
        copy.turnsInDegrees = turnsInDegrees;
        copy.reorder = reorder;
        copy.frame = frame;
        copy.strict = strict;
        copy.warnings = warnings;
        change.accept(copy);
        return copy;
    }
}
