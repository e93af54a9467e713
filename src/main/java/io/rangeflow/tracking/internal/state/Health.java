package io.rangeflow.tracking.internal.state;

import io.rangeflow.model.Fault;
import org.jspecify.annotations.Nullable;

/** The evidence against one node or anchor. Integrity writes it. */
public final class Health {
    /** Decaying counts of ranges: all, grossly short, grossly long, and grossly unlike the link's previous one. */
    public float seen;

    public float tooShort;
    public float tooLong;
    public float jumpy;

    /** The same for how many of them were pseudoranges. */
    public float arrivals;

    /** Progress toward being named, from 0 to 1. */
    public float suspicion;

    public long judgedAt = Device.NEVER;

    /** What is wrong with it, or null. */
    public Fault.@Nullable Kind fault;

    /** Whether a node has spoken of this anchor in the current window. Not stored. */
    public boolean mentioned;

    boolean isBlank() {
        return judgedAt == Device.NEVER && seen == 0;
    }

    void transfer(Fields fields) {
        transferEvidence(fields);
        arrivals = fields.of(arrivals);
        fault = fields.ofNullable(fault, Device.STORED_KINDS);
    }

    void transferEvidence(Fields fields) {
        seen = fields.of(seen);
        tooShort = fields.of(tooShort);
        tooLong = fields.of(tooLong);
        jumpy = fields.of(jumpy);
        suspicion = fields.of(suspicion);
        judgedAt = fields.of(judgedAt);
    }
}
