/**
 * Synthetic fleets with known truth, for the demo, tests and benchmarks. The same seed gives the same ranges.
 *
 * <p>This is part of the program, not of the library's supported API.
 */
@NullMarked
package io.rangeflow.simulation;

import org.jspecify.annotations.NullMarked;
