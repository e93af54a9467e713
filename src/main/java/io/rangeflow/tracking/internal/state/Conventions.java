package io.rangeflow.tracking.internal.state;

/** The evidence that a fleet's time differences were meant with another sign or unit. Integrity writes it. */
public final class Conventions {
    /** The log-likelihood by which one other way of reading them leads, and whether that has been enough. */
    public static final class Evidence {
        public double lead;
        public boolean holds;

        private void transfer(Fields fields) {
            lead = fields.of(lead);
            holds = fields.of(holds);
        }
    }

    public long votedAt = Device.NEVER;
    public final Evidence reversed = new Evidence();
    public final Evidence nanoseconds = new Evidence();

    public void transfer(Fields fields) {
        votedAt = fields.of(votedAt);
        reversed.transfer(fields);
        nanoseconds.transfer(fields);
    }
}
