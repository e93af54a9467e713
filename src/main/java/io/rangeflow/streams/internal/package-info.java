/** The topology's processors, messages and stored formats. Not part of the supported API. */
@NullMarked
package io.rangeflow.streams.internal;

import org.jspecify.annotations.NullMarked;
