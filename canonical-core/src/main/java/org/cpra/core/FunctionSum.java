package org.cpra.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.certify.Enclosures;
import org.cpra.core.internal.Growth;
import org.cpra.core.internal.PathPolynomial;
import org.cpra.linalg.SparseMatrix;

/** A sum of functions that act on consecutive groups of measures. */
final class FunctionSum implements CanonicalFunction, Growth {
  private final List<CanonicalFunction> parts;
  private final int[] start;
  private final Role[] roles;

  FunctionSum(List<CanonicalFunction> parts) {
    this.parts = List.copyOf(parts);
    start = new int[parts.size() + 1];
    List<Role> all = new ArrayList<>();
    for (int p = 0; p < parts.size(); p++) {
      for (int k = 0; k < parts.get(p).size(); k++) {
        all.add(parts.get(p).role(k));
      }
      start[p + 1] = all.size();
    }
    roles = all.toArray(new Role[0]);
  }

  @Override
  public int size() {
    return roles.length;
  }

  @Override
  public double value(double[] xi) {
    return total(p -> parts.get(p).value(slice(xi, p)));
  }

  @Override
  public double[] gradient(double[] xi) {
    return joined(p -> parts.get(p).gradient(slice(xi, p)));
  }

  @Override
  public SparseMatrix hessian(double[] xi) {
    return blockDiagonal(p -> parts.get(p).hessian(slice(xi, p)));
  }

  @Override
  public double conjugate(double[] sigma) {
    return total(p -> parts.get(p).conjugate(slice(sigma, p)));
  }

  @Override
  public double conjugateAbove(double[] sigma) {
    Enclosures total = new Enclosures(1);
    for (int p = 0; p < parts.size(); p++) {
      total.add(0, parts.get(p).conjugateAbove(slice(sigma, p)));
    }
    return total.upper(0);
  }

  @Override
  public Optional<PathPolynomial> above(PathPolynomial[] xi) {
    Optional<PathPolynomial> total = Optional.of(PathPolynomial.ZERO);
    for (int p = 0; p < parts.size(); p++) {
      Optional<PathPolynomial> part =
          Growth.of(parts.get(p), Arrays.copyOfRange(xi, start[p], start[p + 1]));
      total = total.flatMap(sum -> part.map(sum::plus));
    }
    return total;
  }

  @Override
  public double[] conjugateGradient(double[] sigma) {
    return joined(p -> parts.get(p).conjugateGradient(slice(sigma, p)));
  }

  @Override
  public SparseMatrix conjugateHessian(double[] sigma) {
    return blockDiagonal(p -> parts.get(p).conjugateHessian(slice(sigma, p)));
  }

  @Override
  public Role role(int k) {
    return roles[k];
  }

  @Override
  public double[] interior() {
    return joined(p -> parts.get(p).interior());
  }

  @Override
  public List<CanonicalFunction> terms() {
    return parts.stream().flatMap(part -> part.terms().stream()).toList();
  }

  private double[] slice(double[] vector, int part) {
    return Arrays.copyOfRange(vector, start[part], start[part + 1]);
  }

  private double total(IntToDoubleFunction share) {
    double total = 0;
    for (int p = 0; p < parts.size(); p++) {
      total += share.applyAsDouble(p);
    }
    return total;
  }

  private double[] joined(IntFunction<double[]> piece) {
    double[] joined = new double[size()];
    for (int p = 0; p < parts.size(); p++) {
      System.arraycopy(piece.apply(p), 0, joined, start[p], start[p + 1] - start[p]);
    }
    return joined;
  }

  private SparseMatrix blockDiagonal(IntFunction<SparseMatrix> piece) {
    SparseMatrix.Builder matrix = SparseMatrix.builder(size(), size());
    for (int p = 0; p < parts.size(); p++) {
      SparseMatrix block = piece.apply(p);
      for (int i = 0; i < block.rows(); i++) {
        for (int at = block.rowStarts()[i]; at < block.rowStarts()[i + 1]; at++) {
          matrix.add(start[p] + i, start[p] + block.columnIndices()[at], block.values()[at]);
        }
      }
    }
    return matrix.build();
  }
}
