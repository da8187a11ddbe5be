package org.cpra.examples.internal;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Functions;
import org.cpra.core.ProblemBuilder;
import org.cpra.core.Quadratic;

/** A small problem held as dense data, so that tests can transform it and evaluate it exactly. */
record Formula(int n, Form objective, List<Term> terms) {
  enum Kind {
    SQUARE,
    EXP,
    LOG_SUM_EXP,
    EQUAL,
    AT_MOST
  }

  /** ½xᵀCx + gᵀx + e. */
  record Form(double[][] c, double[] g, double e) {
    double at(double[] x) {
      double sum = e;
      for (int i = 0; i < g.length; i++) {
        sum += g[i] * x[i];
        for (int j = 0; j < g.length; j++) {
          sum += c[i][j] * x[i] * x[j] / 2;
        }
      }
      return sum;
    }

    BigDecimal exactly(double[] x) {
      BigDecimal sum = new BigDecimal(e);
      for (int i = 0; i < g.length; i++) {
        BigDecimal slope = new BigDecimal(g[i]);
        for (int j = 0; j < g.length; j++) {
          slope = slope.add(new BigDecimal(c[i][j] / 2).multiply(new BigDecimal(x[j])));
        }
        sum = sum.add(slope.multiply(new BigDecimal(x[i])));
      }
      return sum;
    }

    /** The multiple of this form in z, where x = (z − shift) / scale. */
    Form moved(double[] scale, double[] shift, double factor) {
      int n = g.length;
      double[][] newC = new double[n][n];
      double[] newG = new double[n];
      double[] origin = new double[n];
      Arrays.setAll(origin, i -> -shift[i] / scale[i]);
      for (int i = 0; i < n; i++) {
        double slope = g[i];
        for (int j = 0; j < n; j++) {
          newC[i][j] = factor * c[i][j] / (scale[i] * scale[j]);
          slope += c[i][j] * origin[j];
        }
        newG[i] = factor * slope / scale[i];
      }
      return new Form(newC, newG, factor * exactly(origin).doubleValue());
    }

    Quadratic quadratic() {
      return Quadratic.of(c, Arrays.stream(g).map(value -> -value).toArray(), e);
    }
  }

  /** For log-sum-exp the weight is 1/β, and there are several forms. */
  record Term(Kind kind, double weight, double target, List<Form> forms) {
    Term(Kind kind, double weight, double target, Form form) {
      this(kind, weight, target, List.of(form));
    }

    boolean isConstraint() {
      return kind == Kind.EQUAL || kind == Kind.AT_MOST;
    }

    double value(double[] xi) {
      return switch (kind) {
        case SQUARE -> weight * (xi[0] - target) * (xi[0] - target) / 2;
        case EXP -> weight * Math.exp(xi[0]);
        case LOG_SUM_EXP -> {
          double top = Math.max(0, Arrays.stream(xi).max().orElseThrow());
          yield top
              + weight
                  * Math.log(
                      Math.exp(-top / weight)
                          + Arrays.stream(xi).map(v -> Math.exp((v - top) / weight)).sum());
        }
        case EQUAL, AT_MOST -> 0;
      };
    }
  }

  CanonicalProblem problem() {
    ProblemBuilder builder = CanonicalProblem.builder(n).objective(objective.quadratic());
    for (Term term : terms) {
      builder.add(
          switch (term.kind) {
            case SQUARE -> Functions.squares(term.weight, term.target);
            case EXP -> Functions.exponential(term.weight);
            case LOG_SUM_EXP -> Functions.logSumExp(term.forms.size(), 1 / term.weight);
            case EQUAL -> Functions.equality(term.target);
            case AT_MOST -> Functions.inequality(term.target);
          },
          term.forms.stream().map(Form::quadratic).toArray(Quadratic[]::new));
    }
    return builder.build();
  }

  /** P without the constraints. */
  double value(double[] x) {
    return objective.at(x)
        + terms.stream()
            .mapToDouble(
                term -> term.value(term.forms.stream().mapToDouble(form -> form.at(x)).toArray()))
            .sum();
  }

  /** Each constraint's miss; zero for the other terms. */
  double[] misses(double[] x) {
    return terms.stream()
        .mapToDouble(
            term ->
                !term.isConstraint()
                    ? 0
                    : term.kind == Kind.EQUAL
                        ? term.forms.get(0).at(x) - term.target
                        : Math.max(0, term.forms.get(0).at(x) - term.target))
        .toArray();
  }

  boolean isExactlyFeasible(double[] x) {
    return terms.stream()
        .filter(Term::isConstraint)
        .allMatch(
            term -> {
              int sign = term.forms.get(0).exactly(x).compareTo(new BigDecimal(term.target));
              return sign == 0 || (sign < 0 && term.kind == Kind.AT_MOST);
            });
  }

  /** P exactly; an exponential or a log-sum-exp is raised by more than its rounding. */
  BigDecimal exactValue(double[] x) {
    BigDecimal sum = objective.exactly(x);
    for (Term term : terms) {
      if (term.kind == Kind.SQUARE) {
        sum =
            sum.add(
                term.forms
                    .get(0)
                    .exactly(x)
                    .subtract(new BigDecimal(term.target))
                    .pow(2)
                    .multiply(new BigDecimal(term.weight / 2)));
      } else {
        double value =
            term.value(
                term.forms.stream()
                    .mapToDouble(form -> Math.nextUp(form.exactly(x).doubleValue()))
                    .toArray());
        sum =
            sum.add(
                new BigDecimal(
                    Math.min(
                        1e300,
                        value
                            + 4e-15
                                * (value + (term.kind == Kind.LOG_SUM_EXP ? term.weight : 0)))));
      }
    }
    return sum;
  }

  /** In z = scale × x + shift, with P multiplied by the factor and each row by its own. */
  Formula moved(double[] scale, double[] shift, double factor, DoubleSupplier rowFactor) {
    return new Formula(
        n,
        objective.moved(scale, shift, factor),
        terms.stream()
            .map(
                term -> {
                  double row =
                      term.kind == Kind.EXP
                          ? 1
                          : term.kind == Kind.LOG_SUM_EXP ? factor : rowFactor.getAsDouble();
                  return new Term(
                      term.kind,
                      term.weight * factor / (term.kind == Kind.SQUARE ? row * row : 1),
                      term.target * row,
                      term.forms.stream().map(form -> form.moved(scale, shift, row)).toList());
                })
            .toList());
  }
}
