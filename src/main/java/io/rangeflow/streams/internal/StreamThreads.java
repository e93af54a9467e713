package io.rangeflow.streams.internal;

import org.apache.kafka.streams.processor.internals.StreamThread;

/** What a processor needs to know of the thread that calls it, and its context does not tell. */
final class StreamThreads {
    private StreamThreads() {}

    /** False under {@code TopologyTestDriver}, where there is no broker to ask. */
    static boolean onBroker() {
        return Thread.currentThread() instanceof StreamThread;
    }

    /** False once the application is closing, which Streams does without interrupting its threads. */
    static boolean mayWait() {
        return Thread.currentThread() instanceof StreamThread thread && thread.isRunning();
    }
}
