package io.rangeflow.tracking.internal;

import static io.rangeflow.tracking.internal.Numbers.least;

import io.rangeflow.solver.internal.Vector3;

/**
 * A node's turn in the gossip on the unrelaxed ranges. It corrects its track against its peers' latest beliefs, each
 * range at its own instant, and passes the residuals to whatever learns from them.
 */
final class Refinement {
    /** Microseconds. Ranges further apart than this are not batched, since velocity cannot bridge them. */
    private static final long LONGEST_BATCH = 250_000;

    /** A range counts as used from this weight. */
    private static final double USED_WEIGHT = 0.1;

    /** Microseconds after a start until a track's derivatives are good enough to calibrate with. */
    private static final long SETTLING = 500_000;

    /** With no more links than this, a wrong place explains a misfit as well as a fault does. */
    private static final int TOO_FEW_TO_CONVICT = 3;

    private final Inbox inbox;
    private final Motion motion;
    private final Noise noise;
    private final Calibration calibration;
    private final Mooring mooring;
    private final Judge judge;
    private final Filter filter;
    private final DeviceOffsets offsets;
    private final Level level = new Level();
    private final Terms terms = new Terms();
    private final Vector3 centre = new Vector3();
    private final Vector3 byOffset = new Vector3();
    private final Vector3 byScale = new Vector3();

    /** Of the node's ranges in this window: how many were used, and how many misfit grossly, short and long. */
    int used;

    int tooShort;
    int tooLong;

    private boolean spoilt;

    Refinement(Roster roster, Inbox inbox, Motion motion, Learnt learnt, Judge judge) {
        this.inbox = inbox;
        this.motion = motion;
        this.judge = judge;
        noise = learnt.noise();
        calibration = learnt.calibration();
        mooring = learnt.mooring();
        filter = new Filter(learnt.agility());
        offsets = new DeviceOffsets(roster, noise, calibration);
    }

    /** Returns false if rounding has spoilt the track, which must then be dropped. */
    boolean refine(Node node, Space space) {
        spoilt = false;
        used = tooShort = tooLong = 0;
        calibration.align(node.track);
        level.survey(node.links, space);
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
        return !spoilt && node.track.pp.isCovariance() && node.track.vv.isCovariance();
    }

    private void gather(Node node, int from, int to) {
        Track track = node.track;
        Device device = node.device;
        double drift = (track.vv.xx + track.vv.yy) / 2;
        terms.clear();
        for (int at = from; at < to; at++) {
            Link link = inbox.link[at];
            Device peer = link.peer;
            if (!peer.usable && peer.anchor == null) {
                link.weight = link.residual = 0;
                link.compared = false;
                continue;
            }
            long time = inbox.time[at];
            double ahead = (time - track.time) * Numbers.SECONDS_PER_MICRO;
            double sigma = inbox.sigma[at] > 0 ? inbox.sigma[at] : noise.sigma();
            double variance = peer.placeAt(time, centre) + drift * ahead * ahead + sigma * sigma;
            centre.add(-ahead, track.velocity);
            Term term = terms.add(at);
            term.set(
                    centre,
                    peer,
                    calibration.correct(inbox.range[at]) - peer.offset - device.offset,
                    variance,
                    track.position);
            term.variance += device.certain ? term.slack : 0;
            if (peer.faulty) {
                retry(node, term, link);
            } else {
                device.tieTo(peer, time);
            }
        }
    }

    /** A faulty anchor is left out, but its ranges are still compared, so that it can be let back. */
    private void retry(Node node, Term term, Link link) {
        terms.removeLast();
        double residual = term.range - term.distance;
        double variance = term.variance + node.track.pp.along(term.ux, term.uy, term.uz);
        if (node.isWitness()) {
            judge.testify(link.peer, Health.side(residual, variance), false);
        }
        link.residual = (float) residual;
        link.weight = 0;
    }

    private void correct(Node node, Space space) {
        Track track = node.track;
        if (!filter.weigh(track, terms, level, (double) terms.size() / node.links.size())) {
            spoilt = true;
            return;
        }
        byOffset.set(0, 0, 0);
        byScale.set(0, 0, 0);
        for (int k = 0; k < terms.size(); k++) {
            Term term = terms.get(k);
            calibration.setSlopes(term, inbox.link[term.source].peer);
            term.addTo(byOffset, -term.precision * term.offsetSlope);
            term.addTo(byScale, -term.precision * term.scaleSlope);
        }
        filter.correct(track, track.byOffset, byOffset);
        filter.correct(track, track.byScale, byScale);
        boolean settled = node.device.usable && node.device.certain && track.time - node.startedAt > SETTLING;
        for (int k = 0; k < terms.size(); k++) {
            Term term = terms.get(k);
            Link link = inbox.link[term.source];
            double residual = filter.residual(term);
            judge(node, term, link, residual, space);
            if (settled) {
                learn(node, term, link, residual);
            }

            link.compared = true;
            link.residual = (float) residual;
            link.weight = (float) term.weight;
        }
        node.addGeometry(filter.information());
        if (node.device.usable) {
            mooring.observe(node, terms.size());
            filter.teach(track, noise.isSteady());
        }
        filter.apply(track);
        space.clamp(track.position);
        if (used > 0) {
            node.usedAt = track.time;
        }
    }

    private void judge(Node node, Term term, Link link, double residual, Space space) {
        int side = Health.side(term.surprise, term.surpriseVariance);
        used += term.weight > USED_WEIGHT ? 1 : 0;
        tooShort += side < 0 ? 1 : 0;
        tooLong += side > 0 ? 1 : 0;
        boolean jumped = link.compared && Health.side(residual - link.residual, 2 * term.surpriseVariance) != 0;
        if (node.links.size() > TOO_FEW_TO_CONVICT && (term.firm || !node.device.certain)) {
            node.device.health.observe(side, jumped);
        }
        if (link.peer.anchor != null && canAccuseAnAnchor(node, space)) {
            judge.testify(link.peer, side, jumped);
        }
        if (inbox.sigma[term.source] == 0) {
            noise.observe(term.surprise, term.surpriseVariance);
        }
    }

    /**
     * Without the accused, the node must still have a link to spare. Otherwise its next blocked path would misplace it,
     * the accused would never fit again, and the other anchors would be convicted in turn. A fleet that hangs on a few
     * anchors would blame them for its own bending.
     */
    private boolean canAccuseAnAnchor(Node node, Space space) {
        return node.isWitness() && node.links.sound() > space.freedom() + 1 && !mooring.isSlack();
    }

    private void learn(Node node, Term term, Link link, double residual) {
        double interval = node.links.interval();
        double gap = inbox.gap[term.source];
        calibration.observe(term, node.track, residual, least(gap, 2 * interval));
        if (link.compared) {
            noise.observePair(link.residual, residual, link.weight * term.weight);
        }
        offsets.observe(node, link.peer, residual, term.weight, least(gap, interval));
    }
}
