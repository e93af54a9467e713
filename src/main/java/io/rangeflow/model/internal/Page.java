package io.rangeflow.model.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A part of a long answer.
 *
 * @param next where the answer goes on, or null at its end
 */
public record Page<T>(List<T> items, @Nullable String next) {}
