package io.rangeflow.tracking.internal.windows;

import io.rangeflow.model.Measurement;
import io.rangeflow.tracking.internal.input.Limits;
import java.util.List;

/**
 * The measurements of one fleet's open windows. A window is named by its end. A buffer rejects those that come after a
 * window's first {@link Limits#RANGES_PER_WINDOW}.
 */
public interface WindowBuffer {
    void add(long end, Measurement measurement);

    /** The first window that ends after {@code time}, or {@link Timing#FOREVER} if there is none. */
    long firstAfter(long time);

    /** Removes a window that exists, and returns its measurements in a list that the caller may change. */
    List<Measurement> take(long end);

    /** Says that the window just taken will not be tracked, so that nothing of it need be kept. */
    default void discard(long end) {}
}
