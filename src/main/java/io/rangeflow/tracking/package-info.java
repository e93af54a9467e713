/** Turns a stream of ranges into a stream of positions, with no Kafka and no files. */
@NullMarked
package io.rangeflow.tracking;

import org.jspecify.annotations.NullMarked;
