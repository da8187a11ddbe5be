package org.cpra.verify.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.cpra.verify.Term;

/**
 * Encloses every variable of a problem, for a point or for all those within some play of it. Sums,
 * products, quotients and roots keep some 30 digits.
 */
public final class Valuation {
  private final Problem problem;
  private final Ball[] values;
  // The size of each node's largest term.
  private final double[] largest;
  private boolean isDefined = true;

  /** The point may have more values than are needed. */
  public Valuation(Problem problem, double[] x, IntToDoubleFunction play) {
    this.problem = problem;
    values = new Ball[problem.variables.size()];
    largest = new double[values.length];
    Map<Integer, Epigraph> functions = problem.functions();
    for (int i = 0; i < values.length; i++) {
      Node node = problem.nodes.get(i);
      Epigraph function = functions.get(i);
      if (node != null) {
        values[i] = of(i, node);
      } else if (function != null) {
        values[i] = function.at(function.arguments().stream().map(k -> values[k]).toList());
      } else {
        values[i] =
            i < x.length ? Ball.of(x[i]).widen(play.applyAsDouble(i)) : Ball.of(Interval.ALL);
      }
      largest[i] =
          node != null && node.isLinear() ? largest(node.terms()) : Math.abs(values[i].middle());
    }
  }

  /** Whether no divisor may be zero, and no argument surely lies outside its domain. */
  public boolean isDefined() {
    return isDefined;
  }

  public Interval range(int i) {
    return values[i].range();
  }

  public Ball of(List<Term> terms) {
    Ball sum = new Ball();
    for (Term term : terms) {
      if (term.i() == Term.ONE || term.j() == Term.ONE) {
        int i = Math.max(term.i(), term.j());
        sum.add(i == Term.ONE ? Ball.of(1) : values[i], term.coefficient());
      } else {
        sum.add(new Ball().add(values[term.i()], values[term.j()]), term.coefficient());
      }
    }
    return sum;
  }

  /** The size of the largest term, where sums within the sum count by their own terms. */
  public double largest(List<Term> terms) {
    double most = 0;
    for (Term term : terms) {
      double size =
          term.j() == Term.ONE
              ? term.i() == Term.ONE ? 1 : largest[term.i()]
              : (term.i() == Term.ONE ? 1 : values[term.i()].middle()) * values[term.j()].middle();
      most = Math.max(most, Math.abs(term.coefficient() * size));
    }
    return most;
  }

  private Ball of(int i, Node node) {
    if (node.operation() == Node.Operation.POLYNOMIAL) {
      return of(node.terms());
    }
    Ball first = values[node.first()];
    return switch (node.operation()) {
      case POWER -> first.pow(node.second());
      case QUOTIENT -> {
        isDefined &= values[node.second()].range().abs().low() > 0;
        yield first.over(values[node.second()]);
      }
      case SQRT -> {
        isDefined &= first.range().high() >= 0;
        yield first.sqrt();
      }
      case ABS -> new Ball().add(first, first.middle() < 0 ? -1 : 1);
      case EXP -> Ball.of(first.range().exp());
      case LOG -> logarithm(node.first());
      default -> call(i, first);
    };
  }

  private Ball call(int i, Ball argument) {
    Interval x = argument.range();
    DoubleUnaryOperator own = problem.foreign.get(i);
    if (own != null) {
      Interval ends =
          Interval.of(own.applyAsDouble(x.low())).or(Interval.of(own.applyAsDouble(x.high())));
      isDefined &= Double.isFinite(ends.reach());
      return Ball.of(ends);
    }
    Interval range = Tilt.range(problem.call(i), x);
    // Its 30 digits may show that it lies beyond 1, where its range does not.
    boolean isBeyond =
        problem.call(i).clip(Interval.ALL).high() == 1
            && Ball.of(-1).add(argument, Math.signum(x.high())).range().low() > 0;
    isDefined &= !isBeyond && !problem.call(i).isUndefinedOn(x) && Double.isFinite(range.reach());
    return Ball.of(range);
  }

  /** That of a sum of exponentials has a value even where they overflow. */
  private Ball logarithm(int i) {
    Interval sum = values[i].range();
    if (sum.low() > Double.MIN_NORMAL && Double.isFinite(sum.high())) {
      return Ball.of(sum.log());
    }
    List<Ball> exponents = new ArrayList<>();
    problem
        .exponentials(i)
        .forEach(
            (k, weight) ->
                exponents.add(
                    Ball.of(weight.range().log())
                        .add(k == Term.ONE ? new Ball() : values[problem.node(k).first()], 1)));
    isDefined &= !exponents.isEmpty();
    return Ball.logSumExp(exponents);
  }
}
