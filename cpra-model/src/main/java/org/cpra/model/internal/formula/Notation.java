package org.cpra.model.internal.formula;

import java.util.List;
import java.util.stream.Collectors;
import org.cpra.core.Curve;
import org.cpra.core.internal.curve.RealPower;
import org.cpra.io.text.Csv;

/** Formulas as text. */
public final class Notation {
  // Deeper or further terms would only flood a message.
  private static final int DEEPEST = 6;
  private static final int MOST_TERMS = 8;

  private Notation() {}

  /** With dots for what lies too deep, or too far along a sum. */
  public static String of(Formula formula) {
    return of(formula, 0);
  }

  private static String of(Formula formula, int depth) {
    if (formula instanceof Formula.Constant constant) {
      return number(constant.value());
    }
    if (formula instanceof Formula.Unknown unknown) {
      return unknown.name();
    }
    if (depth > DEEPEST) {
      return "...";
    }
    if (formula instanceof Formula.Times product) {
      return factor(product.left(), depth) + "*" + factor(product.right(), depth);
    }
    if (formula instanceof Formula.Quotient quotient) {
      return factor(quotient.top(), depth) + "/" + atom(quotient.bottom(), depth);
    }
    if (formula instanceof Formula.Power power) {
      return atom(power.base(), depth) + "^" + power.exponent();
    }
    if (formula instanceof Formula.Call call) {
      return call(call.curve(), of(call.argument(), depth + 1));
    }
    if (formula instanceof Formula.Unsupported call) {
      return call.arguments().stream()
          .limit(MOST_TERMS)
          .map(argument -> of(argument, depth + 1))
          .collect(Collectors.joining(", ", call.name() + "(", ")"));
    }
    List<Formula.Weighted> terms = formula.flattened();
    StringBuilder text = new StringBuilder();
    for (Formula.Weighted term :
        terms.subList(0, Math.min(terms.size(), depth > 2 ? 3 : MOST_TERMS))) {
      if (term.formula() instanceof Formula.Constant constant) {
        append(text, term.weight() * constant.value(), "");
      } else {
        append(text, term.weight(), of(term.formula(), depth + 1));
      }
    }
    return finish(text) + (terms.size() > (depth > 2 ? 3 : MOST_TERMS) ? " + ..." : "");
  }

  public static String call(Curve curve, String argument) {
    return curve instanceof RealPower power && power.exponent() != 0.5
        ? "pow(" + argument + ", " + number(power.exponent()) + ")"
        : curve.name() + "(" + argument + ")";
  }

  private static String factor(Formula formula, int depth) {
    return formula instanceof Formula.Sum ? atom(formula, depth) : of(formula, depth + 1);
  }

  private static String atom(Formula formula, int depth) {
    boolean bare =
        formula instanceof Formula.Unknown
            || formula instanceof Formula.Call
            || formula instanceof Formula.Unsupported
            || formula instanceof Formula.Constant;
    return bare ? of(formula, depth + 1) : "(" + of(formula, depth + 1) + ")";
  }

  /** Adds weight × name to a sum, unless the weight is zero. An empty name stands for 1. */
  public static void append(StringBuilder sum, double weight, String name) {
    if (weight != 0) {
      sum.append(sum.isEmpty() ? (weight < 0 ? "-" : "") : weight < 0 ? " - " : " + ")
          .append(
              name.isEmpty()
                  ? number(Math.abs(weight))
                  : Math.abs(weight) == 1 ? name : number(Math.abs(weight)) + "*" + name);
    }
  }

  public static String finish(StringBuilder sum) {
    return sum.isEmpty() ? "0" : sum.toString();
  }

  /** With all its digits. */
  public static String number(double value) {
    return Double.isFinite(value) ? Csv.number(value + 0) : Double.toString(value);
  }
}
