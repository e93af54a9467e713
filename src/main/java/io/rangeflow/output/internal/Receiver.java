package io.rangeflow.output.internal;

import java.io.IOException;

/** Where records are sent, by one thread. */
interface Receiver<T> extends AutoCloseable {
    /** The receiver works, and will not take this record. */
    final class Refusal extends IOException {
        private static final long serialVersionUID = 1;

        Refusal(String cause) {
            super(cause);
        }
    }

    /** For the log, with no secret in it. */
    String name();

    /** Returns once the receiver has it. The message of an exception says why not, with no secret in it. */
    void deliver(T value) throws IOException, InterruptedException;

    @Override
    default void close() {}
}
