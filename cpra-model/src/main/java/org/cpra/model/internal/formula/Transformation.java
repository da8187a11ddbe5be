package org.cpra.model.internal.formula;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.Functions;
import org.cpra.core.UnsuitableProblemException;
import org.cpra.model.internal.Draft;

/**
 * The canonical transformation (Gao, Duality Principles in Nonconvex Systems, 2000). Convex
 * functions of quadratics in the objective become terms of V, and all else is lifted until it is
 * quadratic.
 */
public final class Transformation {
  // A range this wide helps a relaxation of high powers no more than none does.
  private static final double VAST = 1e3;

  private final Draft draft;
  private final Lifting lifting;
  private final Expansion expansion;
  private final List<Denominators.Limited> constraints = new ArrayList<>();
  private final Polynomial.Accumulator quadraticPart = new Polynomial.Accumulator();

  /**
   * The draft has all its variables, which are those of the owner. Every step may throw an {@link
   * UnsuitableProblemException}.
   */
  public Transformation(Draft draft, Object owner) {
    this.draft = draft;
    lifting = new Lifting(draft);
    expansion = new Expansion(lifting, owner);
  }

  public void constrain(String name, Formula body, double lower, double upper) {
    Polynomial polynomial = expansion.of(body);
    Draft.Body row = lifting.fill(draft.addRow(name), polynomial);
    row.lower = lower;
    row.upper = upper;
    constraints.add(new Denominators.Limited(polynomial, lower, upper));
  }

  /** After all constraints. The draft says whether the objective is maximized. */
  public void finish(Formula objective) {
    double sense = draft.maximize ? -1 : 1;
    List<Formula.Weighted> squares = new ArrayList<>();
    for (Formula.Weighted term : objective.flattened()) {
      double weight = sense * term.weight();
      if (weight > 0
          && term.formula() instanceof Formula.Power power
          && power.exponent() % 2 == 0
          && expansion.degree(power) > 2) {
        squares.add(
            new Formula.Weighted(
                weight, Formula.power(power.base(), new Formula.Constant(power.exponent() / 2.0))));
      } else if (!(weight > 0
          && term.formula() instanceof Formula.Call call
          && addConvex(weight, call))) {
        quadraticPart.add(weight, expansion.of(term.formula()));
      }
    }
    Set<Integer> tied = new HashSet<>(lifting.liftedVariables());
    quadraticPart.build().terms().keySet().stream()
        .filter(monomial -> monomial.size() > 2)
        .forEach(tied::addAll);
    squares.forEach(square -> addSquare(square.weight(), expansion.of(square.formula()), tied));
    lifting.fill(
        draft.objective, new Polynomial.Accumulator().add(sense, quadraticPart.build()).build());
    lifting.addIdentities(this::isOpen);
    if (!draft.further.isEmpty()) {
      UsualRanges.declare(draft, objective);
    }
  }

  /** It must follow, as any constraint may be what keeps a denominator from zero. */
  public void checkDenominators() {
    if (!expansion.divisions.isEmpty()) {
      expansion.divisions.forEach(new Denominators(draft.variables, constraints)::check);
    }
  }

  private boolean isOpen(int i) {
    return !(draft.variables.get(i).upper - draft.variables.get(i).lower < VAST);
  }

  /**
   * A term of V knows nothing of further variables. So a square is lifted too where it belongs with
   * lifted powers, as in x⁴ − x³.
   */
  private void addSquare(double weight, Polynomial root, Set<Integer> tied) {
    if (root.variables().stream()
        .anyMatch(i -> tied.contains(i) && (isOpen(i) || root.terms().size() == 1))) {
      quadraticPart.add(weight, root.times(root));
    } else {
      addPenalty(
          Functions.squares(2 * weight, 0 - root.constant()), List.of(root.withoutConstant()));
    }
  }

  private void addPenalty(CanonicalFunction function, List<Polynomial> measures) {
    draft.penalties.add(
        new Draft.ConvexTerm(
            function,
            measures.stream().map(measure -> lifting.fill(new Draft.Body(""), measure)).toList()));
  }

  /** Says whether the call is an exponential or a log-sum-exp. */
  private boolean addConvex(double weight, Formula.Call call) {
    if (call.name().equals("exp")) {
      addPenalty(Functions.exponential(weight), List.of(expansion.of(call.arguments().get(0))));
      return true;
    }
    List<Formula.Weighted> terms =
        call.name().equals("log") ? call.arguments().get(0).flattened() : List.of();
    List<Polynomial> exponents = new ArrayList<>();
    for (Formula.Weighted term : terms) {
      if (term.formula() instanceof Formula.Constant constant
          && term.weight() * constant.value() >= 0) {
        exponents.addAll(
            0,
            constant.value() == 0
                ? List.of()
                : List.of(logarithm(term.weight() * constant.value())));
      } else if (term.weight() > 0
          && term.formula() instanceof Formula.Call inner
          && inner.name().equals("exp")) {
        exponents.add(expansion.of(inner.arguments().get(0)).plus(1, logarithm(term.weight())));
      } else {
        return false;
      }
    }
    // The first exponent goes into the quadratic part, and the others are measured from it.
    exponents.stream().limit(1).forEach(first -> quadraticPart.add(weight, first));
    if (exponents.size() > 1) {
      UnaryOperator<Polynomial> measure =
          exponent ->
              new Polynomial.Accumulator().add(weight, exponent.plus(-1, exponents.get(0))).build();
      addPenalty(
          Functions.logSumExp(exponents.size() - 1, 1 / weight),
          exponents.stream().skip(1).map(measure).toList());
    }
    return !exponents.isEmpty();
  }

  private static Polynomial logarithm(double value) {
    return Polynomial.of(StrictMath.log(value), List.of());
  }
}
