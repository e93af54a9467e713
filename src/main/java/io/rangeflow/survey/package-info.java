/** Finds where the anchors are from ranges alone, and checks those whose places are given. Start at {@link io.rangeflow.survey.Survey}. */
@NullMarked
package io.rangeflow.survey;

import org.jspecify.annotations.NullMarked;
