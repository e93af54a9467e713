package io.rangeflow.tracking.internal.calibration;

import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.tracking.internal.state.Device;
import io.rangeflow.tracking.internal.state.Fields;
import io.rangeflow.tracking.internal.state.Format1;
import io.rangeflow.tracking.internal.state.Inbox;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Numbers;
import io.rangeflow.tracking.internal.state.Observations;
import io.rangeflow.tracking.internal.state.Roster;
import io.rangeflow.tracking.internal.state.Space;
import io.rangeflow.tracking.internal.state.Track;
import java.util.stream.IntStream;

/** All that is learnt of a fleet's ranges and motion. Each shard learns its own. */
public final class Calibration {
    /**
     * What a sound range may err by, as a standard deviation: these metres, this many times its white noise, and this
     * share of its length. Multipath and antennas give real radios a lasting error of a decimetre or two.
     */
    private static final double TOLERATED_METRES = 0.2;

    private static final double TOLERATED_WHITE = 1.5;
    private static final double TOLERATED_SHARE = 0.005;

    /** How many windows the typical range is averaged over. */
    private static final double RANGE_MEMORY = 1000;

    /** The first guess at sigma is at least this share of the typical range, so that a scale not yet learnt fits. */
    private static final double FIRST_SHARE = 0.05;

    /** With odometry, a track's own error makes up to this share of white noise seem to last. Twice that is the links'. */
    private static final double TRACKS_OWN = 0.15;

    /** The fiercest acceleration of anything tracked, in m/s^2. */
    private static final double FIERCEST = 20;

    private final Inbox inbox;
    private final WhiteNoise white = new WhiteNoise();
    private final RangeNoise noise;
    private final RangeBias bias;
    private final Teachers teachers;
    private final AnchorHeight anchorHeight = new AnchorHeight();
    private final ProcessNoise processNoise;

    /** Metres, or 0 before the first range. */
    private double typicalRange;

    /** The tolerance of every node that is not coarse. Worked out anew at each end of a window, and not stored. */
    private double usualTolerance;

    /** When the ranges of a node with links to spare last fitted closely. */
    private long fittedAt = Device.NEVER;

    public Calibration(TrackingOptions options, Roster roster, Inbox inbox) {
        this.inbox = inbox;
        noise = new RangeNoise(options);
        bias = new RangeBias(options);
        teachers = new Teachers(inbox, noise, bias, new DeviceOffsets(roster, noise));
        processNoise = new ProcessNoise(options);
    }

    /** The standard deviation of the fleet's ranges in metres, lasting errors included. */
    public double sigma() {
        return noise.sigma();
    }

    /** The same for one node's ranges. */
    public double sigma(Node node) {
        return node.model.coarseness > 0 ? node.model.coarseness : noise.sigma();
    }

    /** The same for a range to a peer, which may have come with its own. */
    public double sigma(Node node, Device peer, double own) {
        double sigma = sigma(node);
        return own > 0 ? own : peer.coarseness > sigma ? peer.coarseness : sigma;
    }

    /** The standard deviation that a node's sound ranges may have at most. Nothing learnt from positions is in it. */
    public double tolerance(Node node) {
        return node.model.coarseness > 0 ? tolerance(white.of(node.model)) : usualTolerance;
    }

    private double tolerance(double whiteNoise) {
        double scatter = noise.isGiven() ? noise.sigma() : TOLERATED_WHITE * whiteNoise;
        double relative = TOLERATED_SHARE * typicalRange;
        return Math.sqrt(TOLERATED_METRES * TOLERATED_METRES + scatter * scatter + relative * relative);
    }

    /** How far a node's ranges scatter from one to the next, in metres, or more if it turns between them. */
    public double whiteNoise(Node node) {
        return white.of(node.model);
    }

    /** Whether a node's ranges scatter far more than a coarse device's, or any motion, would make them. */
    public boolean isWild(Node node) {
        double interval = node.links.interval();
        return node.model.whiteNoise > Math.max(RangeNoise.BROKEN * noise.sigma(), FIERCEST * interval * interval);
    }

    /** Whether sigma is more than a guess. */
    public boolean knowsNoise() {
        return noise.isSteady();
    }

    /** The share of ranges that take a detour. */
    public double blocked() {
        return noise.blocked();
    }

    /** The share of a range's variance that is its link's own, and does not average out. */
    public double lastingShare() {
        return noise.lastingShare();
    }

    /** The variance of a link's lasting error that a track which odometry moves has to allow for; otherwise 0. */
    public double lastingVariance(Node node) {
        return node.isReckoned()
                ? LinkError.varianceOf(node.model) * Numbers.clamp((lastingShare() - TRACKS_OWN) / TRACKS_OWN, 0, 1)
                : 0;
    }

    /** The share of the assumed variance that is real: under 1 when the ranges are finer than any sigma assumed. */
    public double realShare() {
        return noise.realShare();
    }

    public double offset() {
        return bias.offset();
    }

    public double scale() {
        return bias.scale();
    }

    /** The distance that a range stands for, by the fleet's bias alone. */
    public double correct(double range) {
        return (range - bias.offset()) * bias.inverseScale();
    }

    /** The same with the offsets of both ends. */
    public double correct(double range, Node node, Device peer) {
        return correct(range) - peer.offset - node.model.offset;
    }

    /** The same for a pseudorange. What all of a node's ranges share is not in a difference. */
    public double correctArrival(double pseudorange, Device anchor) {
        return pseudorange - anchor.offset;
    }

    /** Sets the covariance that the error of the fleet's bias gives a track's position. */
    public void biasCovariance(Track track, Matrix3 into) {
        Vector3 o = track.byOffset.position;
        Vector3 s = track.byScale.position;
        into.setSymmetric(
                bias.covarianceOf(o.x, s.x, o.x, s.x),
                bias.covarianceOf(o.x, s.x, o.y, s.y),
                bias.covarianceOf(o.x, s.x, o.z, s.z),
                bias.covarianceOf(o.y, s.y, o.y, s.y),
                bias.covarianceOf(o.y, s.y, o.z, s.z),
                bias.covarianceOf(o.z, s.z, o.z, s.z));
    }

    /** Metres by which anchors that were given without z hang above the nodes, or 0. */
    public double anchorHeight() {
        return anchorHeight.height();
    }

    public ProcessNoise processNoise() {
        return processNoise;
    }

    public void beginWindow(Space space) {
        if (!inbox.awake.isEmpty()) {
            int entries = typicalRange == 0 ? inbox.awake.get(inbox.awake.size() - 1).to : 1;
            double[] ranges = IntStream.range(0, entries)
                    .mapToDouble(inbox::range)
                    .sorted()
                    .toArray();
            double range = Numbers.clamp(ranges[entries / 2], 1, 1 + 4 * space.spread);
            typicalRange = typicalRange == 0
                    ? range
                    : Numbers.rescale(typicalRange, Math.signum(range - typicalRange) / RANGE_MEMORY);
            typicalRange = Numbers.least(typicalRange, 1 + 4 * space.spread);
        }
        teachers.beginWindow();
        usualTolerance = tolerance(white.ofFleet());
        noise.beginWindow(Math.max(usualTolerance, FIRST_SHARE * typicalRange), 1 + space.spread);
    }

    /** Whether the options leave both offset and scale to be learnt. */
    public boolean learnsBias() {
        return bias.learnsBoth();
    }

    /** Takes what is left of the bias, as the joint solver found it in a group whose ranges then fit. */
    public void learnBias(double offset, double stretch) {
        bias.shift(offset, stretch);
    }

    /** Whether the bias that has been learnt for a node is more than a sound range errs by. */
    public boolean biasExceedsTolerance(Node node) {
        double learnt = correctAsGiven(typicalRange) - correct(typicalRange) + node.model.offset;
        return Math.abs(learnt) > tolerance(node);
    }

    /** The distance that a range stands for, by the options alone. */
    public double correctAsGiven(double range) {
        return bias.correctAsGiven(range);
    }

    /** Takes back noise and bias that were learnt from a place which a fault had made wrong. */
    public void narrow(Node node) {
        node.model.offset = 0;
        // One node's luck does not outweigh what others bear out.
        if (node.heardAt - fittedAt > Times.MICROS_PER_SECOND + node.links.lifetime()) {
            noise.narrow(tolerance(node));
            bias.forget();
        }
    }

    /** Takes what a node's raw ranges say, whatever its place. */
    public void listen(Node node, Space space) {
        white.listen(node, inbox);
        if (anchorHeight.observe(node, space, white.of(node.model), tolerance(node))) {
            bias.forget();
        }
    }

    /**
     * Takes the residuals of a node's turn.
     *
     * @param vouched whether anything bears out its place; if not, they say nothing of the fleet
     * @param fits whether its ranges have passed the fit test. If not, the cause may be the fleet's bias, so they count
     *     toward that, which is validated by prediction; but they teach no device an offset.
     */
    public void learn(Node node, Observations seen, int freedom, boolean vouched, boolean fits) {
        noise.judgeCoarseness(node.model, white.of(node.model), seen);
        for (int k = 0; node.isReckoned() && k < seen.size(); k++) {
            if (inbox.peer(seen.get(k).entry).anchor != null) {
                LinkError.observe(node.model, seen.get(k), tolerance(node));
            }
        }
        if (vouched
                && fits
                && node.links.size() > freedom
                && sigma(node) <= tolerance(node)
                && node.alternatives.unique) {
            fittedAt = node.heardAt;
        }
        teachers.teach(node, seen, freedom, vouched, fits, typicalRange);
    }

    /** Takes a residual of the relaxation, from which only the noise can be learnt. */
    public void learnNoise(double residual) {
        noise.observe(residual, noise.sigma() * noise.sigma());
    }

    /** Ends a window that came {@code seconds} after the one before. */
    public void endWindow(double seconds) {
        white.endWindow();
        noise.endWindow(seconds);
        processNoise.pool(seconds);
        bias.endWindow(seconds, noise);
        usualTolerance = tolerance(white.ofFleet());
    }

    public void resume(Format1.Fleet old) {
        noise.resume(old);
        bias.resume(old);
        processNoise.resume(old.processNoise());
    }

    public void transfer(Fields fields) {
        typicalRange = fields.of(typicalRange);
        fittedAt = fields.of(fittedAt);
        white.transfer(fields);
        noise.transfer(fields);
        bias.transfer(fields);
        anchorHeight.transfer(fields);
        processNoise.transfer(fields);
        usualTolerance = tolerance(white.ofFleet());
    }
}
