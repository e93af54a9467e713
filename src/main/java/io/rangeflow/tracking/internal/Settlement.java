package io.rangeflow.tracking.internal;

import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Vector3;
import java.util.List;

/**
 * Places groups of nodes together. New nodes, one at a time, would lean on each other's first guesses and fold the
 * network, so a young group looks for its best {@link Arrangement} several times as its links come in. A fleet whose
 * {@link Mooring} is slack is also eased back into shape every few rounds.
 */
final class Settlement {
    /** A node is new for this many microseconds, or this many rounds of ranging if that is longer. */
    private static final long YOUTH = 2_000_000;

    private static final double YOUTH_ROUNDS = 8;

    /** Microseconds between two easings. */
    private static final long EASING_INTERVAL = 400_000;

    /** The share of an easing's shift that is put down to a wrong velocity. */
    private static final double EASING_TURN = 0.3;

    /** Gossip spreads like heat, so a group gets a number of sweeps, and more for the square of its depth in hops. */
    private static final int LEAST_SWEEPS = 30;

    private static final int SWEEPS_A_SQUARED_HOP = 10;
    private static final int MOST_SWEEPS = 1000;

    /** asyncHuber gets this many times as many, since the relaxed cost flattens out near its minimum. */
    private static final int RELAXED_SWEEPS = 3;

    /** An easing has at most this many turns a group beyond the least sweeps, so that a large fleet stays live. */
    private static final int MOST_EASING_TURNS = 100_000;

    /** A track is shifted by up to this many sigmas. Further, it starts afresh. */
    private static final double SHIFT_SIGMAS = 5;

    private final Roster roster;
    private final Relaxation relaxation;
    private final Search search;
    private final Learnt learnt;
    private final Arrangement arrangement;
    private final Vector3 shift = new Vector3();

    Settlement(Roster roster, Relaxation relaxation, Search search, Learnt learnt) {
        this.roster = roster;
        this.relaxation = relaxation;
        this.search = search;
        this.learnt = learnt;
        arrangement = new Arrangement(learnt);
    }

    /** Whether a node can be in a group. */
    boolean concerns(Node node) {
        return node.device.usable && (learnt.mooring().isSlack() || isNew(node));
    }

    private static boolean isNew(Node node) {
        double youth = Math.max(YOUTH, YOUTH_ROUNDS * Times.MICROS_PER_SECOND * node.links.interval());
        return !node.located || node.heardAt - node.bornAt < youth;
    }

    /** Settles or eases the group of each of these nodes that is due. */
    void run(List<Node> concerned, long end, Space space) {
        for (Node node : concerned) {
            // The wait grows with age, so that the work is bounded and the last settlement sees the most links.
            if (isNew(node) && node.settledAt < end && end - node.settledAt > (node.settledAt - node.bornAt) / 2) {
                settle(node, end, space);
            }
        }
        for (int k = 0; learnt.mooring().isSlack() && k < concerned.size(); k++) {
            if (end - concerned.get(k).easedAt >= EASING_INTERVAL) {
                ease(concerned.get(k), end, space);
            }
        }
    }

    private void settle(Node first, long end, Space space) {
        try (Group group =
                new Group(first, node -> node.device.usable && isNew(node) && node.settledAt < end, learnt)) {
            for (Node node : group.nodes()) {
                node.settledAt = end;
                roster.changed(node.device);
            }
            if (group.members.size() == 1) {
                return;
            }
            int sweeps = survey(group, space);
            relaxation.converge(group.nodes(), RELAXED_SWEEPS * sweeps, end, space);
            arrangement.find(group.members, sweeps, end, space);
            group.members.forEach(member -> adopt(member, space));
            boolean pinned = group.isPinned(learnt.noise().sigma());
            for (Member member : group.members) {
                search.run(member.node, space);
                if (member.flexible || (pinned && member.node.unrivalled)) {
                    member.node.device.setRival(!member.flexible, member.leeway);
                    member.node.located = false;
                }
                member.node.publish();
            }
        }
    }

    private void ease(Node first, long end, Space space) {
        try (Group group = new Group(first, node -> node.device.usable && node.easedAt < end, learnt)) {
            int sweeps = Math.min(survey(group, space), LEAST_SWEEPS + MOST_EASING_TURNS / group.members.size());
            Arrangement.sweep(group.members, sweeps, 0, space);
            for (Member member : group.members) {
                Node node = member.node;
                shift.setDifference(member.place, node.track.position);
                node.track.position.set(member.place);
                double seconds = Math.max(Times.seconds(end - node.easedAt), node.links.interval());
                node.track.velocity.add(EASING_TURN / seconds, shift);
                node.easedAt = end;
                node.publish();
                roster.changed(node.device);
            }
        }
    }

    /** Has each member take its links, and returns how many sweeps the group needs. */
    private static int survey(Group group, Space space) {
        group.members.forEach(member -> member.survey(group.members, space));
        double depth = group.depth();
        return (int) Math.min(LEAST_SWEEPS + SWEEPS_A_SQUARED_HOP * depth * depth, MOST_SWEEPS);
    }

    private void adopt(Member member, Space space) {
        Node node = member.node;
        member.listen();
        if (member.place.distanceTo(node.track.position)
                > SHIFT_SIGMAS * learnt.noise().sigma()) {
            node.device.certain = node.located = false;
            search.restart(node, member.landscape, member.place, space);
        } else {
            node.track.position.set(member.place);
        }
        node.publish();
    }
}
