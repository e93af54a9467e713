/**
 * Scores positions against ground truth.
 *
 * <p>This is part of the program, not of the library's supported API.
 */
@NullMarked
package io.rangeflow.evaluation;

import org.jspecify.annotations.NullMarked;
