package io.rangeflow.streams.internal;

/** One shard of one fleet: the unit that is windowed, tracked and stored together. */
record ShardId(String fleet, int index) {}
