package org.cpra.core.certify;

import java.util.Optional;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.internal.program.Program;
import org.cpra.linalg.sparse.IntList;
import org.cpra.linalg.sparse.Vectors;

/**
 * A σ that need not be made of doubles: each entry is within its radius of base + correction.
 *
 * @param objective the weight of the quadratic part and of V: 1, or 0 to prove infeasibility
 */
record EnclosedSigma(double[] base, double[] correction, double[] radius, double objective) {
  EnclosedSigma(double[] sigma, double objective) {
    this(sigma, new double[sigma.length], new double[sigma.length], objective);
  }

  /** Ξ at this σ; empty unless all of it lies in the domain of V*. */
  Optional<Lagrangian> lagrangian(Lagrangian.Layout layout, CanonicalFunction function) {
    Program program = layout.program();
    double conjugate = conjugateAbove(program, function);
    if (!Double.isFinite(conjugate)) {
      return Optional.empty();
    }
    Lagrangian lagrangian = new Lagrangian(layout);
    lagrangian.addRow(layout, program.measures.size(), objective, 0);
    for (int k = 0; k < base.length; k++) {
      lagrangian.addRow(layout, k, base[k], 0);
      lagrangian.addRow(layout, k, correction[k], radius[k]);
    }
    lagrangian.value.add(0, -conjugate);
    return Optional.of(lagrangian);
  }

  /**
   * V* without the constraints' terms, which the Lagrangian takes exactly; +∞ outside the domain.
   */
  double conjugateAbove(Program program, CanonicalFunction function) {
    double[] penalties = new double[base.length];
    IntList moved = new IntList();
    for (int k = 0; k < base.length; k++) {
      if (!Double.isFinite(base[k])
          || (program.measure(k).role() == CanonicalFunction.Role.INEQUALITY
              && !(end(k, -1) >= 0))) {
        return Double.POSITIVE_INFINITY;
      }
      penalties[k] = program.measure(k).isConstraint() ? 0 : base[k] + correction[k];
      if (!program.measure(k).isConstraint() && end(k, -1) != end(k, 1)) {
        moved.add(k);
      }
    }
    if (objective == 0) {
      return Vectors.maxAbs(penalties) == 0 && moved.size() == 0 ? 0 : Double.POSITIVE_INFINITY;
    }
    // The box of σ lies in a cross-polytope with longer arms, and a convex V* is largest at a tip.
    double most = moved.size() == 0 ? function.conjugateAbove(penalties) : Double.NEGATIVE_INFINITY;
    for (int k : moved.toArray()) {
      double arm = Directed.multiplyUp(moved.size(), Directed.addUp(end(k, 1), -end(k, -1)));
      for (double tip :
          new double[] {Directed.addDown(penalties[k], -arm), Directed.addUp(penalties[k], arm)}) {
        double[] sigma = penalties.clone();
        sigma[k] = tip;
        most = Math.max(most, function.conjugateAbove(sigma));
      }
    }
    return most;
  }

  private double end(int k, int side) {
    return side * Directed.addUp(side * base[k], Directed.addUp(side * correction[k], radius[k]));
  }
}
