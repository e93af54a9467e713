package io.rangeflow.tracking.internal.estimation;

import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.solver.internal.lateration.RangeLikelihood;
import io.rangeflow.solver.internal.placement.RangeNetwork;
import io.rangeflow.tracking.internal.calibration.Calibration;
import io.rangeflow.tracking.internal.calibration.ProcessNoise;
import io.rangeflow.tracking.internal.state.Device;
import io.rangeflow.tracking.internal.state.Node;
import io.rangeflow.tracking.internal.state.Space;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Predicate;

/**
 * Nodes that are linked to each other and are placed together, as a network for the joint solver. The members are those
 * that need it. Around them is a ring of their other peers, which are solved too, since they share the members' errors,
 * but are left as they are.
 */
final class Group {
    /** The most members: so many where anchors are few, and that many where each node has its own. */
    private static final int LARGEST = 2000;

    private static final int LARGEST_TETHERED = 300;

    /** A group hangs on few anchors from this many loose members. */
    private static final int FEWEST_LOOSE = 3;

    /** The members, then the ring. */
    final List<Node> nodes = new ArrayList<>();

    final int members;
    final boolean hangsOnFewAnchors;

    private final IdentityHashMap<Device, Integer> numbers = new IdentityHashMap<>();
    private final List<Device> points = new ArrayList<>();

    /** The members that can be reached from {@code first} through nodes that are {@code wanted}. */
    Group(Node first, Predicate<Node> wanted) {
        join(first);
        int loose = 0;
        for (int next = 0; next < nodes.size(); next++) {
            Node member = nodes.get(next);
            loose += member.device.tethered ? 0 : 1;
            joinPeers(
                    member,
                    peer -> wanted.test(peer) && nodes.size() < (peer.device.tethered ? LARGEST_TETHERED : LARGEST));
        }
        members = nodes.size();
        hangsOnFewAnchors = loose >= FEWEST_LOOSE;
    }

    private void join(Node node) {
        nodes.add(node);
        number(node.device);
    }

    private void joinPeers(Node node, Predicate<Node> welcome) {
        for (int k = 0; k < node.links.size(); k++) {
            Node peer = node.links.peer(k).node;
            if (peer != null && !numbers.containsKey(peer.device) && welcome.test(peer)) {
                join(peer);
            }
        }
    }

    private int number(Device device) {
        return numbers.computeIfAbsent(device, unseen -> {
            points.add(device);
            return points.size() - 1;
        });
    }

    /** Adds the ring, and returns the latest range of each link, brought forward to {@code time} by its ends' motion. */
    RangeNetwork network(long time, Calibration calibration, Heights heights, Space space) {
        for (int member = 0; member < members; member++) {
            joinPeers(
                    nodes.get(member),
                    peer -> peer.device.usable && peer.device.tethered && peer.links.arrivals() == 0);
        }
        List<RangeNetwork.Edge> edges = new ArrayList<>();
        Vector3 here = new Vector3();
        Vector3 there = new Vector3();
        for (int from = 0; from < nodes.size(); from++) {
            Node node = nodes.get(from);
            for (int k = 0; k < node.links.size(); k++) {
                Device peer = node.links.peer(k);
                int to = numbers.getOrDefault(peer, nodes.size());
                boolean inside = to < nodes.size();
                long measured = node.links.time(k);
                if (time - measured > node.links.lifetime() || (inside ? to < from : !peer.usable || !peer.unique)) {
                    continue;
                }
                double age = Times.seconds(time - measured);
                double sigma = calibration.sigma(node, peer, node.links.sigma(k));
                double variance = sigma * sigma + age * age * (speedVariance(node.device) + speedVariance(peer));
                double range = calibration.correct(node.links.range(k), node, peer);
                if (node.device.usable && peer.usable) {
                    node.device.placeAt(measured, here);
                    peer.placeAt(measured, there);
                    double then = here.distanceTo(there);
                    node.device.placeAt(time, here);
                    peer.placeAt(time, there);
                    range += node.device.unique && peer.unique ? here.distanceTo(there) - then : 0;
                    here.setDifference(here, there);
                    variance += inside || then == 0 ? 0 : peer.varianceAlong(here.x, here.y, here.z) / (then * then);
                }
                edges.add(new RangeNetwork.Edge(from, number(peer), Math.max(range, 0), Math.sqrt(variance)));
            }
        }
        return new RangeNetwork(
                points.size(),
                edges,
                nodes.stream().map(node -> heights.of(node, space)).toList(),
                space.region,
                new RangeLikelihood(calibration.blocked(), RangeNetwork.scaleOf(edges)));
    }

    /** The velocity of a node that may be in the wrong place is not to be trusted, and is not used. */
    private static double speedVariance(Device device) {
        Node node = device.node;
        return node == null || (device.usable && device.unique)
                ? device.velocityVariance()
                : ProcessNoise.squareSpeed(node.model, false);
    }

    /** Where each point is believed to be at {@code time}; or, for the members if so asked, their Huber iterates. */
    double[] places(long time, boolean iterates) {
        double[] places = new double[3 * points.size()];
        Vector3 place = new Vector3();
        for (int point = 0; point < points.size(); point++) {
            Device device = points.get(point);
            if (point < members && (iterates || !nodes.get(point).track.isStarted())) {
                device.iterateInto(place);
            } else {
                device.placeAt(time, place);
            }
            RangeNetwork.write(places, point, place);
        }
        return places;
    }
}
