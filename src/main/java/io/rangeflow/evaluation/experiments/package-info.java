/** The paper's numerical experiments, for {@code rangeflow experiments}. Not part of the library's supported API. */
@NullMarked
package io.rangeflow.evaluation.experiments;

import org.jspecify.annotations.NullMarked;
