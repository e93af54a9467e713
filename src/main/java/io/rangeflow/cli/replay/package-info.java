/** The commands that track a recorded log and score the result: {@code replay} and {@code evaluate}. */
@NullMarked
package io.rangeflow.cli.replay;

import org.jspecify.annotations.NullMarked;
