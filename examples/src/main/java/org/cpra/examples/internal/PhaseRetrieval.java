package org.cpra.examples.internal;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Functions;
import org.cpra.core.ProblemBuilder;
import org.cpra.core.ProblemFamily;
import org.cpra.core.Quadratic;

/** Recovers a real x, up to its sign, from intensities yₖ = (aₖᵀx)², by least squares. */
public final class PhaseRetrieval implements ProblemFamily {
  public static CanonicalProblem problem(double[][] probes, double[] intensities) {
    ProblemBuilder builder = CanonicalProblem.builder(probes[0].length);
    for (int k = 0; k < probes.length; k++) {
      builder.add(Functions.squares(1, intensities[k]), Quadratic.squareOf(probes[k]));
    }
    return builder.sigmaFloor(new double[probes.length]).build();
  }

  @Override
  public String name() {
    return "phase-retrieval";
  }

  @Override
  public Map<String, String> parameters() {
    return Map.of("n", "8", "measurements", "48");
  }

  /** Simulated exact intensities. */
  @Override
  public Instance create(Map<String, String> parameters, long seed) {
    int n = Integer.parseInt(parameters.get("n"));
    SplittableRandom random = new SplittableRandom(seed);
    double[] truth = random.doubles(n, -1, 1).toArray();
    double[][] probes = new double[Integer.parseInt(parameters.get("measurements"))][];
    Arrays.setAll(probes, k -> random.doubles(n, -1, 1).toArray());
    double[] intensities =
        Arrays.stream(probes)
            .mapToDouble(
                a -> Math.pow(IntStream.range(0, n).mapToDouble(i -> a[i] * truth[i]).sum(), 2))
            .toArray();
    return new Instance(
        problem(probes, intensities),
        result ->
            Map.of(
                "error",
                Math.min(distance(result.x(), truth, 1), distance(result.x(), truth, -1))));
  }

  private static double distance(double[] x, double[] truth, double sign) {
    return Math.sqrt(
        IntStream.range(0, x.length).mapToDouble(i -> Math.pow(x[i] - sign * truth[i], 2)).sum());
  }
}
