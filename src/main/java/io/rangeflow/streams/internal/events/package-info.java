/** The part of the topology that turns positions into events, with its stores and records. */
@NullMarked
package io.rangeflow.streams.internal.events;

import org.jspecify.annotations.NullMarked;
