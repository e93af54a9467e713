package io.rangeflow.solver;

/**
 * What a discrepancy between a distance and its range costs. Each link adds {@link #term} to the cost g, and
 * {@link #relaxedTerm} to its convex underestimator f.
 */
public sealed interface Loss {
    /** {@code h(t) = t^2}: maximum likelihood under Gaussian noise. Costs are in square metres. */
    static Loss quadratic() {
        return new Quadratic();
    }

    /** {@code h(t) = |t|}. Costs are in metres. */
    static Loss absolute() {
        return new Absolute();
    }

    /**
     * Equation 1: {@code h(t) = t^2} up to the radius R, and {@code 2R|t| - R^2} beyond. Costs are in square metres.
     *
     * @param radius in metres; the paper's experiments suit about two standard deviations of the ordinary noise
     */
    static Loss huber(double radius) {
        return new Huber(radius);
    }

    /** The paper's h, of a discrepancy in metres. */
    double of(double discrepancy);

    /** A term of g (equation 3): {@code h(distance - range) / 2}. */
    default double term(double distance, double range) {
        return of(distance - range) / 2;
    }

    /** A term of f (equation 4), the convex envelope of {@link #term}: a distance short of its range is free. */
    default double relaxedTerm(double distance, double range) {
        return of(Math.max(distance - range, 0)) / 2;
    }

    /** The loss for one link, which differs only if this is Huber's and the link has a radius of its own. */
    default Loss on(Link link) {
        return this instanceof Huber && link.radius() > 0 ? new Huber(link.radius()) : this;
    }

    /** See {@link #quadratic}. */
    record Quadratic() implements Loss {
        @Override
        public double of(double discrepancy) {
            return discrepancy * discrepancy;
        }
    }

    /** See {@link #absolute}. */
    record Absolute() implements Loss {
        @Override
        public double of(double discrepancy) {
            return Math.abs(discrepancy);
        }
    }

    /** See {@link #huber}. */
    record Huber(double radius) implements Loss {
        public Huber {
            if (!(radius > 0)) {
                throw new IllegalArgumentException("the Huber radius must be more than 0 metres, not " + radius);
            }
        }

        @Override
        public double of(double discrepancy) {
            double size = Math.abs(discrepancy);
            return size <= radius ? size * size : radius * (2 * size - radius);
        }
    }
}
