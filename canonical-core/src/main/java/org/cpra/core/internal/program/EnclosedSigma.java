package org.cpra.core.internal.program;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.fraction.BigFraction;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.certify.Directed;
import org.cpra.linalg.sparse.IntList;
import org.cpra.linalg.sparse.Vectors;

/**
 * A σ that need not be made of doubles: each entry is within its radius of base + correction.
 *
 * @param objective the weight of the quadratic part and of V: 1, or 0 to prove infeasibility
 * @param exact the corrections that are not zero, by measure
 */
public record EnclosedSigma(
    double[] base,
    double[] correction,
    double[] radius,
    double objective,
    Map<Integer, BigFraction> exact) {
  public EnclosedSigma(double[] sigma, double objective) {
    this(sigma, new double[sigma.length], new double[sigma.length], objective, new TreeMap<>());
  }

  /**
   * V* without the constraints' terms, which the Lagrangian takes exactly; +∞ outside the domain.
   */
  public double conjugateAbove(Program program) {
    return conjugateAbove(
        program,
        sigma ->
            program.penalties().stream()
                .mapToDouble(term -> term.function().conjugateAbove(term.of(sigma)))
                .reduce(0, Directed::addUp));
  }

  /** The same, by the whole function, which is quicker where it has many terms. */
  public double conjugateAbove(Program program, CanonicalFunction function) {
    return conjugateAbove(program, function::conjugateAbove);
  }

  private double conjugateAbove(Program program, ToDoubleFunction<double[]> conjugate) {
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
    double most = moved.size() == 0 ? conjugate.applyAsDouble(penalties) : Double.NEGATIVE_INFINITY;
    for (int k : moved.toArray()) {
      double arm = Directed.multiplyUp(moved.size(), Directed.addUp(end(k, 1), -end(k, -1)));
      for (double tip :
          new double[] {Directed.addDown(penalties[k], -arm), Directed.addUp(penalties[k], arm)}) {
        double[] sigma = penalties.clone();
        sigma[k] = tip;
        most = Math.max(most, conjugate.applyAsDouble(sigma));
      }
    }
    return most;
  }

  private double end(int k, int side) {
    return side * Directed.addUp(side * base[k], Directed.addUp(side * correction[k], radius[k]));
  }

  /** BigFraction's own conversion halves the smallest doubles. */
  public static BigFraction fraction(double value) {
    BigDecimal exact = new BigDecimal(value);
    return new BigFraction(exact.unscaledValue(), BigInteger.TEN.pow(exact.scale()));
  }
}
