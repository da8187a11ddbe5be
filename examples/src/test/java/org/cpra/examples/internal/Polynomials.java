package org.cpra.examples.internal;

import java.util.regex.Pattern;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Functions;
import org.cpra.core.ProblemBuilder;
import org.cpra.core.Quadratic;

/**
 * Quadratics from short text, such as "2xx - xy + 3y - 1", in the variables x, y, z, t, u and v.
 */
final class Polynomials {
  private static final Pattern TERM =
      Pattern.compile("([-+]?)([\\d.]+(?:e-?\\d+)?)?([xyztuv]{0,2})");

  private Polynomials() {}

  static Quadratic q(String text) {
    Quadratic.Builder sum = Quadratic.builder();
    TERM.matcher(text.replace(" ", ""))
        .results()
        .filter(term -> !term.group().isEmpty())
        .forEach(
            term -> {
              double value =
                  Double.parseDouble(term.group(1) + (term.group(2) == null ? "1" : term.group(2)));
              int[] at = term.group(3).chars().map("xyztuv"::indexOf).toArray();
              switch (at.length) {
                case 0 -> sum.constant(value);
                case 1 -> sum.b(at[0], -value);
                default -> sum.c(at[0], at[1], at[0] == at[1] ? 2 * value : value);
              }
            });
    return sum.build();
  }

  /**
   * An objective, and then rows such as "xx + y <= 4" or "x = 1", or "2 (xx - y)" for twice that
   * square.
   */
  static ProblemBuilder minimize(int variables, String objective, String... rows) {
    ProblemBuilder builder = CanonicalProblem.builder(variables).objective(q(objective));
    for (String row : rows) {
      String[] sides = row.split("<=|>=|=|\\(|\\)");
      if (row.contains("(")) {
        builder.add(Functions.squares(2 * Double.parseDouble(sides[0]), 0), q(sides[1]));
      } else if (row.contains("<=")) {
        builder.atMost(q(sides[0]), Double.parseDouble(sides[1]));
      } else if (row.contains(">=")) {
        builder.atLeast(q(sides[0]), Double.parseDouble(sides[1]));
      } else {
        builder.equalTo(q(sides[0]), Double.parseDouble(sides[1]));
      }
    }
    return builder;
  }
}
