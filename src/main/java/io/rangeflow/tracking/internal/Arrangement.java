package io.rangeflow.tracking.internal;

import io.rangeflow.tracking.internal.Landscape.Spot;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** Finds the places of a group of nodes that together explain their links best. */
final class Arrangement {
    /** How many sweeps a patch gets. */
    private static final int SWEEPS = 40;

    /** From the iterates the blur starts at this share of the ranges, and falls by this many powers of e. */
    private static final double FIRST_BLUR = 0.2;

    private static final double COOLING = 7;

    /** Successive over-relaxation takes steps of 2 less this over the root of the sweeps, which is about the best. */
    private static final double OVERSTEP = 3.8;

    /** A repair lifts up to this many nodes around a misfit, and tries this many ways to put them back. */
    private static final int PATCH = 12;

    private static final int TRIALS = 4;

    /** A trial picks at random among the places whose cost is within this of the best. */
    private static final double PLAUSIBLE = 3;

    /** A trial is kept when it lowers the cost by this much, which rounding and an unfinished descent do not. */
    private static final double WORTHWHILE = 2;

    /** A trial has put a member somewhere else when it has moved it sideways by this many sigmas, and this share of its ranges. */
    private static final double ELSEWHERE_SIGMAS = 10;

    private static final double ELSEWHERE_SHARE = 0.3;

    private final Noise noise;
    private final Minima minima;
    private final Landscape placed;
    private final Random random = new Random(0);

    Arrangement(Learnt learnt) {
        noise = learnt.noise();
        minima = new Minima(noise);
        placed = new Landscape(learnt);
    }

    /** Moves each member's place. */
    void find(List<Member> group, int sweeps, long seed, Space space) {
        random.setSeed(seed);
        sweep(group, sweeps, 0, space);
        attempt(group, () -> {
            group.forEach(member -> member.node.device.iterateInto(member.place));
            sweep(group, sweeps, FIRST_BLUR, space);
        });
        for (Member member : group) {
            if (!member.repaired && member.isTroubled()) {
                List<Member> patch = patchAround(member);
                for (int trial = 0; trial < TRIALS && patch.stream().anyMatch(Member::isTroubled); trial++) {
                    attempt(patch, () -> rebuild(patch, space));
                }
            }
        }
        sweep(group, sweeps, 0, space);
    }

    /** Makes a change to some members, and takes it back unless it lowers the cost. */
    private void attempt(List<Member> changed, Runnable change) {
        Set<Member> affected = new LinkedHashSet<>(changed);
        for (Member member : changed) {
            member.kept.set(member.place);
            affected.addAll(member.neighbours);
        }
        double before = cost(affected);
        change.run();
        double after = cost(affected);
        if (Math.abs(after - before) < 2 * PLAUSIBLE) {
            for (Member member : changed) {
                double moved = member.place.distanceTo(member.kept.x, member.kept.y, member.place.z);
                if (moved > ELSEWHERE_SIGMAS * noise.sigma() + ELSEWHERE_SHARE * member.landscape.size) {
                    member.flexible = true;
                    member.leeway.setDifference(member.place, member.kept);
                    member.leeway.scale(after + WORTHWHILE < before ? -1 : 1);
                }
            }
        }
        if (!(after + WORTHWHILE < before)) {
            changed.forEach(member -> member.place.set(member.kept));
        }
    }

    private static double cost(Set<Member> members) {
        double cost = 0;
        for (Member member : members) {
            cost += member.cost();
        }
        return cost;
    }

    /** Gossips from where the members are. The blur, a share of the ranges, cools to nothing on the way. */
    static void sweep(List<Member> members, int sweeps, double blur, Space space) {
        double cooling = 1 - COOLING / sweeps;
        double overstep = 2 - OVERSTEP / Math.sqrt(sweeps);
        boolean moving = true;
        for (int sweep = 0; moving && sweep < sweeps; sweep++, blur *= cooling) {
            moving = false;
            for (Member member : members) {
                member.listen();
                moving |= member.landscape.step(member.place, blur * member.landscape.size, overstep, space);
            }
        }
    }

    private static List<Member> patchAround(Member first) {
        List<Member> patch = new ArrayList<>(List.of(first));
        for (int next = 0; next < patch.size(); next++) {
            patch.get(next).repaired = true;
            for (Member neighbour : patch.get(next).neighbours) {
                if (patch.size() < PATCH && !patch.contains(neighbour)) {
                    patch.add(neighbour);
                }
            }
        }
        return patch;
    }

    /**
     * Lifts a patch and puts it back node by node, the best-held first. A fold needs several nodes to move at once, so
     * no gossip undoes it; this never makes it in the first place, unless a guess between mirror images goes wrong.
     */
    private void rebuild(List<Member> patch, Space space) {
        patch.forEach(member -> member.lifted = true);
        for (int left = patch.size(); left > 0; left--) {
            Member next = null;
            double most = -1;
            for (Member member : patch) {
                double held = member.lifted ? member.placedLinkCount() + random.nextDouble() : -1;
                next = held > most ? member : next;
                most = Math.max(most, held);
            }
            if (next != null) {
                place(next, space);
            }
        }
        sweep(patch, SWEEPS, 0, space);
    }

    private void place(Member member, Space space) {
        member.placedLinks(placed);
        member.lifted = false;
        if (placed.terms.size() > 0) {
            Spot best = minima.explore(placed, member.node, member.place, space);
            Spot pick = minima.get(random.nextInt(minima.size()));
            boolean plausible = pick.score < best.score + PLAUSIBLE && !minima.isAboveOrBelow(pick, best, space);
            member.place.set(plausible ? pick.place : best.place);
        }
    }
}
