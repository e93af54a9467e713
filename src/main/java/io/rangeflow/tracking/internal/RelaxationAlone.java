package io.rangeflow.tracking.internal;

import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;
import java.util.List;
import java.util.function.ObjIntConsumer;

/**
 * The paper alone: a position is the node's Huber iterate. The paper has no velocity and no covariance, so these are
 * read off afterwards, from successive iterates and from the unrelaxed residuals. They never move an iterate.
 */
final class RelaxationAlone implements Estimation {
    /** Seconds over which the velocity is smoothed. */
    private static final double VELOCITY_MEMORY = 1;

    private final Inbox inbox;
    private final Relaxation relaxation;
    private final Noise noise;
    private final Calibration calibration;
    private final Scatter scatter = new Scatter();
    private final Term term = new Term();
    private final Vector3 centre = new Vector3();
    private final Vector3 place = new Vector3();

    RelaxationAlone(Inbox inbox, Relaxation relaxation, Learnt learnt) {
        this.inbox = inbox;
        this.relaxation = relaxation;
        noise = learnt.noise();
        calibration = learnt.calibration();
    }

    @Override
    public void update(List<Node> awake, long end, double seconds, Space space, ObjIntConsumer<Node> done) {
        awake.forEach(inbox::listen);
        relaxation.solve(awake, end, space);
        for (Node node : awake) {
            node.device.usable = node.isAnchored();
            if (node.device.usable) {
                follow(node, end);
                describe(node, space);
                node.usedAt = node.heardAt;
                node.located = true;
            }
            done.accept(node, node.device.usable ? node.to - node.from : 0);
        }
        noise.learn(seconds);
    }

    private void follow(Node node, long end) {
        Track track = node.track;
        node.device.iterateInto(place);
        if (track.started()) {
            double span = VELOCITY_MEMORY + Times.seconds(end - track.time);
            track.velocity.scale(VELOCITY_MEMORY / span);
            track.position.setDifference(place, track.position);
            track.velocity.add(1 / span, track.position);
        }
        track.position.set(place);
        track.time = end;
    }

    private void describe(Node node, Space space) {
        Matrix3 covariance = node.track.pp;
        covariance.setDiagonal(0, 0, 0);
        scatter.clear();
        double squares = 0;
        double longest = noise.sigma();
        for (int k = 0; k < node.links.size(); k++) {
            Link link = node.links.get(k);
            Device peer = link.peer;
            if (peer.hasIterate) {
                peer.iterateInto(centre);
                term.follow(centre);
                term.range = calibration.correct(link.range);
                double residual = term.aim(place);
                link.residual = (float) residual;
                link.weight = residual > 0 ? 0 : 1;
                noise.observe(residual, noise.sigma() * noise.sigma());
                covariance.addOuter(1, term.ux, term.uy, term.uz);
                scatter.add(term.x, term.y, term.z);
                squares += residual * residual;
                longest = Math.max(longest, term.range);
            }
        }
        // The relaxation's error is a bias, which more links do not average away, so the squares are not averaged.
        double variance = noise.sigma() * noise.sigma() + squares;
        double ridge = variance / (longest * longest);
        covariance.addDiagonal(ridge, ridge, ridge);
        if (!space.heightIsFree) {
            covariance.isolateZ(1);
        }
        covariance.setInverse(covariance);
        covariance.scale(variance);
        covariance.symmetrize();
        if (!space.heightIsFree) {
            covariance.isolateZ(0);
        }
        node.device.certain = scatter.count() > space.freedom() && scatter.fit(space.heightIsFree) > noise.sigma();
    }

    @Override
    public void estimate(Node node, long time, Space space, Vector3 position, Vector3 velocity, Matrix3 covariance) {
        Track track = node.track;
        double seconds = Times.seconds(time - track.time);
        position.set(track.position);
        velocity.set(track.velocity);
        covariance.set(track.pp);
        covariance.addOuter(seconds * seconds, velocity.x, velocity.y, velocity.z);
    }
}
