package io.rangeflow.solver.internal.lateration;

import io.rangeflow.solver.internal.Vector3;

/** One time difference: its {@link #range} is the distance to its centre less that to a reference. */
public final class Hyperboloid extends Sphere {
    private final Sphere reference = new Sphere();

    public void referTo(Vector3 centre) {
        reference.centreOn(centre);
    }

    /** The vector that this leaves is the gradient of the difference, and may be from 0 to 2 long. */
    @Override
    public double aim(Vector3 place) {
        double residual = super.aim(place) - reference.aim(place);
        ux -= reference.ux;
        uy -= reference.uy;
        uz -= reference.uz;
        return residual;
    }

    /** A blocked path to either anchor is as likely. */
    @Override
    public double excess(double residual) {
        return Math.abs(residual);
    }

    @Override
    double length() {
        return Math.sqrt((x - reference.x) * (x - reference.x)
                + (y - reference.y) * (y - reference.y)
                + (z - reference.z) * (z - reference.z));
    }
}
