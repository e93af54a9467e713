package io.rangeflow.smoothing.internal;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Learns from one sweep how much longer each device's ranges read than the fleet's. A link counts as a few observations
 * however often it is heard, and a node at rest as none, since an offset that explains one link's own error moves every
 * position. The fleet's offset and scale stay as the tracker learnt them, which it checks by prediction.
 */
final class OffsetTally {
    /** Seconds after which the error of a moving node's link is a new one, and the least that it is, in metres. */
    private static final double CORRELATION_TIME = 4;

    private static final double LINK_ERROR = 0.06;

    /** The share of its step that each device takes, since the two ends of a link take theirs at once. */
    private static final double STEP = 0.7;

    /** Offsets are expected to be this share of sigma, on the word of so many devices. */
    private static final double USUAL_SHARE = 0.5;

    private static final double USUAL_COUNT = 2;

    private static final class Evidence {
        double information;
        double score;
    }

    private final RangeModel model;
    private final Map<Endpoint, Evidence> devices = new LinkedHashMap<>();

    OffsetTally(RangeModel model) {
        this.model = model;
    }

    /** Takes a node that has just made its step. */
    void add(Trajectory node, RangeTerms terms) {
        Evidence own = devices.computeIfAbsent(node.device, unseen -> new Evidence());
        Evidence[] peers = node.links.keySet().stream()
                .map(peer -> devices.computeIfAbsent(peer, unseen -> new Evidence()))
                .toArray(Evidence[]::new);
        for (int k = 0; k < node.sightings.size(); k++) {
            Sighting sighting = node.sightings.get(k);

            if (terms.precision[k] > 0 && !node.still[sighting.knot] && node.sure[sighting.knot]) {
                double sigma = model.sigma(node, sighting);
                double lasting = LINK_ERROR * LINK_ERROR + model.lasting * sigma * sigma;
                double precision = sighting.weight
                        / (terms.variance[k]
                                + lasting * CORRELATION_TIME / Math.max(sighting.gap, Sighting.SHORTEST_GAP));
                // A range between two nodes comes by twice.
                precision /= sighting.anchor == null ? 2 : 1;
                add(peers[sighting.link.number], precision, sighting.residual);
                add(own, sighting.epoch == 0 ? precision : 0, sighting.residual);
            }
        }
    }

    private static void add(Evidence evidence, double precision, double residual) {
        evidence.information += precision;
        evidence.score += precision * residual;
    }

    void teach() {
        model.anchorOffsetVariance = teach(true, model.anchorOffsetVariance);
        model.nodeOffsetVariance = teach(false, model.nodeOffsetVariance);
    }

    /** Returns how far such devices differ, which is learnt too, by MacKay's rule. */
    private double teach(boolean anchors, double variance) {
        double squares = 0;
        double freedom = 0;
        for (Map.Entry<Endpoint, Evidence> entry : devices.entrySet()) {
            Endpoint device = entry.getKey();
            Evidence evidence = entry.getValue();
            if ((device.trajectory == null) == anchors) {
                double information = evidence.information + 1 / variance;
                device.offset +=
                        STEP * (evidence.score - (device.offset - device.firstOffset) / variance) / information;
                squares += (device.offset - device.firstOffset) * (device.offset - device.firstOffset);
                freedom += evidence.information / information;
            }
        }
        double usual = USUAL_SHARE * model.usualSigma();
        return (squares + USUAL_COUNT * usual * usual) / (freedom + USUAL_COUNT);
    }
}
