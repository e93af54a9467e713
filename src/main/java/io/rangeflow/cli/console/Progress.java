package io.rangeflow.cli.console;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar on standard error. It appears only on a terminal, and only once the work has proved to be long. */
public final class Progress implements AutoCloseable {
    private static final Duration DELAY = Duration.ofMillis(700);
    private static final int COLUMNS = 79;
    private static final int REDRAW_MILLIS = 200;
    private static final String CLEAR_LINE = "\r" + " ".repeat(COLUMNS) + "\r";

    private final String task;
    private final long total;
    private final String unit;
    private final long unitSize;
    private final boolean wanted;
    private final long start = System.nanoTime();
    private @Nullable ProgressBar bar;

    /**
     * @param total negative if it is not known
     * @param printsResults whether the results go to standard output, where on a terminal they would tear the bar
     */
    public Progress(String task, long total, String unit, long unitSize, boolean printsResults) {
        this.task = task;
        this.total = total;
        this.unit = unit;
        this.unitSize = unitSize;
        wanted = isTerminal(2) && !(printsResults && isTerminal(1));
    }

    /** What to print before a message, so that it does not land behind a bar. */
    public static String freshLine() {
        return isTerminal(2) ? CLEAR_LINE : "";
    }

    public void reach(long done) {
        if (bar == null && wanted && System.nanoTime() - start > DELAY.toNanos()) {
            bar = new ProgressBarBuilder()
                    .setTaskName(task)
                    .setInitialMax(total)
                    .setUnit(unit, unitSize)
                    .setStyle(ProgressBarStyle.ASCII)
                    .setUpdateIntervalMillis(REDRAW_MILLIS)
                    .setConsumer(new ConsoleProgressBarConsumer(System.err, COLUMNS))
                    .clearDisplayOnFinish()
                    .build();
        }
        if (bar != null) {
            bar.stepTo(done);
        }
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
            bar = null;
        }
    }

    /** Java only tells whether input and output are both terminals, which {@code >positions.csv} would deny. */
    @SuppressWarnings("SystemConsoleNull") // at worst, a bar is drawn into a file
    public static boolean isTerminal(int descriptor) {
        try {
            String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
                    .toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
        } catch (IOException | UnsupportedOperationException notLinux) {
            return System.console() != null;
        }
    }
}
