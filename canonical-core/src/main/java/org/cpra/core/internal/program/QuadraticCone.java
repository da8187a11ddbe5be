package org.cpra.core.internal.program;

import java.util.Optional;

/**
 * z·y ≥ c₀ + Σ cₖuₖ², with z, y ≥ 0, in the variables z, y, u. That is the convex side of a
 * quotient of squares; and of a norm, where y is z (Lobo, Vandenberghe, Boyd and Lebret, Linear
 * Algebra Appl. 284, 1998).
 *
 * @param squares the cₖ, and last c₀
 */
public record QuadraticCone(int[] variables, double[] squares) implements Link {
  // What a plane must have to spare; a new one has ten times that.
  private static final double SPARE = 1e-12;

  @Override
  public double most(double[] weights, Box box) {
    double limit = weights[variables.length];
    double sum = 0;
    for (int k = 0; k < squares.length; k++) {
      double weight = k + 1 < squares.length ? weights[k + 2] : Math.min(0, limit);
      sum += weight == 0 ? 0 : weight / weights[0] * (weight / weights[1]) / squares[k];
    }
    return weights[0] < 0
            && weights[1] < 0
            && box.lower(variables[1]) >= 0
            && sum <= 4 * (1 - SPARE)
        ? limit
        : Double.POSITIVE_INFINITY;
  }

  private double norm(double[] point) {
    double sum = squares[squares.length - 1];
    for (int k = 2; k < point.length; k++) {
      sum += squares[k - 2] * point[k] * point[k];
    }
    return Math.sqrt(sum);
  }

  @Override
  public double excess(double[] point) {
    double norm = norm(point);
    return Math.min(0, point[0] - (variables[0] == variables[1] ? norm : norm * norm / point[1]));
  }

  /** By tz + y/t ≥ 2√(zy). */
  @Override
  public Optional<double[]> separate(double[] point, double[] units, Box box) {
    double norm = norm(point);
    double z = Math.max(0, point[0]);
    double y = Math.max(0, point[1]);
    // Where one factor is far too small, the plane touches at the other.
    double t =
        variables[0] == variables[1] || z + y == 0
            ? 1
            : 16 * z * y > norm * norm
                ? Math.sqrt(y / z)
                : y * units[0] > z * units[1] ? y / norm : norm / z;
    double[] weights = new double[point.length + 1];
    for (int k = 0; k < squares.length; k++) {
      weights[k + 2] =
          2 * (1 - 10 * SPARE) * squares[k] * (k + 2 < point.length ? point[k + 2] : -1) / norm;
    }
    weights[0] = -t;
    weights[1] = -1 / t;
    return Optional.of(weights);
  }

  @Override
  public double[] constants() {
    return squares.clone();
  }
}
