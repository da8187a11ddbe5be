package org.cpra.core.internal.presolve;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.Functions;
import org.cpra.linalg.SparseMatrix;

/**
 * Another V with its measures picked, ordered and scaled anew. Every constraint has the limit zero.
 *
 * @param source the other's measure for each of these, or −1 for a new inequality; no penalty may
 *     be missing
 * @param units what each measure was divided by
 * @param unit what V is divided by
 */
public record RescaledFunction(CanonicalFunction inner, int[] source, double[] units, double unit)
    implements CanonicalFunction {
  @Override
  public int size() {
    return source.length;
  }

  @Override
  public Role role(int k) {
    return source[k] < 0 ? Role.INEQUALITY : inner.role(source[k]);
  }

  @Override
  public double value(double[] xi) {
    return inner.value(primal(xi)) / unit;
  }

  @Override
  public double[] gradient(double[] xi) {
    return picked(inner.gradient(primal(xi)), k -> units[k] / unit);
  }

  @Override
  public SparseMatrix hessian(double[] xi) {
    return picked(inner.hessian(primal(xi)), k -> units[k], 1 / unit);
  }

  @Override
  public double conjugate(double[] sigma) {
    return hasSigns(sigma) ? inner.conjugate(dual(sigma)) / unit : Double.POSITIVE_INFINITY;
  }

  @Override
  public double conjugateAbove(double[] sigma) {
    return hasSigns(sigma) ? inner.conjugateAbove(dual(sigma)) / unit : Double.POSITIVE_INFINITY;
  }

  @Override
  public double[] conjugateGradient(double[] sigma) {
    return picked(inner.conjugateGradient(dual(sigma)), k -> 1 / units[k]);
  }

  @Override
  public SparseMatrix conjugateHessian(double[] sigma) {
    return picked(inner.conjugateHessian(dual(sigma)), k -> 1 / units[k], unit);
  }

  @Override
  public double[] interior() {
    double[] inside = picked(inner.interior(), k -> units[k] / unit);
    Arrays.setAll(inside, k -> role(k) == Role.INEQUALITY ? 1 : inside[k]);
    return inside;
  }

  /**
   * Squares, ranges and constraints stay stock terms when they are scaled. With any other, it is
   * all one term.
   */
  @Override
  public List<CanonicalFunction> terms() {
    List<CanonicalFunction> others = inner.terms();
    List<CanonicalFunction> terms =
        IntStream.range(0, others.size() == inner.size() ? size() : 0)
            .mapToObj(k -> term(k, others))
            .flatMap(Optional::stream)
            .toList();
    return terms.size() == size() ? terms : List.of(this);
  }

  private Optional<CanonicalFunction> term(int k, List<CanonicalFunction> others) {
    if (role(k) != Role.PENALTY) {
      return Optional.of(
          role(k) == Role.EQUALITY ? Functions.equality(0) : Functions.inequality(0));
    }
    return others
        .get(source[k])
        .formula()
        .filter(formula -> List.of("squares", "ranges").contains(formula.name()))
        .map(
            formula -> {
              double weight = formula.parameters().get(0) * units[k] / unit;
              double target = formula.parameters().get(1);
              return formula.name().equals("squares")
                  ? Functions.squares(weight * units[k], target / units[k])
                  : Functions.ranges(weight, target / Math.sqrt(units[k]));
            });
  }

  private boolean hasSigns(double[] sigma) {
    for (int k = 0; k < sigma.length; k++) {
      if (!Double.isFinite(sigma[k]) || (sigma[k] < 0 && role(k) == Role.INEQUALITY)) {
        return false;
      }
    }
    return true;
  }

  private double[] primal(double[] xi) {
    return scattered(xi, k -> units[k]);
  }

  private double[] dual(double[] sigma) {
    return scattered(sigma, k -> unit / units[k]);
  }

  private double[] scattered(double[] values, IntToDoubleFunction factor) {
    double[] all = new double[inner.size()];
    for (int k = 0; k < values.length; k++) {
      if (role(k) == Role.PENALTY) {
        all[source[k]] = values[k] * factor.applyAsDouble(k);
      }
    }
    return all;
  }

  private double[] picked(double[] all, IntToDoubleFunction factor) {
    double[] values = new double[source.length];
    Arrays.setAll(
        values, k -> role(k) == Role.PENALTY ? all[source[k]] * factor.applyAsDouble(k) : 0);
    return values;
  }

  private SparseMatrix picked(SparseMatrix all, IntToDoubleFunction factor, double common) {
    int[] place = new int[inner.size()];
    for (int k = 0; k < source.length; k++) {
      if (source[k] >= 0) {
        place[source[k]] = k;
      }
    }
    SparseMatrix.Builder matrix = SparseMatrix.builder(size(), size());
    for (int k = 0; k < source.length; k++) {
      if (role(k) == Role.PENALTY) {
        for (int at = all.rowStarts()[source[k]]; at < all.rowStarts()[source[k] + 1]; at++) {
          int other = place[all.columnIndices()[at]];
          matrix.add(
              k,
              other,
              all.values()[at] * common * factor.applyAsDouble(k) * factor.applyAsDouble(other));
        }
      }
    }
    return matrix.build();
  }
}
