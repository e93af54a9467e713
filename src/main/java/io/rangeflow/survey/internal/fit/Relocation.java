package io.rangeflow.survey.internal.fit;

import static io.rangeflow.survey.internal.fit.Slots.STATION_Z;
import static io.rangeflow.survey.internal.fit.Slots.X;
import static io.rangeflow.survey.internal.fit.Slots.Y;
import static io.rangeflow.survey.internal.fit.Slots.Z;

import io.rangeflow.model.Point;
import io.rangeflow.solver.internal.Vector3;
import io.rangeflow.solver.internal.graph.Variable;
import io.rangeflow.solver.internal.lateration.HeightPrior;
import io.rangeflow.solver.internal.lateration.Multilateration;
import io.rangeflow.solver.internal.lateration.RangeLikelihood;
import io.rangeflow.solver.internal.lateration.Sphere;
import io.rangeflow.survey.internal.ranges.SiteNetwork;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Locates one station or one anchor afresh from the points around it. This reaches what no descent does: an anchor that
 * is listed in the wrong room, or a point on the wrong side of its peers.
 */
public final class Relocation {
    /** The ranges of an anchor that its candidate places are found from, and the crossings of ranges that are tried. */
    private static final int MOST_SPHERES = 40;

    private static final int CROSSINGS = 12;
    private static final int STATION_CROSSINGS = 3;

    /**
     * The peers were fitted to the present place and are held still, which flatters it by about this much log-likelihood
     * for each independent range. A rival must lose by more to be ruled out.
     */
    private static final double FLATTERY = 1.5;

    /** A place is ruled out as an anchor's when another that fits is this many times nearer to where it is listed. */
    private static final double NEARER = 3;

    /** A place for an anchor, and the cost of its ranges there. */
    private record Candidate(Point place, double cost) {}

    private final SiteFit fit;
    private final int[] listed;
    private final Multilateration lateration;
    private final Vector3 start = new Vector3();

    /** The points that have no place yet. */
    private final Set<Variable> unplaced = new HashSet<>();

    public Relocation(SiteFit fit) {
        this.fit = fit;
        listed = fit.site.listed();
        lateration = new Multilateration(fit.region);
    }

    /** Places the stations from the listed anchors, the other anchors from those, and so on outwards. */
    void growFromListed() {
        unplaced.addAll(Arrays.asList(fit.stations));
        IntStream.range(0, fit.anchors.length)
                .filter(anchor -> !fit.site.isListed(anchor))
                .forEach(anchor -> unplaced.add(fit.anchors[anchor]));
        // Points with few placed peers wait until no others are left.
        for (int needed = 4; needed > 0 && !unplaced.isEmpty(); ) {
            int before = unplaced.size();
            for (int station = 0; station < fit.stations.length; station++) {
                if (unplaced.contains(fit.stations[station]) && placedPeers(station) >= needed) {
                    locateStation(station);
                }
            }
            for (int anchor = 0; anchor < fit.anchors.length; anchor++) {
                if (unplaced.contains(fit.anchors[anchor]) && placedRanges(anchor).length >= needed) {
                    put(anchor, candidates(anchor).get(0).place);
                    unplaced.remove(fit.anchors[anchor]);
                }
            }
            needed = unplaced.size() < before ? 4 : needed - 1;
        }
    }

    private long placedPeers(int station) {
        return IntStream.range(fit.firstRange[station], fit.firstRange[station + 1])
                .filter(range -> !unplaced.contains(fit.ranges.get(range).anchor()))
                .count();
    }

    private int[] placedRanges(int anchor) {
        return Arrays.stream(fit.rangesOf[anchor])
                .filter(range -> !unplaced.contains(peer(range, anchor)))
                .toArray();
    }

    private Variable peer(int range, int anchor) {
        SurveyTerm term = fit.ranges.get(range);
        return term.anchor().equals(fit.anchors[anchor]) ? term.far() : term.anchor();
    }

    /** Places every station, wherever it was before. */
    void stationsAfresh() {
        unplaced.addAll(Arrays.asList(fit.stations));
        stations();
    }

    /** Moves every station to its best place. */
    void stations() {
        for (int station = 0; station < fit.stations.length; station++) {
            locateStation(station);
        }
    }

    /** Moves a station to its best place, and returns the cost there. */
    double locateStation(int station) {
        SiteNetwork.Station heard = fit.site.stations().get(station);
        double[] at = fit.stations[station].values;
        HeightPrior height = fit.heightAmong(heard.tag(), Arrays.stream(heard.anchors()));
        lateration.clear(height);
        for (int range = fit.firstRange[station]; range < fit.firstRange[station + 1]; range++) {
            Variable anchor = fit.ranges.get(range).anchor();
            if (!unplaced.contains(anchor)) {
                addSphere(anchor.values, Z, range);
            }
        }
        lateration.ready(RangeLikelihood.USUALLY_BLOCKED);
        if (!unplaced.remove(fit.stations[station])) {
            start.set(at[X], at[Y], at[STATION_Z]);
            lateration.descendFrom(start, 0);
        }
        descendFromTheMiddle(height.expected());
        lateration.explore(STATION_CROSSINGS, station);
        Multilateration.Hypothesis best = lateration.best();
        at[X] = best.place.x;
        at[Y] = best.place.y;
        at[STATION_Z] = best.place.z;
        return best.cost;
    }

    private void addSphere(double[] centre, int heightSlot, int range) {
        start.set(centre[X], centre[Y], centre[heightSlot]);
        Sphere sphere = lateration.add();
        sphere.centreOn(start);
        sphere.range = fit.ranges.get(range).corrected();
        sphere.variance = fit.noise.sigma(range) * fit.noise.sigma(range);
    }

    private void descendFromTheMiddle(double z) {
        // A little aside, since on a lone centre or on the line of two a descent feels no pull.
        start.set(lateration.sigma(), lateration.sigma() / 2, z);
        for (int k = 0; k < lateration.sphereCount(); k++) {
            start.x += lateration.sphere(k).x / lateration.sphereCount();
            start.y += lateration.sphere(k).y / lateration.sphereCount();
        }
        lateration.descendFrom(start, lateration.scale() / 2);
    }

    /** Moves each anchor to its best place, and returns whether any has jumped. */
    public boolean anchors() {
        boolean jumped = false;
        Silence silence = new Silence(fit);
        for (int anchor = 0; anchor < fit.anchors.length; anchor++) {
            int number = anchor;
            Point now = placeOf(anchor);
            List<Candidate> fitting = fitting(anchor);
            Candidate best = fitting.stream()
                    .min(Comparator.comparingDouble(each -> fit.site.isListed(number)
                            ? fromCentre(number, each.place)
                            : each.cost
                                    + heightCost(number, each.place)
                                    + silence.cost(number, each.place.x(), each.place.y())))
                    .orElseThrow();
            if (best.place.distanceTo(now) > RangeLikelihood.FITTING_SIGMAS * fit.noise.usual()) {
                put(anchor, best.place);
                jumped = true;
            }
        }
        return jumped;
    }

    /** The other places that an anchor's ranges fit as well, such as its mirror image across a straight walk. */
    public List<Point> rivals(int anchor) {
        Point now = placeOf(anchor);
        return fitting(anchor).stream()
                .map(Candidate::place)
                .filter(place -> place.distanceTo(now) > RangeLikelihood.FITTING_SIGMAS * fit.noise.usual())
                .filter(place ->
                        !fit.site.isListed(anchor) || fromCentre(anchor, place) < NEARER * fromCentre(anchor, now))
                .toList();
    }

    private double heightCost(int anchor, Point place) {
        return fit.looseLoss(anchor, Z).cost(place.zOrZero() - fit.centres[anchor].values[Z]);
    }

    /** How far a place is from where the anchor is listed. Right at another's place counts as near, as ids get swapped. */
    private double fromCentre(int anchor, Point place) {
        double least = Double.POSITIVE_INFINITY;
        for (int other : listed) {
            double[] centre = fit.centres[other].values;
            double way = place.distanceTo(Point.of(centre[X], centre[Y], centre[Z]));
            least = Math.min(least, other == anchor ? way : NEARER * way + fit.wide() / NEARER);
        }
        return least;
    }

    private List<Candidate> fitting(int anchor) {
        List<Candidate> candidates = candidates(anchor);
        double independent = Arrays.stream(fit.rangesOf[anchor])
                .mapToDouble(fit.noise::weight)
                .sum();
        double limit = candidates.get(0).cost + RangeLikelihood.RULED_OUT + FLATTERY * independent;
        return candidates.stream().filter(each -> each.cost <= limit).toList();
    }

    /** The minima of an anchor's cost, the lowest first. */
    private List<Candidate> candidates(int anchor) {
        int[] usable = placedRanges(anchor);
        double[] centre = fit.centres[anchor].values;
        Point now = placeOf(anchor);
        boolean free = fit.site.solid() && fit.site.anchors().get(anchor).height() == null;
        lateration.clear(
                free
                        ? new HeightPrior(centre[Z], fit.wide(Z), centre[Z], centre[Z], false)
                        : HeightPrior.given(centre[Z]));
        int count = Math.min(usable.length, MOST_SPHERES);
        for (int k = 0; k < count; k++) {
            int range = usable[(int) ((long) k * usable.length / count)];
            addSphere(peer(range, anchor).values, fit.ranges.get(range).farZ(), range);
        }
        lateration.ready(RangeLikelihood.USUALLY_BLOCKED);
        List<Point> places = new ArrayList<>();
        if (!unplaced.contains(fit.anchors[anchor])) {
            places.add(now);
        }
        if (fit.site.isListed(anchor)) {
            start.set(centre[X], centre[Y], centre[Z]);
            lateration.descendFrom(start, 0);
        }
        descendFromTheMiddle(centre[Z]);
        lateration.explore(CROSSINGS, anchor);
        lateration.minima().forEach(minimum -> places.add(Point.of(minimum.place.x, minimum.place.y, minimum.place.z)));
        List<Candidate> candidates = new ArrayList<>();
        for (Point place : places) {
            put(anchor, place);
            double cost = Arrays.stream(usable)
                    .mapToDouble(range ->
                            fit.noise.loss(range).cost(fit.ranges.get(range).residual()))
                    .sum();
            candidates.add(new Candidate(place, cost));
        }
        put(anchor, now);
        candidates.sort(Comparator.comparingDouble(Candidate::cost));
        return candidates;
    }

    private Point placeOf(int anchor) {
        double[] at = fit.anchors[anchor].values;
        return Point.of(at[X], at[Y], at[Z]);
    }

    private void put(int anchor, Point place) {
        double[] at = fit.anchors[anchor].values;
        at[X] = place.x();
        at[Y] = place.y();
        at[Z] = place.zOrZero();
    }
}
