package io.rangeflow.tracking.internal.integrity;

import io.rangeflow.solver.internal.Reasons;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.solver.internal.lateration.Multilateration;
import io.rangeflow.solver.internal.lateration.RangeLikelihood;
import io.rangeflow.solver.internal.lateration.Sphere;
import io.rangeflow.tracking.internal.calibration.Calibration;
import io.rangeflow.tracking.internal.state.Links;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Space;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Says whom to suspect when a node's ranges fit no place: anchors whose ids may be swapped, or the worst links. */
final class Suspects {
    /** Swaps are tried among up to this many anchors, and so many peers are named. */
    private static final int MOST_ANCHORS = 8;

    private static final int MOST_NAMED = 3;

    /** A swap explains the misfit if every range then fits, to within this share of the tolerance. */
    private static final double SWAP_TOLERANCE = 0.3;

    private final Calibration calibration;

    Suspects(Calibration calibration) {
        this.calibration = calibration;
    }

    /** The end of a sentence that begins "the ranges fit no place". */
    String of(Node node, Space space) {
        Links links = node.links;
        Comparator<Integer> byId = Comparator.comparing(k -> links.peer(k).id);
        List<Integer> usable = IntStream.range(0, links.size())
                .filter(k -> links.peer(k).usable)
                .boxed()
                .sorted(byId)
                .toList();
        List<Integer> anchors = usable.stream()
                .filter(k -> links.peer(k).anchor != null && links.reference(k) == null)
                .toList();
        List<String> swaps = new ArrayList<>();
        boolean testable = anchors.size() >= space.freedom(node) + 2
                && anchors.size() <= MOST_ANCHORS
                && !fitsIfSwapped(node, anchors, 0, 0, space);
        for (int a = 0; testable && a < anchors.size(); a++) {
            for (int b = a + 1; b < anchors.size(); b++) {
                if (fitsIfSwapped(node, anchors, a, b, space)) {
                    swaps.add(links.peer(anchors.get(a)).id + " and " + links.peer(anchors.get(b)).id);
                }
            }
        }
        if (!swaps.isEmpty() && swaps.size() < MOST_NAMED) {
            return Reasons.SWAPPED + String.join(" or of ", swaps);
        }
        String worst = usable.stream()
                .filter(k -> Math.abs(links.lasting(k)) > calibration.tolerance(node))
                .sorted(Comparator.comparingDouble(k -> -Math.abs(links.lasting(k))))
                .limit(MOST_NAMED)
                .sorted(byId)
                .map(k -> links.peer(k).id)
                .distinct()
                .collect(Collectors.joining(" "));
        return worst.isEmpty() ? "" : Reasons.SUSPECT + worst;
    }

    private boolean fitsIfSwapped(Node node, List<Integer> anchors, int a, int b, Space space) {
        Multilateration lateration = new Multilateration(space.region);
        lateration.clear(space.searchHeight(node));
        double sigma = SWAP_TOLERANCE * calibration.tolerance(node);
        Vector3 centre = new Vector3();
        for (int k = 0; k < anchors.size(); k++) {
            node.links.peer(anchors.get(k == a ? b : k == b ? a : k)).placeAt(node.heardAt, centre);
            Sphere sphere = lateration.add();
            sphere.centreOn(centre);
            sphere.range = node.links.range(anchors.get(k));
            sphere.variance = sigma * sigma;
        }
        lateration.ready(RangeLikelihood.USUALLY_BLOCKED);
        lateration.descendFrom(node.track.position, lateration.scale());
        lateration.explore(2, 0);
        return lateration.best().fitting == anchors.size();
    }
}
