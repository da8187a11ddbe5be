package org.cpra.global.internal.lp;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.certify.Directed;
import org.cpra.core.certify.Enclosures;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.linalg.sparse.Adjacency;

/**
 * Writes the definite parts of rows as Σ dₖyₖ², in further variables y = Lᵀx. A linear relaxation
 * then needs a few tangents for each square, and no product of two variables (Vielma, Dunning,
 * Huchette and Lubin, Math. Program. Comput. 9, 2017). What the factorization loses to rounding is
 * given away, so every feasible x stays feasible, and its objective does not rise.
 */
public final class SumsOfSquares {
  // The factorization is dense.
  private static final int LARGEST = 400;
  // A pivot below this share of its diagonal entry is taken as zero, and a remainder above the next
  // as indefinite.
  private static final double NO_PIVOT = 1e-12;
  private static final double NO_REMAINDER = 1e-9;
  // Without a box, this share of the diagonal is kept back to cover the remainder.
  private static final double RESERVE = 0x1p-36;

  // What a checker, which adds up in another order, may lose of an entry that has been rounded.
  private static final double LAST_DIGITS = 0x1p-90;

  private final Program program;
  private final Box box;

  private final BooleanSupplier stop;
  private final Map<Row, Origin> origins = new HashMap<>();
  private final double[] cost;
  private final int[] uses;
  private final List<Row> added = new ArrayList<>();
  private final Map<Map<Integer, Double>, Integer> forms = new HashMap<>();

  /** The new program, with the old row that each new one follows from. */
  public record Lifted(Program program, Map<Row, Origin> origins) {}

  /** An old row, and for an equation the sign of the side that was taken. */
  public record Origin(Row row, double sign) {}

  private record SquaredForm(double weight, Map<Integer, Double> form) {}

  /** Squares, and the rest of xᵀQx: entry (a, b) of it is sum a·size + b. */
  private record Factors(List<SquaredForm> squares, Enclosures rest) {}

  private SumsOfSquares(Program program, Box box, BooleanSupplier stop) {
    this.stop = stop;
    this.program = program;
    this.box = box;

    cost = new double[program.variables];
    uses = new int[program.variables];
    Row objective = program.objective;
    IntStream.range(0, objective.size())
        .filter(t -> objective.second(t) == NONE)
        .forEach(t -> cost[objective.first(t)] += objective.value(t));
    program.rows.forEach(row -> Arrays.stream(row.variables()).forEach(i -> uses[i]++));
  }

  /** The new program holds for the points of that box. */
  public static Lifted of(Program program, Box box, BooleanSupplier stop) {
    SumsOfSquares state = new SumsOfSquares(program, box, stop);
    Row objective = state.rewrite(program.objective, true);
    List<Row> rows = new ArrayList<>();
    for (Row row : program.rows) {
      boolean isEquation = row.role() == Role.EQUALITY && !row.isLinear();
      rows.add(
          isEquation
              ? state.rewriteEquation(row)
              : state.rewrite(row, row.role() == Role.INEQUALITY));
      state.origins.putIfAbsent(rows.get(rows.size() - 1), new Origin(row, 1));
    }
    rows.addAll(state.added);
    return new Lifted(
        program.with(objective, rows, program.variables + state.forms.size()), state.origins);
  }

  /**
   * An equation that only defines a term of the objective needs just one side. Any other gains its
   * convex side.
   */
  private Row rewriteEquation(Row row) {
    for (int t = 0; t < row.size(); t++) {
      int i = row.first(t);
      if (uses[i] == 1
          && cost[i] != 0
          && !program.isCurved(i)
          && !program.isWhole(i)
          && Double.isInfinite(cost[i] > 0 ? program.bounds.lower(i) : program.bounds.upper(i))) {
        double sign = -Math.signum(cost[i] * row.value(t));
        return side(row, sign, rewrite(copy(row, sign, row.measure()), true), row.measure());
      }
    }
    Row exact = rewrite(row, false);
    for (double sign : new double[] {1, -1}) {
      Row side = rewrite(copy(row, sign, NONE), true);
      if (!hasMixedProduct(side) && hasMixedProduct(exact)) {
        added.add(side(row, sign, side, nextMeasure()));
      }
    }
    return exact;
  }

  /** Numbers what has come of one side of an equation, and notes its origin. */
  private Row side(Row equation, double sign, Row rewritten, int measure) {
    Row side = copy(rewritten, 1, measure);
    origins.put(side, new Origin(equation, sign));
    return side;
  }

  /** The inequality that the row times the sign is at most zero. */
  private static Row copy(Row row, double sign, int measure) {
    Row.Builder side = new Row.Builder();
    for (int t = 0; t < row.size(); t++) {
      side.add(row.first(t), row.second(t), sign * row.value(t));
    }
    return side.build(measure, Role.INEQUALITY, sign * row.constant(), sign * row.limit());
  }

  private int nextMeasure() {
    return program.measures.size() + added.size();
  }

  private static boolean hasMixedProduct(Row row) {
    return IntStream.range(0, row.size())
        .anyMatch(t -> row.second(t) != NONE && row.second(t) != row.first(t));
  }

  private Row rewrite(Row row, boolean mayFall) {
    if (row.isLinear() || stop.getAsBoolean()) {
      return row;
    }
    Row.Builder rewritten = new Row.Builder();
    BitSet replaced = new BitSet();
    double constant = row.constant();
    for (int[] block : blocks(row)) {
      OptionalDouble loss = replace(row, block, mayFall, rewritten);
      if (loss.isPresent()) {
        constant = Directed.addDown(constant, -loss.getAsDouble());
        Arrays.stream(block).forEach(replaced::set);
      }
    }
    for (int t = 0; t < row.size(); t++) {
      if (!replaced.get(t)) {
        rewritten.add(row.first(t), row.second(t), row.value(t));
      }
    }
    return replaced.isEmpty()
        ? row
        : rewritten.build(row.measure(), row.role(), constant, row.limit());
  }

  /** The row's products, grouped so that no two groups share a variable. */
  private static List<int[]> blocks(Row row) {
    int[] variables = Arrays.stream(row.variables()).sorted().toArray();
    // Each term is a node, and is joined to its variables, which follow the terms.
    Adjacency.Builder edges = new Adjacency.Builder();
    for (int t = 0; t < row.size(); t++) {
      if (row.second(t) != NONE) {
        edges.edge(t, row.size() + Arrays.binarySearch(variables, row.first(t)));
        edges.edge(t, row.size() + Arrays.binarySearch(variables, row.second(t)));
      }
    }
    return edges.build(row.size() + variables.length).components().stream()
        .filter(nodes -> nodes.length > 1)
        .map(nodes -> Arrays.stream(nodes).filter(t -> t < row.size()).sorted().toArray())
        .toList();
  }

  /** Writes the block's squares, and returns by how much they may exceed it; or leaves it alone. */
  private OptionalDouble replace(Row row, int[] block, boolean mayFall, Row.Builder target) {
    int[] variables =
        Arrays.stream(block)
            .flatMap(t -> IntStream.of(row.first(t), row.second(t)))
            .distinct()
            .sorted()
            .toArray();
    int size = variables.length;
    if (size < 2
        || size > LARGEST
        || Arrays.stream(variables).allMatch(i -> program.isWhole(i) && box.width(i) <= 1)) {
      return OptionalDouble.empty();
    }
    IntStream diagonal = Arrays.stream(block).filter(t -> row.first(t) == row.second(t));
    double sign = Math.signum(diagonal.mapToDouble(row::value).sum());
    Optional<Factors> factors = factor(row, block, variables, sign, 0);
    boolean convex = mayFall && sign > 0;
    boolean exact =
        factors
            .filter(found -> IntStream.range(0, size * size).allMatch(found.rest::isZero))
            .isPresent();
    if (factors.isEmpty() || !(convex || (exact && factors.get().squares.size() < size))) {
      return OptionalDouble.empty();
    }
    if (!Double.isFinite(loss(factors.get(), variables))) {
      factors = factor(row, block, variables, sign, RESERVE);
    }
    double loss = factors.isPresent() ? loss(factors.get(), variables) : Double.POSITIVE_INFINITY;
    if (!Double.isFinite(loss)) {
      return OptionalDouble.empty();
    }
    int known = forms.size();
    Row.Builder link = new Row.Builder();
    for (SquaredForm square : factors.orElseThrow().squares) {
      int y = variableFor(square.form);
      target.add(y, y, sign * square.weight);
      link.add(y, y, -sign * square.weight);
    }
    // On the concave side the products' envelopes know more than a square's secant, so both stay.
    if (!convex && forms.size() > known) {
      Arrays.stream(block).forEach(t -> link.add(row.first(t), row.second(t), row.value(t)));
      added.add(link.build(nextMeasure(), Role.EQUALITY, 0, 0));
    }
    return OptionalDouble.of(loss);
  }

  /**
   * LDLᵀ with the largest pivot first, of the block times the sign; empty if that is indefinite.
   */
  private static Optional<Factors> factor(
      Row row, int[] block, int[] variables, double sign, double reserve) {
    int size = variables.length;
    Enclosures rest = new Enclosures(size * size);
    for (int t : block) {
      int a = Arrays.binarySearch(variables, row.first(t));
      int b = Arrays.binarySearch(variables, row.second(t));
      rest.add(a * size + b, sign / 2, row.value(t));
      rest.add(b * size + a, sign / 2, row.value(t));
    }
    double[] diagonal =
        IntStream.range(0, size).mapToDouble(a -> rest.value(a * size + a)).toArray();
    IntToDoubleFunction pivots = a -> rest.value(a * size + a) - reserve * diagonal[a];
    List<SquaredForm> squares = new ArrayList<>();
    BitSet done = new BitSet();
    while (squares.size() < size
        && IntStream.range(0, size)
            .allMatch(a -> rest.value(a * size + a) >= -NO_REMAINDER * diagonal[a])) {
      int p = -1;
      for (int a = done.nextClearBit(0); a < size; a = done.nextClearBit(a + 1)) {
        double least = p < 0 ? 0 : pivots.applyAsDouble(p);
        p = pivots.applyAsDouble(a) > Math.max(least, NO_PIVOT * Math.abs(diagonal[a])) ? a : p;
      }
      if (p < 0) {
        break;
      }
      double pivot = pivots.applyAsDouble(p);
      double[] column = new double[size];
      for (int a = 0; a < size; a++) {
        column[a] = a == p ? 1 : done.get(a) ? 0 : rest.value(a * size + p) / pivot;
      }
      int[] filled = IntStream.range(0, size).filter(a -> column[a] != 0).toArray();
      Map<Integer, Double> form = new TreeMap<>();
      for (int a : filled) {
        form.put(variables[a], column[a]);
        for (int b : filled) {
          rest.add(a * size + b, -pivot, column[a], column[b]);
        }
      }
      squares.add(new SquaredForm(pivot, form));
      done.set(p);
    }
    double[] roots = Arrays.stream(diagonal).map(Math::sqrt).toArray();
    IntStream.range(0, size * size)
        .filter(at -> !rest.isZero(at))
        .forEach(at -> rest.widen(at, LAST_DIGITS * roots[at / size] * roots[at % size]));
    IntPredicate isNegligible =
        at -> Math.abs(rest.value(at)) <= NO_REMAINDER * roots[at / size] * roots[at % size];
    return !squares.isEmpty() && IntStream.range(0, size * size).allMatch(isNegligible)
        ? Optional.of(new Factors(squares, rest))
        : Optional.empty();
  }

  /**
   * How far below zero the remainder can be on the box, by |xy| ≤ (x² + y²)/2; twice that, for a
   * checker that rounds otherwise.
   */
  private double loss(Factors factors, int[] variables) {
    int size = variables.length;
    double loss = 0;
    for (int a = 0; a < size; a++) {
      double deficit = -factors.rest.lower(a * size + a);
      for (int b = 0; b < size; b++) {
        int at = a * size + b;
        double most = Math.max(-factors.rest.lower(at), factors.rest.upper(at));
        deficit = Directed.addUp(deficit, a == b ? 0 : most);
      }
      double reach = box.reach(variables[a]);
      loss =
          Directed.addUp(
              loss, Directed.multiplyUp(Math.max(0, deficit), Directed.multiplyUp(reach, reach)));
    }
    return 2 * loss;
  }

  private int variableFor(Map<Integer, Double> form) {
    int next = program.variables + forms.size();
    Integer known =
        form.size() == 1 ? form.keySet().iterator().next() : forms.putIfAbsent(form, next);
    if (known == null) {
      Row.Builder definition = new Row.Builder().add(next, NONE, -1);
      form.forEach((i, value) -> definition.add(i, NONE, value));
      added.add(definition.build(nextMeasure(), Role.EQUALITY, 0, 0));
    }
    return known == null ? next : known;
  }
}
