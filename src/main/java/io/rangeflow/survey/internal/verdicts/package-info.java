/** Weighs which of the given places are wrong, and says what the ranges can and cannot tell of each anchor. */
@NullMarked
package io.rangeflow.survey.internal.verdicts;

import org.jspecify.annotations.NullMarked;
