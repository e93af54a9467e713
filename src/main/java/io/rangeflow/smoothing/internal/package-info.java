/**
 * How a recorded log is smoothed. A {@link io.rangeflow.smoothing.internal.PendingWindows} cuts it into overlapping stretches, and
 * {@code Stretch.smooth} is the list of what is done to each.
 */
@NullMarked
package io.rangeflow.smoothing.internal;

import org.jspecify.annotations.NullMarked;
