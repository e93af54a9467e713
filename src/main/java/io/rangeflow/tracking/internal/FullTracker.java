package io.rangeflow.tracking.internal;

import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Vector3;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** The default estimator. Each node in turn relaxes, refines, searches if it has reason to, is judged, and gossips. */
final class FullTracker implements Estimation {
    /** Microseconds between searches for a node that has a reason for them, but no urgent one. */
    private static final long SEARCH_INTERVAL = (long) T.of("sint", 500_000);

    /** A node is searched for when this share of its recent ranges misfit. */
    private static final double MISFIT_SHARE = T.of("smisfit", 0.3);

    /** Peers are taken to be flat, and so to have a mirror, when they stand off it by less than this many sigmas. */
    private static final double FLAT_SIGMAS = 10;

    private static final double FLOOR = T.of("floor", 0.1);
    private static final double PK = T.of("pk", 1);
    private static final double BK = T.of("bk", 2);

    private final Relaxation relaxation;
    private final Refinement refinement;
    private final Search search;
    private final Motion motion;
    private final Noise noise;
    private final Calibration calibration;
    private final Judge judge;
    private final Inbox inbox;
    private final Scatter scatter = new Scatter();
    private final Matrix3 scratch = new Matrix3();

    FullTracker(
            Roster roster, Inbox inbox, Relaxation relaxation, Motion motion, Noise noise, Calibration calibration) {
        this.inbox = inbox;
        this.relaxation = relaxation;
        this.motion = motion;
        this.noise = noise;
        this.calibration = calibration;
        judge = new Judge(roster);
        refinement = new Refinement(inbox, motion, noise, calibration, judge);
        search = new Search(motion, noise, calibration);
    }

    @Override
    public void update(List<Node> awake, long end, double seconds, Space space, ObjIntConsumer<Node> done) {
        relaxation.start(awake, end, space);
        for (Node node : awake) {
            relaxation.keepUp(node, space);
            int used = node.isAnchored() ? track(node, space) : 0;
            Device device = node.device;
            device.faulty = device.health.judge(end, device.faulty);
            device.usable = node.isAnchored() && node.track.started() && !node.doubted() && !device.faulty;
            publish(node);
            done.accept(node, used);
        }
        judge.rule(end);
        noise.learn(seconds);
        calibration.learn(seconds);
    }

    private int track(Node node, Space space) {
        if (!node.track.started()) {
            return search.run(node, space);
        }
        refinement.refine(node, space);
        int misfits = refinement.tooShort + refinement.tooLong;
        if (refinement.used > misfits) {
            node.doubtedSince = Device.NEVER;
        } else if (!node.doubted() && refinement.tooShort > 0 && misfits >= 2 && misfits > 2 * refinement.used) {
            node.doubtedSince = inbox.time[node.from];
        }
        return wantsSearch(node, space) ? Math.max(search.run(node, space), refinement.used) : refinement.used;
    }

    private boolean wantsSearch(Node node, Space space) {
        Device device = node.device;
        if (!device.faulty && (node.doubted() || (node.metSomeone && !device.certain))) {
            return true;
        }
        if (node.heardAt - node.searchedAt < SEARCH_INTERVAL) {
            return false;
        }
        if (!device.certain || device.health.misfit() > MISFIT_SHARE) {
            return true;
        }
        node.searchedAt = node.heardAt;
        scatter.clear();
        for (int k = 0; k < node.links.size(); k++) {
            Link link = node.links.get(k);
            if (link.weight > 0.5 && link.peer.certain) {
                scatter.add(link.peer.x, link.peer.y, link.peer.z);
            }
        }
        return scatter.count() <= space.freedom() + 1 || scatter.fit(space) < FLAT_SIGMAS * noise.sigma();
    }

    private static void publish(Node node) {
        Device device = node.device;
        Track track = node.track;
        device.time = track.time;
        device.x = track.position.x;
        device.y = track.position.y;
        device.z = track.position.z;
        device.vx = (float) track.velocity.x;
        device.vy = (float) track.velocity.y;
        device.vz = (float) track.velocity.z;
        device.xx = (float) track.pp.xx;
        device.xy = (float) track.pp.xy;
        device.xz = (float) track.pp.xz;
        device.yy = (float) track.pp.yy;
        device.yz = (float) track.pp.yz;
        device.zz = (float) track.pp.zz;
        device.drift = (float) (track.vv.xx + track.vv.yy) / 2;
        device.wander = (float) track.agitation / 3;
        device.byOffsetX = (float) track.byOffset.position.x;
        device.byOffsetY = (float) track.byOffset.position.y;
        device.byOffsetZ = (float) track.byOffset.position.z;
        device.byScaleX = (float) track.byScale.position.x;
        device.byScaleY = (float) track.byScale.position.y;
        device.byScaleZ = (float) track.byScale.position.z;
    }

    @Override
    public void estimate(Node node, long time, Space space, Vector3 position, Vector3 velocity, Matrix3 covariance) {
        Track track = node.track;
        motion.foresee(track, time, space, position, velocity, covariance);
        covariance.blend(PK, 0, covariance);
        // persistent errors: (geometry + (100 P)^-1)^-1
        scratch.setProduct(node.geometry, track.pp);
        scratch.addDiagonal(0.01, 0.01, 0.01);
        scratch.setInverse(scratch);
        scratch.setProduct(track.pp, scratch);
        double settled = Math.min(Times.seconds(track.time - node.startedAt) / (3 * node.links.interval()), 1);
        covariance.blend(1, BK * settled * Math.max(noise.persistence(), FLOOR), scratch);
        Vector3 o = track.byOffset.position;
        Vector3 s = track.byScale.position;
        scratch.setSymmetric(
                calibration.covarianceOf(o.x, s.x, o.x, s.x),
                calibration.covarianceOf(o.x, s.x, o.y, s.y),
                calibration.covarianceOf(o.x, s.x, o.z, s.z),
                calibration.covarianceOf(o.y, s.y, o.y, s.y),
                calibration.covarianceOf(o.y, s.y, o.z, s.z),
                calibration.covarianceOf(o.z, s.z, o.z, s.z));
        covariance.blend(1, 1, scratch);
        covariance.symmetrize();
    }
}
