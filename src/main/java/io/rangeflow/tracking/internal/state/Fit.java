package io.rangeflow.tracking.internal.state;

/** How well a node's ranges have fitted its place lately. Integrity writes it. */
public final class Fit {
    public long testedAt = Device.NEVER;

    /** The share of recent tests that they failed, and whether that makes them fit no place. */
    public float failures;

    public boolean failing;

    /** The standard deviation of a link's lasting error that its own residuals show, in metres. */
    public float lasting;

    /** The mean square of the offsets that have been learnt for its peers, and of the errors of their fixes. */
    public float peerOffsets;

    /** Whether they fail because its anchors misfit, although other nodes may fit. */
    public boolean adrift;

    /** Whether it is too far from any anchor to be checked without the nodes of other shards. */
    public boolean unvouched;

    void transfer(Fields fields) {
        testedAt = fields.of(testedAt);
        failures = fields.of(failures);
        failing = fields.of(failing);
        lasting = fields.of(lasting);
        peerOffsets = fields.of(peerOffsets);
        adrift = fields.of(adrift);
        unvouched = fields.of(unvouched);
    }
}
