/** The tracking topology, to add to a Kafka Streams application. */
@NullMarked
package io.rangeflow.streams;

import org.jspecify.annotations.NullMarked;
