package io.rangeflow.logs.internal;

/** A file that cannot be read, or not without guessing. The message names the place, the cause and the cure. */
public final class BadFileException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public BadFileException(String place, String cause) {
        super(place + ": " + cause);
    }

    public BadFileException(String file, long line, String cause) {
        this(file + ":" + line, cause);
    }
}
