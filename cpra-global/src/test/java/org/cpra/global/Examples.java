package org.cpra.global;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Duality;
import org.cpra.core.Functions;
import org.cpra.core.ProblemBuilder;
import org.cpra.core.Quadratic;
import org.cpra.linalg.sparse.Vectors;

/** Seeded problems, and their optima by brute force. */
public final class Examples {
  private Examples() {}

  public static Quadratic quadratic(int n, double density, SplittableRandom random) {
    Quadratic.Builder quadratic = Quadratic.builder();
    for (int i = 0; i < n; i++) {
      quadratic.b(i, random.nextInt(-30, 31) / 10.0);
      for (int j = 0; j <= i; j++) {
        quadratic.c(i, j, random.nextDouble() < density ? random.nextInt(-30, 31) / 10.0 : 0);
      }
    }
    return quadratic.build();
  }

  public static Quadratic sum(int n) {
    Quadratic.Builder sum = Quadratic.builder();
    IntStream.range(0, n).forEach(i -> sum.b(i, -1));
    return sum.build();
  }

  /** Variables from −2 to 2, with rows of every kind and every stock V. Some are infeasible. */
  public static CanonicalProblem mixture(long seed, boolean whole) {
    SplittableRandom random = new SplittableRandom(seed);
    int n = 2 + random.nextInt(3);
    ProblemBuilder builder = CanonicalProblem.builder(n).objective(quadratic(n, 0.8, random));
    for (int rows = random.nextInt(4); rows > 0; rows--) {
      switch (random.nextInt(9)) {
        case 0, 1 -> builder.atMost(quadratic(n, 0.7, random), random.nextInt(-8, 8));
        case 2 -> builder.atLeast(quadratic(n, 0, random), random.nextInt(-4, 4));
        case 3 -> builder.equalTo(sum(n), random.nextInt(-2, 3));
        case 4 ->
            builder.atLeast(Quadratic.squareOf(1, -1), 1).atMost(Quadratic.squareOf(0.3, 0.7), 2);
        case 5 -> builder.add(Functions.squares(0.5, 1), quadratic(n, 0.5, random));
        case 6 -> builder.add(Functions.exponential(0.01), quadratic(n, 0.3, random));
        case 7 -> builder.add(Functions.ranges(3, 1.5), Quadratic.squaredDistanceTo(0.3, -0.4));
        default ->
            builder.add(
                Functions.logSumExp(2, 2), quadratic(n, 0.5, random), quadratic(n, 0.5, random));
      }
    }
    IntStream.range(0, n).forEach(i -> builder.bounds(i, -2, 2));
    return (whole ? builder.whole(Vectors.range(n)) : builder).build();
  }

  /** The points from −2 to 2 in each variable, that many to a unit. */
  public static Stream<double[]> grid(int n, int fineness) {
    int side = 4 * fineness + 1;
    return IntStream.range(0, (int) Math.pow(side, n))
        .mapToObj(
            code ->
                IntStream.range(0, n)
                    .mapToDouble(i -> code / (int) Math.pow(side, i) % side / (double) fineness - 2)
                    .toArray());
  }

  public static double least(CanonicalProblem problem, int fineness) {
    return grid(problem.variables(), fineness)
        .mapToDouble(x -> Duality.primal(problem, x))
        .min()
        .orElseThrow();
  }

  /** A quadratic on that many bits, of which at most half are set. */
  public static CanonicalProblem bits(int n, long seed) {
    ProblemBuilder builder =
        CanonicalProblem.builder(n)
            .objective(quadratic(n, 0.7, new SplittableRandom(seed)))
            .atMost(sum(n), n / 2);
    IntStream.range(0, n).forEach(i -> builder.bounds(i, 0, 1).whole(i));
    return builder.build();
  }

  /**
   * Points in the unit square, as far apart as they can be: the last variable is the least squared
   * distance.
   */
  public static CanonicalProblem packing(int points) {
    ProblemBuilder builder =
        CanonicalProblem.builder(2 * points + 1)
            .objective(Quadratic.builder().b(2 * points, 1).build());
    for (int p = 0; p < 2 * points; p += 2) {
      builder.bounds(p, 0, 1).bounds(p + 1, 0, 1);
      for (int q = 0; q < p; q += 2) {
        builder.atLeast(
            Quadratic.builder()
                .c(p, p, 2)
                .c(q, q, 2)
                .c(p, q, -2)
                .c(p + 1, p + 1, 2)
                .c(q + 1, q + 1, 2)
                .c(p + 1, q + 1, -2)
                .b(2 * points, 1)
                .build(),
            0);
      }
    }
    return builder.build();
  }
}
