package io.rangeflow.logs.internal;

/** One row cannot be read, and the next may. It has no stack trace, since a log can hold millions of them. */
public final class BadRowException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public BadRowException(String cause) {
        super(cause, null, false, false);
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
