package org.cpra.core;

/**
 * A function f of one variable, for use anywhere in a formula. Each call of it becomes a link z =
 * f(x) of the sequential canonical transformation (Latorre and Gao, arXiv:1302.4141). Its ranges,
 * its inverse and its envelopes are all derived from these few methods, so bounds rest on them;
 * {@link CurveChecker} tests them. An implementation is immutable.
 *
 * <p>Between its breaks, f must be continuous, and convex or concave. At an end of the domain, even
 * an infinite one, {@link #value} and {@link #slope} give their limits.
 */
public interface Curve {
  /** The name under which it is printed. */
  String name();

  /** f(x). */
  double value(double x);

  /** f′(x). */
  double slope(double x);

  /** f″(x). It serves only descents. */
  double curvature(double x);

  /** The least point above x where f″ changes its sign; +∞ if there is none. */
  double nextBreak(double x);

  /** The lower end of the domain, which belongs to it if the value there is finite. */
  default double lower() {
    return Double.NEGATIVE_INFINITY;
  }

  /** The upper end. */
  default double upper() {
    return Double.POSITIVE_INFINITY;
  }

  /** The length after which f repeats itself; +∞ if it does not. */
  default double period() {
    return Double.POSITIVE_INFINITY;
  }

  /**
   * The most by which a value errs, as a share of |f| + |x f′|; and a slope, as a share of |f′|.
   */
  default double accuracy() {
    return 1e-14;
  }
}
