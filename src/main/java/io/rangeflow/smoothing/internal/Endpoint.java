package io.rangeflow.smoothing.internal;

import org.jspecify.annotations.Nullable;

/** A node or an anchor, over one stretch. An anchor that moves may be both in turn. */
final class Endpoint {
    final String id;

    @Nullable
    Trajectory trajectory;

    /** Where it is if it is an anchor that was put, and how much too long its ranges are known to read. */
    Sighting.@Nullable AnchorPlace place;

    double knownOffset;

    @Nullable
    Course course;

    /** How much longer its ranges read than the fleet's, as learnt. */
    double offset;

    /** What the tracker had learnt of that. */
    double firstOffset;

    Endpoint(String id) {
        this.id = id;
    }

    /** Where it is at a time if it is an anchor then, and otherwise null. */
    Sighting.@Nullable AnchorPlace placeAt(long time) {
        return course == null || (place != null && course.startsAfter(time)) ? place : course.at(time);
    }
}
