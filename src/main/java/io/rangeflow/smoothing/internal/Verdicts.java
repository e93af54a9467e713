package io.rangeflow.smoothing.internal;

import io.rangeflow.model.Covariance;
import io.rangeflow.model.Diagnostics;
import io.rangeflow.model.Fault;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Status;
import io.rangeflow.model.Times;
import io.rangeflow.solver.internal.Matrix3;
import io.rangeflow.solver.internal.Reasons;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.tracking.internal.integrity.Finding;
import io.rangeflow.tracking.internal.state.Space;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns one node's solved trajectory into positions: the status of each knot, and its radius. */
final class Verdicts {
    /** A range counts as used from this weight. */
    private static final double USED_WEIGHT = 0.1;

    /** A link counts for so many of the node's intervals, and fits within these metres and that many sigmas. */
    private static final double RECENT_INTERVALS = 4;

    private static final double FITTING_METRES = 0.2;
    private static final double FITTING_SIGMAS = 3;

    /** A heading is given when its standard deviation is under this many radians. */
    private static final double USEFUL_HEADING = 0.35;

    private static final String CARRIED = "it was carried away at about this time";

    private final String fleet;
    private final Trajectory node;
    private final RangeModel model;
    private final KnotLayout layout;
    private final Vector3 place = new Vector3();
    private final Vector3 other = new Vector3();
    private final Map<String, Sighting> latest = new HashMap<>();

    /** Whether its or its fleet's ranges fit no place for most of the stretch. One pass that then finds them to fit was only lucky. */
    private final boolean mostlyMisfits;

    Verdicts(String fleet, Trajectory node, RangeModel model, KnotLayout layout, boolean fleetMisfits) {
        this.fleet = fleet;
        this.node = node;
        this.model = model;
        this.layout = layout;
        mostlyMisfits = fleetMisfits || mostlyMisfit(List.of(node));
    }

    static boolean mostlyMisfit(List<Trajectory> nodes) {
        return nodes.stream()
                        .flatMap(node -> node.knots.stream())
                        .mapToInt(knot -> misfits(knot.forward) ? 1 : -1)
                        .sum()
                > 0;
    }

    /** Gives the positions after one time and up to another. */
    void give(long after, long upTo, Consumer<Position> out) {
        int next = 0;
        int used = 0;
        long usedAt = Long.MIN_VALUE / 2;
        Set<Fault> faults = new LinkedHashSet<>();
        for (int k = 0; k < node.knots.size(); k++) {
            Knot knot = node.knot(k);
            for (; next < node.sightings.size() && node.sightings.get(next).knot == k; next++) {
                Sighting sighting = node.sightings.get(next);
                used += sighting.weight > USED_WEIGHT ? 1 : 0;
                latest.put(sighting.link.peer.id, sighting);
                if (sighting.fault != null) {
                    faults.add(sighting.fault);
                }
            }
            if (knot.time % layout.window != 0) {
                continue;
            }
            usedAt = used > 0 ? knot.time : usedAt;
            if (knot.time > after && knot.time <= upTo && (knot.due || used > 0)) {
                boolean heard = used > 0
                        || (node.size > 2 * node.axes && Times.seconds(knot.time - usedAt) <= 1.5 * node.interval);
                Position position = position(k, used, heard, faults);
                if (position != null) {
                    out.accept(position);
                }
            }
            used = 0;
            faults.clear();
        }
    }

    private @Nullable Position position(int k, int used, boolean heard, Set<Fault> faults) {
        Knot knot = node.knot(k);
        if (knot.forward != null) {
            faults.addAll(knot.forward.faults());
        }
        if (knot.fault != null) {
            faults.add(knot.fault);
            return knot.live == null ? null : make(knot, Finding.FAULTY.status, Finding.FAULTY.reason, null, 0, faults);
        } else if (k + 1 < node.knots.size() && node.jumped[k + 1]) {
            // Its last range from here came before this instant, and its first from there after.
            return make(knot, Status.LOST, CARRIED, null, 0, faults);
        } else if (!node.located[k] || node.varianceAlong(k, 1, 0, 0) == 0) {
            return knot.live;
        }
        node.place(k, 0, place);
        Position witness = witness(knot);
        boolean good = witness != null
                && witness.status() == Status.GOOD
                && (!mostlyMisfits || Pass.BOTH.stream().allMatch(pass -> knot.isGood(pass) && isNear(knot, pass)));
        boolean doubted = witness != null && witness.status() == Status.AMBIGUOUS;
        Fix fix = fix(k, doubted);
        if (!heard && !doubted) {
            return make(knot, Status.COASTING, Finding.COASTING.reason, fix, used, faults);
        }
        return good
                ? make(knot, Status.GOOD, "", fix, used, faults)
                : make(
                        knot,
                        Status.AMBIGUOUS,
                        doubted
                                ? Objects.requireNonNull(witness).reason()
                                : mostlyMisfits ? Reasons.NO_PLACE : Reasons.OTHER_PLACE,
                        fix,
                        used,
                        faults);
    }

    /**
     * The pass whose word on the smoothed place stands. One that is sure outranks one that had yet to rule out another place.
     * One that found the ranges to fit no place outranks both, unless every link fits now: passing one test of two is too easy.
     */
    private @Nullable Position witness(Knot knot) {
        Position best = null;
        for (Pass pass : Pass.BOTH) {
            Position position = knot.of(pass);
            if (position != null
                    && position.fix() != null
                    && (isNear(knot, pass) || (mostlyMisfits && misfits(position)))
                    && (best == null || rank(position, knot) > rank(best, knot))) {
                best = position;
            }
        }
        return best;
    }

    private boolean everyLinkFits(Knot knot) {
        long since = knot.time - Times.micros(Math.max(RECENT_INTERVALS * node.interval, 1));
        double most = FITTING_METRES + FITTING_SIGMAS * node.sigma;
        return latest.values().stream()
                .allMatch(sighting -> node.knot(sighting.knot).time < since
                        || sighting.fault != null
                        || Math.abs(sighting.residual) <= most);
    }

    private static boolean misfits(@Nullable Position position) {
        return position != null && position.reason().startsWith(Reasons.NO_PLACE);
    }

    /** Whether a pass speaks of the smoothed place, and not of some other. */
    private boolean isNear(Knot knot, Pass pass) {
        return knot.place(pass, 0, other)
                && other.distanceTo(place.x, place.y, other.z)
                        <= Objects.requireNonNull(knot.fix(pass)).accuracy() + node.sigma;
    }

    private int rank(Position position, Knot knot) {
        if (misfits(position) && (mostlyMisfits || !everyLinkFits(knot))) {
            return 3;
        }
        return position.status() == Status.GOOD ? 2 : position.status() == Status.AMBIGUOUS ? 1 : 0;
    }

    private Fix fix(int k, boolean doubted) {
        Knot knot = node.knot(k);
        Fix chosen = null;
        for (Pass pass : Pass.BOTH) {
            Fix fix = knot.fix(pass);
            if (fix != null
                    && isNear(knot, pass)
                    && (chosen == null || (fix.accuracy() < chosen.accuracy()) != mostlyMisfits)) {
                chosen = fix;
            }
        }
        Radius radius = new Radius(node, k, model, chosen, doubted || mostlyMisfits);
        Matrix3 c = radius.covariance;
        Space space = layout.space();
        Point point = space.point(place);
        other.set(node.velocity(k, 0), node.velocity(k, 1), node.velocity(k, 2));
        int at = k * node.size + 2 * node.axes;
        return new Fix(
                point,
                space.point(other),
                new Covariance(c.xx, c.xy, c.yy, c.xz, c.yz, c.zz),
                radius.horizontal,
                space.frame == null ? null : space.frame.toGeodetic(point),
                radius.vertical,
                knot.headingVariance < USEFUL_HEADING * USEFUL_HEADING
                        ? StrictMath.atan2(node.values[at + 1], node.values[at])
                        : null);
    }

    private Position make(Knot knot, Status status, String reason, @Nullable Fix fix, int used, Set<Fault> faults) {
        Diagnostics live = knot.live == null ? null : knot.live.diagnostics();
        return new Position(
                fleet,
                knot.time,
                node.device.id,
                status,
                reason,
                fix,
                used,
                List.copyOf(faults),
                live == null ? null : diagnose(live));
    }

    private Diagnostics diagnose(Diagnostics live) {
        List<Diagnostics.Link> links = new ArrayList<>();
        for (Diagnostics.Link link : live.links()) {
            Sighting sighting = latest.get(link.peer());
            links.add(
                    sighting == null || !node.located[sighting.knot] || sighting.fault != null
                            ? link
                            : new Diagnostics.Link(link.peer(), link.range(), sighting.residual, sighting.weight));
        }
        return new Diagnostics(
                node.sigma * Math.sqrt(model.white + model.lasting),
                model.offset + node.device.offset,
                model.scale,
                links,
                model.anchorHeight);
    }
}
