package org.cpra.model.internal.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * A tree of operations, whose subtrees may be shared. It can be deep, so nodes are told apart by
 * identity and never hashed. The factories fold constants.
 */
public sealed interface Formula {
  /** Beyond this exponent, a power is surely a slip. */
  int HIGHEST_POWER = 100;

  /** A number. */
  record Constant(double value) implements Formula {}

  /** A variable, of the model that the owner stands for. */
  record Unknown(int index, String name, Object owner) implements Formula {}

  /** One term of a sum. */
  record Weighted(double weight, Formula formula) {}

  /** Σ weight × formula. */
  record Sum(List<Weighted> terms) implements Formula {}

  /** Of two factors that are not constant. */
  record Times(Formula left, Formula right) implements Formula {}

  /** With a denominator that is not constant. */
  record Quotient(Formula top, Formula bottom) implements Formula {}

  /** With a whole exponent of at least 2. */
  record Power(Formula base, int exponent) implements Formula {}

  /** Any other function, by its usual name. */
  record Call(String name, List<Formula> arguments) implements Formula {}

  static Formula sum(List<Weighted> terms) {
    return terms.stream().allMatch(term -> term.formula instanceof Constant)
        ? new Constant(
            terms.stream().mapToDouble(term -> term.weight * ((Constant) term.formula).value).sum())
        : new Sum(terms);
  }

  static Formula sum(Formula left, double weight, Formula right) {
    return sum(List.of(new Weighted(1, left), new Weighted(weight, right)));
  }

  static Formula scaled(double weight, Formula formula) {
    return sum(List.of(new Weighted(weight, formula)));
  }

  @SuppressWarnings("ReferenceEquality")
  static Formula product(Formula left, Formula right) {
    if (left instanceof Constant factor) {
      return scaled(factor.value, right);
    }
    return right instanceof Constant factor
        ? scaled(factor.value, left)
        : left == right ? new Power(left, 2) : new Times(left, right);
  }

  static Formula quotient(Formula top, Formula bottom) {
    if (bottom instanceof Constant divisor && divisor.value != 0) {
      return top instanceof Constant number
          ? new Constant(number.value / divisor.value)
          : scaled(1 / divisor.value, top);
    }
    return new Quotient(top, bottom);
  }

  static Formula power(Formula base, Formula exponent) {
    if (base instanceof Constant number && exponent instanceof Constant k) {
      return new Constant(Math.pow(number.value, k.value));
    }
    if (base instanceof Constant number && number.value > 0) {
      return call("exp", scaled(Math.log(number.value), exponent));
    }
    if (!(exponent instanceof Constant k)
        || 2 * k.value != Math.rint(2 * k.value)
        || Math.abs(k.value) > HIGHEST_POWER) {
      return new Call("pow", List.of(base, exponent));
    }
    if (k.value < 0) {
      return quotient(new Constant(1), power(base, new Constant(-k.value)));
    }
    if (k.value != Math.rint(k.value)) {
      return product(power(base, new Constant(k.value - 0.5)), call("sqrt", base));
    }
    return k.value == 0 ? new Constant(1) : k.value == 1 ? base : new Power(base, (int) k.value);
  }

  static Formula call(String name, Formula argument) {
    return argument instanceof Constant number
            && Double.isFinite(Evaluation.apply(name, number.value))
        ? new Constant(Evaluation.apply(name, number.value))
        : new Call(name, List.of(argument));
  }

  /**
   * As a weighted sum of nodes that are no sums. It neither recurses nor visits a shared sum twice.
   */
  default List<Weighted> flattened() {
    if (!(this instanceof Sum)) {
      return List.of(new Weighted(1, this));
    }
    IdentityHashMap<Formula, Integer> parents = new IdentityHashMap<>();
    List<Formula> leaves = new ArrayList<>();
    Deque<Formula> open = new ArrayDeque<>(List.of(this));
    while (!open.isEmpty()) {
      Formula node = open.pop();
      List<Weighted> terms = node instanceof Sum sum ? sum.terms : List.of();
      leaves.addAll(node instanceof Sum ? List.of() : List.of(node));
      for (int t = terms.size() - 1; t >= 0; t--) {
        if (parents.merge(terms.get(t).formula, 1, Integer::sum) == 1) {
          open.push(terms.get(t).formula);
        }
      }
    }
    IdentityHashMap<Formula, Double> weights = new IdentityHashMap<>();
    for (open.push(this); !open.isEmpty(); ) {
      Sum sum = (Sum) open.pop();
      for (Weighted term : sum.terms) {
        weights.merge(term.formula, weights.getOrDefault(sum, 1.0) * term.weight, Double::sum);
        if (parents.merge(term.formula, -1, Integer::sum) == 0 && term.formula instanceof Sum) {
          open.push(term.formula);
        }
      }
    }
    return leaves.stream()
        .map(leaf -> new Weighted(weights.getOrDefault(leaf, 0.0), leaf))
        .filter(term -> term.weight != 0)
        .toList();
  }
}
