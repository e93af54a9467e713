package io.rangeflow.cli.flags;

import io.rangeflow.cli.console.Progress;
import io.rangeflow.logs.ReadOptions;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What a file does not say about itself. */
@SuppressWarnings("NullAway.Init") // picocli injects the spec
public final class ReadFlags {
    enum Mark {
        POINT,
        COMMA
    }

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--columns",
            paramLabel = "ROLES",
            description = "Every column in order (time,_,peer,range; time,@A0..A3), or some by heading (range=dist).")
    private @Nullable String columns;

    @Option(names = "--unit", paramLabel = "UNIT", description = "Of lengths: m (default), cm, mm, ft, in...")
    private @Nullable String unit;

    @Option(
            names = "--time-format",
            paramLabel = "FORMAT",
            description = "s, ms, us, ns, hhmmssmmm, excel, dmy, mdy, or a pattern such as \"dd.MM.yy HH:mm:ss\".")
    private @Nullable String timeFormat;

    @Option(names = "--time-zone", paramLabel = "ZONE", description = "Of dates that name none (default UTC).")
    private @Nullable ZoneId zone;

    @Option(names = "--node", paramLabel = "ID", description = "The node of a file with no node column.")
    private @Nullable String node;

    @Option(names = "--fleet", paramLabel = "NAME", description = "The fleet of rows that name none.")
    private @Nullable String fleet;

    @Option(names = "--decimal", paramLabel = "point|comma", description = "The decimal mark, where 1,234 is unclear.")
    private @Nullable Mark decimal;

    @Option(names = "--encoding", paramLabel = "NAME", description = "A code page such as windows-1250.")
    private @Nullable String encoding;

    @Option(names = "--strict", description = "Stop at the first bad row, instead of skipping it.")
    public boolean strict;

    /** For the command's main file. */
    public ReadOptions options() {
        return set(unitless(), "--unit", unit, ReadOptions::withUnit);
    }

    /** The same, where the unit is one of time. */
    ReadOptions travelTimes(double speed) {
        return set(unitless(), "--sound-speed", speed, (so, given) -> so.withSoundSpeed(given, unit));
    }

    private ReadOptions unitless() {
        return withTimeFormat(set(common(), "--columns", columns, ReadOptions::withColumns));
    }

    public ReadOptions withTimeFormat(ReadOptions options) {
        return set(options, "--time-format", timeFormat, ReadOptions::withTimeFormat);
    }

    /** For the files that go with it, which have columns, units and clocks of their own. */
    public ReadOptions common() {
        ReadOptions options = ReadOptions.defaults().withStrict(strict).withWarnings(this::warn);
        options = set(options, "--time-zone", zone, ReadOptions::withTimeZone);
        options = set(options, "--node", node, ReadOptions::withNode);
        options = set(options, "--fleet", fleet, ReadOptions::withFleet);
        options = set(options, "--decimal", decimal, (so, mark) -> so.withDecimalComma(mark == Mark.COMMA));
        return set(options, "--encoding", encoding, (so, name) -> so.withEncoding(charset(name)));
    }

    public static <T> ReadOptions set(
            ReadOptions options, String flag, @Nullable T value, BiFunction<ReadOptions, T, ReadOptions> change) {
        try {
            return value == null ? options : change.apply(options, value);
        } catch (IllegalArgumentException problem) {
            throw new IllegalArgumentException(flag + ": " + problem.getMessage(), problem);
        }
    }

    private void warn(String warning) {
        PrintWriter err = command.commandLine().getErr();
        err.println(Progress.freshLine() + "warning: " + warning);
        err.flush();
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException unknown) {
            throw new IllegalArgumentException(
                    "\"" + name + "\" is not an encoding such as UTF-8 or windows-1252", unknown);
        }
    }
}
