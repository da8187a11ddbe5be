package org.cpra.core.internal.program;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Quadratic;
import org.cpra.core.internal.BuiltProblem;
import org.cpra.core.spi.Row;
import org.cpra.linalg.sparse.IntList;
import org.jspecify.annotations.Nullable;

/**
 * A problem as ranges, sparse quadratic rows and terms of V. A measure that only states a bound is
 * found here, once, and is no row. Immutable.
 */
public final class Program {
  private static final double NUMBER = 1e-12;

  public final int variables;
  public final Row objective;

  /** One for each entry of σ: the rows, and the bounds as the canonical dual sees them. */
  public final List<Row> measures;

  /** The constraints and the arguments of V. */
  public final List<Row> rows;

  public final Box bounds;

  /** The coefficients in all measures, and in the objective. */
  public final int entries;

  public final Lifts lifts;

  private final BitSet whole;
  private final boolean isLinear;
  private final boolean isDisjunctive;
  private final BitSet curved = new BitSet();
  private final BitSet nonconvex = new BitSet();

  private final Supplier<List<Penalty>> terms;
  private volatile @Nullable List<Penalty> penalties;
  private volatile @Nullable Box box;
  private volatile @Nullable Definitions definitions;
  private volatile @Nullable Pressure pressure;

  /** Without a V. Row k must be measure k. */
  public Program(Row objective, List<Row> rows, Box bounds, BitSet whole) {
    this(objective, rows, rows, bounds, whole, List::of, Lifts.none(bounds.size()));
  }

  private Program(
      Row objective,
      List<Row> measures,
      List<Row> rows,
      Box bounds,
      BitSet whole,
      Supplier<List<Penalty>> terms,
      Lifts lifts) {
    this.lifts = lifts;
    variables = bounds.size();
    this.objective = objective;
    this.measures = List.copyOf(measures);
    this.rows = List.copyOf(rows);
    this.bounds = bounds;
    this.whole = whole;
    this.terms = terms;
    entries = objective.size() + measures.stream().mapToInt(Row::size).sum();
    noteProducts(objective, true);
    rows.forEach(row -> noteProducts(row, row.role() == Role.INEQUALITY));
    lifts.links().forEach(link -> Arrays.stream(link.variables()).forEach(curved::set));
    isLinear = curved.isEmpty() && rows.stream().allMatch(Row::isConstraint);
    isDisjunctive =
        isLinear
            || (objective.isLinear()
                && lifts.links().isEmpty()
                && rows.stream().allMatch(row -> row.isConstraint() && isSwitched(row)));
  }

  /** Whether one bit is a factor of all its products. */
  private boolean isSwitched(Row row) {
    int[] products = IntStream.range(0, row.size()).filter(t -> row.second(t) != NONE).toArray();
    return products.length == 0
        || IntStream.of(row.first(products[0]), row.second(products[0]))
            .filter(this::isBit)
            .anyMatch(
                i ->
                    Arrays.stream(products).allMatch(t -> row.first(t) == i || row.second(t) == i));
  }

  public static Program of(CanonicalProblem problem) {
    return problem instanceof BuiltProblem built ? built.program() : read(problem);
  }

  public static Program read(CanonicalProblem problem) {
    CanonicalFunction function = problem.function();
    double[] limits = function.conjugateGradient(function.interior());
    StatedBounds stated = new StatedBounds(problem);
    List<Row> measures = new ArrayList<>();
    for (int k = 0; k < limits.length; k++) {
      Role role = function.role(k);
      measures.add(
          row(problem.measure(k), problem.copies(), k, role, role == Role.PENALTY ? 0 : limits[k]));
    }
    List<Row> rows = stated.takeFrom(measures);
    return new Program(
        objective(problem),
        measures,
        rows,
        stated.box,
        stated.whole,
        () -> Penalty.of(function),
        Lifts.none(problem.variables()));
  }

  /** The quadratic part alone. */
  public static Row objective(CanonicalProblem problem) {
    return row(problem.quadraticPart(), problem.copies(), NONE, Role.PENALTY, 0);
  }

  private static Row row(Quadratic quadratic, int copies, int k, Role role, double limit) {
    Row.Builder row = new Row.Builder();
    quadratic.accept(
        new Quadratic.Visitor() {
          @Override
          public void c(int i, int j, double value) {
            for (int c = 0; c < copies; c++) {
              row.add(i * copies + c, j * copies + c, i == j ? value / 2 : value);
            }
          }

          @Override
          public void b(int i, double value) {
            row.add(i, NONE, -value);
          }
        });
    return row.build(k, role, quadratic.constant(), limit);
  }

  /** With other rows in the places of its own, and further ones on further, free variables. */
  public Program with(Row newObjective, List<Row> newRows, int newVariables) {
    List<Row> all = new ArrayList<>(measures);
    all.addAll(newRows.subList(rows.size(), newRows.size()));
    newRows.forEach(row -> all.set(row.measure(), row));
    Program next =
        new Program(
            newObjective, all, newRows, bounds.copy(newVariables), whole, this::penalties, lifts);
    next.definitions = lifts.isEmpty() ? null : definitions();
    next.pressure = links().isEmpty() ? null : pressure();
    return next;
  }

  public Program with(Lifts further) {
    return new Program(objective, measures, rows, bounds, whole, this::penalties, further);
  }

  public List<Link> links() {
    return lifts.links();
  }

  /** It matters only for the values of links. */
  public Pressure pressure() {
    Pressure known = pressure;
    known = known == null ? new Pressure(this) : known;
    pressure = known;
    return known;
  }

  private void noteProducts(Row row, boolean oneSided) {
    for (int t = 0; t < row.size(); t++) {
      if (row.second(t) != NONE) {
        curved.set(row.first(t));
        curved.set(row.second(t));
        if (!(oneSided && row.first(t) == row.second(t) && row.value(t) > 0)
            && !isNumber(row.first(t))
            && !isNumber(row.second(t))) {
          nonconvex.set(row.first(t));
          nonconvex.set(row.second(t));
        }
      }
    }
  }

  /**
   * With rows that its own imply, in their places and after them. Their products need no branch, so
   * they make no variable non-convex.
   */
  public Program withImplied(List<Row> newRows) {
    Program next = with(objective, newRows, variables);
    next.nonconvex.and(nonconvex);
    return next;
  }

  /** A copy of a row as another measure. */
  public static Row numbered(Row row, int measure) {
    Row.Builder copy = new Row.Builder();
    for (int t = 0; t < row.size(); t++) {
      copy.add(row.first(t), row.second(t), row.value(t));
    }
    return copy.build(measure, row.role(), row.constant(), row.limit());
  }

  /** Measure k; and after the last of them, the objective. */
  public Row measure(int k) {
    return k < measures.size() ? measures.get(k) : objective;
  }

  /** The terms of V. A large network has many and seldom needs them, so they are made late. */
  public List<Penalty> penalties() {
    List<Penalty> known = penalties;
    known = known == null ? terms.get() : known;
    penalties = known;
    return known;
  }

  /** The smallest box that the propagator finds for the feasible points. */
  public Box box() {
    Box known = box;
    known = known == null ? Propagator.box(this) : known;
    box = known;
    return known;
  }

  /** Whether a relaxation may gain by an excess of that sign in a link's value. */
  public boolean gainsBy(Link link, double excess) {
    return !(link instanceof CurveLink own) || pressure().gainsBy(own.value(), excess);
  }

  public boolean isParameter(int i) {
    return !lifts.isEmpty() && definitions().parameters.get(i);
  }

  /**
   * Whether it is derived from parameters whose ranges are finite, and so needs no branch of its
   * own.
   */
  public boolean follows(int i, Box box) {
    return isDerived(i) && Arrays.stream(definitions().sources(i)).allMatch(box::isFinite);
  }

  public boolean isDerived(int i) {
    return !lifts.isEmpty() && definitions().isDerived(i);
  }

  /** Those of the problem's own rows, whatever has been made of them since. */
  public Definitions definitions() {
    Definitions known = definitions;
    known = known == null ? new Definitions(this, size -> false) : known;
    definitions = known;
    return known;
  }

  /** Whether it is a further variable whose range only encloses a number, such as log 2. */
  boolean isNumber(int i) {
    return i >= lifts.stated() && bounds.isFinite(i) && bounds.width(i) <= NUMBER * bounds.reach(i);
  }

  public boolean isWhole(int i) {
    return whole.get(i);
  }

  public boolean isBit(int i) {
    return isWhole(i) && bounds.lower(i) >= 0 && bounds.upper(i) <= 1;
  }

  public boolean hasWhole() {
    return !whole.isEmpty();
  }

  /** Whether it has no product, no link and no term of V. */
  public boolean isLinear() {
    return isLinear;
  }

  /**
   * Whether it is linear, but for rows that a bit switches. Linear programs then find its points,
   * and branches on whole variables settle it.
   */
  public boolean isDisjunctive() {
    return isDisjunctive;
  }

  /** Whether the variable is in any product or link. */
  public boolean isCurved(int i) {
    return curved.get(i);
  }

  /**
   * Whether it is in any product or link that tangents alone cannot relax, so that its range
   * matters.
   */
  public boolean isNonconvex(int i) {
    return nonconvex.get(i) || (!links().isEmpty() && pressure().isHollow(i));
  }

  /** The constraints that are linear, in at least two variables. */
  public List<Row> linearRows() {
    return rows.stream()
        .filter(row -> row.isConstraint() && row.isLinear() && row.size() > 1)
        .toList();
  }

  /** For each variable, the places in the list of the rows that have it. */
  public static int[][] incidence(List<Row> rows, int variables) {
    IntList[] lists = new IntList[variables];
    Arrays.setAll(lists, i -> new IntList());
    for (int r = 0; r < rows.size(); r++) {
      for (int t = 0; t < 2 * rows.get(r).size(); t++) {
        int i = t % 2 == 0 ? rows.get(r).first(t / 2) : rows.get(r).second(t / 2);
        if (i != NONE && (lists[i].size() == 0 || lists[i].get(lists[i].size() - 1) != r)) {
          lists[i].add(r);
        }
      }
    }
    return Arrays.stream(lists).map(IntList::toArray).toArray(int[][]::new);
  }
}
