package io.rangeflow.logs;

import io.rangeflow.logs.internal.BadFileException;
import io.rangeflow.logs.internal.Findings;
import io.rangeflow.logs.internal.Quote;
import io.rangeflow.logs.internal.output.TextBuffer;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Range;
import java.util.HashSet;
import java.util.LongSummaryStatistics;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;

/** Notices odometry or fixes that have nothing to do with the log beside them: other times, or other nodes. */
final class Overlap {
    /** Microseconds. Files that start this far apart count from different moments. */
    private static final long OTHER_CLOCK = TimeUnit.DAYS.toMicros(365);

    private static final int MOST_NODES = 100_000;

    private final LongSummaryStatistics log = new LongSummaryStatistics();
    private final LongSummaryStatistics odometry = new LongSummaryStatistics();
    private final LongSummaryStatistics fixes = new LongSummaryStatistics();
    private final Set<String> driving = new TreeSet<>();
    private final Set<String> heard = new HashSet<>();

    /** Refuses a file that starts at {@code first}, if it cannot be on the clock of a log that starts at {@code start}. */
    static void requireOneClock(String file, long first, long start) {
        if (Math.abs(first - start) > OTHER_CLOCK) {
            throw new BadFileException(
                    file,
                    "starts at " + seconds(first) + " s, and the log at " + seconds(start)
                            + " s; both need the same clock");
        }
    }

    void add(Measurement measurement) {
        if (measurement instanceof AnchorFix) {
            fixes.accept(measurement.time());
        } else if (measurement instanceof Odometry) {
            odometry.accept(measurement.time());
            note(measurement.node(), driving);
        } else {
            log.accept(measurement.time());
            note(measurement.node(), heard);
            if (measurement instanceof Range range) {
                note(range.peer(), heard);
            }
        }
    }

    void finish(String name, Findings findings) {
        compare("the odometry runs", odometry, name, findings);
        compare("the anchors' fixes run", fixes, name, findings);
        driving.removeAll(heard);
        if (!driving.isEmpty() && heard.size() < MOST_NODES) {
            findings.warn(name, "only the odometry names " + Quote.list(driving) + "; spell the nodes alike in both");
        }
    }

    private void compare(String what, LongSummaryStatistics other, String name, Findings findings) {
        if (other.getCount() > 0
                && log.getCount() > 0
                && (other.getMax() < log.getMin() || other.getMin() > log.getMax())) {
            findings.warn(
                    name,
                    what + " from " + seconds(other.getMin()) + " s to " + seconds(other.getMax())
                            + " s, and the log from " + seconds(log.getMin()) + " s to " + seconds(log.getMax())
                            + " s; both need the same clock");
        }
    }

    private static void note(String node, Set<String> nodes) {
        if (nodes.size() < MOST_NODES) {
            nodes.add(node);
        }
    }

    private static String seconds(long micros) {
        return new TextBuffer().seconds(micros).drain();
    }
}
