package io.rangeflow.simulation;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.AnchorFix;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Point;
import io.rangeflow.model.Times;
import io.rangeflow.simulation.Dice.Purpose;
import java.util.List;
import java.util.SplittableRandom;

/** Vehicles that keep a loose formation along a winding road, and the satellite fixes of those that are anchors. */
final class Convoy {
    /** The road swings this many metres to each side, once in this many metres. */
    private static final double SWING = 40;

    private static final double WAVELENGTH = 600;

    /** Metres between neighbours in the formation. */
    private static final double SPACING = 12;

    /** Each vehicle strays from its place by up to this many metres, with a period between these many seconds. */
    private static final double STRAY = 3;

    private static final double SHORTEST_PERIOD = 20;
    private static final double LONGEST_PERIOD = 60;

    /** In space, the height in metres of the nodes. */
    private static final double HEIGHT = 10;

    /** A circle of this many standard deviations holds 95% of a round normal error. */
    private static final double SIGMAS_IN_RADIUS = 2.4477;

    /** Fixes are whole millimetres, so a written log holds exactly what was simulated. */
    private static final double STEPS_PER_METRE = 1000;

    private final Scenario scenario;
    private final Dice dice;
    private final int abreast;
    private final double length;
    private final double width;

    Convoy(Scenario scenario, Dice dice) {
        this.scenario = scenario;
        this.dice = dice;
        abreast = (int) Math.max(2, Math.sqrt(scenario.nodes() / 2.0));
        int lastRow = (scenario.nodes() - 1) / abreast;
        length = SPACING * lastRow;
        width = SPACING * (abreast - 1);
    }

    Device.Motion node(int index) {
        int row = index / abreast;
        return vehicle(index, row * SPACING, index % abreast * SPACING - width / 2, HEIGHT);
    }

    /** One leads and two bring up the flanks. In space a fourth flies overhead. */
    List<Device.Motion> anchors() {
        double flank = width / 2 + 2 * SPACING;
        List<Device.Motion> anchors = List.of(
                vehicle(-1, length + 2 * SPACING, 0, 0),
                vehicle(-2, -SPACING, flank, 0),
                vehicle(-3, -SPACING, -flank, 0),
                vehicle(-4, length / 2, 0, 3 * HEIGHT));
        return anchors.subList(0, scenario.dimensions() + 1);
    }

    /** Adds an anchor's fixes in {@code [from, to)}. The receivers keep one clock, so theirs come together. */
    void fix(Device anchor, long from, long to, List<Measurement> into) {
        long period = Times.micros(1 / scenario.fixRate());
        double[] place = new double[3];
        for (long elapsed = from + Math.floorMod(-from, period); elapsed < to; elapsed += period) {
            if (anchor.condition(elapsed).failure() != Failure.SILENT) {
                anchor.motion(elapsed).locate(elapsed, place);
                SplittableRandom random = dice.of(Purpose.FIX, anchor.number, elapsed);
                for (int axis = 0; axis < 3; axis++) {
                    double error = scenario.fixAccuracy() / SIGMAS_IN_RADIUS * random.nextGaussian();
                    place[axis] = Math.rint((place[axis] + error) * STEPS_PER_METRE) / STEPS_PER_METRE + 0.0;
                }
                Point point = new Point(place[0], place[1], scenario.dimensions() == 3 ? place[2] : null);
                into.add(new AnchorFix(
                        new Anchor(scenario.fleet(), anchor.id, point, 0, null),
                        scenario.start() + elapsed,
                        scenario.fixAccuracy()));
            }
        }
    }

    private Device.Motion vehicle(int key, double ahead, double left, double height) {
        SplittableRandom random = dice.of(Purpose.FORMATION, key, 0);
        double[] phases = random.doubles(2, 0, 2 * Math.PI).toArray();
        double[] periods = random.doubles(2, SHORTEST_PERIOD, LONGEST_PERIOD).toArray();
        double stray = scenario.fastest() > 0 ? STRAY : 0;
        return (elapsed, place) -> {
            double seconds = Times.seconds(elapsed);
            place[0] = scenario.fastest() * seconds + ahead + stray * wave(seconds / periods[0], phases[0]);
            place[1] = SWING * wave(place[0] / WAVELENGTH, 0) + left + stray * wave(seconds / periods[1], phases[1]);
            place[2] = scenario.dimensions() == 3 ? height : 0;
        };
    }

    private static double wave(double cycles, double phase) {
        return StrictMath.sin(2 * Math.PI * cycles + phase);
    }
}
