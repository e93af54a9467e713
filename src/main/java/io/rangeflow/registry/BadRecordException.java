package io.rangeflow.registry;

import org.apache.kafka.common.errors.SerializationException;

/** The fault lies in one record. Trying again will not help, and the next record may be fine. */
public final class BadRecordException extends SerializationException {
    private static final long serialVersionUID = 1;

    public BadRecordException(String message) {
        super(message);
    }

    public BadRecordException(String message, Throwable cause) {
        super(message, cause);
    }
}
