package io.rangeflow.simulation;

import io.rangeflow.model.Measurement;
import io.rangeflow.model.Odometry;
import io.rangeflow.model.Times;
import io.rangeflow.simulation.Dice.Purpose;
import java.util.List;
import java.util.SplittableRandom;

/** A node's odometry: the way that it drove and turned, with noise, a wrong scale, a gyro's drift and faults. */
final class Wheels {
    /** Microseconds either side of an instant over which the direction of travel is taken. */
    private static final long GLANCE = 1000;

    /** A step's path is measured as this many chords. */
    private static final int CHORDS = 4;

    /** What spinning wheels add, in metres and in radians a second. */
    private static final double SPIN_SPEED = 2;

    private static final double SPIN_TURN = 0.3;

    /** Steps are whole micrometres and microradians, so a written log holds exactly what was simulated. */
    private static final double STEPS_PER_UNIT = 1e6;

    private final Scenario scenario;
    private final Dice dice;
    private final double[] here = new double[3];
    private final double[] there = new double[3];

    Wheels(Scenario scenario, Dice dice) {
        this.scenario = scenario;
        this.dice = dice;
    }

    /** Adds the step that ends at {@code to}. A node that is set down elsewhere meanwhile feels nothing of that. */
    void measure(Device node, long from, long to, List<Measurement> into) {
        Failure failure = node.condition(to).failure();
        if (failure == Failure.SILENT) {
            return;
        }
        Device.Motion motion = node.motion(from);
        double driven = 0;
        for (int chord = 0; chord < CHORDS; chord++) {
            motion.locate(from + (to - from) * chord / CHORDS, here);
            motion.locate(from + (to - from) * (chord + 1) / CHORDS, there);
            driven += StrictMath.hypot(there[0] - here[0], there[1] - here[1]);
        }
        double turned = Math.IEEEremainder(heading(node, motion, to) - heading(node, motion, from), 2 * Math.PI);
        SplittableRandom random = dice.of(Purpose.WHEELS, node.number, to);
        double seconds = Times.seconds(to - from);
        double noise = scenario.wheelNoise() * Math.sqrt(driven);
        double distance = scenario.wheelScale() * driven + noise * random.nextGaussian();
        double turn = turned + scenario.gyroDrift() * seconds + noise / 2 * random.nextGaussian();
        if (failure == Failure.SPINNING) {
            distance += SPIN_SPEED * seconds;
            turn += SPIN_TURN * seconds;
        } else if (failure == Failure.LIFTED) {
            distance = 0;
            turn = 0;
        }
        into.add(new Odometry(scenario.fleet(), scenario.start() + to, node.id, rounded(distance), rounded(turn)));
    }

    double heading(Device node, Device.Motion motion, long elapsed) {
        motion.locate(elapsed - GLANCE, here);
        motion.locate(elapsed + GLANCE, there);
        boolean still = here[0] == there[0] && here[1] == there[1];
        return still ? node.bearing() : StrictMath.atan2(there[1] - here[1], there[0] - here[0]);
    }

    private static double rounded(double value) {
        return Math.rint(value * STEPS_PER_UNIT) / STEPS_PER_UNIT + 0.0;
    }
}
