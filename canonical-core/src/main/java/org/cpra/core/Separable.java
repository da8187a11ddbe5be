package org.cpra.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.certify.Enclosures;
import org.cpra.core.internal.Growth;
import org.cpra.core.internal.PathPolynomial;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.Vectors;

/** A sum of like terms, one for each measure. */
final class Separable implements CanonicalFunction, Growth {
  private final Term term;
  private final double[] weights;
  private final double[] targets;

  Separable(Term term, double[] weights, double[] targets) {
    if (weights.length != targets.length) {
      throw new IllegalArgumentException(
          weights.length + " weights for " + targets.length + " targets");
    }
    if (!Double.isFinite(Vectors.maxAbs(targets))) {
      throw new IllegalArgumentException("a target is not finite");
    }
    this.term = term;
    this.weights = weights.clone();
    this.targets = targets.clone();
  }

  /** Joins neighbours of one kind, as many small parts are slow to evaluate. */
  static List<CanonicalFunction> joined(List<CanonicalFunction> parts) {
    List<CanonicalFunction> joined = new ArrayList<>();
    for (int from = 0, to = 1; from < parts.size(); from = to++) {
      if (parts.get(from) instanceof Separable first) {
        while (to < parts.size()
            && parts.get(to) instanceof Separable next
            && next.term == first.term) {
          to++;
        }
        List<Separable> run = parts.subList(from, to).stream().map(Separable.class::cast).toList();
        joined.add(
            new Separable(
                first.term,
                run.stream().flatMapToDouble(part -> Arrays.stream(part.weights)).toArray(),
                run.stream().flatMapToDouble(part -> Arrays.stream(part.targets)).toArray()));
      } else {
        joined.add(parts.get(from));
      }
    }
    return joined;
  }

  @Override
  public int size() {
    return weights.length;
  }

  @Override
  public double value(double[] xi) {
    return Vectors.sum(each(k -> term.primal(xi[k], weights[k], targets[k]).value()));
  }

  @Override
  public double[] gradient(double[] xi) {
    return each(k -> term.primal(xi[k], weights[k], targets[k]).slope());
  }

  @Override
  public SparseMatrix hessian(double[] xi) {
    return SparseMatrix.diagonal(each(k -> term.primal(xi[k], weights[k], targets[k]).curvature()));
  }

  @Override
  public double conjugate(double[] sigma) {
    return Vectors.sum(each(k -> term.dual(sigma[k], weights[k], targets[k]).value()));
  }

  @Override
  public double conjugateAbove(double[] sigma) {
    Enclosures total = new Enclosures(1);
    for (int k = 0; k < sigma.length; k++) {
      total.add(0, sigma[k] == 0 ? 0 : term.dualAbove(sigma[k], weights[k], targets[k]));
    }
    return total.upper(0);
  }

  @Override
  public Optional<PathPolynomial> above(PathPolynomial[] xi) {
    PathPolynomial total = PathPolynomial.ZERO;
    for (int k = 0; k < xi.length; k++) {
      Optional<PathPolynomial> part = term.above(xi[k], weights[k], targets[k]);
      if (part.isEmpty()) {
        return part;
      }
      total = total.plus(part.get());
    }
    return Optional.of(total);
  }

  @Override
  public double[] conjugateGradient(double[] sigma) {
    return each(k -> term.dual(sigma[k], weights[k], targets[k]).slope());
  }

  @Override
  public SparseMatrix conjugateHessian(double[] sigma) {
    return SparseMatrix.diagonal(
        each(k -> term.dual(sigma[k], weights[k], targets[k]).curvature()));
  }

  @Override
  public Role role(int k) {
    return switch (term) {
      case EQUALITY -> Role.EQUALITY;
      case INEQUALITY -> Role.INEQUALITY;
      default -> Role.PENALTY;
    };
  }

  @Override
  public double[] interior() {
    return term == Term.EXPONENTIAL
        ? weights.clone()
        : Vectors.filled(size(), term == Term.INEQUALITY ? 1 : 0);
  }

  @Override
  public List<CanonicalFunction> terms() {
    return IntStream.range(0, size())
        .<CanonicalFunction>mapToObj(
            k -> new Separable(term, new double[] {weights[k]}, new double[] {targets[k]}))
        .toList();
  }

  @Override
  public Optional<Formula> formula() {
    return size() != 1
        ? Optional.empty()
        : Optional.of(
            switch (term) {
              case SQUARE -> new Formula("squares", List.of(weights[0], targets[0]));
              case RANGE -> new Formula("ranges", List.of(weights[0], targets[0]));
              case EXPONENTIAL -> new Formula("exponential", List.of(weights[0]));
              case EQUALITY -> new Formula("equality", List.of(targets[0]));
              case INEQUALITY -> new Formula("inequality", List.of(targets[0]));
            });
  }

  private double[] each(IntToDoubleFunction value) {
    double[] values = new double[size()];
    Arrays.setAll(values, value);
    return values;
  }
}
