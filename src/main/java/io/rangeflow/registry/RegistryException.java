package io.rangeflow.registry;

import org.apache.kafka.common.errors.SerializationException;

/** The registry is unavailable or refuses us. This says nothing about the record, so it must not be dropped. */
public final class RegistryException extends SerializationException {
    private static final long serialVersionUID = 1;

    private final boolean passing;

    /** @param passing the answer of {@link #isTransient} */
    public RegistryException(String message, boolean passing) {
        super(message);
        this.passing = passing;
    }

    /** True for an outage. False when someone must act: wrong credentials, a wrong URL, an incompatible schema. */
    public boolean isTransient() {
        return passing;
    }
}
