package io.rangeflow.model.internal;

import java.util.concurrent.ThreadFactory;

/** Threads that do not keep the process alive. */
public final class Daemons {
    private Daemons() {}

    /** Each is called {@code rangeflow-} and the job. */
    public static ThreadFactory named(String job) {
        return work -> {
            Thread thread = new Thread(work, "rangeflow-" + job);
            thread.setDaemon(true);
            return thread;
        };
    }
}
