/** From bytes to lines, cells, numbers and times, and back. Not part of the supported API. */
@NullMarked
package io.rangeflow.logs.internal;

import org.jspecify.annotations.NullMarked;
