package org.cpra.model.internal.formula;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cpra.core.internal.curve.Curves;

/**
 * A formula as proofs of version 1 saw it: each operation on numbers alone is rounded, and so is
 * the reciprocal of a number that divides.
 */
final class Folding {
  private final Algebra algebra;
  private final IdentityHashMap<Formula, Formula> folded = new IdentityHashMap<>();

  Folding(Algebra algebra) {
    this.algebra = algebra;
  }

  Formula of(Formula formula) {
    formula.walk(folded::containsKey, node -> folded.put(node, fold(node)));
    return known(formula);
  }

  private Formula known(Formula formula) {
    return Objects.requireNonNull(folded.get(formula));
  }

  private Formula fold(Formula node) {
    List<Formula> operands = node.operands().stream().map(this::known).toList();
    Formula exact = node;
    if (node instanceof Formula.Sum sum) {
      exact =
          Formula.sum(
              sum.terms().stream()
                  .map(term -> new Formula.Weighted(term.weight(), known(term.formula())))
                  .toList());
    } else if (node instanceof Formula.Times) {
      exact = Formula.product(operands.get(0), operands.get(1));
    } else if (node instanceof Formula.Quotient) {
      exact = Formula.quotient(operands.get(0), operands.get(1));
    } else if (node instanceof Formula.Power power) {
      exact = Formula.power(operands.get(0), new Formula.Constant(power.exponent()));
    } else if (node instanceof Formula.Call call) {
      exact = Formula.call(call.curve(), operands.get(0));
    }
    double value =
        exact.operands().stream().allMatch(Formula.Constant.class::isInstance)
            ? rounded(exact)
            : Double.NaN;
    if (Double.isFinite(value)) {
      algebra.hasRounded = true;
      return new Formula.Constant(value);
    }
    if (exact instanceof Formula.Quotient quotient
        && quotient.bottom() instanceof Formula.Constant divisor
        && divisor.value() != 0) {
      algebra.hasRounded = true;
      return Formula.scaled(1 / divisor.value(), quotient.top());
    }
    return exact;
  }

  /** NaN for a number or a variable, which is no operation. */
  private static double rounded(Formula node) {
    double[] x =
        node.operands().stream()
            .mapToDouble(number -> ((Formula.Constant) number).value())
            .toArray();
    if (node instanceof Formula.Sum sum) {
      return IntStream.range(0, x.length)
          .mapToDouble(t -> sum.terms().get(t).weight() * x[t])
          .sum();
    }
    if (node instanceof Formula.Call call) {
      return call.is(Curves.EXP)
          ? StrictMath.exp(x[0])
          : call.is(Curves.LOG) ? StrictMath.log(x[0]) : call.curve().value(x[0]);
    }
    return node instanceof Formula.Power power
        ? Math.pow(x[0], power.exponent())
        : node instanceof Formula.Quotient ? x[0] / x[1] : Double.NaN;
  }
}
