package io.rangeflow.model;

/** The covariance of a position, in square metres. In a plane the three entries with z are 0. */
public record Covariance(double xx, double xy, double yy, double xz, double yz, double zz) {}
