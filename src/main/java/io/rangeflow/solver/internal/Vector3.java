package io.rangeflow.solver.internal;

/** A mutable vector, the companion of {@link Matrix3}. In a plane z stays 0. */
public final class Vector3 {
    public double x;
    public double y;
    public double z;

    public void set(double x, double y, double z) {
        this.x = x;
        this.y = y;
        this.z = z;
    }

    public void set(Vector3 v) {
        set(v.x, v.y, v.z);
    }

    /** {@code a - b} */
    public void setDifference(Vector3 a, Vector3 b) {
        set(a.x - b.x, a.y - b.y, a.z - b.z);
    }

    /** {@code m v} */
    public void setProduct(Matrix3 m, Vector3 v) {
        set(
                m.xx * v.x + m.xy * v.y + m.xz * v.z,
                m.yx * v.x + m.yy * v.y + m.yz * v.z,
                m.zx * v.x + m.zy * v.y + m.zz * v.z);
    }

    public void setCross(Vector3 a, Vector3 b) {
        set(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
    }

    /** {@code this += k v} */
    public void add(double k, Vector3 v) {
        set(x + k * v.x, y + k * v.y, z + k * v.z);
    }

    public void scale(double k) {
        set(k * x, k * y, k * z);
    }

    public double dot(Vector3 v) {
        return x * v.x + y * v.y + z * v.z;
    }

    public double length() {
        return Math.sqrt(dot(this));
    }

    public double distanceTo(Vector3 v) {
        return distanceTo(v.x, v.y, v.z);
    }

    public double distanceTo(double toX, double toY, double toZ) {
        double dx = x - toX;
        double dy = y - toY;
        double dz = z - toZ;
        return Math.sqrt(dx * dx + dy * dy + dz * dz);
    }
}
