package io.rangeflow.tracking.internal.estimation;

import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.solver.internal.lateration.HeightPrior;
import io.rangeflow.tracking.internal.calibration.Calibration;
import io.rangeflow.tracking.internal.state.Device;
import io.rangeflow.tracking.internal.state.Inbox;
import io.rangeflow.tracking.internal.state.Links;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Numbers;
import io.rangeflow.tracking.internal.state.Observation;
import io.rangeflow.tracking.internal.state.Observations;
import io.rangeflow.tracking.internal.state.Reckoning;
import io.rangeflow.tracking.internal.state.Space;
import io.rangeflow.tracking.internal.state.Track;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A node's turn in the gossip on the unrelaxed ranges. It corrects its track against its peers' latest beliefs, each
 * range at its own instant, and leaves the residuals for whatever tests them or learns from them.
 */
final class RangeFilter {
    /** Microseconds. Ranges further apart than this are not batched, since velocity cannot bridge them. */
    private static final long LONGEST_BATCH = 250_000;

    /** A range counts as used from this weight. */
    private static final double USED_WEIGHT = 0.1;

    /** A range misfits from this many standard deviations. */
    private static final double MISFIT_SIGMAS = 4;

    /** The share of misfits is averaged over so many ranges, and a track's geometry over so many rounds. */
    private static final double MISFIT_MEMORY = 12;

    private static final double GEOMETRY_ROUNDS = 3;

    /**
     * A peer's error lasts for several ranges, and is partly this node's own error coming back. Taken as fresh each
     * time it would make both overconfident, so in the weighting its variance counts this many times more.
     */
    private static final double ECHO = 3;

    /** With odometry: the seconds of a link's ranges that count as one for its lasting error, and the least between two. */
    private static final double LASTING_SECONDS = 0.5;

    private static final double SHORTEST_GAP = 0.005;

    /** Time differences come so fast that a blocked path is heard many times. It lasts so many seconds, and counts up to so many sigmas. */
    private static final double DETOUR_SECONDS = 0.1;

    private static final double LONGEST_DETOUR = 10;

    /** The share of a misfit's square that each second of it adds to the position's variance. */
    private static final double LOOSENING = 0.05;

    private final Inbox inbox;
    private final Calibration calibration;
    private final MotionModel motion;
    private final DeadReckoning reckoning;
    private final KalmanUpdate update;
    private final List<Observation> batch = new ArrayList<>();
    private final Vector3 centre = new Vector3();
    private final Vector3 byOffset = new Vector3();
    private final Vector3 byScale = new Vector3();

    /** Of the node's ranges in this window: how many were used, and how many misfit, short and long. */
    int used;

    int tooShort;
    int tooLong;

    RangeFilter(Inbox inbox, Calibration calibration, MotionModel motion, DeadReckoning reckoning) {
        this.reckoning = reckoning;
        this.inbox = inbox;
        this.calibration = calibration;
        this.motion = motion;
        update = new KalmanUpdate(calibration.processNoise());
    }

    /** Returns false if rounding has spoilt the track, which must then be dropped. */
    boolean run(Node node, HeightPrior height, Space space, Observations seen) {
        Track track = node.track;
        used = tooShort = tooLong = 0;
        align(track, node.reckoning);
        for (int from = node.from, to = from; from < node.to; from = to) {
            long first = inbox.time(from);
            long sum = 0;
            for (; to < node.to && inbox.time(to) - first <= LONGEST_BATCH; to++) {
                sum += inbox.time(to) - first;
            }
            long time = first + sum / (to - from);
            if (node.reckoning != null) {
                reckoning.advance(node, node.reckoning, time, height);
            }
            if (!node.isReckoned()) {
                motion.predict(node, time, height, calibration.sigma(node));
            }
            space.region.clamp(track.position, height);
            gather(node, from, to, seen);
            if (!batch.isEmpty()) {
                if (!update.weigh(
                        track, batch, height, (double) batch.size() / node.links.size(), calibration.blocked())) {
                    return false;
                }
                correct(node);
                if (node.isReckoned()) {
                    loosen(track);
                }
                space.region.clamp(track.position, height);
            }
        }
        track.misfit += (float) ((tooShort + tooLong - seen.size() * track.misfit) / (seen.size() + MISFIT_MEMORY));
        if (node.reckoning != null && node.reckoning.engaged) {
            reckoning.check(node, node.reckoning, height);
        }
        return track.pp.isCovariance() && track.vv.isCovariance();
    }

    /** Moves a track to where it would be, had today's calibration been used from its start. */
    private void align(Track track, @Nullable Reckoning belief) {
        double offset = calibration.offset() - track.offset;
        double scale = calibration.scale() - track.scale;
        track.position.add(offset, track.byOffset.position);
        track.velocity.add(offset, track.byOffset.velocity);
        track.position.add(scale, track.byScale.position);
        track.velocity.add(scale, track.byScale.velocity);
        for (int k = 0; belief != null && k < Reckoning.SIZE; k++) {
            belief.mean[k] += offset * belief.byOffset[k] + scale * belief.byScale[k];
        }
        track.offset = calibration.offset();
        track.scale = calibration.scale();
    }

    private void gather(Node node, int from, int to, Observations seen) {
        Track track = node.track;
        double drift = (track.vv.xx + track.vv.yy) / 2;
        boolean reckoned = node.isReckoned();

        double lasting = DeadReckoning.LASTING_ALLOWANCE * calibration.lastingVariance(node);
        batch.clear();
        for (int at = from; at < to; at++) {
            Device peer = inbox.peer(at);
            int epoch = inbox.epoch(at);
            if ((!peer.usable && (peer.anchor == null || peer.fault == null))
                    || (epoch != 0 && !hasSoundPartner(at, from, to))) {
                if (inbox.link(at) >= 0) {
                    node.links.forgetComparison(inbox.link(at));
                }
                continue;
            }
            long time = inbox.time(at);
            double ahead = (time - track.time) * Numbers.SECONDS_PER_MICRO;
            Observation range = seen.add();
            range.entry = at;
            range.epoch = epoch;
            range.paired = false;
            range.apart = 1;
            range.clockVariance = 0;
            range.sigma = calibration.sigma(node, peer, inbox.sigma(at));
            range.range = epoch == 0
                    ? calibration.correct(inbox.range(at), node, peer)
                    : calibration.correctArrival(inbox.range(at), peer);
            range.variance = peer.placeAt(time, centre) + drift * ahead * ahead + range.sigma * range.sigma;
            // Shifted by the node's own motion, so that ranges of different instants speak of one position.
            centre.add(-ahead, track.velocity);
            range.echo = ECHO * Peers.aim(range, centre, peer, track.position);
            if (epoch != 0 && inbox.link(at) >= 0) {
                double detour = Numbers.clamp(node.links.lasting(inbox.link(at)), 0, LONGEST_DETOUR * range.sigma);
                range.echo += detour * detour * DETOUR_SECONDS / Math.max(inbox.gap(at), SHORTEST_GAP);
            }
            if (reckoned) {
                range.variance += lasting;
                // Such tracks keep their errors long enough to share them, so all those peers count as about one.
                range.echo *= peer.anchor == null ? node.links.sharers() : 1;

                range.echo += lasting * LASTING_SECONDS / Math.max(inbox.gap(at), SHORTEST_GAP);
            }
            range.variance += (node.alternatives.unique || reckoned) && !node.alternatives.grouped ? range.doubt : 0;
            if (peer.usable) {
                node.device.tieTo(peer, time);
                batch.add(range);
            } else {
                // A faulty anchor is left out, but its ranges are still compared, so that it can be let back.
                range.weight = range.precision = 0;
                range.innovation = range.range - range.distance;
                range.innovationVariance = range.variance + track.pp.along(range.ux, range.uy, range.uz);
                compare(node.links, range, range.innovation);
            }
        }
    }

    /** A pseudorange says nothing unless another of its epoch sets the clock. */
    private boolean hasSoundPartner(int at, int from, int to) {
        for (int way = -1; way <= 1; way += 2) {
            for (int other = at + way;
                    other >= from && other < to && inbox.epoch(other) == inbox.epoch(at);
                    other += way) {
                if (inbox.peer(other).usable) {
                    return true;
                }
            }
        }
        return false;
    }

    private void correct(Node node) {
        Track track = node.track;
        double inverseScale = 1 / calibration.scale();
        byOffset.set(0, 0, 0);
        byScale.set(0, 0, 0);
        for (int k = 0; k < batch.size(); k++) {
            // How the residual depends on the calibration, with the node held and its peer following.
            Observation range = batch.get(k);
            Device peer = inbox.peer(range.entry);
            double biased = range.epoch == 0 ? inverseScale : 0;
            range.offsetSlope =
                    biased - (range.ux * peer.byOffsetX + range.uy * peer.byOffsetY + range.uz * peer.byOffsetZ);
            range.scaleSlope = biased * range.distance
                    - (range.ux * peer.byScaleX + range.uy * peer.byScaleY + range.uz * peer.byScaleZ);
            range.addTo(byOffset, -range.precision * range.offsetSlope);
            range.addTo(byScale, -range.precision * range.scaleSlope);
        }
        if (node.reckoning != null && node.reckoning.engaged) {
            reckoning.correct(node, node.reckoning, batch, update, byOffset, byScale);
        }
        update.correct(track, track.byOffset, byOffset);
        update.correct(track, track.byScale, byScale);
        int usedBefore = used;
        for (int k = 0; k < batch.size(); k++) {
            Observation range = batch.get(k);
            range.offsetSlope += range.along(track.byOffset.position);
            range.scaleSlope += range.along(track.byScale.position);
            compare(node.links, range, update.residual(range));
            used += range.weight > USED_WEIGHT ? 1 : 0;
            if (range.innovation * range.innovation > MISFIT_SIGMAS * MISFIT_SIGMAS * range.innovationVariance) {
                // The other of a pair reads as much too long, and a blocked path explains that.
                tooShort += range.innovation < 0 && !range.paired ? 1 : 0;
                tooLong += range.innovation > 0 ? 1 : 0;
            }
        }
        double rounds =
                Numbers.clamp(Times.seconds(track.time - track.usedAt) / node.links.interval(), 0, GEOMETRY_ROUNDS);
        double sigma = calibration.sigma(node);
        boolean first = track.geometry.trace() == 0;
        track.geometry.blend(
                1 - rounds / GEOMETRY_ROUNDS,
                sigma
                        * sigma
                        * (first ? (double) node.links.size() / batch.size() : Math.max(rounds, 1) / GEOMETRY_ROUNDS),
                update.information());
        if (node.device.usable && !track.still && !node.isReckoned()) {
            update.teach(track, node.model, calibration.knowsNoise());
        }
        update.apply(track);
        track.usedAt = used > usedBefore ? track.time : track.usedAt;
    }

    /** Odometry makes a track so stiff that a wrong one would never give way, so each range that misfits loosens it. */
    private void loosen(Track track) {
        for (Observation range : batch) {
            double excess = Numbers.least(
                    range.innovation * range.innovation - range.innovationVariance,
                    MISFIT_SIGMAS * MISFIT_SIGMAS * range.innovationVariance);
            if (excess > 0 && inbox.peer(range.entry).anchor != null) {
                double variance = LOOSENING * excess * Numbers.least(inbox.gap(range.entry), LASTING_SECONDS);
                track.pp.addDiagonal(variance, variance, 0);
            }
        }
    }

    private void compare(Links links, Observation range, double residual) {
        int link = inbox.link(range.entry);
        boolean known = link >= 0 && links.isCompared(link);
        range.residual = residual;
        range.previousResidual = known ? links.residual(link) : Double.NaN;
        range.previousWeight = known ? links.weight(link) : Double.NaN;
        if (link >= 0) {
            links.compare(link, residual, range.weight);
        }
    }
}
