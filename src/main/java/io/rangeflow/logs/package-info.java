/** Reads ranges, anchors and tracks from files as devices and people write them, and writes positions. */
@NullMarked
package io.rangeflow.logs;

import org.jspecify.annotations.NullMarked;
