/**
 * One static network, solved as in Soares and Gomes, "Dealing with bad apples" (arXiv 1610.09020). Describe it as a
 * {@link Problem}, hand that to a {@link Solver}, and, for what the paper leaves undone, to a {@link Refiner}. Lengths
 * are metres. Equation numbers are the paper's.
 */
@NullMarked
package io.rangeflow.solver;

import org.jspecify.annotations.NullMarked;
