package org.cpra.core.internal.descent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.UnboundedPath;
import org.cpra.core.internal.Derivatives;
import org.cpra.core.internal.presolve.Scaling;
import org.cpra.core.internal.program.Program;
import org.cpra.linalg.Backend;
import org.cpra.linalg.sparse.Vectors;

/**
 * Guesses, from an iterate that has run away, a path on which P has no lower bound. Each guess is
 * checked exactly.
 */
final class Paths {
  // A component below this share of the largest has only drifted.
  private static final double DRIFT = 1e-5;

  // A constraint within this share of its terms is active, and the guess is pulled inside by that
  // one.
  private static final double ACTIVE = 1e-4;
  private static final double INWARD = 1e-3;

  // Ratios of small whole numbers are tried up to this denominator, since equalities need
  // exactness.
  private static final int DENOMINATORS = 60;

  // Each guess costs exact arithmetic on all coefficients, so only this many axes are tried.
  private static final int AXES = 8;

  private Paths() {}

  /** The far point is in the scaled problem's terms, and the origin is a feasible x. */
  static Optional<UnboundedPath> find(
      CanonicalProblem problem, Scaling scaling, double[] origin, double[] far, Backend backend) {
    double[] none = new double[far.length];
    double[] inside = pulledInside(Program.of(scaling.problem()), far, backend);
    double[] ray = scaling.restoreStep(part(far, DRIFT, 1, 1));
    List<double[]> directions = new ArrayList<>(wholeMultiples(ray).toList());
    Comparator<Integer> farthestFirst = Comparator.comparingDouble(i -> -Math.abs(far[i]));
    for (int i :
        IntStream.range(0, far.length).boxed().sorted(farthestFirst).limit(AXES).toList()) {
      double[] axis = none.clone();
      axis[i] = Math.signum(far[i]);
      directions.add(axis);
    }
    directions.add(ray);
    directions.add(scaling.restoreStep(part(inside, DRIFT, 1, 1)));
    directions.add(scaling.restoreStep(part(inside, 0, 1, 1)));
    Stream<UnboundedPath> rays =
        directions.stream().map(direction -> new UnboundedPath(origin, direction, none));
    // On a parabola, the slow components are about the root of the fast ones.
    double size = Vectors.maxAbs(inside);
    double border = Math.pow(size, -0.25);
    double[] slow =
        scaling.restoreStep(part(inside, border * border * DRIFT, border, Math.sqrt(size)));
    Stream<UnboundedPath> parabolas =
        DoubleStream.of(1, 2, 0.5)
            .mapToObj(steepness -> scaling.restoreStep(part(inside, border, 1, steepness)))
            .map(fast -> new UnboundedPath(origin, slow, fast));
    return Stream.concat(rays, parabolas).filter(path -> path.proves(problem)).findFirst();
  }

  /**
   * The components between two shares of the largest, scaled so that the largest would have the
   * given size.
   */
  private static double[] part(double[] y, double above, double upTo, double size) {
    double largest = Vectors.maxAbs(y);
    return Arrays.stream(y)
        .map(value -> value / largest)
        .map(share -> Math.abs(share) > above && Math.abs(share) <= upTo ? share * size : 0)
        .toArray();
  }

  private static Stream<double[]> wholeMultiples(double[] ray) {
    return IntStream.rangeClosed(1, DENOMINATORS)
        .mapToObj(q -> part(ray, 0, 1, q))
        .filter(
            multiple ->
                Arrays.stream(multiple)
                    .allMatch(value -> Math.abs(value - Math.rint(value)) < INWARD))
        .limit(1)
        .map(multiple -> Arrays.stream(multiple).map(value -> Math.rint(value) + 0).toArray());
  }

  /** An iterate runs along the boundary, a little outside it. */
  private static double[] pulledInside(Program program, double[] y, Backend backend) {
    Derivatives at = new Derivatives(program, y);
    double[] sizes = Arrays.stream(y).map(value -> Math.abs(value) + 1).toArray();
    double[] step =
        Repair.leastChange(
            at,
            sizes,
            k ->
                program.measure(k).isConstraint()
                    && at.values.value(k) > -ACTIVE * at.linearReach(k, sizes),
            k -> program.measure(k).role() == CanonicalFunction.Role.INEQUALITY ? -INWARD : 0,
            backend);
    Arrays.setAll(step, i -> y[i] + sizes[i] * step[i]);
    return Double.isFinite(Vectors.maxAbs(step)) ? step : y;
  }
}
