/**
 * Tests a topology with no broker and no registry. Start at {@link TrackingTestKit}, and add
 * {@code org.apache.kafka:kafka-streams-test-utils} to the test's dependencies.
 */
@NullMarked
package io.rangeflow.testkit;

import org.jspecify.annotations.NullMarked;
