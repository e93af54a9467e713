/** Windows, motion, refinement, calibration and health. Not part of the supported API. */
@NullMarked
package io.rangeflow.tracking.internal;

import org.jspecify.annotations.NullMarked;
