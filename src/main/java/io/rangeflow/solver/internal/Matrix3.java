package io.rangeflow.solver.internal;

/**
 * A mutable 3 x 3 matrix. The inner loops reuse a few of these, so that they allocate nothing. Every operation writes
 * to {@code this}, which may also be one of its arguments.
 */
public final class Matrix3 {
    public double xx;
    public double xy;
    public double xz;
    public double yx;
    public double yy;
    public double yz;
    public double zx;
    public double zy;
    public double zz;

    public void setDiagonal(double x, double y, double z) {
        setSymmetric(x, 0, 0, y, 0, z);
    }

    public void setSymmetric(double xx, double xy, double xz, double yy, double yz, double zz) {
        set(xx, xy, xz, xy, yy, yz, xz, yz, zz);
    }

    public void set(Matrix3 a) {
        set(a.xx, a.xy, a.xz, a.yx, a.yy, a.yz, a.zx, a.zy, a.zz);
    }

    private void set(
            double xx, double xy, double xz, double yx, double yy, double yz, double zx, double zy, double zz) {
        this.xx = xx;
        this.xy = xy;
        this.xz = xz;
        this.yx = yx;
        this.yy = yy;
        this.yz = yz;
        this.zx = zx;
        this.zy = zy;
        this.zz = zz;
    }

    /** {@code a b} */
    public void setProduct(Matrix3 a, Matrix3 b) {
        set(
                a.xx * b.xx + a.xy * b.yx + a.xz * b.zx,
                a.xx * b.xy + a.xy * b.yy + a.xz * b.zy,
                a.xx * b.xz + a.xy * b.yz + a.xz * b.zz,
                a.yx * b.xx + a.yy * b.yx + a.yz * b.zx,
                a.yx * b.xy + a.yy * b.yy + a.yz * b.zy,
                a.yx * b.xz + a.yy * b.yz + a.yz * b.zz,
                a.zx * b.xx + a.zy * b.yx + a.zz * b.zx,
                a.zx * b.xy + a.zy * b.yy + a.zz * b.zy,
                a.zx * b.xz + a.zy * b.yz + a.zz * b.zz);
    }

    public void setTranspose(Matrix3 a) {
        set(a.xx, a.yx, a.zx, a.xy, a.yy, a.zy, a.xz, a.yz, a.zz);
    }

    /** The inverse by cofactors. The caller makes sure that there is one. */
    public void setInverse(Matrix3 a) {
        double cx = a.yy * a.zz - a.yz * a.zy;
        double cy = a.yz * a.zx - a.yx * a.zz;
        double cz = a.yx * a.zy - a.yy * a.zx;
        double k = 1 / (a.xx * cx + a.xy * cy + a.xz * cz);
        set(
                k * cx,
                k * (a.xz * a.zy - a.xy * a.zz),
                k * (a.xy * a.yz - a.xz * a.yy),
                k * cy,
                k * (a.xx * a.zz - a.xz * a.zx),
                k * (a.xz * a.yx - a.xx * a.yz),
                k * cz,
                k * (a.xy * a.zx - a.xx * a.zy),
                k * (a.xx * a.yy - a.xy * a.yx));
    }

    /** {@code this = keep * this + k * a} */
    public void blend(double keep, double k, Matrix3 a) {
        set(
                keep * xx + k * a.xx,
                keep * xy + k * a.xy,
                keep * xz + k * a.xz,
                keep * yx + k * a.yx,
                keep * yy + k * a.yy,
                keep * yz + k * a.yz,
                keep * zx + k * a.zx,
                keep * zy + k * a.zy,
                keep * zz + k * a.zz);
    }

    public void scale(double k) {
        set(k * xx, k * xy, k * xz, k * yx, k * yy, k * yz, k * zx, k * zy, k * zz);
    }

    public void addDiagonal(double x, double y, double z) {
        xx += x;
        yy += y;
        zz += z;
    }

    /** Adds {@code k v v'} for {@code v = (x, y, z)}. */
    public void addOuter(double k, double x, double y, double z) {
        double kx = k * x;
        double ky = k * y;
        setSymmetric(xx + kx * x, xy + kx * y, xz + kx * z, yy + ky * y, yz + ky * z, zz + k * z * z);
    }

    /** Averages with the transpose, which removes what rounding left of asymmetry. */
    public void symmetrize() {
        setSymmetric(xx, (xy + yx) / 2, (xz + zx) / 2, yy, (yz + zy) / 2, zz);
    }

    /** Zeroes the row and the column of z, and puts {@code diagonal} where they meet. */
    public void isolateZ(double diagonal) {
        set(xx, xy, 0, yx, yy, 0, 0, 0, diagonal);
    }

    /** {@code v' this v} for a symmetric matrix and {@code v = (x, y, z)}. */
    public double along(double x, double y, double z) {
        return x * (xx * x + 2 * (xy * y + xz * z)) + y * (yy * y + 2 * yz * z) + zz * z * z;
    }

    /** Whether rounding has left it fit to be a covariance: finite, and with no negative variance. */
    public boolean isCovariance() {
        return xx >= 0 && yy >= 0 && zz >= 0 && Double.isFinite(trace() + xy + xz + yz);
    }

    public double trace() {
        return xx + yy + zz;
    }
}
