package org.cpra.examples.internal;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Functions;
import org.cpra.core.ProblemBuilder;
import org.cpra.core.ProblemFamily;
import org.cpra.core.Quadratic;

/**
 * Fits the centre x of one Gaussian radial basis function, of known height h and width s, to counts
 * yₖ at points pₖ. With ξₖ = −‖x − pₖ‖²/2s², the Poisson loss is Σ h exp ξₖ − yₖξₖ, which is convex
 * in ξ though not in x.
 *
 * <p>So it needs no link, and any solver takes it. {@link RadialNetwork} fits by least squares.
 */
public final class RadialBasis implements ProblemFamily {
  /** The loss, less the constant Σ yₖ‖pₖ‖²/2s². */
  public static CanonicalProblem problem(
      double[][] points, double[] counts, double height, double width) {
    int n = points[0].length;
    double precision = 1 / (width * width);
    ProblemBuilder builder = CanonicalProblem.builder(n);
    Quadratic.Builder attraction = Quadratic.builder();
    for (int k = 0; k < points.length; k++) {
      Quadratic.Builder exponent = Quadratic.builder();
      for (int i = 0; i < n; i++) {
        double p = points[k][i];
        exponent.c(i, i, -precision).b(i, -precision * p).constant(-precision * p * p / 2);
        attraction.c(i, i, counts[k] * precision).b(i, counts[k] * precision * p);
      }
      builder.add(Functions.exponential(height), exponent.build());
    }
    return builder.objective(attraction.build()).build();
  }

  @Override
  public String name() {
    return "radial-basis";
  }

  @Override
  public Map<String, String> parameters() {
    return Map.of("points", "12");
  }

  /** Simulated counts: the model's values, rounded, at random points of the unit square. */
  @Override
  public Instance create(Map<String, String> parameters, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] centre = random.doubles(2, 0.3, 0.7).toArray();
    double[][] points = new double[Integer.parseInt(parameters.get("points"))][];
    Arrays.setAll(points, k -> random.doubles(2).toArray());
    ToDoubleFunction<double[]> offset =
        point -> Math.hypot(point[0] - centre[0], point[1] - centre[1]);
    double[] counts =
        Arrays.stream(points)
            .mapToDouble(
                point -> Math.rint(50 * Math.exp(-2 * Math.pow(offset.applyAsDouble(point), 2))))
            .toArray();
    return new Instance(
        problem(points, counts, 50, 0.5),
        result -> Map.of("error", offset.applyAsDouble(result.x())));
  }
}
