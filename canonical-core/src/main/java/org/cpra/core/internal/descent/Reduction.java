package org.cpra.core.internal.descent;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.Quadratic;
import org.cpra.core.internal.curve.Entropy;
import org.cpra.core.internal.presolve.Scaling;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.CurveLink;
import org.cpra.core.internal.program.Definitions;
import org.cpra.core.internal.program.Link;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.Row;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.IntList;
import org.cpra.linalg.sparse.Vectors;

/**
 * A lifted program in its free variables alone, each divided by its length. It keeps the measures
 * that the definitions do not imply, and adds one for each end of a domain that an argument could
 * pass. Not for two threads.
 */
final class Reduction implements Landscape {
  // An argument keeps inside its domain by this share of its size, up to that size.
  private static final double MARGIN = 1e-14;
  private static final double LARGEST = 1e5;

  // At a stationary point, this share of a value stands in for its slope.
  static final double FLAT = 1e-2;

  /** The program's numbers of its variables. */
  final int[] free;

  /** Its measures, and then the objective. One for a domain has no number in the program. */
  final List<Row> rows = new ArrayList<>();

  /** What each variable, and each row, is divided by. */
  final double[] lengths;

  final double[] units;

  final Tape tape;
  final Box bounds;

  private final Program program;
  private final Definitions definitions;
  private final int[][] sources;
  private final int[] places;
  private final int measures;
  private final int firstBound;
  private final CompiledProblem compiled;

  // Where each second derivative of the tape goes: an edge, or the complement of a node.
  private final IntList targets = new IntList();
  private double[] last = new double[0];
  private double[] gradient = new double[0];

  Reduction(Program program) {
    this.program = program;
    // Where nothing gains by its rise, an absolute value is better met as two constraints than as a
    // kink.
    definitions = new Definitions(program, size -> !program.pressure().gainsBy(size, 1));
    tape = new Tape(program, definitions);
    free = definitions.free.stream().toArray();
    places = new int[program.variables];
    IntStream.range(0, free.length).forEach(t -> places[free[t]] = t);
    rows.addAll(definitions.constraints());
    for (Link link : program.links()) {
      if (link instanceof CurveLink own
          && !definitions.free.get(own.argument())
          && !(own.curve() instanceof Entropy)) {
        addEnd(own, -1);
        addEnd(own, 1);
      }
    }
    firstBound = rows.size();
    bounds = withinDomains(program);
    for (int i : free) {
      for (int side = -1; side <= 1; side += 2) {
        double end = side < 0 ? bounds.lower(i) : bounds.upper(i);
        rows.addAll(Double.isFinite(end) ? List.of(limit(i, side, end)) : List.of());
      }
    }
    measures = rows.size();
    rows.add(program.objective);
    sources = rows.stream().map(definitions::sources).toArray(int[][]::new);
    lengths = Vectors.filled(free.length, 1);
    units = Vectors.filled(rows.size(), 1);
    compiled = pattern();
  }

  /** The stated bounds, cut to the domains of the curves. */
  private static Box withinDomains(Program program) {
    double[] lower =
        IntStream.range(0, program.variables).mapToDouble(program.bounds::lower).toArray();
    double[] upper =
        IntStream.range(0, program.variables).mapToDouble(program.bounds::upper).toArray();
    for (Link link : program.links()) {
      if (link instanceof CurveLink own) {
        int i = own.argument();
        Softened f = Softened.of(own.curve(), program.box(), i);
        lower[i] = Math.min(upper[i], Math.max(lower[i], f.limit(-1)));
        upper[i] = Math.max(lower[i], Math.min(upper[i], f.limit(1)));
      }
    }
    return Box.of(lower.length, i -> lower[i], i -> upper[i]);
  }

  /** Unless the argument's range keeps it inside the domain. */
  private void addEnd(CurveLink link, int side) {
    int i = link.argument();
    Box box = program.box();
    double end = Softened.of(link.curve(), box, i).limit(side);
    double stated = side < 0 ? program.bounds.lower(i) : program.bounds.upper(i);
    if (Double.isFinite(end)
        && side * (stated - end) > 0
        && side * ((side < 0 ? box.lower(i) : box.upper(i)) - end) >= 0) {
      rows.add(
          limit(
              i,
              side,
              end - side * MARGIN * Math.max(Math.abs(end), Math.min(LARGEST, box.reach(i)))));
    }
  }

  private static Row limit(int i, int side, double end) {
    return new Row.Builder().add(i, NONE, side).build(NONE, Role.INEQUALITY, 0, side * end);
  }

  private CompiledProblem pattern() {
    Adjacency.Builder edges = new Adjacency.Builder();
    tape.reverse(
        rows,
        new double[rows.size()],
        new double[program.measures.size()],
        (i, j, weight) -> {
          for (int a : definitions.sources(i)) {
            for (int b : definitions.sources(j)) {
              targets.add(a == b ? ~places[a] : edges.edge(places[a], places[b]));
            }
          }
        });
    Adjacency graph = edges.build(free.length);
    Quadratic.Builder products = Quadratic.builder();
    IntStream.range(0, graph.edges()).forEach(e -> products.c(graph.from[e], graph.to[e], 1));
    return new CompiledProblem(
        free.length,
        1,
        products.build(),
        measures,
        k -> {
          Quadratic.Builder support = Quadratic.builder();
          Arrays.stream(sources[k]).forEach(i -> support.b(places[i], 1));
          return support.build();
        });
  }

  /** Whether all the user's measures are arguments of V, and there are some. */
  boolean isFit() {
    return !program.penalties().isEmpty()
        && rows.stream().noneMatch(row -> row.isConstraint() && row.measure() != NONE);
  }

  /** The ranges of its variables, as they are now scaled. */
  Box bounds() {
    return Box.of(
        free.length,
        t -> bounds.lower(free[t]) / lengths[t],
        t -> bounds.upper(free[t]) / lengths[t]);
  }

  /** Takes those lengths, and gives each row about unit slope at a point in the new terms. */
  void rescale(double[] newLengths, double[] y, boolean[] held) {
    System.arraycopy(newLengths, 0, lengths, 0, lengths.length);
    last = new double[0];
    moveTo(y);
    for (int k = 0; k <= measures; k++) {
      units[k] = 1;
      double[] slopes = new double[sources[k].length];
      writeSlopes(k, slopes, 0);
      int[] own = sources[k];
      double steepest =
          IntStream.range(0, own.length)
              .filter(t -> !held[places[own[t]]])
              .mapToDouble(t -> Math.abs(slopes[t]))
              .max()
              .orElse(0);
      // Where a row is flat, its value tells more of its size.
      double size = Math.abs(rows.get(k).limit()) + Math.abs(rows.get(k).at(tape.x));
      units[k] =
          Scaling.powerOfTwo(
              steepest > 0
                  ? Math.max(steepest, FLAT * size)
                  : Math.max(size, Vectors.maxAbs(slopes)));
    }
  }

  void moveTo(double[] y) {
    if (!Arrays.equals(y, last)) {
      for (int t = 0; t < free.length; t++) {
        tape.x[free[t]] = lengths[t] * y[t];
      }
      tape.evaluate();
      last = y.clone();
    }
  }

  private void writeSlopes(int k, double[] target, int from) {
    tape.gradient(rows.get(k), 1 / units[k], sources[k], target, from);
    for (int t = 0; t < sources[k].length; t++) {
      target[from + t] *= lengths[places[sources[k][t]]];
    }
  }

  @Override
  public CompiledProblem compiled() {
    return compiled;
  }

  @Override
  public double[] lambda(double[] y) {
    moveTo(y);
    double[] xi = new double[measures];
    Arrays.setAll(xi, k -> rows.get(k).at(tape.x) / units[k]);
    return xi;
  }

  @Override
  public double objective(double[] y) {
    moveTo(y);
    return program.objective.at(tape.x) / units[measures];
  }

  @Override
  public double[] jacobian(double[] y) {
    moveTo(y);
    double[] jacobian = new double[compiled.support().length];
    for (int k = 0; k < measures; k++) {
      writeSlopes(k, jacobian, compiled.supportStart()[k]);
    }
    return jacobian;
  }

  @Override
  public BlockMatrix g(double[] sigma, double[] y) {
    BlockMatrix g = new BlockMatrix(compiled.pattern(), 1);
    gradient = new double[free.length];
    if (program.objective.size() == 0 && Vectors.maxAbs(sigma) == 0) {
      return g;
    }
    int[] next = {0};
    double[] adjoints =
        reverse(
            sigma,
            y,
            new double[program.measures.size()],
            (i, j, weight) -> next[0] = addOuter(i, j, weight, g, next[0]));
    Arrays.setAll(gradient, t -> adjoints[free[t]] * lengths[t]);
    return g;
  }

  private int addOuter(int i, int j, double weight, BlockMatrix g, int first) {
    int[] left = definitions.sources(i);
    int[] right = definitions.sources(j);
    for (int s = 0, at = first; s < left.length && weight != 0; s++) {
      double own = weight * tape.slope(i, s) * lengths[places[left[s]]];
      for (int t = 0; t < right.length; t++) {
        double value = own * tape.slope(j, t) * lengths[places[right[t]]];
        int target = targets.get(at++);
        if (target < 0) {
          g.diagonal[~target] += 2 * value;
        } else {
          g.offDiagonal[target] += value;
        }
      }
    }
    return first + left.length * right.length;
  }

  private double[] reverse(double[] sigma, double[] y, double[] all, Tape.Curvatures curvatures) {
    moveTo(y);
    double[] weights = new double[rows.size()];
    Arrays.setAll(weights, k -> (k < measures ? sigma[k] : 1) / units[k]);
    return tape.reverse(rows, weights, all, curvatures);
  }

  /** It is found on the way to that matrix, which must be the last one made. */
  @Override
  public double[] gradient(BlockMatrix g, double[] sigma, double[] y) {
    return gradient.clone();
  }

  /** By a difference, over a tenth of the step (Transtrum and Sethna, arXiv:1201.5885). */
  @Override
  public double[] bend(double[] xi, Supplier<double[]> change, double[] y, double[] step) {
    double[] first = change.get();
    double[] there = lambda(Vectors.plus(y, 0.1, step));
    Arrays.setAll(there, k -> 100 * (there[k] - xi[k]) - 10 * first[k]);

    return Double.isFinite(Vectors.maxAbs(there)) ? there : new double[measures];
  }

  @Override
  public int guarded(int k) {
    return k < firstBound ? NONE : places[rows.get(k).first(0)];
  }

  /** The program's σ. Its bounds get none. */
  double[] restore(double[] sigma, double[] y) {
    double[] all = new double[program.measures.size()];
    reverse(sigma, y, all, (i, j, weight) -> {});
    for (int k = 0; k < measures; k++) {
      if (rows.get(k).measure() != NONE) {
        all[rows.get(k).measure()] = sigma[k] / units[k];
      }
    }
    return Vectors.scale(all, units[measures]);
  }
}
