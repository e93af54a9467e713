package io.rangeflow.survey;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Point;
import io.rangeflow.model.Range;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;

/** A seeded site with known anchors, and the ranges of walks through it or between its anchors. */
public final class Scene {
    private static final double SPACING = 12;
    private static final double TAG_HEIGHT = 1.2;
    private static final double PERIOD = 0.25;
    private static final double SPEED = 1.2;

    /** Metres: the side of the patches of floor in which a link stays blocked or clear. */
    private static final double PATCH = 4;

    public final List<Anchor> truth = new ArrayList<>();
    public final List<Range> ranges = new ArrayList<>();
    final Map<String, Double> offsets = new HashMap<>();
    double noise = 0.05;
    double blocked;
    double scale = 1;
    double commonOffset;
    double reach = 2 * SPACING;

    private final Random random;
    private final long seed;
    private final double width;
    private final double depth;
    private final boolean solid;

    /** A grid of anchors, each up to a metre and a half off it, at heights drawn from a span; in a plane if that is 0 to 0. */
    public Scene(long seed, int columns, int rows, double lowest, double highest) {
        this.seed = seed;
        random = new Random(new SplittableRandom(seed).nextLong());
        width = (columns - 1) * SPACING;
        depth = (rows - 1) * SPACING;
        solid = highest > 0;
        for (int k = 0; k < columns * rows; k++) {
            int row = k / columns;
            double x = (k % columns) * SPACING + random.nextDouble(-1.5, 1.5);
            double y = row * SPACING + random.nextDouble(-1.5, 1.5);
            double z = lowest + random.nextDouble() * (highest - lowest);
            truth.add(solid ? Anchor.of("A" + (k + 1), x, y, z) : Anchor.of("A" + (k + 1), x, y));
        }
    }

    public static Scene plane(long seed, int columns, int rows) {
        return new Scene(seed, columns, rows, 0, 0);
    }

    /** Gives each anchor an offset of about this size. */
    Scene withOffsets(double sigma) {
        truth.forEach(anchor -> offsets.put(anchor.id(), sigma * random.nextGaussian()));
        return this;
    }

    /** A tag that goes from one random place to the next. */
    public Scene walk(String tag, double seconds) {
        double[] at = {random.nextDouble() * width, random.nextDouble() * depth};
        double[] goal = at.clone();
        return follow(tag, seconds, time -> {
            double way = Math.hypot(goal[0] - at[0], goal[1] - at[1]);
            if (way < SPEED * PERIOD) {
                goal[0] = random.nextDouble() * width;
                goal[1] = random.nextDouble() * depth;
            } else {
                at[0] += (goal[0] - at[0]) / way * SPEED * PERIOD;
                at[1] += (goal[1] - at[1]) / way * SPEED * PERIOD;
            }
            return Point.of(at[0], at[1]);
        });
    }

    /** A tag that paces one line along x, a third of the way across. */
    Scene pace(String tag, double seconds) {
        return follow(tag, seconds, time -> Point.of(Math.abs(SPEED * time % (2 * width) - width), depth / 3));
    }

    Scene stand(String tag, double seconds) {
        Point place = Point.of(random.nextDouble() * width, random.nextDouble() * depth);
        return follow(tag, seconds, time -> place);
    }

    private Scene follow(String tag, double seconds, DoubleFunction<Point> path) {
        for (int round = 0; round * PERIOD < seconds; round++) {
            Point flat = path.apply(round * PERIOD);
            Point place = solid ? Point.of(flat.x(), flat.y(), TAG_HEIGHT) : flat;
            long patch = (long) Math.floor(flat.x() / PATCH) * 1009 + (long) Math.floor(flat.y() / PATCH);
            for (Anchor anchor : truth) {
                if (anchor.point().distanceTo(place) < reach) {
                    ranges.add(Range.of(round * PERIOD, tag, anchor.id(), reading(anchor, place, patch)));
                }
            }
        }
        return this;
    }

    /** Ten ranges between each two anchors that are in reach. */
    public Scene mesh() {
        for (int one = 0; one < truth.size(); one++) {
            Anchor from = truth.get(one);
            for (Anchor to : truth.subList(one + 1, truth.size())) {
                for (int repeat = 0; repeat < 10 && from.point().distanceTo(to.point()) < reach; repeat++) {
                    double range = reading(to, from.point(), -1 - one) + offsets.getOrDefault(from.id(), 0.0);
                    ranges.add(Range.of(repeat, from.id(), to.id(), range));
                }
            }
        }
        return this;
    }

    /** Half of the noise's size lasts within a patch, and so does a detour, of 0.7 m on average. */
    private double reading(Anchor anchor, Point place, long patch) {
        SplittableRandom lasting = new SplittableRandom(
                (seed * 1_000_003 + patch) * 1_000_003 + anchor.id().hashCode());
        double detour = lasting.nextDouble() < blocked ? 0.7 * lasting.nextExponential() : 0;
        double error = noise * (random.nextGaussian() + lasting.nextGaussian() / 2) + detour;
        double bias = commonOffset + offsets.getOrDefault(anchor.id(), 0.0);
        return Math.max(scale * anchor.point().distanceTo(place) + bias + error, 0);
    }

    /** The anchors, with so many of them listed 1 to 2 m from where they are. Those come first. */
    public List<Anchor> misplaced(int count) {
        List<Anchor> listed = shuffled();
        for (int k = 0; k < count; k++) {
            double angle = random.nextDouble(2 * Math.PI);
            double way = random.nextDouble(1, 2);
            listed.set(k, shifted(listed.get(k), way * Math.cos(angle), way * Math.sin(angle), 0));
        }
        return listed;
    }

    /** The anchors, each with this much error along x and along y. */
    List<Anchor> rough(double sigma) {
        return truth.stream()
                .map(anchor -> shifted(anchor, sigma * random.nextGaussian(), sigma * random.nextGaussian(), 0))
                .toList();
    }

    /** The anchors, with the first two listed at each other's places. */
    public List<Anchor> swapped() {
        List<Anchor> listed = shuffled();
        Anchor first = listed.get(0);
        listed.set(0, at(first, listed.get(1).point()));
        listed.set(1, at(listed.get(1), first.point()));
        return listed;
    }

    public List<Anchor> shuffled() {
        List<Anchor> listed = new ArrayList<>(truth);
        Collections.shuffle(listed, random);
        return listed;
    }

    public Point placeOf(String id) {
        return truth.stream()
                .filter(anchor -> anchor.id().equals(id))
                .findFirst()
                .orElseThrow()
                .point();
    }

    public Survey survey(List<Anchor> given) {
        return Survey.of(ranges.iterator(), given, SurveyOptions.defaults());
    }

    static Anchor shifted(Anchor anchor, double x, double y, double z) {
        Point point = anchor.point();
        return at(
                anchor, new Point(point.x() + x, point.y() + y, point.dimensions() == 3 ? point.zOrZero() + z : null));
    }

    static Anchor at(Anchor anchor, Point point) {
        return new Anchor(anchor.fleet(), anchor.id(), point, anchor.offset(), anchor.frame());
    }
}
