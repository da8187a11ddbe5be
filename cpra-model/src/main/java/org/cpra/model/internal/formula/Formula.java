package org.cpra.model.internal.formula;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.cpra.core.Curve;
import org.cpra.core.certify.Directed;
import org.cpra.core.certify.Enclosures;
import org.cpra.core.internal.curve.Curves;
import org.cpra.core.internal.curve.Logarithm;
import org.cpra.core.internal.curve.RealPower;
import org.cpra.core.internal.curve.StockCurve;

/**
 * A tree of operations, whose subtrees may be shared. It can be deep, so nodes are told apart by
 * identity and never hashed. The factories combine numbers only where the result is exact.
 */
public sealed interface Formula {
  /** Beyond this exponent, a power is a link and no polynomial. */
  int HIGHEST_POWER = 100;

  /** A number. */
  record Constant(double value) implements Formula {}

  /** A variable, of the model that the owner stands for. */
  record Unknown(int index, String name, Object owner) implements Formula {}

  /** One term of a sum. */
  record Weighted(double weight, Formula formula) {}

  /** Σ weight × formula. */
  record Sum(List<Weighted> terms) implements Formula {}

  /** Of two factors that are not numbers. */
  record Times(Formula left, Formula right) implements Formula {}

  /** With a denominator that is no power of two. */
  record Quotient(Formula top, Formula bottom) implements Formula {}

  /** With a whole exponent of at least 2. */
  record Power(Formula base, int exponent) implements Formula {}

  /** A function of one variable. */
  record Call(Curve curve, Formula argument) implements Formula {
    boolean is(Curve stock) {
      return stock.equals(curve);
    }
  }

  /** An operation that no model may use, though a file may have it where it plays no part. */
  record Unsupported(String name, List<Formula> arguments) implements Formula {}

  static Formula sum(List<Weighted> terms) {
    Enclosures sum = new Enclosures(1);
    for (Weighted term : terms) {
      if (!(term.formula instanceof Constant number)) {
        return new Sum(terms);
      }
      sum.add(0, term.weight, number.value);
    }
    return sum.error(0) == 0 ? new Constant(sum.value(0)) : new Sum(terms);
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
    if (isExponential(left) && isExponential(right)) {
      return left instanceof Sum multiple
          ? scaled(multiple.terms.get(0).weight, product(multiple.terms.get(0).formula, right))
          : right instanceof Sum
              ? product(right, left)
              : call(Curves.EXP, sum(left.operands().get(0), 1, right.operands().get(0)));
    }
    return right instanceof Constant factor
        ? scaled(factor.value, left)
        : left == right ? new Power(left, 2) : new Times(left, right);
  }

  /** Or a multiple of one. */
  private static boolean isExponential(Formula formula) {
    Formula own =
        formula instanceof Sum sum && sum.terms.size() == 1 ? sum.terms.get(0).formula : formula;
    return own instanceof Call call && call.is(Curves.EXP) && !(call.argument instanceof Constant);
  }

  static Formula quotient(Formula top, Formula bottom) {
    if (bottom instanceof Constant divisor) {
      double number = top instanceof Constant known ? known.value : 1;
      if (isProduct(number / divisor.value, divisor.value, number)) {
        return top instanceof Constant
            ? new Constant(number / divisor.value)
            : scaled(1 / divisor.value, top);
      }
    }
    return new Quotient(top, bottom);
  }

  private static boolean isProduct(double a, double b, double product) {
    return Double.isFinite(a + b)
        && Directed.multiplyDown(a, b) == product
        && Directed.multiplyUp(a, b) == product;
  }

  static Formula power(Formula base, Formula exponent) {
    if (!(exponent instanceof Constant k)
        || 2 * k.value != Math.rint(2 * k.value)
        || Math.abs(k.value) > HIGHEST_POWER) {
      if (base instanceof Constant number && number.value > 0) {
        return call(Curves.EXP, product(call(Curves.LOG, base), exponent));
      }
      if (!(exponent instanceof Constant real)) {
        return call(Curves.EXP, product(call(new Logarithm(true), base), exponent));
      }
      return real.value < 0 && real.value % 1 == 0
          ? quotient(new Constant(1), call(new RealPower(-real.value), base))
          : call(new RealPower(real.value), base);
    }
    if (k.value < 0) {
      return quotient(new Constant(1), power(base, new Constant(-k.value)));
    }
    if (k.value != Math.rint(k.value)) {
      return product(power(base, new Constant(k.value - 0.5)), call(Curves.SQRT, base));
    }
    if (k.value < 2) {
      return k.value == 0 ? new Constant(1) : base;
    }
    return base instanceof Constant
            && product(power(base, new Constant(k.value - 1)), base) instanceof Constant number
        ? number
        : new Power(base, (int) k.value);
  }

  /** (a + b ± |a − b|)/2, in pairs; the sign is 1 for the largest, and −1 for the least. */
  static Formula extreme(double sign, List<Formula> terms) {
    if (terms.size() == 1) {
      return terms.get(0);
    }
    Formula a = extreme(sign, terms.subList(0, terms.size() / 2));
    Formula b = extreme(sign, terms.subList(terms.size() / 2, terms.size()));
    return sum(
        List.of(
            new Weighted(0.5, a),
            new Weighted(0.5, b),
            new Weighted(sign / 2, call(Curves.ABS, sum(a, -1, b)))));
  }

  /** Whether it has the form that {@link #extreme} gives. */
  default boolean isExtreme() {
    return this instanceof Sum sum
        && sum.terms.size() == 3
        && sum.terms.get(2).formula instanceof Call call
        && call.is(Curves.ABS);
  }

  static Formula log10(Formula argument) {
    return quotient(call(Curves.LOG, argument), call(Curves.LOG, new Constant(10)));
  }

  static Formula call(Curve curve, Formula argument) {
    double x = argument instanceof Constant number ? number.value : Double.NaN;
    double exact =
        switch (curve instanceof StockCurve ? curve.name() : "") {
          case "exp" -> x == 0 ? 1 : Double.NaN;
          case "log" -> x == 1 ? 0 : Double.NaN;
          case "sqrt" -> isProduct(Math.sqrt(x), Math.sqrt(x), x) ? Math.sqrt(x) : Double.NaN;
          case "abs" -> Math.abs(x);
          default -> Double.NaN;
        };
    return Double.isNaN(exact) ? new Call(curve, argument) : new Constant(exact);
  }

  /** What it operates on, from left to right. */
  default List<Formula> operands() {
    if (this instanceof Sum sum) {
      return sum.terms.stream().map(Weighted::formula).toList();
    }
    if (this instanceof Times product) {
      return List.of(product.left, product.right);
    }
    if (this instanceof Quotient quotient) {
      return List.of(quotient.top, quotient.bottom);
    }
    return this instanceof Power power
        ? List.of(power.base)
        : this instanceof Call call
            ? List.of(call.argument)
            : this instanceof Unsupported other ? other.arguments : List.of();
  }

  /** Visits each node that is not yet known, after its operands. It does not recurse. */
  default void walk(Predicate<Formula> isKnown, Consumer<Formula> visit) {
    Deque<Formula> path = new ArrayDeque<>();
    Deque<Iterator<Formula>> rests = new ArrayDeque<>(List.of(List.of(this).iterator()));
    while (rests.element().hasNext() || !path.isEmpty()) {
      if (!rests.element().hasNext()) {
        rests.pop();
        visit.accept(path.pop());
        continue;
      }
      Formula next = rests.element().next();
      if (!isKnown.test(next)) {
        path.push(next);
        rests.push(next.operands().iterator());
      }
    }
  }

  /** As one sum of nodes that are no sums, with rounded weights. */
  default List<Weighted> flattened() {
    return Share.<Double>flatten(
            List.of(new Share<>(1.0, this)),
            node ->
                node instanceof Sum sum
                    ? sum.terms.stream()
                        .map(term -> new Share<>(term.weight, term.formula))
                        .toList()
                    : List.of(),
            (a, b) -> a * b,
            Double::sum)
        .stream()
        .filter(term -> term.weight() != 0)
        .map(term -> new Weighted(term.weight(), term.formula()))
        .toList();
  }
}
