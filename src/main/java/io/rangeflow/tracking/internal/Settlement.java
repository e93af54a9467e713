package io.rangeflow.tracking.internal;

import io.rangeflow.model.Times;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Places a group of new nodes together. One at a time they would lean on each other's first guesses and fold the
 * network. The group looks for its best {@link Arrangement} several times while it is young, as its links come in.
 */
final class Settlement {
    /** A node is new for this many microseconds, or this many rounds of ranging if that is longer. */
    private static final long YOUTH = 2_000_000;

    private static final double YOUTH_ROUNDS = 8;

    /** A track is shifted by up to this many standard deviations of its links. Further, it starts afresh. */
    private static final double SHIFT_SIGMAS = 5;

    /** Peers pin a group when they stand off any one line by this many sigmas. */
    private static final double PINNING_SIGMAS = 3;

    private final Noise noise;
    private final Learnt learnt;
    private final Search search;
    private final Arrangement arrangement;
    private final Scatter boundary = new Scatter();

    private final List<Member> members = new ArrayList<>();

    Settlement(Search search, Learnt learnt) {
        this.search = search;
        this.learnt = learnt;
        noise = learnt.noise();
        arrangement = new Arrangement(learnt);
    }

    /** Settles the group of each node that is due, and passes on each node that took part. */
    void run(List<Node> young, long end, Space space, Consumer<Node> changed) {
        for (Node node : young) {
            // The wait grows with age, so that the work is bounded and the last settlement sees the most links.
            if (isNew(node) && end - node.settledAt > (node.settledAt - node.bornAt) / 2 && node.settledAt < end) {
                gather(node, end);
                if (members.size() > 1) {
                    settle(end, space);
                }
                for (Member member : members) {
                    member.node.device.slot = -1;
                    changed.accept(member.node);
                }
                members.clear();
            }
        }
    }

    static boolean isNew(Node node) {
        long age = node.heardAt - node.bornAt;
        return node.device.usable
                && (age < YOUTH || age < YOUTH_ROUNDS * Times.MICROS_PER_SECOND * node.links.interval());
    }

    private void gather(Node first, long end) {
        join(first, end);
        for (int next = 0; next < members.size(); next++) {
            Links links = members.get(next).node.links;
            for (int k = 0; k < links.size(); k++) {
                Node peer = links.get(k).peer.node;
                if (peer != null && peer.device.slot < 0 && peer.settledAt < end && isNew(peer)) {
                    join(peer, end);
                }
            }
        }
    }

    private void join(Node node, long end) {
        node.device.slot = members.size();
        node.settledAt = end;
        members.add(new Member(node, new Landscape(learnt)));
    }

    private void settle(long end, Space space) {
        members.forEach(member -> member.survey(members, space));
        arrangement.find(members, end, space);
        for (Member member : members) {
            adopt(member, space);
        }
        boolean pinned = isPinned();
        for (Member member : members) {
            search.run(member.node, space);
            Device device = member.node.device;
            if (pinned && !member.flexible && member.node.unrivalled && !device.certain) {
                device.setRival(true, member.place);
            }
            member.node.publish();
        }
    }

    private void adopt(Member member, Space space) {
        Node node = member.node;
        member.listen();
        if (member.place.distanceTo(node.track.position) > SHIFT_SIGMAS * noise.sigma()) {
            node.device.certain = node.located = false;
            search.restart(node, member.landscape, member.place, space);
        } else {
            node.track.position.set(member.place);
        }
        node.publish();
    }

    /** Whether the certain peers around the group leave it no mirror image as a whole, save an upright one. */
    private boolean isPinned() {
        boundary.clear();
        for (Member member : members) {
            for (int k = 0; k < member.node.links.size(); k++) {
                Device peer = member.node.links.get(k).peer;
                if (peer.usable && peer.certain && peer.slot < 0) {
                    boundary.add(peer.x, peer.y, 0);
                }
            }
        }
        return boundary.fit(false) > Math.sqrt(boundary.count()) * PINNING_SIGMAS * noise.sigma();
    }
}
