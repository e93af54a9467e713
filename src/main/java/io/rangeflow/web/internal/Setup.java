package io.rangeflow.web.internal;

import io.rangeflow.input.internal.HttpInput;
import io.rangeflow.input.internal.health.HealthReport;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What {@code run} adds to the map and the API.
 *
 * @param writes empty until Kafka can be written to
 */
public record Setup(Supplier<HealthReport> health, Supplier<Optional<HttpInput>> writes) {}
