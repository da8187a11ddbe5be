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
import org.cpra.global.Cut;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.model.Monomials;
import org.cpra.global.internal.model.Penalty;
import org.cpra.global.internal.relaxation.LiftedRows;
import org.cpra.global.internal.relaxation.SparseRows;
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

  private final double[] lightness;
  private final Set<Cut> present = new HashSet<>();
  private final @Nullable Penalty[] terms;
  private double[] stiffness = new double[0];
  private double[] constants = new double[0];
  private Role[] roles = new Role[0];

  /** The lightness of a column is the inverse of its weight in the distance. */
  Polyhedron(
      Frame frame, Monomials monomials, double[] lightness, double[] sigma, Map<Cut, Double> cuts) {
    this.lightness = lightness;
    rows = new LiftedRows(frame, monomials, monomials.size());
    int[] needed = frame.program.needed;
    duals = new double[needed.length + cuts.size()];
    terms = new Penalty[needed.length];
    for (Penalty term : frame.program.penalties) {
      IntStream.range(0, term.size())
          .filter(term::has)
          .forEach(k -> terms[Arrays.binarySearch(needed, term.first() + k)] = term);
    }
    for (int r = 0; r < needed.length; r++) {
      duals[r] = sigma[needed[r]] * rows.get(r).scale();
    }
    cuts.forEach(
        (cut, dual) -> {
          if (present.add(cut) && rows.add(cut)) {
            duals[rows.size() - 1] = dual;
          }
        });
    add(List.of());
  }

  /** Adds those that are new, and counts them. */
  int add(List<Cut> cuts) {
    int before = rows.size();
    cuts.stream().filter(present::add).forEach(rows::add);
    int known = stiffness.length;
    duals = Arrays.copyOf(duals, rows.size());
    stiffness = Arrays.copyOf(stiffness, rows.size());
    constants = Arrays.copyOf(constants, rows.size());
    roles = Arrays.copyOf(roles, rows.size());
    for (int r = known; r < rows.size(); r++) {
      constants[r] = rows.get(r).constant();
      roles[r] = rows.get(r).role();
      for (int at = rows.matrix.start(r); at < rows.matrix.start(r + 1); at++) {
        stiffness[r] +=
            rows.matrix.value(at) * rows.matrix.value(at) * lightness[rows.matrix.column(at)];
      }
    }
    return rows.size() - before;
  }

  /** The cuts that have a multiplier. */
  Map<Cut, Double> activeCuts() {
    Map<Cut, Double> active = new LinkedHashMap<>();
    for (int r = 0; r < duals.length; r++) {
      Cut cut = rows.get(r).cut();
      if (cut != null && duals[r] != 0) {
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
    double sum = -Vectors.dot(duals, constants);
    for (Penalty term : rows.frame.program.penalties) {
      sum -= term.function().conjugate(sigmaOf(term));
    }
    return sum;
  }

  /**
   * One pass forward and one back. It keeps z = target − lightness·reduced/ρ as the multipliers
   * change.
   */
  void sweep(double[] z, double[] reduced, double rho) {
    SparseRows matrix = rows.matrix;
    int count = duals.length;
    for (int t = 0; t < 2 * count; t++) {
      int r = t < count ? t : 2 * count - 1 - t;
      double value = matrix.dot(r, z) + constants[r];
      double step =
          roles[r] == Role.PENALTY
              ? penaltyStep(r, value, rho)
              : stiffness[r] > 0 ? -value * rho / stiffness[r] : 0;
      step = roles[r] == Role.INEQUALITY && step < -duals[r] ? -duals[r] : step;
      if (step != 0) {
        duals[r] += step;
        double move = step / rho;
        for (int at = matrix.start(r), end = matrix.start(r + 1); at < end; at++) {
          int column = matrix.column(at);
          z[column] += move * matrix.value(at) * lightness[column];
          reduced[column] -= step * matrix.value(at);
        }
      }
    }
  }

  /** A damped Newton step toward ξₖ = ∂V* / ∂σₖ. */
  private double penaltyStep(int r, double value, double rho) {
    Penalty term = Objects.requireNonNull(terms[r]);
    CanonicalFunction function = term.function();
    int k = rows.frame.program.needed[r] - term.first();
    double scale = rows.get(r).scale();
    double[] sigma = sigmaOf(term);
    double resistance = stiffness[r] * scale * scale / rho;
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
      int r = Arrays.binarySearch(rows.frame.program.needed, term.first() + k);
      sigma[k] = term.has(k) ? duals[r] / rows.get(r).scale() : 0;
    }
    return sigma;
  }
}
