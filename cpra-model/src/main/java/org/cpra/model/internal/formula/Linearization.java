package org.cpra.model.internal.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/**
 * A formula's value and slopes at one point, in plain arithmetic, by a reverse sweep (Griewank and
 * Walther, Evaluating Derivatives, 2008).
 */
final class Linearization {
  private final IdentityHashMap<Formula, Double> values = new IdentityHashMap<>();
  private final double[] x;

  Linearization(double[] x) {
    this.x = x;
  }

  double value(Formula formula) {
    if (!values.containsKey(formula)) {
      formula.walk(values::containsKey, node -> values.put(node, compute(node)));
    }
    return Objects.requireNonNull(values.get(formula));
  }

  private double compute(Formula node) {
    if (node instanceof Formula.Sum sum) {
      return sum.terms().stream().mapToDouble(term -> term.weight() * value(term.formula())).sum();
    }
    if (node instanceof Formula.Times product) {
      return value(product.left()) * value(product.right());
    }
    if (node instanceof Formula.Quotient quotient) {
      return value(quotient.top()) / value(quotient.bottom());
    }
    if (node instanceof Formula.Power power) {
      return Math.pow(value(power.base()), power.exponent());
    }
    if (node instanceof Formula.Call call) {
      return call.curve().value(argument(call));
    }
    return node instanceof Formula.Unknown unknown
        ? x[unknown.index()]
        : ((Formula.Constant) node).value();
  }

  /** A feasible point may miss the domain by its rounding. */
  private double argument(Formula.Call call) {
    return Math.max(call.curve().lower(), Math.min(call.curve().upper(), value(call.argument())));
  }

  /** The slope in the operand at that place. */
  private double slope(Formula node, int place) {
    if (node instanceof Formula.Sum sum) {
      return sum.terms().get(place).weight();
    }
    if (node instanceof Formula.Quotient quotient) {
      return (place == 0 ? 1 : -value(node)) / value(quotient.bottom());
    }
    if (node instanceof Formula.Power power) {
      return power.exponent() * Math.pow(value(power.base()), power.exponent() - 1);
    }
    return node instanceof Formula.Call call
        ? call.curve().slope(argument(call))
        : value(node.operands().get(1 - place));
  }

  /** Hands over its slope in each variable, and in each node that the test takes for one. */
  void slopes(Formula formula, Predicate<Formula> isLeaf, BiConsumer<Formula, Double> slope) {
    IdentityHashMap<Formula, Double> adjoints = new IdentityHashMap<>();
    Deque<Formula> inner = new ArrayDeque<>();
    List<Formula> leaves = new ArrayList<>();
    formula.walk(
        node -> {
          if (!adjoints.containsKey(node)
              && (node instanceof Formula.Unknown || isLeaf.test(node))) {
            adjoints.put(node, 0.0);
            leaves.add(node);
          }
          return adjoints.containsKey(node);
        },
        node -> {
          adjoints.put(node, 0.0);
          inner.push(node);
        });
    adjoints.put(formula, 1.0);
    for (Formula node : inner) {
      double adjoint = adjoints.getOrDefault(node, 0.0);
      List<Formula> operands = node.operands();
      for (int t = 0; t < operands.size() && adjoint != 0; t++) {
        adjoints.merge(operands.get(t), adjoint * slope(node, t), Double::sum);
      }
    }
    leaves.forEach(leaf -> slope.accept(leaf, adjoints.getOrDefault(leaf, 0.0)));
  }
}
