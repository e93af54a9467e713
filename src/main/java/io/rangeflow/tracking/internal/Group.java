package io.rangeflow.tracking.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Nodes that are linked to each other and are placed together. Until it is closed, each one's slot is its index. */
final class Group implements AutoCloseable {
    /** Peers pin a group when they stand off any one line by this many sigmas. */
    private static final double PINNING_SIGMAS = 3;

    /** A group whose outward links misfit more often than this, against those that fit, is probably folded. */
    private static final double MISFIT_SHARE = 0.25;

    final List<Member> members = new ArrayList<>();

    /** All the nodes that can be reached from {@code first} through nodes that {@code belong}. */
    Group(Node first, Predicate<Node> belong, Learnt learnt) {
        join(first, learnt);
        for (int next = 0; next < members.size(); next++) {
            Links links = members.get(next).node.links;
            for (int k = 0; k < links.size(); k++) {
                Node peer = links.get(k).peer.node;
                if (peer != null && peer.device.slot < 0 && belong.test(peer)) {
                    join(peer, learnt);
                }
            }
        }
    }

    private void join(Node node, Learnt learnt) {
        node.device.slot = members.size();
        members.add(new Member(node, new Landscape(learnt)));
    }

    List<Node> nodes() {
        return members.stream().map(member -> member.node).toList();
    }

    /** The most hops from any member to one that has a link out of the group. */
    int depth() {
        int[] hops = new int[members.size()];
        List<Member> reached = new ArrayList<>();
        for (Member member : members) {
            if (member.neighbours.size() < member.landscape.terms.size()) {
                reached.add(member);
            } else {
                hops[member.node.device.slot] = -1;
            }
        }
        int depth = 0;
        for (int next = 0; next < reached.size(); next++) {
            depth = hops[reached.get(next).node.device.slot];
            for (Member neighbour : reached.get(next).neighbours) {
                if (hops[neighbour.node.device.slot] < 0) {
                    hops[neighbour.node.device.slot] = depth + 1;
                    reached.add(neighbour);
                }
            }
        }
        return depth;
    }

    /** Whether the certain peers around it leave it no mirror image as a whole, save an upright one. */
    boolean isPinned(double sigma) {
        Scatter boundary = new Scatter();
        int misfits = 0;
        for (Member member : members) {
            for (Term term : member.outwardLinks()) {
                if (Health.side(term.range - term.distance, term.variance) == 0) {
                    boundary.add(term.x, term.y, 0);
                } else {
                    misfits++;
                }
            }
        }
        return misfits <= MISFIT_SHARE * boundary.count()
                && boundary.fit(false) > Math.sqrt(boundary.count()) * PINNING_SIGMAS * sigma;
    }

    @Override
    public void close() {
        members.forEach(member -> member.node.device.slot = -1);
    }
}
