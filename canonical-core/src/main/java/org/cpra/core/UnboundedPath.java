package org.cpra.core;

import static org.cpra.core.spi.Row.NONE;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cpra.core.internal.Growth;
import org.cpra.core.internal.PathPolynomial;
import org.cpra.core.internal.program.Original;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.linalg.sparse.Vectors;

/**
 * The path x(t) = origin + t·direction + t²·bend, along which P may fall without end. With no bend
 * it is a ray.
 */
public final class UnboundedPath {
  private final double[] origin;
  private final double[] direction;
  private final double[] bend;
  private final List<BigDecimal> exactDirection;

  /** The three must be finite and of one length. They are copied. */
  public UnboundedPath(double[] origin, double[] direction, double[] bend) {
    this(origin, direction, bend, i -> new BigDecimal(direction[i]));
  }

  /**
   * A ray whose direction may need more digits than a double has, to run along several equations.
   */
  public UnboundedPath(double[] origin, List<BigDecimal> direction) {
    this(
        origin,
        direction.stream().mapToDouble(BigDecimal::doubleValue).toArray(),
        new double[direction.size()],
        direction::get);
  }

  private UnboundedPath(
      double[] origin, double[] direction, double[] bend, IntFunction<BigDecimal> exact) {
    if (direction.length != origin.length
        || bend.length != origin.length
        || !Double.isFinite(
            Vectors.maxAbs(origin) + Vectors.maxAbs(direction) + Vectors.maxAbs(bend))) {
      throw new IllegalArgumentException("a path needs three finite vectors of one length");
    }
    this.origin = origin.clone();
    this.direction = direction.clone();
    this.bend = bend.clone();
    exactDirection = IntStream.range(0, origin.length).mapToObj(exact).toList();
  }

  /** The point x(t). */
  public double[] at(double t) {
    return Vectors.plus(Vectors.plus(origin, t, direction), t * t, bend);
  }

  /** A copy of the coefficients of t. */
  public double[] direction() {
    return direction.clone();
  }

  /** The same with all their digits. */
  public List<BigDecimal> exactDirection() {
    return exactDirection;
  }

  /** A copy of the coefficients of t². */
  public double[] bend() {
    return bend.clone();
  }

  /**
   * Whether, in exact arithmetic, P tends to −∞ and each constraint either holds for all large t or
   * keeps the value that it has at the origin, which must be feasible. Whole variables are whole at
   * whole t. Of a V that is not a stock one, the measures must stay constant. A problem that was
   * made from a formula is judged by that formula.
   */
  public boolean proves(CanonicalProblem problem) {
    Program program = Program.of(problem);
    Optional<Original> original = Original.of(problem);
    if (original.isPresent() && program.variables == origin.length) {
      return original.get().isUnbounded(this) && Double.isFinite(Duality.primal(problem, origin));
    }
    if (program.variables != origin.length
        || !IntStream.range(0, origin.length)
            .filter(problem::isWhole)
            .allMatch(
                i ->
                    exactDirection.get(i).remainder(BigDecimal.ONE).signum() == 0
                        && bend[i] % 1 == 0)) {
      return false;
    }
    PathPolynomial[] x = new PathPolynomial[origin.length];
    Arrays.setAll(
        x,
        i ->
            new PathPolynomial(
                List.of(
                    new BigDecimal(origin[i]), exactDirection.get(i), new BigDecimal(bend[i]))));
    PathPolynomial[] xi = new PathPolynomial[program.measures.size()];
    for (int k = 0; k < xi.length; k++) {
      xi[k] = along(program.measure(k), x);
      if (program.measure(k).isConstraint()
          && (xi[k].trend() > 0
              || (xi[k].trend() < 0
                  && program.measure(k).role() == CanonicalFunction.Role.EQUALITY))) {
        return false;
      }
    }
    return Growth.of(problem.function(), xi)
            .filter(above -> above.plus(along(program.objective, x)).trend() < 0)
            .isPresent()
        && Double.isFinite(Duality.primal(problem, origin));
  }

  private static PathPolynomial along(Row row, PathPolynomial[] x) {
    PathPolynomial sum = PathPolynomial.of(row.constant());
    for (int t = 0; t < row.size(); t++) {
      PathPolynomial term = x[row.first(t)].times(row.value(t));
      sum = sum.plus(row.second(t) == NONE ? term : term.times(x[row.second(t)]));
    }
    return sum;
  }

  @Override
  public String toString() {
    return Arrays.toString(origin)
        + " + t "
        + Arrays.toString(direction)
        + (Vectors.maxAbs(bend) == 0 ? "" : " + t^2 " + Arrays.toString(bend));
  }
}
