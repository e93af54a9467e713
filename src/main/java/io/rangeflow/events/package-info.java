/** Zones, and the events that follow from positions: entering and leaving, coming near, getting lost, breaking. */
@NullMarked
package io.rangeflow.events;

import org.jspecify.annotations.NullMarked;
