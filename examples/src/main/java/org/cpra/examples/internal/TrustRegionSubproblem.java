package org.cpra.examples.internal;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Functions;
import org.cpra.core.ProblemFamily;
import org.cpra.core.Quadratic;

/**
 * Minimizes ½xᵀAx − cᵀx over ‖x‖ ≤ radius, for any symmetric A. There is never a duality gap. In
 * the hard case G(σ) is singular at the solution, and L supplies the missing part of x.
 */
public final class TrustRegionSubproblem implements ProblemFamily {
  public static CanonicalProblem problem(double[][] a, double[] c, double radius) {
    // G = A + 2σI, which Gershgorin's discs show to be semidefinite from this σ on.
    double floor = 0;
    for (int i = 0; i < c.length; i++) {
      floor =
          Math.max(
              floor, (Arrays.stream(a[i]).map(Math::abs).sum() - Math.abs(a[i][i]) - a[i][i]) / 2);
    }
    return CanonicalProblem.builder(c.length)
        .objective(Quadratic.of(a, c, 0))
        .add(
            Functions.inequality(radius * radius),
            Quadratic.squaredDistanceTo(new double[c.length]))
        .sigmaFloor(floor)
        .build();
  }

  @Override
  public String name() {
    return "trust-region";
  }

  @Override
  public Map<String, String> parameters() {
    return Map.of("n", "10", "radius", "1");
  }

  @Override
  public Instance create(Map<String, String> parameters, long seed) {
    int n = Integer.parseInt(parameters.get("n"));
    SplittableRandom random = new SplittableRandom(seed);
    double[][] a = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        a[i][j] = random.nextDouble(-1, 1);
        a[j][i] = a[i][j];
      }
    }
    return new Instance(
        problem(
            a, random.doubles(n, -1, 1).toArray(), Double.parseDouble(parameters.get("radius"))));
  }
}
