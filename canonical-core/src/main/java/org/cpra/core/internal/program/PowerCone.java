package org.cpra.core.internal.program;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cpra.linalg.sparse.Vectors;

/**
 * The convex side of a monomial z = c·Π xᵃ, for x ≥ 0. With z and the number 1 as further factors,
 * that is c·Π vᵇ = 1 with Σ b = 0. If one b has a sign of its own, its factor is a weighted
 * geometric mean of the others, and so at most any arithmetic one (Chares, thesis, Louvain, 2009).
 *
 * @param powers the b, whose last is that of 1, with the signs turned so that just one is negative
 * @param level log c, turned likewise
 */
public record PowerCone(int[] variables, double[] powers, double level) implements Link {
  // What a plane must have to spare, as a share of the powers; a new one has ten times that.
  private static final double SPARE = 1e-11;

  // Exponents that were meant to add up to 1 may miss that by this much.
  private static final double ROUNDING = 1e-15;

  // A plane touches no nearer to zero than one of these shares of a variable's unit: the first that
  // leaves it this deep.
  private static final double[] FLOORS = {1e-3, 1e-5, 1e-7, 1e-10};
  private static final double DEPTH = 0.1;

  /**
   * Empty unless the monomial is convex or concave.
   *
   * @param rest 1 − Σ a, rounded only once
   */
  public static Optional<Link> of(
      int[] variables, double[] exponents, double rest, double logFactor) {
    boolean isMean = Arrays.stream(exponents).allMatch(a -> a > 0) && rest >= -ROUNDING;
    double[] b = new double[variables.length + 1];
    Arrays.setAll(b, t -> t == 0 ? -1 : t < variables.length ? exponents[t - 1] : rest);
    if (!isMean && Arrays.stream(b).filter(power -> power > 0).count() > 1) {
      return Optional.empty();
    }
    return Optional.of(
        new PowerCone(
            variables, Vectors.scale(b, isMean ? 1 : -1), isMean ? logFactor : -logFactor));
  }

  private int apex() {
    return IntStream.range(0, powers.length).filter(t -> powers[t] < 0).findFirst().orElseThrow();
  }

  @Override
  public double most(double[] weights, Box box) {
    int one = variables.length;
    double sum = -level + SPARE * powers[apex()];
    for (int t = 0; t <= one; t++) {
      double weight = t < one ? -weights[t] : weights[t];
      if (t < one && t > 0 && !(box.lower(variables[t]) >= 0)) {
        return Double.POSITIVE_INFINITY;
      }
      boolean isSpare = t == one && t != apex() && powers[t] <= 0;
      sum +=
          !isSpare
              ? powers[t] * Math.log(weight / powers[t])
              : weight >= 0 && (powers[t] == 0 || box.isFinite(variables[0])) ? 0 : Double.NaN;
    }
    return sum >= 0 ? weights[one] : Double.POSITIVE_INFINITY;
  }

  @Override
  public double excess(double[] point) {
    double log = level;
    for (int t = 1; t < point.length; t++) {
      log += powers[t] * Math.log(point[t]);
    }
    double excess = point[0] - Math.exp(-powers[0] * log);
    return powers[0] < 0 ? Math.max(0, excess) : Math.min(0, excess);
  }

  @Override
  public Optional<double[]> separate(double[] point, double[] units, Box box) {
    int apex = apex();
    int one = point.length;
    double[] v = Arrays.copyOf(point, one + 1);
    v[one] = 1;
    for (double floor : FLOORS) {
      double[] weights = new double[one + 1];
      double log = level;
      for (int t = 0; t <= one; t++) {
        double contact = t == one ? 1 : Math.max(v[t], floor * units[t]);
        weights[t] = powers[t] > 0 ? powers[t] / contact : 0;
        log += powers[t] > 0 ? powers[t] * Math.log(contact) : 0;
      }
      weights[apex] = (1 - 10 * SPARE) * powers[apex] * Math.exp(log / powers[apex]);
      if (Vectors.dot(weights, v) < DEPTH * powers[apex]
          || IntStream.range(0, one).allMatch(t -> t == apex || v[t] >= floor * units[t])) {
        Arrays.setAll(weights, t -> t < one ? -weights[t] : weights[t]);
        return Optional.of(weights);
      }
    }
    return Optional.empty();
  }

  @Override
  public double[] constants() {
    return DoubleStream.concat(Arrays.stream(powers), DoubleStream.of(level)).toArray();
  }
}
