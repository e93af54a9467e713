/** How events are found. Each watch owns one part of a node's state; {@code FleetEvents} runs them in turn. */
@NullMarked
package io.rangeflow.events.internal;

import org.jspecify.annotations.NullMarked;
