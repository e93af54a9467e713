package io.rangeflow.web;

import java.util.Optional;
import java.util.function.Supplier;

/**
 * The answers to {@code /health}, {@code /ready} and {@code /metrics}.
 *
 * @param failure why the service has failed, if it has
 * @param notReady why it is not tracking yet, if it is not
 * @param metrics in the Prometheus text format
 */
public record Probes(
        Supplier<Optional<String>> failure, Supplier<Optional<String>> notReady, Supplier<String> metrics) {}
