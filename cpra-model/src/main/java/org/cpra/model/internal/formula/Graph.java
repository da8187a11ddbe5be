package org.cpra.model.internal.formula;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import org.cpra.core.Curve;
import org.cpra.core.internal.curve.Curves;
import org.cpra.core.internal.curve.RealPower;
import org.cpra.core.internal.curve.StockCurve;
import org.cpra.verify.Assessment;
import org.cpra.verify.Minimization;
import org.cpra.verify.Term;

/**
 * Hands formulas to the checker of proofs as they stand: one node for each operation and number.
 */
public final class Graph {
  private final Minimization statement;
  private final ToIntFunction<Formula.Unknown> variables;
  private final IdentityHashMap<Formula, Integer> numbers = new IdentityHashMap<>();

  Graph(Minimization statement, ToIntFunction<Formula.Unknown> variables) {
    this.statement = statement;
    this.variables = variables;
  }

  /** Its value at one point, to the last digit; NaN if it has none. */
  public static double value(Formula formula, ToDoubleFunction<Formula.Unknown> point) {
    return assess(formula, point).objective();
  }

  static Assessment assess(Formula formula, ToDoubleFunction<Formula.Unknown> point) {
    Minimization alone = new Minimization();
    Graph graph =
        new Graph(
            alone, unknown -> alone.polynomial(List.of(Term.of(point.applyAsDouble(unknown)))));
    alone.minimize(List.of(Term.of(1, graph.number(formula))));
    return alone.assess(new double[0]);
  }

  /** That of its node, which is added if it is new. */
  int number(Formula formula) {
    formula.walk(numbers::containsKey, node -> numbers.put(node, add(node)));
    return known(formula);
  }

  private int known(Formula formula) {
    return Objects.requireNonNull(numbers.get(formula));
  }

  private int add(Formula node) {
    if (node instanceof Formula.Unknown unknown) {
      return variables.applyAsInt(unknown);
    }
    if (node instanceof Formula.Constant constant) {
      return statement.polynomial(List.of(Term.of(constant.value())));
    }
    if (node instanceof Formula.Sum sum) {
      return statement.polynomial(
          sum.terms().stream().map(term -> Term.of(term.weight(), known(term.formula()))).toList());
    }
    if (node instanceof Formula.Times product) {
      return statement.polynomial(
          List.of(new Term(1, known(product.left()), known(product.right()))));
    }
    if (node instanceof Formula.Quotient quotient) {
      return statement.quotient(known(quotient.top()), known(quotient.bottom()));
    }
    if (node instanceof Formula.Power power) {
      return statement.power(known(power.base()), power.exponent());
    }
    if (!(node instanceof Formula.Call call)) {
      throw Expansion.refusal(
          node, "a model may have only arithmetic, min, max and smooth functions of one variable");
    }
    Curve f = call.curve();
    int argument = known(call.argument());
    if (f instanceof RealPower power && !call.is(Curves.SQRT)) {
      return statement.realPower(argument, power.exponent());
    }
    return f instanceof StockCurve
        ? statement.call(f.name(), argument)
        : statement.call(x -> x >= f.lower() && x <= f.upper() ? f.value(x) : Double.NaN, argument);
  }
}
