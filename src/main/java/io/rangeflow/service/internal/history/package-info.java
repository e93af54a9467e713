/** Finds the records of a span of time in a topic, by bisecting its partitions. */
@NullMarked
package io.rangeflow.service.internal.history;

import org.jspecify.annotations.NullMarked;
