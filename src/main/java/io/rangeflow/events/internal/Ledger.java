package io.rangeflow.events.internal;

import org.jspecify.annotations.Nullable;

/** Where one fleet's state is kept, entry by entry, so that {@link FleetEvents#restore} can bring it back. */
public interface Ledger {
    /** Keeps nothing, and spares the encoding. */
    Ledger NONE = (key, value) -> {};

    /** A null value removes the entry. */
    void put(String key, byte @Nullable [] value);
}
