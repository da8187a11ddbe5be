package org.cpra.verify.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.cpra.verify.Term;

/** The parts of a minimization. Some variables may be nodes, each defined by earlier ones. */
public final class Problem {
  public final List<Variable> variables = new ArrayList<>();
  public final Map<Integer, Node> nodes = new HashMap<>();
  public final List<Fact> facts = new ArrayList<>();
  public final List<Epigraph> epigraphs = new ArrayList<>();
  public final List<Link> links = new ArrayList<>();

  /** By node: the function that it calls, or the values of one that the format does not have. */
  public final Map<Integer, Elementary> calls = new HashMap<>();

  public final Map<Integer, DoubleUnaryOperator> foreign = new HashMap<>();

  public final List<Term> objective = new ArrayList<>();

  private int firstNode = Integer.MAX_VALUE;

  /** Adds a variable with an open range, and returns its number. */
  int free(boolean whole) {
    variables.add(Variable.of(Interval.ALL, whole));
    return variables.size() - 1;
  }

  public int define(Node node) {
    firstNode = stated();
    nodes.put(variables.size(), node);
    return free(false);
  }

  /** The number of variables before the first node, to which a point gives their values. */
  public int stated() {
    return Math.min(firstNode, variables.size());
  }

  /** Each by the variable for its value. */
  Map<Integer, Epigraph> functions() {
    Map<Integer, Epigraph> functions = new HashMap<>();
    epigraphs.forEach(function -> functions.put(function.value(), function));
    return functions;
  }

  Node node(int i) {
    Flaw.unless(nodes.containsKey(i), "there is no such node");
    return Objects.requireNonNull(nodes.get(i));
  }

  /**
   * What says which value a quotient, a root or an absolute value has: an equation, and then
   * inequalities.
   */
  List<List<Term>> facts(int i) {
    int u = node(i).first();
    return switch (node(i).operation()) {
      case QUOTIENT -> List.of(List.of(new Term(1, i, node(i).second()), Term.of(-1, u)));
      case SQRT -> List.of(List.of(new Term(1, i, i), Term.of(-1, u)));
      case ABS ->
          List.of(
              List.of(new Term(1, i, i), new Term(-1, u, u)),
              List.of(Term.of(1, u), Term.of(-1, i)),
              List.of(Term.of(-1, u), Term.of(-1, i)));
      default -> List.of();
    };
  }

  Elementary call(int i) {
    Flaw.unless(calls.containsKey(i), "the node is no function that the format has");
    return Objects.requireNonNull(calls.get(i));
  }

  boolean is(int i, Node.Operation operation) {
    return nodes.containsKey(i) && node(i).operation() == operation;
  }

  /** The node in its operands, if it is a polynomial in them. A quotient by a number is. */
  Optional<ExactPolynomial> polynomial(int i) {
    if (is(i, Node.Operation.POLYNOMIAL)) {
      return Optional.of(ExactPolynomial.of(node(i).terms()));
    }
    if (is(i, Node.Operation.POWER)) {
      int[] monomial = new int[node(i).second()];
      Arrays.fill(monomial, node(i).first());
      return Optional.of(ExactPolynomial.of(Rational.ONE, monomial));
    }
    return isScaling(i)
        ? Optional.of(
            ExactPolynomial.of(
                Rational.of(node(node(i).second()).terms().get(0).coefficient()).inverse(),
                node(i).first()))
        : Optional.empty();
  }

  /** Whether it is a quotient by a number. */
  private boolean isScaling(int i) {
    if (!is(i, Node.Operation.QUOTIENT) || !is(node(i).second(), Node.Operation.POLYNOMIAL)) {
      return false;
    }
    List<Term> divisor = node(node(i).second()).terms();
    return divisor.size() == 1
        && divisor.get(0).i() == Term.ONE
        && divisor.get(0).coefficient() != 0;
  }

  /**
   * The weight of each exponential in a sum of them, with {@link Term#ONE} for a constant. It is
   * empty unless the variable is such a sum, with positive weights.
   */
  Map<Integer, Rational> exponentials(int i) {
    Map<Integer, Rational> weights = new HashMap<>();
    // Whatever is no polynomial drops below all that is, to the complement of its number.
    ExactPolynomial sum =
        ExactPolynomial.variable(i)
            .unfold(
                k ->
                    k < 0
                        ? Optional.empty()
                        : polynomial(k).or(() -> Optional.of(ExactPolynomial.variable(~k))),
                k -> false);
    for (Map.Entry<int[], Rational> term : sum.terms.entrySet()) {
      int[] monomial = term.getKey();
      if (term.getValue().sign() < 0
          || monomial.length > 1
          || (monomial.length == 1 && !is(~monomial[0], Node.Operation.EXP))) {
        return Map.of();
      }
      weights.put(monomial.length == 0 ? Term.ONE : ~monomial[0], term.getValue());
    }
    return weights;
  }
}
