/** Synthetic fleets with known truth, for the demo, tests and benchmarks. The same seed gives the same ranges. */
@NullMarked
package io.rangeflow.simulation;

import org.jspecify.annotations.NullMarked;
