package org.cpra.core;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cpra.core.internal.Coefficients;
import org.cpra.core.internal.Growth;
import org.cpra.core.internal.Polynomial;
import org.cpra.linalg.sparse.Vectors;

/**
 * The path x(t) = origin + t·direction + t²·bend, along which P may fall without end. With no bend
 * it is a ray.
 */
public final class UnboundedPath {
  private final double[] origin;
  private final double[] direction;
  private final double[] bend;

  /** The three must be finite and of one length. They are copied. */
  public UnboundedPath(double[] origin, double[] direction, double[] bend) {
    if (direction.length != origin.length
        || bend.length != origin.length
        || !Double.isFinite(
            Vectors.maxAbs(origin) + Vectors.maxAbs(direction) + Vectors.maxAbs(bend))) {
      throw new IllegalArgumentException("a path needs three finite vectors of one length");
    }
    this.origin = origin.clone();
    this.direction = direction.clone();
    this.bend = bend.clone();
  }

  /** The point x(t). */
  public double[] at(double t) {
    return Vectors.plus(Vectors.plus(origin, t, direction), t * t, bend);
  }

  /** A copy of the coefficients of t. */
  public double[] direction() {
    return direction.clone();
  }

  /** A copy of the coefficients of t². */
  public double[] bend() {
    return bend.clone();
  }

  /**
   * Whether, in exact arithmetic, P tends to −∞ and each constraint either holds for all large t or
   * keeps the value that it has at the origin, which must be feasible. Whole variables are whole at
   * whole t. Of a V that is not a stock one, the measures must stay constant.
   */
  public boolean proves(CanonicalProblem problem) {
    Coefficients rows = Coefficients.of(problem).scalar();
    if (rows.variables != origin.length
        || !IntStream.range(0, origin.length)
            .filter(rows::isWhole)
            .allMatch(i -> direction[i] % 1 == 0 && bend[i] % 1 == 0)) {
      return false;
    }
    Polynomial[] x = new Polynomial[origin.length];
    Arrays.setAll(x, i -> Polynomial.of(origin[i], direction[i], bend[i]));
    Polynomial[] xi = new Polynomial[rows.measures];
    for (int k = 0; k < xi.length; k++) {
      xi[k] = along(rows, k, x);
      if (rows.isConstraint(k)
          && (xi[k].trend() > 0
              || (xi[k].trend() < 0 && rows.roles[k] == CanonicalFunction.Role.EQUALITY))) {
        return false;
      }
    }
    return Growth.of(problem.function(), xi)
            .filter(above -> above.plus(along(rows, rows.measures, x)).trend() < 0)
            .isPresent()
        && Double.isFinite(Duality.primal(problem, origin));
  }

  private static Polynomial along(Coefficients rows, int k, Polynomial[] x) {
    Polynomial sum = Polynomial.of(rows.constant[k]);
    for (int t = rows.start[k]; t < rows.start[k + 1]; t++) {
      Polynomial term = x[rows.row[t]].times(rows.value[t]);
      sum =
          sum.plus(
              rows.column[t] == Coefficients.LINEAR
                  ? term
                  : term.times(x[rows.column[t]]).times(rows.row[t] == rows.column[t] ? 0.5 : 1));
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
