/** Positions with hindsight: each uses the measurements after it as well as those before. */
@NullMarked
package io.rangeflow.smoothing;

import org.jspecify.annotations.NullMarked;
