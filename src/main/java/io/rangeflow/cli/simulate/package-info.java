/** The command {@code simulate}. */
@NullMarked
package io.rangeflow.cli.simulate;

import org.jspecify.annotations.NullMarked;
