/** The values that go in and come out: ranges, anchors, positions. Lengths are metres, times microseconds. */
@NullMarked
package io.rangeflow.model;

import org.jspecify.annotations.NullMarked;
