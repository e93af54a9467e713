/**
 * A Kafka broker and a Schema Registry inside this process, on loopback only. This is part of the program, not of the
 * library's supported API: a library user does not inherit the broker that it needs.
 */
@NullMarked
package io.rangeflow.embedded;

import org.jspecify.annotations.NullMarked;
