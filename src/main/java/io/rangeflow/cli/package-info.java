/** The commands. Their names, flags and output are supported; these classes are not. */
@NullMarked
package io.rangeflow.cli;

import org.jspecify.annotations.NullMarked;
