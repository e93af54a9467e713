package io.rangeflow.cli.console;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C or SIGTERM into a request to stop, and holds the process until the command has tidied up. */
public final class StopSignal implements AutoCloseable {
    /** A command that has not finished by then is stuck, and the process ends without it. */
    private static final Duration PATIENCE = Duration.ofSeconds(28);

    private final CountDownLatch requested = new CountDownLatch(1);
    private final CountDownLatch finished = new CountDownLatch(1);
    private final Thread hook = new Thread(this::holdProcess, "rangeflow-stop");

    public StopSignal() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    public boolean requested() {
        return requested.getCount() == 0;
    }

    /** Waits, and returns at once and with true if the command is to stop. An interrupt is such a request too. */
    public boolean await(Duration time) {
        try {
            return requested.await(time.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException interrupted) {
            requested.countDown();
            return true;
        }
    }

    @Override
    public void close() {
        finished.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException stopping) {
            // The hook is running, and has just been let go.
        }
    }

    private void holdProcess() {
        requested.countDown();
        try {
            if (!finished.await(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
                System.err.println("rangeflow: did not stop cleanly within " + PATIENCE.toSeconds() + " s");
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
