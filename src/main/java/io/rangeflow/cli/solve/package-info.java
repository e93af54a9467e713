/** The commands for networks that stand still: {@code solve}, {@code survey} and {@code experiments}. */
@NullMarked
package io.rangeflow.cli.solve;

import org.jspecify.annotations.NullMarked;
