package io.rangeflow.solver;

import io.rangeflow.model.Covariance;
import io.rangeflow.model.Fault;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Status;
import io.rangeflow.solver.internal.Matrix3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Gives static positions a covariance and a status, from the geometry of the links and the size of their residuals. */
final class Assessment {
    /** Passes of each node's uncertainty to its peers. It changes little after this many. */
    private static final int PASSES = 5;

    /** The square root of the 95% point of chi-squared with two degrees of freedom. */
    private static final double RADIUS_95 = 2.4477;

    /** The standard deviation of a Gaussian over its median size. */
    private static final double SIGMA_OVER_MEDIAN = 1.4826;

    /** No range is believed better than this share of the median range, even if it fits exactly. */
    private static final double LEAST_SIGMA = 1e-4;

    /** Devices thinner across than this share of their extent are a line or a plane, which has a mirror image. */
    private static final double FLAT = 0.02;

    /** A share of the trace. Its square is still well above rounding error, as a determinant of rank 1 needs. */
    private static final double RIDGE = 1e-6;

    private final Problem problem;
    private final Map<String, Point> points;
    private final List<Fault> faults;

    Assessment(Problem problem, Map<String, Point> points, List<Fault> faults) {
        this.problem = problem;
        this.points = points;
        this.faults = faults;
    }

    List<Position> positions(String fleet, long time) {
        List<String> nodes = problem.nodes();
        Problem located = problem.without(
                nodes.stream().filter(id -> !points.containsKey(id)).collect(Collectors.toSet()));
        Map<String, Position> found = new HashMap<>();
        for (List<Link> links : Components.anchored(located)) {
            assess(new Network(located, links), fleet, time).forEach(position -> found.put(position.node(), position));
        }
        for (Fault fault : faults) {
            String reason = "its ranges are " + fault.kind().label();
            found.put(
                    fault.device(),
                    new Position(fleet, time, fault.device(), Status.FAULTY, reason, null, 0, List.of(fault), null));
        }
        String unanchored = "no chain of ranges leads to an anchor";
        return nodes.stream()
                .map(id -> found.getOrDefault(
                        id, new Position(fleet, time, id, Status.UNANCHORED, unanchored, null, 0, List.of(), null)))
                .toList();
    }

    private List<Position> assess(Network network, String fleet, long time) {
        double[] places = network.places(points);
        Matrix3[] covariances = covariances(network, places);
        boolean framed = !isFlat(network, places, IntStream.range(network.nodes, network.ids.size()));
        Point still = network.dimensions == 2 ? Point.of(0, 0) : Point.of(0, 0, 0);
        List<Position> positions = new ArrayList<>();
        network.positions(places).forEach((id, unused) -> {
            int node = positions.size();
            int[] links = network.linksOf[node];
            String doubt = "";
            if (!framed) {
                doubt = "the anchors leave a mirror image";
            } else if (isFlat(network, places, Arrays.stream(links).map(link -> network.peer(link, node)))) {
                doubt = "its peers leave a mirror image";
            }
            Matrix3 c = covariances[node];
            double widest = (c.xx + c.yy) / 2 + Math.hypot((c.xx - c.yy) / 2, c.xy);
            Fix fix = new Fix(
                    points.getOrDefault(id, unused),
                    still,
                    new Covariance(c.xx, c.xy, c.yy, c.xz, c.yz, network.dimensions == 2 ? 0 : c.zz),
                    RADIUS_95 * Math.sqrt(widest),
                    null);
            Status status = doubt.isEmpty() ? Status.GOOD : Status.AMBIGUOUS;
            positions.add(new Position(fleet, time, id, status, doubt, fix, links.length, List.of(), null));
        });
        return positions;
    }

    /** A link counts for less the worse it fits, and the less sure its peer is. An anchor's covariance is 0. */
    private static Matrix3[] covariances(Network network, double[] places) {
        double[] misfits = IntStream.range(0, network.range.length)
                .mapToDouble(link -> Math.abs(network.range[link] - network.distance(places, link)))
                .toArray();
        double sigma = sigma(network, misfits);
        Matrix3[] covariances = new Matrix3[network.ids.size()];
        Arrays.setAll(covariances, device -> new Matrix3());
        for (int turn = 0; turn < PASSES * network.nodes; turn++) {
            int node = turn % network.nodes;
            // Whatever the geometry, a node is within about one range of its peers.
            double reach = sigma
                    + Arrays.stream(network.linksOf[node])
                            .mapToDouble(link -> network.range[link])
                            .average()
                            .orElse(0);
            Matrix3 information = new Matrix3();
            information.setDiagonal(1 / (reach * reach), 1 / (reach * reach), 1 / (reach * reach));
            for (int link : network.linksOf[node]) {
                int peer = network.peer(link, node);
                double distance = Math.max(network.distance(places, link), Double.MIN_NORMAL);
                double ux = (places[3 * node] - places[3 * peer]) / distance;
                double uy = (places[3 * node + 1] - places[3 * peer + 1]) / distance;
                double uz = (places[3 * node + 2] - places[3 * peer + 2]) / distance;
                double noise = Math.max(sigma, misfits[link]);
                information.addOuter(1 / (noise * noise + covariances[peer].along(ux, uy, uz)), ux, uy, uz);
            }
            covariances[node] = inverse(information);
        }
        return covariances;
    }

    /** From the median misfit, allowing for the share of the ranges that the positions were free to meet. */
    private static double sigma(Network network, double[] misfits) {
        double median = Arrays.stream(misfits).sorted().toArray()[misfits.length / 2];
        double spare = Math.max(misfits.length - network.dimensions * network.nodes, 1);
        return Math.max(SIGMA_OVER_MEDIAN * median * Math.sqrt(misfits.length / spare), LEAST_SIGMA * network.scale());
    }

    private static boolean isFlat(Network network, double[] places, IntStream devices) {
        int[] distinct = devices.distinct().toArray();
        if (distinct.length <= network.dimensions) {
            return true;
        }
        double[] mean = new double[3];
        Arrays.setAll(
                mean,
                axis -> Arrays.stream(distinct)
                        .mapToDouble(device -> places[3 * device + axis])
                        .average()
                        .orElse(0));
        Matrix3 scatter = new Matrix3();
        for (int device : distinct) {
            int at = 3 * device;
            scatter.addOuter(1, places[at] - mean[0], places[at + 1] - mean[1], places[at + 2] - mean[2]);
        }
        double extent = scatter.trace();
        if (network.dimensions == 2) {
            scatter.isolateZ(extent);
        }
        // The inverse's trace is about one over the least eigenvalue.
        return !(extent > 0 && 1 / inverse(scatter).trace() > FLAT * FLAT * extent);
    }

    /** Inverts in place a matrix that may be singular, but is not 0. */
    private static Matrix3 inverse(Matrix3 matrix) {
        double ridge = RIDGE * matrix.trace();
        matrix.addDiagonal(ridge, ridge, ridge);
        matrix.setInverse(matrix);
        return matrix;
    }
}
