package org.cpra.core.internal.program;

import static org.cpra.core.spi.Row.NONE;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A range for each variable, and after them one for the objective. Only a {@link Domain} changes.
 * An empty box keeps the ranges that it had last.
 */
public sealed class Box permits Domain {
  final double[] lower;
  final double[] upper;

  Box(double[] lower, double[] upper) {
    this.lower = lower;
    this.upper = upper;
  }

  /** With a copy of those ends, and no bound on the objective. */
  public static Box of(int variables, IntToDoubleFunction lower, IntToDoubleFunction upper) {
    Box box = new Box(new double[variables + 1], new double[variables + 1]);
    Arrays.setAll(
        box.lower, i -> i < variables ? lower.applyAsDouble(i) : Double.NEGATIVE_INFINITY);
    Arrays.setAll(
        box.upper, i -> i < variables ? upper.applyAsDouble(i) : Double.POSITIVE_INFINITY);
    return box;
  }

  public static Box open(int variables) {
    return of(variables, i -> Double.NEGATIVE_INFINITY, i -> Double.POSITIVE_INFINITY);
  }

  /** A copy of its first ranges; any further ones are open. */
  public Box copy(int variables) {
    Box copy = new Box(Arrays.copyOf(lower, variables + 1), Arrays.copyOf(upper, variables + 1));
    Arrays.fill(copy.lower, Math.min(variables, size()), variables, Double.NEGATIVE_INFINITY);
    Arrays.fill(copy.upper, Math.min(variables, size()), variables + 1, Double.POSITIVE_INFINITY);
    copy.lower[variables] = bound();
    return copy;
  }

  public int size() {
    return lower.length - 1;
  }

  public double lower(int i) {
    return lower[i];
  }

  public double upper(int i) {
    return upper[i];
  }

  /** The objective's lower end. */
  public double bound() {
    return lower[size()];
  }

  public boolean isEmpty() {
    return bound() == Double.POSITIVE_INFINITY;
  }

  public double width(int i) {
    return upper[i] - lower[i];
  }

  /** The largest |xᵢ|; 1 for {@code Row.NONE}. */
  public double reach(int i) {
    return i == NONE ? 1 : Math.max(-lower[i], upper[i]);
  }

  public boolean isFixed(int i) {
    return lower[i] == upper[i];
  }

  public boolean isFinite(int i) {
    return width(i) < Double.POSITIVE_INFINITY;
  }

  public boolean isFinite() {
    return IntStream.range(0, size()).allMatch(this::isFinite);
  }

  public double clip(int i, double x) {
    return Math.max(lower[i], Math.min(upper[i], x));
  }

  public double[] clip(double[] x) {
    return IntStream.range(0, x.length).mapToDouble(i -> clip(i, x[i])).toArray();
  }

  /** The share of a range that has gone since the earlier box; all, if an end has become finite. */
  public double shrinkage(int i, Box earlier) {
    if (!earlier.isFinite(i)) {
      return Double.isFinite(lower[i]) != Double.isFinite(earlier.lower[i])
              || Double.isFinite(upper[i]) != Double.isFinite(earlier.upper[i])
          ? 1
          : 0;
    }
    return earlier.isFixed(i) ? 0 : 1 - width(i) / earlier.width(i);
  }
}
