package org.cpra.model.internal.formula;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.internal.curve.Curves;
import org.cpra.model.internal.Draft;
import org.cpra.verify.Minimization;
import org.cpra.verify.Term;

/**
 * The canonical transformation (Gao, Duality Principles in Nonconvex Systems, 2000). Convex
 * functions of quadratics in the objective become terms of V, and all else is lifted until it is
 * quadratic. It notes its steps in the draft, so that a proof can derive the result.
 */
public final class Transformation {
  // A range this wide helps a relaxation of high powers no more than none does.
  private static final double VAST = 1e3;

  private final Draft draft;
  private final Object owner;
  private final Algebra algebra;
  private final Graph graph;
  private final Lifting lifting;
  private final Expansion expansion;
  private final ConvexTerms convex;
  private final Convexity convexity;
  private final List<Written> written = new ArrayList<>();

  private final Algebra.Accumulator quadraticPart;

  /**
   * The draft has all its variables, which are those of the owner. Every step may throw an {@link
   * UnsuitableProblemException}.
   */
  public Transformation(Draft draft, Object owner) {
    this(draft.withBits(), owner, new Algebra(false));
  }

  /**
   * A draft of quadratic rows with disjunctions, as one of formulas, since they multiply its rows.
   */
  public static Draft of(Draft quadratic) {
    Draft draft = quadratic.withVariablesAlone();
    draft.warnings.addAll(quadratic.warnings);
    draft.disjunctions = quadratic.disjunctions;
    Draft.Formulas written = asWritten(quadratic);
    Transformation transformation = new Transformation(draft, quadratic);
    for (Written row : written.rows()) {
      transformation.constrain(
          quadratic.rows.get(row.constraint()).name, row.body(), row.lower(), row.upper());
    }
    transformation.finish(written.objective());
    return draft;
  }

  /** The formulas of a draft of quadratic rows. */
  static Draft.Formulas asWritten(Draft draft) {
    List<Formula> variables = unknowns(draft, draft);
    List<Written> rows =
        IntStream.range(0, draft.rows.size())
            .mapToObj(k -> Written.of(draft.rows.get(k), k, variables))
            .toList();
    return new AsWritten(draft, draft, rows, Written.of(draft.objective, -1, variables).body());
  }

  private static List<Formula> unknowns(Draft draft, Object owner) {
    return draft.variables.subList(0, draft.stated()).stream()
        .<Formula>map(variable -> new Formula.Unknown(variable.index, variable.name, owner))
        .toList();
  }

  private Transformation(Draft draft, Object owner, Algebra algebra) {
    this.draft = draft;
    this.owner = owner;
    this.algebra = algebra;
    graph = new Graph(draft.declared(), this::index);
    lifting = new Lifting(draft, algebra);
    Calls calls = new Calls(draft, algebra, lifting);
    expansion = new Expansion(draft, algebra, lifting, calls, graph);
    convexity = new Convexity(draft, algebra, expansion, lifting, calls, graph);
    convex = new ConvexTerms(draft, algebra, expansion, lifting, graph);
    quadraticPart = algebra.sum();
  }

  private int index(Formula.Unknown unknown) {
    if (!unknown.owner().equals(owner)) {
      throw new IllegalArgumentException(
          "the variable " + unknown.name() + " belongs to another model");
    }
    return unknown.index();
  }

  private Formula prepared(Formula formula) {
    graph.number(formula);
    expansion.prepare(formula);
    return formula;
  }

  public void constrain(String name, Formula body, double lower, double upper) {
    constrain(name, new Written(body, lower, upper, written.size()));
  }

  private void constrain(String name, Written given) {
    double lower = given.lower();
    double upper = given.upper();
    Polynomial polynomial = expansion.of(prepared(given.body()));
    Draft.Body row = draft.addRow(name);
    row.lower = lower;
    row.upper = upper;
    Fraction scale = polynomial.multiplier();
    if (!scale.equals(Fraction.ONE)
        && (lower == upper || Double.isFinite(lower) != Double.isFinite(upper))) {
      double limit = Double.isFinite(lower) ? lower : upper;
      row.shift = limit;
      row.lower -= limit;
      row.upper -= limit;
      row.scale = scale.toString();
      lifting.fill(row, algebra.times(scale, algebra.minus(polynomial, Polynomial.of(limit))));
    } else {
      lifting.fill(row, polynomial);
    }
    written.add(given);
  }

  /** After all constraints. The draft says whether the objective is maximized. */
  public void finish(Formula objective) {
    List<Written> cases = draft.disjunctions.rows(written, unknowns(draft, owner), draft);
    cases.forEach(row -> constrain("", row));
    draft.rowsOfCases = cases.size();
    setObjective(objective);
    if (!draft.further.isEmpty() && !draft.needsLinks) {
      UsualRanges.declare(draft, objective);
    }
    List<Written> rows = List.copyOf(written);
    draft.formulas = Optional.of(new AsWritten(draft, owner, rows, objective));
  }

  private void setObjective(Formula objective) {
    Fraction sense = draft.maximize ? Fraction.of(-1) : Fraction.ONE;
    List<Share<Fraction>> squares = new ArrayList<>();
    for (Share<Fraction> term : expansion.terms(prepared(objective))) {
      Fraction weight = algebra.times(sense, term.weight());
      boolean isCost = weight.sign() > 0 && !expansion.isConstant(term.formula());
      if (isCost
          && term.formula() instanceof Formula.Power power
          && power.exponent() % 2 == 0
          && (expansion.degree(power) > 2 || isLoose(power))) {
        squares.add(new Share<>(weight, power));
      } else if (term.formula() instanceof Formula.Power power && power.exponent() % 2 == 0) {
        quadraticPart.add(Fraction.ONE, convex.lowered(weight, power, expansion.of(power)));
      } else if (!(isCost
          && term.formula() instanceof Formula.Call call
          && addConvex(weight, call))) {
        quadraticPart.add(weight, expansion.of(term.formula()));
      }
    }
    Set<Integer> tied = new HashSet<>(lifting.liftedVariables());
    quadraticPart.build().terms().keySet().stream()
        .filter(monomial -> monomial.size() > 2)
        .forEach(tied::addAll);
    squares.forEach(square -> addSquare(square.weight(), (Formula.Power) square.formula(), tied));
    lifting.fill(draft.objective, algebra.times(sense, quadraticPart.build()));
    if (!algebra.rounds) {
      convexity.recognize(
          Stream.concat(written.stream().map(Written::body), Stream.of(objective)).toList());
    }
    lifting.addIdentities(this::isOpen);
  }

  /** Multiplied out over open ranges, it would no longer show that it is not negative. */
  private boolean isLoose(Formula.Power square) {
    Set<Integer> variables = draft.needsLinks ? expansion.of(square.base()).variables() : Set.of();
    return variables.size() > 1 && variables.stream().anyMatch(this::isOpen);
  }

  private boolean isOpen(int i) {
    return !(draft.variables.get(i).upper - draft.variables.get(i).lower < VAST);
  }

  /**
   * A term of V knows nothing of further variables. So a square is lifted too where it belongs with
   * lifted powers, as in x⁴ − x³.
   */
  private void addSquare(Fraction weight, Formula.Power square, Set<Integer> tied) {
    Polynomial root =
        expansion.of(Formula.power(square.base(), new Formula.Constant(square.exponent() / 2.0)));
    if (!draft.needsLinks
        && root.variables().stream()
            .anyMatch(i -> tied.contains(i) && (isOpen(i) || root.terms().size() == 1))) {
      quadraticPart.add(Fraction.ONE, convex.lowered(weight, square, algebra.times(root, root)));
    } else {
      convex.addSquare(weight, square, root);
    }
  }

  /** Says whether the call is an exponential or a log-sum-exp. */
  private boolean addConvex(Fraction weight, Formula.Call call) {
    // Among links, the tree does better with one more of them than with a term of V.
    if (call.is(Curves.EXP)
        && !algebra.rounds
        && !expansion.of(call.argument()).terms().isEmpty()
        && draft.needsLinks) {
      return false;
    }
    if (call.is(Curves.EXP)) {
      convex.addExponential(weight, call);
      return true;
    }
    Optional<Polynomial> first =
        call.is(Curves.LOG) ? convex.addLogSumExp(weight, call) : Optional.empty();
    first.ifPresent(exponent -> quadraticPart.add(weight, exponent));
    return first.isPresent();
  }

  /** What is kept of the formulas, without the transformation's own tables. */
  private record AsWritten(Draft draft, Object owner, List<Written> rows, Formula objective)
      implements Draft.Formulas {
    @Override
    public Minimization statement() {
      Minimization statement = draft.declared();
      Graph graph = new Graph(statement, Formula.Unknown::index);
      rows.forEach(
          row ->
              Draft.restrict(
                  statement,
                  List.of(Term.of(1, graph.number(row.body()))),
                  row.lower(),
                  row.upper()));
      statement.minimize(List.of(Term.of(draft.maximize ? -1 : 1, graph.number(objective))));
      return statement;
    }

    @Override
    public Draft inVersionOne() {
      Draft former = draft.withVariablesAlone();
      Algebra rounding = new Algebra(true);
      Folding folding = new Folding(rounding);
      Transformation transformation = new Transformation(former, owner, rounding);
      rows.forEach(
          row -> transformation.constrain("", folding.of(row.body()), row.lower(), row.upper()));
      transformation.setObjective(folding.of(objective));
      former.isRounded = rounding.hasRounded;
      return former;
    }
  }
}
