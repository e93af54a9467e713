package io.rangeflow.simulation;

import io.rangeflow.model.Measurement;
import io.rangeflow.model.Range;
import io.rangeflow.model.TimeDifference;
import io.rangeflow.simulation.Dice.Purpose;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Measures one link: the true distance at a random instant of the round, with bias, noise, blockage and faults. */
final class Radio {
    private static final long BLOCKAGE_MICROS = 2_000_000;

    /** The mean detour, in metres, of a signal that goes round an obstacle. */
    private static final double MEAN_DETOUR = 2;

    /** The standard deviation of a noisy device's ranges, in metres. */
    private static final double FAULTY_NOISE = 10;

    private static final double SHORT_FACTOR = 0.1;

    /** Ranges are whole millimetres, as devices report them, so a written log holds exactly what was simulated. */
    private static final double STEPS_PER_METRE = 1000;

    /** Metres that a signal goes in the 10 ns by which a bad clock is off. */
    private static final double CLOCK_ERROR = 3;

    private final Scenario scenario;
    private final Dice dice;
    private final double[] here = new double[3];
    private final double[] there = new double[3];

    Radio(Scenario scenario, Dice dice) {
        this.scenario = scenario;
        this.dice = dice;
    }

    /** Adds the link's range for the round that spans {@code [from, to)}, unless it is lost. */
    void measure(Device node, Device peer, long from, long to, List<? super Range> into) {
        long link = (long) node.number << Integer.SIZE | peer.number;
        SplittableRandom random = dice.of(Purpose.RANGE, link, from);
        long elapsed = random.nextLong(from, to);
        Failure ours = node.condition(elapsed).failure();
        Failure theirs = peer.condition(elapsed).failure();
        if (random.nextDouble() < scenario.dropout() || either(ours, theirs, Failure.SILENT)) {
            return;
        }
        node.locate(elapsed, here);
        peer.locate(elapsed, there);
        double path = Route.distance(here, there) + detour(link, elapsed);
        double reading = scenario.rangeScale() * path + scenario.rangeOffset();
        reading += scenario.noise() * random.nextGaussian();
        if (either(ours, theirs, Failure.NOISY)) {
            reading += FAULTY_NOISE * random.nextGaussian();
        }
        if (either(ours, theirs, Failure.SHORT)) {
            reading *= SHORT_FACTOR;
        }
        double steps = Math.max(Math.rint(Math.abs(reading) * STEPS_PER_METRE), 1);
        into.add(new Range(scenario.fleet(), scenario.start() + elapsed, node.id, peer.id, steps / STEPS_PER_METRE, 0));
    }

    /** Adds the time differences of one blink in {@code [from, to)}, each against the first anchor that heard it. */
    void blink(Device node, List<Device> anchors, long from, long to, List<Measurement> into) {
        long elapsed = dice.of(Purpose.ARRIVAL, node.number, from).nextLong(from, to);
        Failure ours = node.condition(elapsed).failure();
        node.locate(elapsed, here);
        Device reference = null;
        double first = 0;
        for (Device anchor : anchors) {
            long link = (long) anchor.number << Integer.SIZE | node.number;
            SplittableRandom random = dice.of(Purpose.ARRIVAL, link, from);
            Failure theirs = anchor.condition(elapsed).failure();
            if (random.nextDouble() < scenario.dropout() || either(ours, theirs, Failure.SILENT)) {
                continue;
            }
            anchor.locate(elapsed, there);
            double arrival =
                    Route.distance(here, there) + detour(link, elapsed) + scenario.noise() * random.nextGaussian();
            arrival += either(ours, theirs, Failure.NOISY) ? FAULTY_NOISE * random.nextGaussian() : 0;
            arrival += theirs == Failure.CLOCK ? CLOCK_ERROR : 0;
            if (reference == null) {
                reference = anchor;
                first = arrival;
            } else {
                double difference = Math.rint((arrival - first) * STEPS_PER_METRE) / STEPS_PER_METRE + 0.0;
                into.add(new TimeDifference(
                        scenario.fleet(), scenario.start() + elapsed, node.id, anchor.id, reference.id, difference, 0));
            }
        }
    }

    private double detour(long link, long elapsed) {
        long phase = dice.of(Purpose.PHASE, link, 0).nextLong(BLOCKAGE_MICROS);
        SplittableRandom spell =
                dice.of(Purpose.BLOCKAGE, link, scenario.isDeep() ? 0 : (elapsed + phase) / BLOCKAGE_MICROS);
        return spell.nextDouble() < scenario.blocked() ? MEAN_DETOUR * spell.nextExponential() : 0;
    }

    private static boolean either(@Nullable Failure ours, @Nullable Failure theirs, Failure kind) {
        return ours == kind || theirs == kind;
    }
}
