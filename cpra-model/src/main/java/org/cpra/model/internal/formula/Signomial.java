package org.cpra.model.internal.formula;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import org.cpra.core.internal.curve.RealPower;

/** A node as sign·c·Π baseᵃ, taken apart just as the checker of proofs does it. */
final class Signomial {
  private static final int MOST_VISITS = 10_000;

  // Larger logarithms would have more rounding than a cone's planes can spare.
  private static final double LARGEST = 1e3;

  final IdentityHashMap<Formula, Fraction> exponents = new IdentityHashMap<>();
  double logFactor;
  int sign = 1;

  /** sign·c; empty if a number lies within a power. */
  Optional<Fraction> factor = Optional.of(Fraction.ONE);

  private final Deque<Factor> open = new ArrayDeque<>();
  private double size;

  /** It is plain if it lies within no power. */
  private record Factor(Formula node, Fraction exponent, boolean isPlain) {}

  Signomial(Formula top) {
    open.push(new Factor(top, Fraction.ONE, true));
    for (int visits = 0; visits < MOST_VISITS && !open.isEmpty(); visits++) {
      Factor next = open.pop();
      if (!opens(next)) {
        exponents.merge(next.node, next.exponent, Fraction::plus);
      }
    }
  }

  /** Whether it may be taken apart, as all or part of one. */
  static boolean isFactored(Formula node) {
    return node instanceof Formula.Times
        || node instanceof Formula.Quotient
        || !Double.isNaN(power(node));
  }

  private static double power(Formula node) {
    return node instanceof Formula.Power power
        ? power.exponent()
        : node instanceof Formula.Call call && call.curve() instanceof RealPower real
            ? real.exponent()
            : Double.NaN;
  }

  /** In the order of their nodes. */
  List<Formula> bases(Graph graph) {
    return exponents.keySet().stream().sorted(Comparator.comparingInt(graph::number)).toList();
  }

  boolean isUsable() {
    return open.isEmpty()
        && size < LARGEST
        && !exponents.isEmpty()
        && exponents.values().stream()
            .allMatch(a -> a.sign() != 0 && Math.abs(a.nearest()) < LARGEST);
  }

  private boolean opens(Factor at) {
    List<Formula> operands = at.node.operands();
    if (isFactored(at.node)) {
      boolean isPower = operands.size() == 1;
      for (int t = 0; t < operands.size(); t++) {
        double power =
            isPower ? power(at.node) : t == 1 && at.node instanceof Formula.Quotient ? -1 : 1;
        open.push(
            new Factor(
                operands.get(t), at.exponent.times(Fraction.of(power)), at.isPlain && !isPower));
      }
      return true;
    }
    double c =
        at.node instanceof Formula.Constant number
            ? number.value()
            : at.node instanceof Formula.Sum sum && operands.size() == 1
                ? sum.terms().get(0).weight()
                : 0;
    if (c > 0 || (c < 0 && at.isPlain)) {
      double log = at.exponent.nearest() * StrictMath.log(Math.abs(c));
      sign *= c > 0 ? 1 : -1;
      Fraction own = at.exponent.sign() > 0 ? Fraction.of(c) : Fraction.of(c).inverse();
      factor = factor.filter(known -> at.isPlain || c == 1).map(own::times);
      logFactor += log;
      size += Math.abs(log);
      operands.forEach(operand -> open.push(new Factor(operand, at.exponent, at.isPlain)));
      return true;
    }
    return false;
  }
}
