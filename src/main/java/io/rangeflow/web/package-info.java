/** The live map, the HTTP API and the replay report. It is fed positions, and knows nothing of Kafka. */
@NullMarked
package io.rangeflow.web;

import org.jspecify.annotations.NullMarked;
