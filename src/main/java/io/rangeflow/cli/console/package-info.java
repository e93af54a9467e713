/** What a command shows while it works, and how it is paced and stopped. */
@NullMarked
package io.rangeflow.cli.console;

import org.jspecify.annotations.NullMarked;
