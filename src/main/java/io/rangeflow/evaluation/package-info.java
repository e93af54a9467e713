/** Scores positions against ground truth. */
@NullMarked
package io.rangeflow.evaluation;

import org.jspecify.annotations.NullMarked;
