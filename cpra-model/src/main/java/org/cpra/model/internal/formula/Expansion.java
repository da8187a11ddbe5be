package org.cpra.model.internal.formula;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.cpra.core.UnsuitableProblemException;
import org.cpra.core.internal.curve.Curves;
import org.cpra.core.internal.curve.Logarithm;
import org.cpra.core.internal.curve.StockCurve;
import org.cpra.model.internal.Draft;
import org.cpra.verify.Assessment;

/**
 * Turns formulas into polynomials. Sums are multiplied out only up to degree two; beyond that each
 * factor gets a variable, so that the formula keeps its shape and its digits.
 */
final class Expansion {
  // The square of x − a would lose twice as many digits as a has beyond this.
  private static final double FAR_OFFSET = 1e4;

  // A product whose terms are larger may cancel to less than their rounding.
  private static final double LARGE_TERM = 1e6;

  // An operand gets a variable before a coefficient takes more binary places than this.
  private static final int LONGEST = 300;
  private static final int HIGHEST_DEGREE = 1000;

  private static final int LONGEST_ARGUMENT = 16;

  // A monomial with this many real powers is taken by its logarithm.
  private static final int LOGARITHMIC = 3;

  private final Draft draft;
  private final Algebra algebra;
  private final Lifting lifting;
  private final Calls calls;
  private final Graph graph;
  private final IdentityHashMap<Formula, Integer> degrees = new IdentityHashMap<>();
  private final IdentityHashMap<Formula, Polynomial> flat = new IdentityHashMap<>();
  private final IdentityHashMap<Formula, Polynomial> nested = new IdentityHashMap<>();
  private final IdentityHashMap<Formula, Polynomial> noted = new IdentityHashMap<>();

  // For each node, the binary places of the weights in the sums that end in it.
  private final IdentityHashMap<Formula, Integer> lengths = new IdentityHashMap<>();
  private final IdentityHashMap<Formula, Integer> realPowers = new IdentityHashMap<>();
  private final Set<Formula> cuts = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<Formula> constants = Collections.newSetFromMap(new IdentityHashMap<>());

  Expansion(Draft draft, Algebra algebra, Lifting lifting, Calls calls, Graph graph) {
    this.calls = calls;
    this.draft = draft;
    this.algebra = algebra;
    this.lifting = lifting;
    this.graph = graph;
  }

  static UnsuitableProblemException refusal(Formula term, String why) {
    return new UnsuitableProblemException(
        "the term " + Notation.of(term) + " has no canonical form: " + why);
  }

  /**
   * The first look at a formula. In a recurrence such as s ← 0.9s + x the exact weights grow
   * without end, so every few steps get a variable.
   */
  void prepare(Formula formula) {
    formula.walk(
        lengths::containsKey,
        node -> {
          int length = 0;
          for (Share<Fraction> term : parts(node)) {
            int below = lengths.getOrDefault(term.formula(), 0);
            if (!algebra.rounds && below > 0 && below + term.weight().length() > LONGEST) {
              cut(term.formula());
            }
            length =
                Math.max(length, lengths.getOrDefault(term.formula(), 0) + term.weight().length());
          }
          lengths.put(node, length);
          if (Signomial.isFactored(node)
              || (node instanceof Formula.Sum && node.operands().size() == 1)) {
            int own = node instanceof Formula.Call call && !call.is(Curves.SQRT) ? 1 : 0;
            realPowers.put(
                node,
                Math.min(
                    LOGARITHMIC,
                    own
                        + node.operands().stream()
                            .mapToInt(operand -> realPowers.getOrDefault(operand, 0))
                            .sum()));
          }
          if (!(node instanceof Formula.Unknown) && constants.containsAll(node.operands())) {
            constants.add(node);
          } else if (node instanceof Formula.Call call && !algebra.rounds && !call.is(Curves.LOG)) {
            // So a deep nest of calls needs no deep recursion, and a recurrence no ever longer
            // sums. A root
            // keeps its sum, which may be that of a norm.
            if (of(call.argument()).terms().size() > LONGEST_ARGUMENT
                && !call.is(Curves.SQRT)
                && !cuts.contains(call.argument())) {
              cut(call.argument());
            }
          } else if (node.isExtreme() && !algebra.rounds) {
            // With a variable of its own, it shows that it rises with each operand.
            cut(node);
          }
        });
  }

  private void cut(Formula sum) {
    Polynomial z = note(sum, lifting.variableFor(of(sum)));
    flat.put(sum, z);
    nested.put(sum, z);
    degrees.put(sum, 1);
    lengths.put(sum, 0);
    cuts.add(sum);
  }

  /** The terms of a sum, or of a product or a quotient with a fraction; none for any other node. */
  private List<Share<Fraction>> parts(Formula node) {
    if (cuts.contains(node)) {
      return List.of();
    }
    if (node instanceof Formula.Quotient quotient
        && quotient.bottom() instanceof Formula.Constant divisor
        && divisor.value() != 0) {
      return List.of(new Share<>(Fraction.of(divisor.value()).inverse(), quotient.top()));
    }
    for (int side = 0; side < 2 && node instanceof Formula.Times; side++) {
      Formula factor = node.operands().get(side);
      if (isConstant(factor) && of(factor).degree() == 0) {
        return List.of(
            new Share<>(
                of(factor).terms().getOrDefault(List.of(), Fraction.ZERO),
                node.operands().get(1 - side)));
      }
    }
    return node instanceof Formula.Sum sum
        ? sum.terms().stream()
            .map(term -> new Share<>(Fraction.of(term.weight()), term.formula()))
            .toList()
        : List.of();
  }

  /** As one sum, of nodes that are no sums. */
  List<Share<Fraction>> terms(Formula formula) {
    return Share.flatten(
            List.of(new Share<>(Fraction.ONE, formula)), this::parts, algebra::times, algebra::plus)
        .stream()
        .filter(term -> term.weight().sign() != 0)
        .toList();
  }

  boolean isConstant(Formula formula) {
    return constants.contains(formula);
  }

  /** A quotient or a function counts as a variable. */
  int degree(Formula formula) {
    Integer degree = degrees.get(formula);
    if (degree == null) {
      if (!parts(formula).isEmpty()) {
        degree = terms(formula).stream().mapToInt(term -> degree(term.formula())).max().orElse(0);
      } else if (formula instanceof Formula.Times product) {
        degree = degree(product.left()) + degree(product.right());
      } else if (formula instanceof Formula.Power power) {
        degree = power.exponent() * degree(power.base());
      } else {
        degree = formula instanceof Formula.Constant ? 0 : 1;
      }
      degree = Math.min(degree, HIGHEST_DEGREE);
      degrees.put(formula, degree);
    }
    return degree;
  }

  /** Empty if the node was never needed as a whole. */
  Optional<Polynomial> known(Formula formula) {
    return Optional.ofNullable(flat.getOrDefault(formula, nested.get(formula)));
  }

  Polynomial of(Formula formula) {
    return of(formula, true);
  }

  private Polynomial of(Formula formula, boolean isFlat) {
    IdentityHashMap<Formula, Polynomial> known = isFlat ? flat : nested;
    Polynomial polynomial = known.get(formula);
    if (polynomial == null) {
      polynomial = expand(formula, isFlat);
      if (polynomial.degree() > HIGHEST_DEGREE) {
        throw refusal(formula, "its degree is above " + HIGHEST_DEGREE);
      }
      known.put(formula, polynomial);
    }
    return polynomial;
  }

  private Polynomial expand(Formula formula, boolean isFlat) {
    if (!parts(formula).isEmpty()) {
      Algebra.Accumulator sum = algebra.sum();
      terms(formula).forEach(term -> sum.add(term.weight(), of(term.formula(), isFlat)));
      return sum.build();
    }
    // Only sums and powers have two forms.
    if (!isFlat && formula instanceof Formula.Times) {
      return of(formula);
    }
    if (formula instanceof Formula.Constant constant) {
      return Polynomial.of(constant.value());
    }
    if (formula instanceof Formula.Unknown unknown) {
      return Polynomial.variable(unknown.index());
    }
    if (realPowers.getOrDefault(formula, 0) >= LOGARITHMIC) {
      Signomial form = new Signomial(formula);
      Optional<Polynomial> whole =
          calls.byLogarithms(graph.number(formula), form, form.bases(graph), this::of);
      if (whole.isPresent()) {
        return whole.get();
      }
    }
    if (formula instanceof Formula.Times product) {
      requireNoSign(product);
      Polynomial value =
          degree(formula) <= 2
              ? quadratic(product.left(), product.right())
              : product(product.left(), product.right());
      return calls.withEntropies(calls.cancelled(graph.number(product), value));
    }
    if (formula instanceof Formula.Power power) {
      return isFlat && power.exponent() == 2 && degree(power) <= 2
          ? quadratic(power.base(), power.base())
          : power(power);
    }
    if (formula instanceof Formula.Call call) {
      return note(call, call(call));
    }
    Formula.Quotient quotient = (Formula.Quotient) formula;
    Polynomial bottom = of(quotient.bottom());
    if (quotient.bottom() instanceof Formula.Constant) {
      throw refusal(quotient, "it has no value");
    }

    return note(quotient, calls.quotient(graph.number(quotient), of(quotient.top()), bottom));
  }

  /** A negative base to a whole power has a value, which exp(y log x) would rule out. */
  private void requireNoSign(Formula.Times exponent) {
    if (exponent.left() instanceof Formula.Call log
        && log.is(new Logarithm(true))
        && of(exponent.right()).variables().stream().allMatch(i -> draft.variables.get(i).whole)
        && lifting.range(of(log.argument())).low() < 0) {
      throw new UnsuitableProblemException(
          "the base "
              + Notation.of(log.argument())
              + " of a whole variable power may be negative; give it a variable whose lower bound is 0, or write its abs");
    }
  }

  private Polynomial call(Formula.Call call) {
    Formula argument = call.argument();
    if (call.is(Curves.SQRT)) {
      return calls.root(graph.number(call), of(argument));
    }
    if (call.is(Curves.ABS)) {
      return calls.size(graph.number(call), name(argument, of(argument)));
    }
    if (!isConstant(call) || !(call.curve() instanceof StockCurve)) {
      return calls.link(graph.number(call), call.curve(), of(argument));
    }
    Assessment number = Graph.assess(call, unknown -> Double.NaN);
    if (Double.isNaN(number.objective())) {
      throw refusal(call, "it has no value");
    }
    return calls.number(
        graph.number(call), call.curve(), of(argument), number.objective(), number.error());
  }

  /** Tells the proof which term stands for a node, so that its checker multiplies out no more. */
  private Polynomial note(Formula node, Polynomial term) {
    if (!node.operands().isEmpty() && !term.equals(noted.put(node, term))) {
      int number = graph.number(node);
      draft.steps.add(text -> term.writeTo(text.line("same", number)));
    }
    return term;
  }

  private Polynomial name(Formula node, Polynomial value) {
    return note(node, lifting.name(value));
  }

  /** The same, but a long coefficient is hidden in a variable too, if it would come that often. */
  private Polynomial factor(Formula node, Polynomial value, int times) {
    boolean isLong = !algebra.rounds && times * value.length() > LONGEST;
    return note(node, isLong ? lifting.variableFor(value) : lifting.name(value));
  }

  /** Of degree two at most. Factors get variables where their product would lose digits. */
  private Polynomial quadratic(Formula left, Formula right) {
    Polynomial first = centred(left);
    Polynomial second = centred(right);
    boolean mayCancel = size(first) * size(second) > LARGE_TERM;
    boolean isUnwieldy =
        first.length() + second.length() > LONGEST
            || (mayCancel && Math.min(first.degree(), second.degree()) > 0);
    return isUnwieldy && !algebra.rounds
        ? algebra.times(factor(left, first, 2), factor(right, second, 2))
        : algebra.times(first, second);
  }

  private Polynomial centred(Formula factor) {
    Polynomial linear = of(factor);
    double slope =
        linear.withoutConstant().terms().keySet().stream()
            .mapToDouble(monomial -> Math.abs(linear.at(monomial)))
            .max()
            .orElse(0);
    return Math.abs(linear.constant()) > FAR_OFFSET * slope ? name(factor, linear) : linear;
  }

  /**
   * The largest of a linear polynomial's terms, where each variable is as small as 1 and its range
   * allow.
   */
  private double size(Polynomial linear) {
    double size = Math.abs(linear.constant());
    for (int i : linear.variables()) {
      size =
          Math.max(
              size,
              Math.abs(linear.at(List.of(i)))
                  * Math.max(1, draft.variables.get(i).range().abs().low()));
    }
    return size;
  }

  private Polynomial power(Formula.Power power) {
    Polynomial base = factor(power.base(), of(power.base(), false), power.exponent());
    return Collections.nCopies(power.exponent(), base).stream()
        .reduce(algebra::times)
        .orElseThrow();
  }

  /** A power of one variable is multiplied into a polynomial in the same, as in Horner's form. */
  private Polynomial product(Formula left, Formula right) {
    Polynomial first = of(left, false);
    Polynomial second = of(right, false);
    boolean horner =
        Math.min(first.terms().size(), second.terms().size()) == 1
            && first.variables().size() == 1
            && first.variables().equals(second.variables())
            && (algebra.rounds || first.length() + second.length() <= LONGEST);
    return horner
        ? algebra.times(first, second)
        : algebra.times(factor(left, first, 2), factor(right, second, 2));
  }
}
