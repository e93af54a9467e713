/** Sends positions and events on, from their topics, so that no receiver can hold up the tracking. */
@NullMarked
package io.rangeflow.output.internal;

import org.jspecify.annotations.NullMarked;
