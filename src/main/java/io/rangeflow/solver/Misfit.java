package io.rangeflow.solver;

import io.rangeflow.solver.internal.RangeLoss;

/** What {@link Descent} minimises. A residual is the range less the distance, in metres. */
sealed interface Misfit {
    double cost(int link, double residual);

    /** In proportion to the derivative of {@link #cost} over the residual. */
    double weight(int link, double residual);

    /** The tracker's loss, which lets go of a wild range. */
    record Redescending(double sigma) implements Misfit {
        @Override
        public double cost(int link, double residual) {
            return RangeLoss.cost(residual / sigma);
        }

        @Override
        public double weight(int link, double residual) {
            return RangeLoss.weight(residual / sigma);
        }
    }

    /** The paper's nonconvex cost g. */
    final class Unrelaxed implements Misfit {
        /** Below this share of the scale the absolute loss is weighted as a parabola, which keeps weights finite. */
        private static final double ROUNDED_TIP = 1e-5;

        private final Loss[] losses;
        private final double[] radius;

        Unrelaxed(Network network, Loss loss) {
            losses = network.links.stream().map(loss::on).toArray(Loss[]::new);
            radius = loss instanceof Loss.Absolute
                    ? new Relaxation(network, ROUNDED_TIP * network.scale()).radius
                    : new Relaxation(network, loss).radius;
        }

        @Override
        public double cost(int link, double residual) {
            return losses[link].of(residual) / 2;
        }

        @Override
        public double weight(int link, double residual) {
            return Math.min(1, radius[link] / Math.abs(residual));
        }
    }
}
