/** Flags that several commands share. */
@NullMarked
package io.rangeflow.cli.flags;

import org.jspecify.annotations.NullMarked;
