package org.cpra.core.certify;

/**
 * Sums of products, each known to lie within a radius of a head plus a tail. They are accumulated
 * without error as far as two doubles can hold them (Ogita, Rump and Oishi, SIAM J. Sci. Comput.
 * 26, 2005), so cancellation costs nothing before the 32nd digit. After an overflow the ends are
 * infinite.
 */
public final class Enclosures {
  private final double[] head;
  private final double[] tail;
  private final double[] radius;

  /** That many sums, all zero. */
  public Enclosures(int count) {
    head = new double[count];
    tail = new double[count];
    radius = new double[count];
  }

  /** Adds a value to sum i. */
  public void add(int i, double value) {
    double sum = head[i] + value;
    addToTail(i, Directed.sumError(head[i], value, sum));
    head[i] = sum;
  }

  private void addToTail(int i, double value) {
    if (value != 0) {
      double sum = tail[i] + value;
      widen(i, Math.abs(Directed.sumError(tail[i], value, sum)));
      tail[i] = sum;
    }
  }

  /** Adds ab to sum i. */
  public void add(int i, double a, double b) {
    if (a != 0 && b != 0) {
      double product = a * b;
      add(i, product);
      addToTail(i, Math.fma(a, b, -product));
      widen(i, Math.abs(product) > Directed.TINY ? 0 : Double.MIN_VALUE);
    }
  }

  /** Adds abc to sum i. */
  public void add(int i, double a, double b, double c) {
    if (a != 0 && b != 0 && c != 0) {
      double product = a * b;
      add(i, product, c);
      add(i, Math.fma(a, b, -product), c);
      widen(
          i,
          Math.abs(product) > Directed.TINY
              ? 0
              : Directed.multiplyUp(Double.MIN_VALUE, Math.abs(c)));
    }
  }

  /** Adds a multiple of another's sum j to sum i. */
  public void add(int i, double factor, Enclosures other, int j) {
    add(i, factor, other.head[j]);
    add(i, factor, other.tail[j]);
    widen(i, Directed.multiplyUp(Math.abs(factor), other.radius[j]));
  }

  /** Adds to sum i an unknown of at most that magnitude. */
  public void widen(int i, double error) {
    if (error != 0) {
      radius[i] = Math.nextUp(radius[i] + error);
    }
  }

  /** The double nearest to the middle of sum i. */
  public double value(int i) {
    return head[i] + tail[i];
  }

  /** How far sum i can be from its {@link #value}; zero only if it is that value. */
  public double error(int i) {
    return Directed.addUp(radius[i], Math.abs(Directed.sumError(head[i], tail[i], value(i))));
  }

  /** A double that is at most sum i. */
  public double lower(int i) {
    double lower = Directed.addDown(head[i], Directed.addDown(tail[i], -radius[i]));
    return Double.isFinite(lower) ? lower : Double.NEGATIVE_INFINITY;
  }

  /** A double that is at least sum i. */
  public double upper(int i) {
    double upper = Directed.addUp(head[i], Directed.addUp(tail[i], radius[i]));
    return Double.isFinite(upper) ? upper : Double.POSITIVE_INFINITY;
  }

  /**
   * A lower bound on sum i less a nearby value, which keeps the digits that a double would lose.
   */
  public double beyond(int i, double value) {
    return Directed.addDown(
        Directed.addDown(head[i], -value), Directed.addDown(tail[i], -radius[i]));
  }

  /** Whether sum i is exactly zero. */
  public boolean isZero(int i) {
    return radius[i] == 0 && value(i) == 0;
  }

  /** Sets sum i to zero. */
  public void clear(int i) {
    head[i] = 0;
    tail[i] = 0;
    radius[i] = 0;
  }
}
