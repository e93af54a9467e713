package io.rangeflow.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Diagnostics;
import io.rangeflow.model.Fault;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.model.Status;
import io.rangeflow.model.Times;
import io.rangeflow.simulation.Simulation;
import io.rangeflow.smoothing.Smoother;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** The positions of one run of the tracker, with the truth to hold them against. */
record Run(List<Position> positions, BiFunction<String, Long, Point> truth) {
    static Run of(
            TrackingOptions options,
            List<Anchor> anchors,
            List<? extends Measurement> measured,
            BiFunction<String, Long, Point> truth) {
        List<Position> positions = new ArrayList<>();
        List<Rejection> rejections = new ArrayList<>();
        Tracker tracker = new Tracker(options, positions::add, rejections::add);
        anchors.forEach(tracker::putAnchor);
        measured.forEach(tracker::accept);
        tracker.flush();
        return checked(positions, rejections, truth);
    }

    static Run smoothed(
            TrackingOptions options,
            List<Anchor> anchors,
            List<? extends Measurement> measured,
            BiFunction<String, Long, Point> truth) {
        List<Position> positions = new ArrayList<>();
        List<Rejection> rejections = new ArrayList<>();
        Smoother smoother = new Smoother(options, positions::add, rejections::add);
        anchors.forEach(smoother::putAnchor);
        measured.forEach(smoother::accept);
        smoother.flush();
        assertThat(positions).isSortedAccordingTo(Comparator.comparingLong(Position::time));
        return checked(positions, rejections, truth);
    }

    private static Run checked(
            List<Position> positions, List<Rejection> rejections, BiFunction<String, Long, Point> truth) {
        assertThat(rejections).isEmpty();
        assertThat(positions.stream().map(Position::fix).filter(Objects::nonNull))
                .allMatch(Run::isFinite);
        return new Run(positions, truth);
    }

    static Run of(Simulation simulation, int seconds) {
        return of(simulation, seconds, range -> true);
    }

    static Run of(Simulation simulation, int seconds, Predicate<Range> heard) {
        List<Range> ranges = new ArrayList<>();
        simulation.run(Duration.ofSeconds(seconds), ranges::add);
        ranges.removeIf(heard.negate());
        return of(TrackingOptions.defaults(), simulation.anchors(), ranges, simulation::truth);
    }

    private static boolean isFinite(Fix fix) {
        return Double.isFinite(fix.point().distanceTo(fix.velocity())
                        + fix.covariance().xx()
                        + fix.covariance().zz())
                && fix.accuracy() > 0
                && Double.isFinite(fix.accuracy());
    }

    /** The positions after {@code from} and up to {@code to}, in seconds. There must be some. */
    Run during(double from, double to) {
        return only(position -> position.time() > Times.micros(from) && position.time() <= Times.micros(to));
    }

    Run after(double seconds) {
        return during(seconds, 1e9);
    }

    Run of(String node) {
        return only(position -> position.node().equals(node));
    }

    Run without(String node) {
        return only(position -> !position.node().equals(node));
    }

    Run only(Predicate<Position> wanted) {
        List<Position> kept = positions.stream().filter(wanted).toList();
        assertThat(kept).isNotEmpty();
        return new Run(kept, truth);
    }

    /** The horizontal errors of the positions that have coordinates. There must be some. */
    DoubleSummaryStatistics errors() {
        return located().stream().mapToDouble(this::error).summaryStatistics();
    }

    /** The share of those whose accuracy radius holds the truth. */
    double held() {
        return share(located(), p -> error(p) <= p.fix().accuracy());
    }

    double heldVertically() {
        return share(
                located(),
                p -> Math.abs(p.fix().point().z()
                                - truth.apply(p.node(), p.time()).z())
                        <= p.fix().verticalAccuracy());
    }

    /** The share of the good positions that are off by more than twice their radius, and by more than 0.5 m. */
    double misled() {
        List<Position> good =
                positions.stream().filter(p -> p.status() == Status.GOOD).toList();
        return good.isEmpty()
                ? 0
                : share(good, p -> error(p) > Math.max(2 * p.fix().accuracy(), 0.5));
    }

    double shareOf(Status status) {
        return share(positions, p -> p.status() == status);
    }

    double medianError() {
        return median(located().stream().mapToDouble(this::error));
    }

    double medianRadius() {
        return median(fixes().stream().mapToDouble(Fix::accuracy));
    }

    private static double median(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return sorted[sorted.length / 2];
    }

    private static double share(List<Position> some, Predicate<Position> counted) {
        return some.stream().filter(counted).count() / (double) some.size();
    }

    List<Fix> fixes() {
        return located().stream().map(Position::fix).toList();
    }

    Set<Status> statuses() {
        return positions.stream().map(Position::status).collect(Collectors.toSet());
    }

    Set<Fault> faults() {
        return positions.stream().flatMap(p -> p.faults().stream()).collect(Collectors.toSet());
    }

    Diagnostics lastDiagnostics() {
        List<Position> diagnosed = only(position -> position.diagnostics() != null).positions;
        return diagnosed.get(diagnosed.size() - 1).diagnostics();
    }

    private List<Position> located() {
        return only(position -> position.fix() != null).positions;
    }

    private double error(Position position) {
        return position.fix().point().horizontalDistanceTo(truth.apply(position.node(), position.time()));
    }
}
