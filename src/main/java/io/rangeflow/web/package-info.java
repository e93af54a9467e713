/**
 * The live map, the HTTP API and the replay report. It is fed positions, and knows nothing of Kafka.
 *
 * <p>This is part of the program, not of the library's supported API.
 */
@NullMarked
package io.rangeflow.web;

import org.jspecify.annotations.NullMarked;
