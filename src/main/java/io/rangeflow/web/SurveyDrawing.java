package io.rangeflow.web;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Bounds;
import io.rangeflow.model.Point;
import io.rangeflow.survey.SurveyedAnchor;
import io.rangeflow.survey.SurveyedAnchor.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Two plans of a site at one scale, as SVG: its anchors as they were given, and as they were found. */
final class SurveyDrawing {
    /** In the drawing's own units, which are about pixels: its width, its least and greatest height, and its margin. */
    private static final double WIDTH = 600;

    private static final double LEAST_HEIGHT = 240;
    private static final double MOST_HEIGHT = 600;
    private static final double MARGIN = 44;

    /** With more anchors than this, the marks are smaller and the confirmed ones go unnamed. */
    private static final int CROWDED = 60;

    private static final int MOST_DOTS = 2500;

    private final List<SurveyedAnchor> anchors;
    private final List<Point> walk;
    private final @Nullable FloorPlan floorPlan;
    private final Point middle;
    private final double height;

    /** Units to the metre. */
    private final double scale;

    SurveyDrawing(List<SurveyedAnchor> anchors, List<Point> walk, @Nullable FloorPlan floorPlan) {
        this.anchors = anchors;
        this.walk = walk;
        this.floorPlan = floorPlan;
        List<Point> shown = new ArrayList<>();
        anchors.forEach(each -> Stream.of(each.given(), each.anchor())
                .filter(Objects::nonNull)
                .forEach(anchor -> shown.add(anchor.point())));
        double[] xs = extent(shown, Point::x);
        double[] ys = extent(shown, Point::y);
        middle = Point.of((xs[0] + xs[1]) / 2, (ys[0] + ys[1]) / 2);
        scale = Math.min(
                (WIDTH - 2 * MARGIN) / Math.max(xs[1] - xs[0], 1),
                (MOST_HEIGHT - 2 * MARGIN) / Math.max(ys[1] - ys[0], 1));
        height = Math.max(scale * (ys[1] - ys[0]) + 2 * MARGIN, LEAST_HEIGHT);
    }

    /** The least and the greatest of a coordinate over the anchors and the walk, but for its stray hundredth each way. */
    private double[] extent(List<Point> shown, ToDoubleFunction<Point> coordinate) {
        double[] walked = walk.stream().mapToDouble(coordinate).sorted().toArray();
        DoubleSummaryStatistics all = DoubleStream.concat(
                        shown.stream().mapToDouble(coordinate),
                        Arrays.stream(walked, walked.length / 100, walked.length - walked.length / 100))
                .summaryStatistics();
        return all.getCount() == 0 ? new double[2] : new double[] {all.getMin(), all.getMax()};
    }

    String before() {
        if (anchors.stream().allMatch(each -> each.given() == null)) {
            return "<p class=\"note\">No anchors were given.</p>";
        }
        StringBuilder svg = open("The anchors as they were given");
        for (SurveyedAnchor each : anchors) {
            Anchor given = each.given();
            if (given != null) {
                svg.append(mark(each, given.point(), ""));
            }
        }
        return svg + "</svg><p class=\"note\">Where the file put each anchor, coloured by its verdict.</p>";
    }

    String after() {
        StringBuilder svg = open("The anchors as they were surveyed").append("<path class=\"walk\" d=\"");
        for (int k = 0; k < walk.size(); k += 1 + walk.size() / MOST_DOTS) {
            svg.append(format("M%.1f %.1fh0", x(walk.get(k)), y(walk.get(k))));
        }
        svg.append("\"/>\n");
        for (SurveyedAnchor each : anchors) {
            Anchor anchor = each.anchor();
            if (anchor != null) {
                svg.append(mark(each, anchor.point(), change(each, anchor.point())));
            }
        }
        return svg + "</svg><p class=\"note\">A disc is a 95% radius, and a dashed line leads from the given place."
                + (walk.isEmpty() ? "" : " The dots are where the tags were.") + "</p>";
    }

    private String change(SurveyedAnchor each, Point place) {
        Double radius = each.accuracy();
        Anchor given = each.given();
        String disc = radius == null
                ? ""
                : format(
                        "<circle class=\"radius\" cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\"/>",
                        x(place), y(place), scale * radius);
        if (given == null || given.point().equals(place)) {
            return disc;
        }
        Point was = given.point();
        String way = format("<path class=\"way\" d=\"M%.1f %.1fL%.1f %.1f\"/>", x(was), y(was), x(place), y(place));
        // Where a swapped anchor was listed, another stands.
        return disc
                + way
                + (each.verdict() == Verdict.SWAPPED
                        ? ""
                        : format("<circle class=\"was\" cx=\"%.1f\" cy=\"%.1f\" r=\"3\"/>", x(was), y(was)));
    }

    private String mark(SurveyedAnchor each, Point place, String under) {
        boolean crowded = anchors.size() > CROWDED;
        String id = SurveyReport.text(each.id());
        String label = crowded && (each.verdict() == Verdict.CONFIRMED || share(each.verdict()) > CROWDED)
                ? ""
                : format(
                        "<text x=\"%.1f\" y=\"%.1f\">%s</text>",
                        x(place), y(place) - 9 + 24 * stackedUnder(each, place), id);
        return format(
                "<g class=\"%s\"><title>%s: %s</title>%s<circle class=\"mark\" cx=\"%.1f\" cy=\"%.1f\" r=\"%d\"/>%s</g>\n",
                each.verdict().label(),
                id,
                SurveyReport.text(each.note()),
                under,
                x(place),
                y(place),
                crowded ? 2 : 3,
                label);
    }

    private long share(Verdict verdict) {
        return anchors.stream().filter(each -> each.verdict() == verdict).count();
    }

    /** 1 if another anchor hangs above this one in plan, so that its name must go below; otherwise 0. */
    private int stackedUnder(SurveyedAnchor each, Point place) {
        boolean stacked = anchors.stream()
                .filter(other -> !other.equals(each))
                .map(SurveyedAnchor::anchor)
                .filter(Objects::nonNull)
                .map(Anchor::point)
                .anyMatch(other ->
                        other.zOrZero() > place.zOrZero() + 1 && scale * other.horizontalDistanceTo(place) < MARGIN);
        return stacked ? 1 : 0;
    }

    private StringBuilder open(String label) {
        StringBuilder svg = new StringBuilder(format(
                "<svg class=\"plan\" role=\"img\" aria-label=\"%s\" viewBox=\"0 0 %.0f %.0f\">", label, WIDTH, height));
        if (floorPlan != null) {
            Bounds covers = floorPlan.covers();
            svg.append(format(
                    "<image x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" preserveAspectRatio=\"none\" href=\"%s\"/>",
                    x(covers.min()),
                    y(covers.max()),
                    x(covers.max()) - x(covers.min()),
                    y(covers.min()) - y(covers.max()),
                    floorPlan.asDataUrl()));
        }
        return svg.append(grid());
    }

    /** Lines at a round step, each with its coordinate. */
    private String grid() {
        double power = Math.pow(10, Math.floor(Math.log10(WIDTH / scale / 4)));
        double step = power * (WIDTH / scale / power > 20 ? 5 : WIDTH / scale / power > 8 ? 2 : 1);
        String number = step < 1 ? "%.1f" : "%.0f";
        StringBuilder grid = new StringBuilder("<g class=\"grid\">");
        for (long k = (long) Math.ceil((middle.x() - (WIDTH - MARGIN) / 2 / scale) / step);
                x(Point.of(k * step, 0)) < WIDTH - MARGIN / 2;
                k++) {
            grid.append(format(
                    "<path d=\"M%1$.1f 0V%2$.0f\"/><text x=\"%1$.1f\" y=\"%3$.0f\">%4$s</text>",
                    x(Point.of(k * step, 0)), height, height - 4, format(number, k * step)));
        }
        for (long k = (long) Math.ceil((middle.y() - (height - MARGIN) / 2 / scale) / step);
                y(Point.of(0, k * step)) > MARGIN / 2;
                k++) {
            grid.append(format(
                    "<path d=\"M0 %1$.1fH%2$.0f\"/><text class=\"side\" x=\"3\" y=\"%1$.1f\">%3$s</text>",
                    y(Point.of(0, k * step)), WIDTH, format(number, k * step)));
        }
        return grid + "</g>\n";
    }

    private double x(Point point) {
        return WIDTH / 2 + scale * (point.x() - middle.x());
    }

    private double y(Point point) {
        return height / 2 - scale * (point.y() - middle.y());
    }

    @SuppressWarnings("AnnotateFormatMethod") // the annotation is not among the dependencies
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
