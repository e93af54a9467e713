/** The flat-array inner loops of the solvers. Not part of the supported API. */
@NullMarked
package io.rangeflow.solver.internal;

import org.jspecify.annotations.NullMarked;
