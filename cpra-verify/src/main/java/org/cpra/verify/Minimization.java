package org.cpra.verify;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.cpra.verify.internal.Asymptote;
import org.cpra.verify.internal.Elementary;
import org.cpra.verify.internal.Epigraph;
import org.cpra.verify.internal.Fact;
import org.cpra.verify.internal.Interval;
import org.cpra.verify.internal.Node;
import org.cpra.verify.internal.Problem;
import org.cpra.verify.internal.Rational;
import org.cpra.verify.internal.Variable;

/**
 * A problem as the checker takes it: minimize a quadratic over variables that meet some facts. A
 * formula adds a variable for each of its operations, which is called a node. Each kind of item is
 * numbered from 0, in the order in which it is added.
 */
public final class Minimization {
  // The share of its size by which a variable may be moved, to meet a fact.
  private static final double PLAY = 1e-7;

  final Problem problem = new Problem();
  Optional<Supplier<String>> restatement = Optional.empty();
  Supplier<Minimization> versionOne = () -> this;
  boolean isRounded;
  double negligibleGap;

  /** No variables yet, and the objective 0. */
  public Minimization() {}

  /** Adds a variable, and returns its number. Either end may be infinite. */
  public int variable(double lower, double upper, boolean whole) {
    problem.variables.add(Variable.of(new Interval(lower, upper), whole));
    return problem.variables.size() - 1;
  }

  /** Adds a node that equals a polynomial in earlier variables, and returns its number. */
  public int polynomial(List<Term> terms) {
    terms.forEach(
        term ->
            Objects.checkFromToIndex(
                0, Math.max(term.i(), term.j()) + 1, problem.variables.size()));
    return problem.define(new Node(Node.Operation.POLYNOMIAL, List.copyOf(terms), 0, 0));
  }

  /** Adds a node that is an earlier variable to a power of at least 2. */
  public int power(int base, int exponent) {
    if (exponent < 2) {
      throw new IllegalArgumentException("an exponent cannot be " + exponent);
    }
    return define(Node.Operation.POWER, base, exponent);
  }

  /** Adds a node that is the quotient of two earlier variables. */
  public int quotient(int top, int bottom) {
    return define(
        Node.Operation.QUOTIENT, top, Objects.checkIndex(bottom, problem.variables.size()));
  }

  /**
   * Adds a node that is a function of an earlier variable.
   *
   * @throws IllegalArgumentException unless the proof format has that function
   */
  public int call(String function, int argument) {
    Elementary f = Elementary.named(function);
    boolean hasSteps = List.of("sqrt", "abs", "exp", "log").contains(function);
    int node =
        define(
            hasSteps
                ? Node.Operation.valueOf(function.toUpperCase(Locale.ROOT))
                : Node.Operation.CALL,
            argument,
            0);
    problem.calls.put(node, f);
    return node;
  }

  /**
   * The same for a function that the format does not have, and that is NaN outside its domain. A
   * point can be judged by it, but no proof can speak of it.
   */
  public int call(DoubleUnaryOperator function, int argument) {
    int node = define(Node.Operation.CALL, argument, 0);
    problem.foreign.put(node, function);
    return node;
  }

  /** Adds a node that is an earlier variable to any power but 0. */
  public int realPower(int base, double exponent) {
    if (exponent == 0 || !Double.isFinite(exponent)) {
      throw new IllegalArgumentException("an exponent cannot be " + exponent);
    }
    int node = define(Node.Operation.CALL, base, 0);
    problem.calls.put(node, new Elementary(Elementary.Kind.POW, exponent));
    return node;
  }

  private int define(Node.Operation operation, int first, int second) {
    return problem.define(
        new Node(
            operation, List.of(), Objects.checkIndex(first, problem.variables.size()), second));
  }

  /** Adds to the objective. */
  public void minimize(List<Term> terms) {
    problem.objective.addAll(terms);
  }

  /** Adds the fact that a polynomial is at most zero, or that it is zero. */
  public void fact(List<Term> polynomial, boolean equality) {
    problem.facts.add(new Fact(polynomial, equality ? Fact.Sense.ZERO : Fact.Sense.AT_MOST_ZERO));
  }

  /**
   * Adds the condition V(arguments) ≤ value, on variables.
   *
   * @throws IllegalArgumentException unless V is {@code squares}, {@code ranges}, {@code
   *     exponential} or {@code logSumExp}
   */
  public void epigraph(
      String function, List<Double> parameters, List<Integer> arguments, int value) {
    problem.epigraphs.add(
        new Epigraph(
            Epigraph.Kind.named(function), List.copyOf(parameters), List.copyOf(arguments), value));
  }

  /** Sets the absolute gap that counts as none, which is zero at first. */
  public void negligibleGap(double gap) {
    negligibleGap = gap;
  }

  /**
   * Says that proofs begin by restating the problem, and gives the lines that do so for one that
   * has none. They are checked like any others.
   */
  public void restateBy(Supplier<String> lines) {
    restatement = Optional.of(lines);
  }

  /** Gives what files of version 1 are about, if that is another problem. */
  public void inVersionOne(Supplier<Minimization> former) {
    versionOne = former;
  }

  /** Says that rounding has made it differ from the user's input, of which it so proves nothing. */
  public void markRounded() {
    isRounded = true;
  }

  /**
   * Judges a point, which gives values to the variables before the first node. A fact may be missed
   * by 1e-6, or 1e-12 of its largest term if that is more; but never by more than moving each
   * variable by 1e-7 of its size could mend.
   */
  public Assessment assess(double[] x) {
    return assess(x, Arrays.stream(x).map(value -> PLAY * Math.abs(value)).toArray());
  }

  /** The same, with the distance by which each variable may be moved. */
  public Assessment assess(double[] x, double[] play) {
    return new Assessment(problem, x, play);
  }

  /**
   * Whether the origin is feasible, and the objective tends to −∞ along origin + t·direction +
   * t²·bend, while for all large whole t no miss grows.
   */
  public boolean isUnbounded(double[] origin, List<BigDecimal> direction, double[] bend) {
    return Asymptote.falls(problem, origin, direction.stream().map(Rational::of).toList(), bend)
        && assess(origin).mayBeOrigin();
  }
}
