package org.cpra.global;

import java.util.SplittableRandom;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Functions;
import org.cpra.core.ProblemBuilder;
import org.cpra.core.Quadratic;
import org.cpra.linalg.sparse.Vectors;

/** Seeded models, each of which leans on one part of the search. */
enum Generated implements LongFunction<CanonicalProblem> {
  /** Sparse products of bounded variables. */
  BILINEAR {
    @Override
    ProblemBuilder build(SplittableRandom random) {
      Quadratic.Builder objective = Quadratic.builder();
      for (int i = 0; i < 16; i++) {
        objective
            .b(i, random.nextGaussian())
            .c(i, (i + 1) % 16, 3 * random.nextGaussian())
            .c(i, (i + 5) % 16, random.nextGaussian());
      }
      return boxed(16, -1, 2).objective(objective.build());
    }
  },
  /** All products of variables in the unit box. */
  DENSE {
    @Override
    ProblemBuilder build(SplittableRandom random) {
      Quadratic.Builder objective = Quadratic.builder();
      for (int i = 0; i < 14; i++) {
        for (int j = 0; j < i; j++) {
          objective.c(i, j, random.nextGaussian());
        }
      }
      return boxed(14, -1, 1).objective(objective.build());
    }
  },
  /** An indefinite quadratic on a slice of the unit box. */
  SLICE {
    @Override
    ProblemBuilder build(SplittableRandom random) {
      return boxed(12, 0, 1)
          .objective(Examples.quadratic(12, 1, random))
          .equalTo(Examples.sum(12), 4);
    }
  },
  /** The nearest point whose coordinates are each 0 or from 1 to 3, with few that are not 0. */
  SWITCHED {
    @Override
    ProblemBuilder build(SplittableRandom random) {
      ProblemBuilder builder =
          boxed(12, 0, 3).objective(Quadratic.squaredDistanceTo(random.doubles(6, 0, 3).toArray()));
      Quadratic.Builder count = Quadratic.builder();
      for (int i = 0; i < 6; i++) {
        builder
            .bounds(6 + i, 0, 1)
            .whole(6 + i)
            .atMost(Quadratic.builder().b(i, -1).b(6 + i, 3).build(), 0);
        count.b(6 + i, -1);
      }
      return builder.atMost(count.build(), 3);
    }
  },
  /** The nearest whole point with a given sum. */
  WHOLE_POINT {
    @Override
    ProblemBuilder build(SplittableRandom random) {
      Quadratic distance = Quadratic.squaredDistanceTo(random.doubles(10, -9, 9).toArray());
      return boxed(10, -20, 20)
          .whole(Vectors.range(10))
          .objective(distance)
          .equalTo(Examples.sum(10), 3);
    }
  },
  /** Least squares in whole numbers, on correlated columns. */
  WHOLE_FIT {
    @Override
    ProblemBuilder build(SplittableRandom random) {
      double[][] c = new double[6][6];
      for (int r = 0; r < 7; r++) {
        double[] row = random.doubles(6, 0, 1).toArray();
        IntStream.range(0, 6).forEach(i -> Vectors.addScaled(c[i], row[i], row));
      }
      return boxed(6, -30, 30)
          .whole(Vectors.range(6))
          .objective(Quadratic.of(c, random.doubles(6, 0, 1).toArray(), 0));
    }
  },
  /** Items with whole values that are about their weights. */
  KNAPSACK {
    @Override
    ProblemBuilder build(SplittableRandom random) {
      Quadratic.Builder value = Quadratic.builder();
      Quadratic.Builder weight = Quadratic.builder();
      for (int i = 0; i < 22; i++) {
        int own = random.nextInt(2, 20);
        value.b(i, own);
        weight.b(i, -own - random.nextDouble(0.1));
      }
      return boxed(22, 0, 1)
          .whole(Vectors.range(22))
          .objective(value.build())
          .atMost(weight.build(), 100.9);
    }
  },
  /** A quadratic on bits, of which at most half are set. */
  BITS {
    @Override
    ProblemBuilder build(SplittableRandom random) {
      return boxed(24, 0, 1)
          .whole(Vectors.range(24))
          .objective(Examples.quadratic(24, 0.7, random))
          .atMost(Examples.sum(24), 12);
    }
  },
  /** A concave quadratic on a polytope, which is far smaller than the stated box. */
  CONCAVE {
    @Override
    ProblemBuilder build(SplittableRandom random) {
      ProblemBuilder builder = boxed(7, -100, 100);
      for (int r = 0; r < 30; r++) {
        builder.atMost(Quadratic.of(new double[7][7], Vectors.random(7, random), 0), 1);
      }
      Quadratic.Builder objective = Quadratic.builder();
      IntStream.range(0, 7).forEach(i -> objective.c(i, i, -1).b(i, random.nextGaussian()));
      return builder.objective(objective.build());
    }
  },
  /** Two whole numbers with a given product. */
  FACTORS {
    @Override
    ProblemBuilder build(SplittableRandom random) {
      double product = 1009.0 * new int[] {2003, 1999, 2011, 3001}[random.nextInt(4)];
      return boxed(2, 2, 1e6)
          .whole(0, 1)
          .objective(Examples.sum(2))
          .equalTo(Quadratic.builder().c(0, 1, 1).build(), product);
    }
  },
  /** Coupled double wells without any bounds, and with a gap at the root. */
  WELLS {
    @Override
    ProblemBuilder build(SplittableRandom random) {
      ProblemBuilder builder = CanonicalProblem.builder(3);
      for (int r = 0; r < 5; r++) {
        builder.add(
            Functions.squares(1, random.nextDouble(1, 4)),
            Quadratic.squareOf(Vectors.random(3, random)));
      }
      return builder;
    }
  },
  /** A root far out, which no row bounds. */
  FAR_ROOT {
    @Override
    ProblemBuilder build(SplittableRandom random) {
      double far = Math.pow(10, random.nextDouble(2, 6));
      return CanonicalProblem.builder(2)
          .objective(Quadratic.builder().b(0, 1 / far).build())
          .equalTo(Quadratic.builder().c(0, 1, 1).build(), 0)
          .equalTo(Quadratic.builder().c(0, 0, 2).c(0, 1, 1).b(0, far).build(), 0);
    }
  };

  abstract ProblemBuilder build(SplittableRandom random);

  private static ProblemBuilder boxed(int n, double lower, double upper) {
    ProblemBuilder builder = CanonicalProblem.builder(n);
    IntStream.range(0, n).forEach(i -> builder.bounds(i, lower, upper));
    return builder;
  }

  @Override
  public CanonicalProblem apply(long seed) {
    return build(new SplittableRandom(seed)).build();
  }
}
