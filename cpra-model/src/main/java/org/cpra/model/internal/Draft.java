package org.cpra.model.internal;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntBinaryOperator;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.certify.Directed;
import org.cpra.core.internal.curve.StockCurve;
import org.cpra.core.internal.program.CurveLink;
import org.cpra.core.internal.program.Interval;
import org.cpra.core.internal.program.Link;
import org.cpra.core.spi.ProofText;
import org.cpra.core.spi.Row;
import org.cpra.model.internal.formula.Disjunctions;
import org.cpra.model.internal.formula.Formula;
import org.cpra.model.internal.formula.Written;
import org.cpra.verify.Minimization;
import org.cpra.verify.Term;

/** A model while it is being read or transformed: quadratic rows, and terms of V. */
public final class Draft {
  /** As in CPLEX and SCIP, a limit of this size or more is none. */
  static final double INFINITE = 1e20;

  public final List<Declaration> variables = new ArrayList<>();
  public final List<Body> rows = new ArrayList<>();
  public final Body objective = new Body("");

  /** Terms of V, which are added to the objective once that is one to minimize. */
  public final List<ConvexTerm> penalties = new ArrayList<>();

  /** The rows that tie the further variables to the user's, each named by its step in a proof. */
  public final List<Body> definitions = new ArrayList<>();

  /** What ties further variables to others beside those rows, in the order of the proof's steps. */
  public final List<Link> links = new ArrayList<>();

  /** Whether a link is all that defines some variable. */
  public boolean needsLinks;

  /** The further variables' values, each from those before it. They are the last variables. */
  public final List<ToDoubleFunction<double[]>> further = new ArrayList<>();

  /** The lines of a proof that introduce the further variables. */
  public final List<Consumer<ProofText>> steps = new ArrayList<>();

  /** For scaling: the two ends of where a variable is likely to lie. */
  public final Map<Integer, double[]> usual = new HashMap<>();

  /** Values to start from, by variable. */
  public final Map<Integer, Double> start = new HashMap<>();

  public final List<String> warnings = new ArrayList<>();
  public boolean maximize;

  public Disjunctions disjunctions = new Disjunctions();

  /** How many of the rows, at the end, state those. */
  public int rowsOfCases;

  /** What the rows were made from; empty where they are as the user wrote them. */
  public Optional<Formulas> formulas = Optional.empty();

  /** Whether the rows differ from those by rounding. */
  public boolean isRounded;

  private final Map<String, Declaration> byName = new HashMap<>();

  /** A variable, which is not negative unless the file says so. */
  public static final class Declaration {
    public final int index;
    public String name;
    public double lower;
    public double upper = Double.POSITIVE_INFINITY;
    public boolean whole;

    Declaration(int index, String name) {
      this.index = index;
      this.name = name;
    }

    public Interval range() {
      return new Interval(lower, upper);
    }

    public boolean isBit() {
      return whole && lower >= 0 && upper <= 1;
    }

    void makeBinary() {
      whole = true;
      lower = Math.max(lower, 0);
      upper = Math.min(upper, 1);
    }
  }

  /** A user's formulas. */
  public interface Formulas {
    List<Written> rows();

    Formula objective();

    /** As the checker of proofs takes them. */
    Minimization statement();

    /** The draft that proofs of version 1 are about. */
    Draft inVersionOne();
  }

  /**
   * A function of some rows, whose limits play no part.
   *
   * @param step its line in a proof, from the number of its first argument there
   */
  public record ConvexTerm(
      CanonicalFunction function, List<Body> measures, IntFunction<String> step) {}

  /** lower ≤ Σ terms + constant ≤ upper. Nothing is rounded. */
  public static final class Body {
    public Row.Builder terms = new Row.Builder();

    /** What the constant has beyond one double. */
    public final List<Double> tails = new ArrayList<>();

    /** As a proof has it: what the user's row was multiplied by, to rid it of a divisor. */
    public String scale = "1";

    /** What has then been taken from its limits. */
    public double shift;

    public String name;
    public double constant;
    public double lower = Double.NEGATIVE_INFINITY;
    public double upper = Double.POSITIVE_INFINITY;

    public Body(String name) {
      this.name = name;
    }

    public void add(int i, int j, double value) {
      if (value != 0) {
        terms.add(i, j, value);
      }
    }

    /** Puts in the variable that a product has, where the function gives one, and else none. */
    public void substitute(IntBinaryOperator variable) {
      Row old = toRow();
      terms = new Row.Builder();
      for (int t = 0; t < old.size(); t++) {
        int z = old.second(t) == NONE ? NONE : variable.applyAsInt(old.first(t), old.second(t));
        terms.add(z == NONE ? old.first(t) : z, z == NONE ? old.second(t) : NONE, old.value(t));
      }
    }

    public void addConstant(double value) {
      double sum = constant + value;
      double lost = Directed.sumError(constant, value, sum);
      if (lost != 0 && Double.isFinite(lost)) {
        tails.add(lost);
      }
      constant = sum;
    }

    private List<Term> polynomial() {
      List<Term> polynomial = terms(toRow());
      tails.forEach(tail -> polynomial.add(Term.of(tail)));
      return polynomial;
    }

    /** Without its limits and its tails. */
    public Row toRow() {
      return terms.build(NONE, Role.PENALTY, constant, 0);
    }
  }

  /** The variable of that name, which is new if the name is. */
  public Declaration variable(String name) {
    return byName.computeIfAbsent(
        name,
        key -> {
          variables.add(new Declaration(variables.size(), key));
          return variables.get(variables.size() - 1);
        });
  }

  /** Adds the bits of its disjunctions, which the checker takes as variables of the input. */
  public Draft withBits() {
    for (int k = 1; k <= disjunctions.bits(); k++) {
      variables.add(new Declaration(variables.size(), "_case" + k));
      variables.get(variables.size() - 1).makeBinary();
    }
    return this;
  }

  /** Adds a free variable that the user did not state, and returns its index. */
  public int addFurther(ToDoubleFunction<double[]> value) {
    further.add(value);
    variables.add(new Declaration(variables.size(), "_" + further.size()));
    variables.get(variables.size() - 1).lower = Double.NEGATIVE_INFINITY;
    return variables.size() - 1;
  }

  /**
   * With each further variable at the value that the user's own give it, where they give it one.
   */
  public double[] completed(double[] own) {
    double[] x = Arrays.copyOf(own, variables.size());
    disjunctions.settle(x, stated(), true);
    for (int i = stated(); i < x.length; i++) {
      double value = further.get(i - stated()).applyAsDouble(x);
      x[i] = Double.isFinite(value) ? value : x[i];
    }
    return x;
  }

  /** The variables that the user has named. */
  public List<Declaration> named() {
    return variables.subList(0, stated() - disjunctions.bits());
  }

  /** The rows that the user has written. */
  public int constraints() {
    return rows.size() - rowsOfCases;
  }

  /** The name of one of those, or else its place. */
  public String nameOf(int constraint) {
    String name = rows.get(constraint).name;
    return name.isEmpty() ? "constraint " + (constraint + 1) : name;
  }

  /** The number of the user's own variables, with the bits of disjunctions. */
  public int stated() {
    return variables.size() - further.size();
  }

  /** A function that proofs cannot speak of. */
  public Optional<String> ownFunction() {
    return links.stream()
        .flatMap(
            link ->
                link instanceof CurveLink call && !(call.curve() instanceof StockCurve)
                    ? Stream.of(call.curve().name())
                    : Stream.empty())
        .findFirst();
  }

  public boolean hasTails() {
    return Stream.of(
            Stream.of(objective),
            rows.stream(),
            definitions.stream(),
            penalties.stream().flatMap(term -> term.measures.stream()))
        .flatMap(bodies -> bodies)
        .anyMatch(body -> !body.tails.isEmpty());
  }

  /** Another with the user's variables and sense, and nothing else. */
  public Draft withVariablesAlone() {
    Draft copy = new Draft();
    copy.maximize = maximize;
    for (Declaration variable : variables.subList(0, stated())) {
      Declaration same = new Declaration(variable.index, variable.name);
      same.lower = variable.lower;
      same.upper = variable.upper;
      same.whole = variable.whole;
      copy.variables.add(same);
    }
    return copy;
  }

  /** The user's input, as the checker of proofs takes it. */
  public Minimization statement() {
    if (formulas.isPresent()) {
      return formulas.get().statement();
    }
    Minimization statement = declared();
    rows.forEach(row -> restrict(statement, row.polynomial(), row.lower, row.upper));
    statement.minimize(times(maximize ? -1 : 1, objective.polynomial(), 0));
    return statement;
  }

  public Draft inVersionOne() {
    return formulas.map(Formulas::inVersionOne).orElse(this);
  }

  /** A statement of the user's variables alone. */
  public Minimization declared() {
    Minimization statement = new Minimization();
    variables
        .subList(0, stated())
        .forEach(variable -> statement.variable(variable.lower, variable.upper, variable.whole));
    return statement;
  }

  /** Adds an equation; or the lower and then the upper side of a range. */
  public static void restrict(Minimization statement, List<Term> body, double lower, double upper) {
    if (lower != upper && Double.isFinite(lower)) {
      statement.fact(times(-1, body, lower), false);
    }
    if (Double.isFinite(upper)) {
      statement.fact(times(1, body, -upper), lower == upper);
    }
  }

  private static List<Term> times(double sign, List<Term> terms, double plus) {
    return Stream.concat(
            terms.stream().map(term -> new Term(sign * term.coefficient(), term.i(), term.j())),
            Stream.of(Term.of(plus)))
        .toList();
  }

  /** With its constant, but without its limit. */
  public static List<Term> terms(Row row) {
    List<Term> terms = new ArrayList<>(List.of(Term.of(row.constant())));
    for (int t = 0; t < row.size(); t++) {
      terms.add(new Term(row.value(t), row.first(t), row.second(t)));
    }
    return terms;
  }

  public boolean has(String name) {
    return byName.containsKey(name);
  }

  public Body addRow(String name) {
    rows.add(new Body(name));
    return rows.get(rows.size() - 1);
  }
}
