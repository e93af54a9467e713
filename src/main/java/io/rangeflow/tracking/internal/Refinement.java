package io.rangeflow.tracking.internal;

import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Vector3;

/**
 * A node's turn in the gossip on the unrelaxed ranges. It corrects its track against its peers' latest beliefs, each
 * range at its own instant, and passes the residuals to whatever learns from them.
 */
final class Refinement {
    /** Microseconds. Ranges further apart than this are not batched, since velocity cannot bridge them. */
    private static final long LONGEST_BATCH = 250_000;

    /** A residual is gross beyond this many standard deviations. */
    private static final double GROSS = T.of("gross", 4);

    /** Microseconds after a start until a track's derivatives are good enough to calibrate with. */
    private static final long SETTLING = (long) T.of("csettle", 500_000);

    private static final double POWER_TIME = T.of("ptime", 3);
    private static final double POWER_SHARE = T.of("pshare", 0.5);
    private static final double POWER_CAP = T.of("pcap", 16);
    private static final double DEV_TIME = T.of("dtime", 30);
    private static final double DEV_LEAK = T.of("dleak", 0.2);
    private static final double DEV_NODE = T.of("dnode", 1);
    private static final double DEV_ANCHOR = T.of("danchor", 1);

    private final Inbox inbox;
    private final Motion motion;
    private final Noise noise;
    private final Calibration calibration;
    private final Judge judge;
    private final Filter filter;
    private final Terms terms = new Terms();
    private final Vector3 centre = new Vector3();
    private final Vector3 byOffset = new Vector3();
    private final Vector3 byScale = new Vector3();

    /** Of the node's ranges in this window: how many were used, and how many misfit grossly, short and long. */
    int used;

    int tooShort;
    int tooLong;

    Refinement(Inbox inbox, Motion motion, Noise noise, Calibration calibration, Judge judge) {
        this.inbox = inbox;
        this.motion = motion;
        this.noise = noise;
        this.calibration = calibration;
        this.judge = judge;
        filter = new Filter(motion);
    }

    void refine(Node node, Space space) {
        used = tooShort = tooLong = 0;
        calibration.align(node.track);
        int from = node.from;
        while (from < node.to) {
            long first = inbox.time[from];
            long sum = 0;
            int to = from;
            for (; to < node.to && inbox.time[to] - first <= LONGEST_BATCH; to++) {
                sum += inbox.time[to] - first;
            }
            motion.predict(node.track, first + sum / (to - from), space);
            gather(node, from, to);
            if (terms.size() > 0) {
                correct(node, space);
            }
            from = to;
        }
    }

    private void gather(Node node, int from, int to) {
        Track track = node.track;
        double fleetVariance = noise.sigma() * noise.sigma();
        double drift = (track.vv.xx + track.vv.yy) / 2;
        terms.clear();
        for (int at = from; at < to; at++) {
            Link link = inbox.link[at];
            Device peer = link.peer;
            if (!peer.usable && peer.anchor == null) {
                link.weight = 0;
                continue;
            }
            double ahead = Times.seconds(inbox.time[at] - track.time);
            double variance = peer.placeAt(inbox.time[at], centre) + drift * ahead * ahead;
            centre.add(-ahead, track.velocity);
            if (inbox.sigma[at] > 0) {
                variance += inbox.sigma[at] * inbox.sigma[at];
            } else {
                variance += fleetVariance * looseness(link);
            }
            double range = calibration.correct(inbox.range[at]) - peer.offset - node.device.offset;
            Term term = terms.add(at);
            term.set(centre, peer, range, variance, track.position);
            if (node.device.certain) {
                term.variance += term.slack;
            }
            if (peer.faulty) {
                retry(node, term, link);
            }
        }
    }

    /** A faulty anchor is left out, but its ranges are still compared, so that it can be let back. */
    private void retry(Node node, Term term, Link link) {
        terms.removeLast();
        double residual = term.range - term.distance;
        double variance = term.variance + node.track.pp.along(term.ux, term.uy, term.uz);
        if (node.device.usable) {
            judge.testify(link.peer, side(residual, variance), false);
        }
        link.residual = (float) residual;
        link.weight = 0;
    }

    private void correct(Node node, Space space) {
        Track track = node.track;
        filter.weigh(track, terms);
        byOffset.set(0, 0, 0);
        byScale.set(0, 0, 0);
        for (int k = 0; k < terms.size(); k++) {
            Term term = terms.get(k);
            Device peer = inbox.link[term.source].peer;
            double offset = -term.precision * offsetSlope(term, peer);
            double scale = -term.precision * scaleSlope(term, peer);
            byOffset.set(byOffset.x + offset * term.ux, byOffset.y + offset * term.uy, byOffset.z + offset * term.uz);
            byScale.set(byScale.x + scale * term.ux, byScale.y + scale * term.uy, byScale.z + scale * term.uz);
        }
        filter.correct(track, track.byOffset, byOffset);
        filter.correct(track, track.byScale, byScale);
        boolean settled = node.device.usable && track.time - node.startedAt > SETTLING;
        for (int k = 0; k < terms.size(); k++) {
            learn(node, terms.get(k), settled);
        }
        double round = node.links.interval();
        double elapsed = Math.min(Times.seconds(track.time - node.usedAt), round);
        double share = Math.max(elapsed, 0) / (3 * round);
        node.geometry.blend(1 - share, 1.0 / 3, filter.information());
        filter.apply(track, node.device.usable);
        space.clamp(track.position);
        if (used > 0) {
            node.usedAt = track.time;
        }
    }

    private void learn(Node node, Term term, boolean settled) {
        Link link = inbox.link[term.source];
        Device peer = link.peer;
        double gap = inbox.gap[term.source];
        double residual = filter.residual(term);
        int side = side(term.surprise, term.surpriseVariance);
        used += term.weight > 0.1 ? 1 : 0;
        tooShort += side < 0 ? 1 : 0;
        tooLong += side > 0 ? 1 : 0;
        boolean repeated = link.power > 0;
        boolean jumped = repeated && side(residual - link.residual, 2 * term.surpriseVariance) != 0;
        if (peer.certain || !node.device.certain) {
            node.device.health.observe(side, jumped);
        }
        if (peer.anchor != null && node.device.usable) {
            judge.testify(peer, side, jumped);
        }
        if (inbox.sigma[term.source] == 0) {
            noise.observe(term.surprise, term.surpriseVariance - noise.sigma() * noise.sigma() * (looseness(link) - 1));
        }
        if (settled) {
            Track track = node.track;
            calibration.observe(
                    offsetSlope(term, peer) + term.along(track.byOffset.position),
                    scaleSlope(term, peer) + term.along(track.byScale.position),
                    residual,
                    term.precision,
                    Math.min(gap, 2 * node.links.interval()));
            if (repeated) {
                noise.observePair(link.residual, residual, link.weight * term.weight);
            }
            double rate = Math.min(gap, 1) / DEV_TIME;
            node.device.offset += DEV_NODE * rate * (term.weight * residual - DEV_LEAK * node.device.offset);
            if (peer.anchor != null) {
                peer.offset += DEV_ANCHOR * rate * (term.weight * residual - DEV_LEAK * peer.offset);
            }
        }
        double power = Math.min(looseness(link) * term.surprise * term.surprise / term.surpriseVariance, POWER_CAP);
        double before = repeated ? link.power : 1;
        link.power = (float) (before + Math.min(gap / POWER_TIME, 0.15) * (power - before));
        link.residual = (float) residual;
        link.weight = (float) term.weight;
    }

    /** By how much a residual falls for each metre of offset, with this node held still and its peer following. */
    private double offsetSlope(Term term, Device peer) {
        return calibration.inverseScale()
                - (term.ux * peer.byOffsetX + term.uy * peer.byOffsetY + term.uz * peer.byOffsetZ);
    }

    private double scaleSlope(Term term, Device peer) {
        return calibration.inverseScale() * term.distance
                - (term.ux * peer.byScaleX + term.uy * peer.byScaleY + term.uz * peer.byScaleZ);
    }

    private static double looseness(Link link) {
        return link.power > 1 ? 1 + POWER_SHARE * (link.power - 1) : 1;
    }

    private static int side(double residual, double variance) {
        return residual * residual <= GROSS * GROSS * variance ? 0 : residual < 0 ? -1 : 1;
    }
}
