package org.cpra.model.internal.formula;

import java.util.IdentityHashMap;
import java.util.function.ToDoubleFunction;

/** A formula's value at one point, as the user wrote it. */
public final class Evaluation {
  private final ToDoubleFunction<Formula.Unknown> point;
  private final IdentityHashMap<Formula, Double> known = new IdentityHashMap<>();

  public Evaluation(ToDoubleFunction<Formula.Unknown> point) {
    this.point = point;
  }

  /** NaN for a function that models cannot have. */
  static double apply(String name, double argument) {
    return switch (name) {
      case "exp" -> StrictMath.exp(argument);
      case "log" -> StrictMath.log(argument);
      case "sqrt" -> Math.sqrt(argument);
      case "abs" -> Math.abs(argument);
      default -> Double.NaN;
    };
  }

  public double of(Formula formula) {
    Double value = known.get(formula);
    if (value == null) {
      value = compute(formula);
      known.put(formula, value);
    }
    return value;
  }

  private double compute(Formula formula) {
    if (formula instanceof Formula.Constant constant) {
      return constant.value();
    }
    if (formula instanceof Formula.Unknown unknown) {
      return point.applyAsDouble(unknown);
    }
    if (formula instanceof Formula.Times product) {
      return of(product.left()) * of(product.right());
    }
    if (formula instanceof Formula.Quotient quotient) {
      return of(quotient.top()) / of(quotient.bottom());
    }
    if (formula instanceof Formula.Power power) {
      return Math.pow(of(power.base()), power.exponent());
    }
    if (formula instanceof Formula.Call call) {
      return call.name().equals("pow")
          ? Math.pow(of(call.arguments().get(0)), of(call.arguments().get(1)))
          : apply(call.name(), of(call.arguments().get(0)));
    }
    return formula.flattened().stream()
        .mapToDouble(term -> term.weight() * of(term.formula()))
        .sum();
  }
}
