package org.cpra.global.internal.sdp;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.internal.program.Penalty;
import org.cpra.core.spi.Row;
import org.cpra.global.Cut;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.global.internal.relaxation.LiftedRows;
import org.cpra.global.internal.relaxation.LinearForm;
import org.cpra.global.internal.simplex.SparseRows;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A node's rows and cuts, with the terms of V, and the step of ADMM that belongs to them: the z
 * that minimizes the objective plus a weighted distance. It is found by coordinate ascent on the
 * multipliers (Hildreth, Naval Res. Logist. Q. 4, 1957), which needs no factorization, so cuts come
 * and go for nothing.
 */
final class Polyhedron {
  // A step in a σ is halved this often, at most, to stay in the domain of V*.
  private static final int HALVINGS = 50;

  final LiftedRows rows;
  double[] duals;

  private final Set<Cut> present = new HashSet<>();
  private final @Nullable Penalty[] terms;

  Polyhedron(Frame frame, Monomials monomials, double[] sigma, Map<Cut, Double> cuts) {

    rows = new LiftedRows(frame, monomials, monomials.size());
    List<Row> own = frame.program.rows;
    duals = new double[own.size() + cuts.size()];
    terms = new Penalty[own.size()];
    for (Penalty term : frame.program.penalties()) {
      Arrays.stream(term.arguments()).forEach(k -> terms[rows.place(term, k)] = term);
    }
    for (int r = 0; r < own.size(); r++) {
      duals[r] = sigma[own.get(r).measure()] * rows.get(r).scale();
    }
    cuts.forEach(
        (cut, dual) -> {
          if (present.add(cut) && rows.add(cut)) {
            duals[rows.size() - 1] = dual;
          }
        });
    add(List.of());
  }

  /** Adds those that are new. */
  void add(List<Cut> cuts) {
    cuts.stream().filter(present::add).forEach(rows::add);
    duals = Arrays.copyOf(duals, rows.size());
  }

  /** The cuts that have a multiplier, or that z violates. */
  Map<Cut, Double> activeCuts(double[] z) {
    Map<Cut, Double> active = new LinkedHashMap<>();
    for (int r = 0; r < duals.length; r++) {
      Cut cut = rows.get(r).cut();
      if (cut != null && (duals[r] != 0 || rows.at(r, z) < 0)) {
        active.put(cut, duals[r]);
      }
    }
    return active;
  }

  /** The cost less the rows times their multipliers. */
  double[] reducedCost(double[] cost, boolean withCuts) {
    double[] reduced = cost.clone();
    for (int r = 0; r < (withCuts ? duals.length : terms.length); r++) {
      if (duals[r] != 0) {
        rows.matrix.addTo(reduced, -duals[r], r);
      }
    }
    return reduced;
  }

  /** The constant of the Lagrangian, less that of the objective. */
  double constant() {
    double sum =
        -IntStream.range(0, duals.length).mapToDouble(r -> duals[r] * rows.get(r).constant()).sum();
    for (Penalty term : rows.frame.program.penalties()) {
      sum -= term.function().conjugate(sigmaOf(term));
    }
    return sum;
  }

  /**
   * The rows in working coordinates, where a column's lightness is the inverse of its weight in the
   * distance.
   */
  final class Projection {
    private final SparseRows matrix = new SparseRows();
    private final double[] constants = new double[duals.length];
    private final double[] softness = new double[duals.length];
    private final Role[] roles = new Role[duals.length];
    private final double[] lightness;
    private final double rho;
    // The reduced cost, times lightness over ρ.
    private final double[] pull;

    Projection(Coordinates coordinates, double[] cost, double[] lightness, double rho) {
      this.lightness = lightness;
      this.rho = rho;
      for (int r = 0; r < duals.length; r++) {
        LinearForm row = rows.begin();
        for (int at = rows.matrix.start(r); at < rows.matrix.start(r + 1); at++) {
          coordinates.add(row, rows.monomials, rows.matrix.column(at), rows.matrix.value(at));
        }
        row.writeTo(matrix, 1);
        constants[r] = row.constant + rows.get(r).constant();
        roles[r] = rows.get(r).role();
        for (int at = matrix.start(r); at < matrix.start(r + 1); at++) {
          softness[r] += matrix.value(at) * matrix.value(at) * lightness[matrix.column(at)] / rho;
        }
      }
      double[] reduced = reducedCost(cost, true);
      LinearForm working = rows.begin();
      IntStream.range(0, reduced.length)
          .forEach(m -> coordinates.add(working, rows.monomials, m, reduced[m]));
      pull =
          IntStream.range(0, reduced.length)
              .mapToDouble(m -> working.values[m] * lightness[m] / rho)
              .toArray();
    }

    /** Moves z from the target to about the minimizer, by one pass forward and one back. */
    void apply(double[] z) {
      Vectors.addScaled(z, -1, pull);
      Vectors.addScaled(pull, 1, z);
      for (int r = 0; r < duals.length; r++) {
        relax(r, z);
      }
      for (int r = duals.length - 1; r >= 0; r--) {
        relax(r, z);
      }
      Vectors.addScaled(pull, -1, z);
    }

    private void relax(int r, double[] z) {
      double value = matrix.dot(r, z) + constants[r];
      if (value >= 0 && duals[r] == 0 && roles[r] == Role.INEQUALITY) {
        return;
      }
      double step =
          roles[r] == Role.PENALTY
              ? penaltyStep(r, value, softness[r])
              : softness[r] > 0 ? -value / softness[r] : 0;
      step = roles[r] == Role.INEQUALITY && step < -duals[r] ? -duals[r] : step;
      duals[r] += step;
      double move = step / rho;
      for (int at = matrix.start(r), end = matrix.start(r + 1); at < end; at++) {
        z[matrix.column(at)] += move * matrix.value(at) * lightness[matrix.column(at)];
      }
    }

    double work() {
      return 6.0 * matrix.entries()
          + 15.0 * duals.length
          + 1000.0 * rows.frame.program.penalties().size();
    }
  }

  /** A damped Newton step toward ξₖ = ∂V* / ∂σₖ. */
  private double penaltyStep(int r, double value, double softness) {

    Penalty term = Objects.requireNonNull(terms[r]);
    CanonicalFunction function = term.function();
    int k = rows.frame.program.rows.get(r).measure() - term.first();
    double scale = rows.get(r).scale();
    double[] sigma = sigmaOf(term);
    double resistance = softness * scale * scale;
    double miss = -value * scale - function.conjugateGradient(sigma)[k];
    double step = miss / (resistance + function.conjugateHessian(sigma).get(k, k));
    double start = sigma[k];
    for (int t = 0; t < HALVINGS && Double.isFinite(step); t++, step /= 2) {
      sigma[k] = start + step;
      if (Double.isFinite(function.conjugate(sigma))
          && Math.abs(-value * scale - resistance * step - function.conjugateGradient(sigma)[k])
              <= Math.abs(miss)) {
        return step * scale;
      }
    }
    return 0;
  }

  private double[] sigmaOf(Penalty term) {
    double[] sigma = new double[term.size()];
    for (int k = 0; k < sigma.length; k++) {
      int r = rows.place(term, k);
      sigma[k] = term.has(k) ? duals[r] / rows.get(r).scale() : 0;
    }
    return sigma;
  }
}
