package org.cpra.linear;

/** A change in (x, σ, λ, w). */
record Direction(double[] x, double[] sigma, double[] lambda, double[] w) {}
