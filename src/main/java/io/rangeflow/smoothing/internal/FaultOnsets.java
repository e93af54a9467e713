package io.rangeflow.smoothing.internal;

import io.rangeflow.model.Fault;
import io.rangeflow.model.Times;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tracker names a device some seconds after it has failed. This finds when that was, as the change point in the share
 * of its ranges that were gross against the forward pass, and leaves them out from there until the tracker let it back.
 */
final class FaultOnsets {
    /** Microseconds before the naming that are searched, on top of so many of the nodes' intervals. */
    private static final long SEARCHED = 15 * Times.MICROS_PER_SECOND;

    private static final double SEARCHED_INTERVALS = 10;

    /** A residual is gross from so many standard deviations, and a failed device has over that share of them. */
    private static final double GROSS_SIGMAS = 6;

    private static final double FAILED_SHARE = 0.3;

    private static final class Spell {
        final Fault fault;
        final List<Evidence> before = new ArrayList<>();
        long from;
        long until;

        Spell(Fault fault, long from) {
            this.fault = fault;
            this.from = from;
            until = from;
        }
    }

    private record Evidence(long time, boolean gross) {}

    private FaultOnsets() {}

    static void backdate(List<Trajectory> nodes, RangeModel model) {
        Map<String, List<Spell>> spells = named(nodes);
        if (spells.isEmpty()) {
            return;
        }
        for (Trajectory node : nodes) {
            gather(node, spells, model);
        }
        spells.values().forEach(ofOne -> ofOne.forEach(FaultOnsets::findOnset));
        for (Trajectory node : nodes) {
            node.knots.forEach(knot -> knot.fault = at(spells, node.device, knot.time));
            for (Sighting sighting : node.sightings) {
                Knot knot = node.knot(sighting.knot);
                sighting.fault = knot.fault != null ? knot.fault : at(spells, sighting.link.peer, knot.time);
            }
        }
    }

    /** A spell lasts while anyone names it, give or take a few reports. */
    private static Map<String, List<Spell>> named(List<Trajectory> nodes) {
        record Naming(long time, Fault fault, long patience) {}
        List<Naming> namings = new ArrayList<>();
        for (Trajectory node : nodes) {
            long patience = Times.micros(1.5 * Math.max(node.interval, 1));
            for (Knot knot : node.knots) {
                for (Fault fault : knot.live == null ? List.<Fault>of() : knot.live.faults()) {
                    if (fault.kind() != Fault.Kind.SLIP) {
                        namings.add(new Naming(knot.time, fault, patience));
                    }
                }
            }
        }
        namings.sort(Comparator.comparingLong(Naming::time));
        Map<String, List<Spell>> spells = new HashMap<>();
        for (Naming naming : namings) {
            List<Spell> ofOne = spells.computeIfAbsent(naming.fault.device(), device -> new ArrayList<>());
            if (ofOne.isEmpty() || naming.time - ofOne.get(ofOne.size() - 1).until > naming.patience) {
                ofOne.add(new Spell(naming.fault, naming.time));
            }
            ofOne.get(ofOne.size() - 1).until = naming.time;
        }
        return spells;
    }

    private static void gather(Trajectory node, Map<String, List<Spell>> spells, RangeModel model) {
        long searched = SEARCHED + Times.micros(SEARCHED_INTERVALS * node.interval);
        List<Spell> own = spells.getOrDefault(node.device.id, List.of());
        double[] residuals = PassChoice.residuals(node, Pass.FORWARD, model);
        for (int k = 0; k < residuals.length; k++) {
            Sighting sighting = node.sightings.get(k);
            long time = node.knot(sighting.knot).time;
            boolean gross = !(Math.abs(residuals[k]) < GROSS_SIGMAS * model.usualSigma());
            for (Spell spell : sighting.anchor == null ? own : concat(own, spells.get(sighting.link.peer.id))) {
                boolean speaks = !spell.fault.anchor() || !Double.isNaN(residuals[k]);
                if (speaks && time < spell.from && time >= spell.from - searched) {
                    spell.before.add(new Evidence(time, gross));
                }
            }
        }
    }

    private static List<Spell> concat(List<Spell> some, @Nullable List<Spell> more) {
        return more == null
                ? some
                : some.isEmpty()
                        ? more
                        : Stream.concat(some.stream(), more.stream()).toList();
    }

    private static void findOnset(Spell spell) {
        spell.before.sort(Comparator.comparingLong(Evidence::time).reversed());
        double sum = 0;
        double most = 0;
        for (Evidence evidence : spell.before) {
            sum += (evidence.gross ? 1 : 0) - FAILED_SHARE;
            if (sum > most) {
                most = sum;
                spell.from = evidence.time;
            }
        }
    }

    private static @Nullable Fault at(Map<String, List<Spell>> spells, Endpoint device, long time) {
        for (Spell spell : spells.getOrDefault(device.id, List.of())) {
            if (time >= spell.from && time <= spell.until) {
                return spell.fault;
            }
        }
        return null;
    }
}
