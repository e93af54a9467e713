/** Reduces a log to static networks: anchors, the links between them, and the stations along the tags' walks. */
@NullMarked
package io.rangeflow.survey.internal.ranges;

import org.jspecify.annotations.NullMarked;
