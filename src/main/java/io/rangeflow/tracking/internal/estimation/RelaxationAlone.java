package io.rangeflow.tracking.internal.estimation;

import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.solver.internal.lateration.Mirror;
import io.rangeflow.solver.internal.lateration.Sphere;
import io.rangeflow.tracking.TrackingOptions;
import io.rangeflow.tracking.internal.calibration.Calibration;
import io.rangeflow.tracking.internal.state.Device;
import io.rangeflow.tracking.internal.state.Estimate;
import io.rangeflow.tracking.internal.state.Inbox;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Observations;
import io.rangeflow.tracking.internal.state.Space;
import io.rangeflow.tracking.internal.state.Track;
import java.util.List;

/**
 * The paper alone: a position is the node's Huber iterate. The paper has no velocity and no covariance, so these are
 * read off afterwards, from successive iterates and from the unrelaxed residuals. They never move an iterate.
 */
final class RelaxationAlone implements Estimation {
    /** Seconds over which the velocity is smoothed. */
    private static final double VELOCITY_MEMORY = 1;

    private final Inbox inbox;
    private final WarmAsyncHuber relaxation;
    private final Calibration calibration;
    private final Mirror mirror = new Mirror();
    private final Sphere sphere = new Sphere();
    private final Vector3 centre = new Vector3();
    private final Vector3 place = new Vector3();
    private Space space = new Space(TrackingOptions.defaults(), List.of());
    private long end;

    RelaxationAlone(Inbox inbox, Calibration calibration) {
        this.inbox = inbox;
        this.calibration = calibration;
        relaxation = new WarmAsyncHuber(calibration, new Heights(calibration));
    }

    @Override
    public void enter(Space entered) {
        space = entered;
    }

    @Override
    public void beginWindow(long windowEnd) {
        end = windowEnd;
        inbox.awake.forEach(inbox::listen);
        relaxation.solve(inbox.awake, end, space);
    }

    @Override
    public int update(Node node, Observations seen) {
        if (!node.isAnchored()) {
            return 0;
        }
        follow(node);
        describe(node);
        node.track.usedAt = node.heardAt;
        return node.to - node.from;
    }

    private void follow(Node node) {
        Track track = node.track;
        node.device.iterateInto(place);
        if (track.isStarted()) {
            double span = VELOCITY_MEMORY + Times.seconds(end - track.time);
            track.velocity.scale(VELOCITY_MEMORY / span);
            track.position.setDifference(place, track.position);
            track.velocity.add(1 / span, track.position);
        }
        track.position.set(place);
        track.time = end;
    }

    private void describe(Node node) {
        Matrix3 covariance = node.track.pp;
        covariance.setDiagonal(0, 0, 0);
        mirror.clear();
        double sigma = calibration.sigma();
        double squares = 0;
        double longest = sigma;
        for (int k = 0; k < node.links.size(); k++) {
            Device peer = node.links.peer(k);
            if (peer.hasIterate) {
                peer.iterateInto(centre);
                sphere.centreOn(centre);
                sphere.range = calibration.correct(node.links.range(k));
                double residual = sphere.aim(place);
                node.links.compare(k, residual, residual > 0 ? 0 : 1);
                calibration.learnNoise(residual);
                covariance.addOuter(1, sphere.ux, sphere.uy, sphere.uz);
                mirror.add(sphere.x, sphere.y, sphere.z);
                squares += residual * residual;
                longest = Math.max(longest, sphere.range);
            }
        }
        // The relaxation's error is a bias, which more links do not average away, so the squares are not averaged.
        double variance = sigma * sigma + squares;
        double ridge = variance / (longest * longest);
        boolean heightIsFree = space.heightIsFree(node);
        covariance.addDiagonal(ridge, ridge, ridge);
        if (!heightIsFree) {
            covariance.isolateZ(1);
        }
        covariance.setInverse(covariance);
        covariance.scale(variance);
        covariance.symmetrize();
        if (!heightIsFree) {
            covariance.isolateZ(0);
        }
        node.alternatives.unique = mirror.count() > space.freedom(node) && mirror.fit(heightIsFree) > sigma;
    }

    @Override
    public void reckon(Node node) {
        throw new IllegalStateException("the relaxation takes no odometry");
    }

    @Override
    public void endWindow(long windowEnd, double seconds) {}

    @Override
    public void estimate(Node node, long time, Estimate into) {
        Track track = node.track;
        double seconds = Times.seconds(time - track.time);
        into.position.set(track.position);
        into.velocity.set(track.velocity);
        into.covariance.set(track.pp);
        into.heading = Double.NaN;
        into.covariance.addOuter(seconds * seconds, track.velocity.x, track.velocity.y, track.velocity.z);
    }

    @Override
    public long updates() {
        return relaxation.updates();
    }
}
