/** Fits a site's anchors, stations and biases to its ranges on the joint solver, and learns the noise. */
@NullMarked
package io.rangeflow.survey.internal.fit;

import org.jspecify.annotations.NullMarked;
