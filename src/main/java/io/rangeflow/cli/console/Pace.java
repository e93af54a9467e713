package io.rangeflow.cli.console;

import io.rangeflow.model.Times;
import java.time.Duration;

/** Holds a log back to a multiple of real time. */
public final class Pace {
    /** Seconds. A longer wait is cut to this, so that a night off or one wrong time does not stall the log. */
    private static final double LONGEST_WAIT = 60;

    private final double speed;
    private final StopSignal stop;
    private boolean started;
    private double latest;
    private long dueNanos;

    public Pace(double speed, StopSignal stop) {
        this.speed = speed;
        this.stop = stop;
    }

    /** Waits until it is time for an event. False if the command is to stop. */
    public boolean reach(long micros) {
        double seconds = Times.seconds(micros);
        double wait = (seconds - latest) / speed;
        if (!started || wait < -LONGEST_WAIT) {
            started = true;
            latest = seconds;
            dueNanos = System.nanoTime();
        } else if (wait > 0) {
            latest = seconds;
            dueNanos += Math.round(Math.min(wait, LONGEST_WAIT) * 1e9);
            return !stop.await(Duration.ofNanos(dueNanos - System.nanoTime()));
        }
        return !stop.requested();
    }
}
