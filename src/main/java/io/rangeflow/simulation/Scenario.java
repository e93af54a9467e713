package io.rangeflow.simulation;

import io.rangeflow.model.Range;
import java.util.function.Consumer;

/**
 * Immutable settings of a simulated fleet. The defaults are 30 vehicles at 0.5 to 3 m/s in a 100 m square with 9
 * anchors, ranging at 5 Hz with 0.1 m of noise; 5% of the links are blocked and 5% of the ranges never arrive.
 */
public final class Scenario {
    /** The default fleet has this many nodes in a square of {@link #BLOCK} metres; larger ones keep that density. */
    private static final int NODES_PER_BLOCK = 30;

    static final double BLOCK = 100;
    /** The height in metres of a deep network in space. */
    static final double BOX_HEIGHT = 40;

    private static final int MOST_NODES = 1_000_000;

    private String fleet = Range.DEFAULT_FLEET;
    private NetworkKind kind = NetworkKind.FLEET;
    private long seed = 1;
    private int nodes = NODES_PER_BLOCK;
    private int dimensions = 2;
    private double rate = 5;
    private double noise = 0.1;
    private double blocked = 0.05;
    private double dropout = 0.05;
    private double rangeOffset = 0;
    private double rangeScale = 1;
    private double slowest = 0.5;
    private double fastest = 3;
    private double margin = 0;
    private long start = 0;
    private boolean ranges = true;
    private boolean differences;
    private boolean odometry;
    private double wheelNoise = 0.02;
    private double wheelScale = 1.02;
    private double gyroDrift = 0.002;
    private double fixAccuracy = 0.05;
    private double fixRate = 5;

    private Scenario() {}

    public static Scenario defaults() {
        return new Scenario();
    }

    /** The defaults of a kind of network. The deep kinds have 80 nodes that range at 2 Hz and lose nothing. */
    public static Scenario of(NetworkKind kind) {
        Scenario chosen = defaults().with(copy -> copy.kind = kind);
        if (kind == NetworkKind.FLEET) {
            return chosen;
        }
        if (kind == NetworkKind.CONVOY) {
            return chosen.withNodes(10).withSpeed(5, 5);
        }
        boolean roams = kind == NetworkKind.SWARM;
        return chosen.withNodes(80)
                .withRate(2)
                .withDropout(0)
                .withBlocked(kind == NetworkKind.BLOCKED ? 0.1 : 0)
                .withSpeed(roams ? 0.5 : 0, roams ? 1.5 : 0);
    }

    public Scenario withFleet(String name) {
        return with(copy -> copy.fleet = name);
    }

    public Scenario withSeed(long value) {
        return with(copy -> copy.seed = value);
    }

    /** Above 30 nodes a fleet's field grows and gains anchors, so that the density stays the same. */
    public Scenario withNodes(int count) {
        within("the number of nodes", count, 1, MOST_NODES);
        return with(copy -> copy.nodes = count);
    }

    /** 2 for vehicles in a plane, 3 for drones between anchors on the ground and on masts. */
    public Scenario withDimensions(int count) {
        within("the number of dimensions", count, 2, 3);
        return with(copy -> copy.dimensions = count);
    }

    /** How often a second each link is measured. */
    public Scenario withRate(double hertz) {
        return with(copy -> copy.rate = within("the rate", hertz, 0.001, 10_000));
    }

    /** The standard deviation of each range's noise. */
    public Scenario withNoise(double metres) {
        return with(copy -> copy.noise = within("the noise", metres, 0, 1000));
    }

    /** The share of links that are blocked at any time. Each reads 2 m long on average, for 2 s, or for good in a deep network. */
    public Scenario withBlocked(double share) {
        return with(copy -> copy.blocked = within("the share of blocked links", share, 0, 1));
    }

    /** The share of ranges that never arrive. */
    public Scenario withDropout(double share) {
        return with(copy -> copy.dropout = within("the share of dropouts", share, 0, 1));
    }

    /** Makes every range read {@code scale * distance + offset}. */
    public Scenario withBias(double offset, double scale) {
        return with(copy -> {
            copy.rangeOffset = within("the range offset", offset, -1000, 1000);
            copy.rangeScale = within("the range scale", scale, 0.1, 10);
        });
    }

    /** The speeds, in metres a second, between which each leg's is drawn. With both 0 the nodes stand still. */
    public Scenario withSpeed(double least, double most) {
        return with(copy -> {
            copy.slowest = within("the lowest speed", least, 0, 1000);
            copy.fastest = within("the highest speed", most, least, 1000);
        });
    }

    /** How far outside the anchors the nodes may roam. */
    public Scenario withMargin(double metres) {
        return with(copy -> copy.margin = within("the margin", metres, 0, 1000));
    }

    /** The time of the first round, in microseconds. It shifts the clock and changes nothing else. */
    public Scenario withStart(long micros) {
        return with(copy -> copy.start = micros);
    }

    /** Whether the nodes measure ranges, as they do by default. */
    public Scenario withRanges(boolean measured) {
        return with(copy -> copy.ranges = measured);
    }

    /**
     * Whether each node gives time differences in each round, from its nearest anchors to the nearest of all. Each
     * arrival has the noise, the blockage and the dropouts of a range, so those that share a reference share its error.
     */
    public Scenario withDifferences(boolean measured) {
        return with(copy -> copy.differences = measured);
    }

    /** Whether each node gives a step of odometry in each round. It faces the way that it drives. */
    public Scenario withOdometry(boolean measured) {
        return with(copy -> copy.odometry = measured);
    }

    /**
     * The errors of odometry. The defaults are 0.02, 1.02 and 0.002.
     *
     * @param noise the standard deviation in metres after a metre's drive, and half of that in radians; both grow with
     *     the square root of the distance
     * @param scale the factor by which distances read too long
     * @param drift radians a second by which turns read too far anticlockwise
     */
    public Scenario withOdometryErrors(double noise, double scale, double drift) {
        return with(copy -> {
            copy.wheelNoise = within("the noise of odometry", noise, 0, 10);
            copy.wheelScale = within("the scale of odometry", scale, 0.1, 10);
            copy.gyroDrift = within("the drift of odometry", drift, -10, 10);
        });
    }

    /**
     * The satellite fixes of a convoy's anchors. The defaults are 0.05 and 5.
     *
     * @param accuracy the radius in metres that holds 95% of their errors
     */
    public Scenario withFixes(double accuracy, double hertz) {
        return with(copy -> {
            copy.fixAccuracy = within("the accuracy of fixes", accuracy, 0, 1000);
            copy.fixRate = within("the rate of fixes", hertz, 0.001, 10_000);
        });
    }

    public String fleet() {
        return fleet;
    }

    public long start() {
        return start;
    }

    /** The length in metres of the square that the anchors cover, with one corner at the origin. */
    public double side() {
        return isDeep() ? BLOCK : BLOCK * Math.sqrt(Math.max(1, (double) nodes / NODES_PER_BLOCK));
    }

    boolean isDeep() {
        return kind != NetworkKind.FLEET && !isConvoy();
    }

    boolean isConvoy() {
        return kind == NetworkKind.CONVOY;
    }

    boolean ranges() {
        return ranges;
    }

    boolean differences() {
        return differences;
    }

    boolean odometry() {
        return odometry;
    }

    double wheelNoise() {
        return wheelNoise;
    }

    double wheelScale() {
        return wheelScale;
    }

    double gyroDrift() {
        return gyroDrift;
    }

    double fixAccuracy() {
        return fixAccuracy;
    }

    double fixRate() {
        return fixRate;
    }

    long seed() {
        return seed;
    }

    int nodes() {
        return nodes;
    }

    int dimensions() {
        return dimensions;
    }

    double rate() {
        return rate;
    }

    double noise() {
        return noise;
    }

    double blocked() {
        return blocked;
    }

    double dropout() {
        return dropout;
    }

    double rangeOffset() {
        return rangeOffset;
    }

    double rangeScale() {
        return rangeScale;
    }

    double slowest() {
        return slowest;
    }

    double fastest() {
        return fastest;
    }

    double margin() {
        return margin;
    }

    private Scenario with(Consumer<Scenario> change) {
        Scenario copy = new Scenario();
        copy.fleet = fleet;
        copy.kind = kind;
        copy.seed = seed;
        copy.nodes = nodes;
        copy.dimensions = dimensions;
        copy.rate = rate;
        copy.noise = noise;
        copy.blocked = blocked;
        copy.dropout = dropout;
        copy.rangeOffset = rangeOffset;
        copy.rangeScale = rangeScale;
        copy.slowest = slowest;
        copy.fastest = fastest;
        copy.margin = margin;
        copy.start = start;
        copy.ranges = ranges;
        copy.differences = differences;
        copy.odometry = odometry;
        copy.wheelNoise = wheelNoise;
        copy.wheelScale = wheelScale;
        copy.gyroDrift = gyroDrift;
        copy.fixAccuracy = fixAccuracy;
        copy.fixRate = fixRate;
        change.accept(copy);
        return copy;
    }

    private static double within(String name, double value, double least, double most) {
        if (!(value >= least && value <= most)) {
            throw new IllegalArgumentException(name + " must be between " + least + " and " + most + ", not " + value);
        }
        return value;
    }
}
