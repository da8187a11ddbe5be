package org.cpra.core.certify;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.EnclosedSigma;
import org.cpra.core.internal.program.ExactCorrection;
import org.cpra.core.internal.program.Program;
import org.cpra.core.internal.program.StatedBounds;
import org.cpra.core.spi.Row;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.Vectors;

/**
 * Bounds Ξ(·, σ) where G(σ) is not definite, with the help of what the feasible set lies in: its
 * box, and its linear equalities.
 *
 * <ul>
 *   <li>A bound's multiplier becomes that of (x − l)(x − u) ≤ 0, which is stronger and adds
 *       curvature. If that is not enough, all boxed variables get more (Adjiman, Dallwig, Floudas
 *       and Neumaier, Comput. Chem. Eng. 22, 1998).
 *   <li>A variable that enters only linearly goes to its better end. If that end is open, σ is
 *       corrected.
 *   <li>The square of a linear equality adds curvature off the plane, and changes nothing on it.
 * </ul>
 *
 * <p>It costs up to some tens of factorizations.
 */
final class ConstrainedBound {
  // The squares' weights, over G's size: more leaves less of a gap, until rounding takes it back.
  private static final double[] SQUARE_WEIGHTS = {0x1p6, 0x1p16, 0x1p26};

  // The squares' entries must not outnumber what a dense matrix of order 3,000 has.
  private static final double MOST_SQUARE_ENTRIES = 5e6;

  // The curvature to add is sought from rounding level up to far above what dominance would need.
  private static final double LEAST_CURVATURE = 1e-17;
  private static final double MOST_CURVATURE = 1e4;

  // Bisections of that range's logarithm: to within a percent if they are cheap, and else fivefold.
  private static final int FINE_BISECTIONS = 12;
  private static final int COARSE_BISECTIONS = 5;
  private static final double CHEAP_FLOPS = 1e7;

  private final Program program;
  private final CanonicalFunction function;
  private final SolveContext context;
  private final Box box;
  private final List<Row> equalities;
  private final Map<List<Row>, Stage> stages = new HashMap<>();

  /** The pattern and the factorization with the squares of some equalities. */
  private record Stage(List<Row> squared, Lagrangian.Layout layout, DiagonalMinorant minorant) {}

  ConstrainedBound(Program program, CanonicalFunction function, SolveContext context) {
    this.program = program;
    this.function = function;
    this.context = context;
    box = program.box();
    equalities =
        program.measures.stream()
            .filter(row -> row.role() == Role.EQUALITY && row.isLinear())
            .toList();
  }

  Optional<QuadraticBound> bound(EnclosedSigma sigma) {
    Stage plain = stage(List.of());
    Optional<Lagrangian> lagrangian = Lagrangian.at(sigma, plain.layout, function);
    if (lagrangian.isEmpty()) {
      return Optional.empty();
    }
    boolean[] flat = lagrangian.get().flatNodes(box);
    Optional<QuadraticBound> best = bound(sigma, plain, new double[0]);
    List<Row> allCurved =
        equalities.stream()
            .filter(row -> variables(row).noneMatch(i -> flat[i] && !box.isFixed(i)))
            .toList();
    List<Row> partlyCurved =
        equalities.stream().filter(row -> variables(row).anyMatch(i -> !flat[i])).toList();
    best = better(best, withSquares(sigma, allCurved, lagrangian.get()));
    return allCurved.equals(partlyCurved)
        ? best
        : better(best, withSquares(sigma, partlyCurved, lagrangian.get()));
  }

  private static IntStream variables(Row row) {
    return IntStream.range(0, row.size()).map(row::first);
  }

  private static Optional<QuadraticBound> better(
      Optional<QuadraticBound> a, Optional<QuadraticBound> b) {
    return a.isEmpty() || (b.isPresent() && b.get().exceeds(a.get())) ? b : a;
  }

  private Stage stage(List<Row> squared) {
    return stages.computeIfAbsent(
        squared,
        key -> {
          Lagrangian.Layout layout = Lagrangian.Layout.of(program, 1, squared);
          return new Stage(squared, layout, new DiagonalMinorant(layout.pattern(), context));
        });
  }

  private Optional<QuadraticBound> withSquares(
      EnclosedSigma sigma, List<Row> squared, Lagrangian plain) {
    Optional<QuadraticBound> best = Optional.empty();
    double entries = squared.stream().mapToDouble(row -> Math.pow(row.size(), 2) / 2).sum();
    if (entries == 0 || entries > MOST_SQUARE_ENTRIES) {
      return best;
    }
    double[] units = squared.stream().mapToDouble(row -> unitWeight(row, plain)).toArray();
    for (double weight : SQUARE_WEIGHTS) {
      best = better(best, bound(sigma, stage(squared), Vectors.scale(units.clone(), weight)));
    }
    return best;
  }

  /** The weight at which the square of a row is as large as G is on its variables. */
  private static double unitWeight(Row row, Lagrangian plain) {
    Map<Integer, Double> normal = new HashMap<>();
    for (int t = 0; t < row.size(); t++) {
      normal.merge(row.first(t), row.value(t), Double::sum);
    }
    Adjacency pattern = plain.pattern;
    double most = 0;
    for (Map.Entry<Integer, Double> entry : normal.entrySet()) {
      int i = entry.getKey();
      most = finiteMax(most, plain.g.value(i) / (entry.getValue() * entry.getValue()));
      for (int at = pattern.start[i]; at < pattern.start[i + 1]; at++) {
        int j = pattern.neighbour[at];
        double ratio = plain.g.value(pattern.nodes + pattern.edge[at]) / entry.getValue();
        Double other = normal.get(j);
        most = finiteMax(most, other != null ? ratio / other : ratio * ratio / plain.g.value(j));
      }
    }
    return most;
  }

  private static double finiteMax(double most, double value) {
    return Double.isFinite(value) ? Math.max(most, Math.abs(value)) : most;
  }

  private Optional<QuadraticBound> bound(EnclosedSigma given, Stage stage, double[] weights) {
    double[] shift = new double[program.variables];
    return lagrangian(given, stage, weights)
        .flatMap(
            whole -> levelled(withoutBounds(given, whole.flatNodes(box), shift), stage, weights))
        .flatMap(
            lagrangian ->
                QuadraticBound.of(lagrangian, box, shift, stage.minorant)
                    .or(() -> convexified(lagrangian, shift, stage.minorant)));
  }

  private Optional<Lagrangian> lagrangian(EnclosedSigma sigma, Stage stage, double[] weights) {
    Optional<Lagrangian> lagrangian = Lagrangian.at(sigma, stage.layout, function);
    lagrangian.ifPresent(found -> found.addSquares(stage.layout, stage.squared, weights));
    return lagrangian;
  }

  /** Drops the bounds that the box can stand in for, and adds their curvature to the shift. */
  private EnclosedSigma withoutBounds(EnclosedSigma given, boolean[] flat, double[] shift) {
    double[] sigma = given.base().clone();
    for (Row row : program.measures) {
      int i = StatedBounds.limitsOneVariable(row) ? row.first(0) : -1;
      if (i >= 0 && (flat[i] || box.isFinite(i))) {
        double force = sigma[row.measure()] * Math.abs(row.value(0));
        shift[i] += flat[i] || box.isFixed(i) ? 0 : 2 * force / box.width(i);
        sigma[row.measure()] = 0;
      }
    }
    return new EnclosedSigma(sigma, given.objective());
  }

  /** Ξ at a nearby σ, where no linear variable runs downhill to an open end. */
  private Optional<Lagrangian> levelled(EnclosedSigma sigma, Stage stage, double[] weights) {
    BitSet level = new BitSet();
    Optional<Lagrangian> lagrangian = lagrangian(sigma, stage, weights);
    double[] fixed = new double[program.variables];
    Arrays.setAll(fixed, i -> box.isFixed(i) ? box.lower(i) : 0);
    for (int round = 0; round < ExactCorrection.ROUNDS && lagrangian.isPresent(); round++) {
      Lagrangian found = lagrangian.get().movedBy(fixed);
      boolean[] flat = found.flatNodes(box);
      int known = level.cardinality();
      for (int i = 0; i < flat.length; i++) {
        if (level.get(i) && !flat[i]) {
          return Optional.empty();
        }
        if (flat[i]
            && Directed.least(
                    0, found.slope.lower(i), found.slope.upper(i), box.lower(i), box.upper(i))
                == Double.NEGATIVE_INFINITY) {
          level.set(i);
        }
      }
      if (level.cardinality() == known) {
        return Optional.of(lagrangian.get().without(level));
      }
      // The correction knows nothing of the squares, so their variables cannot be among its own.
      if (stage.squared.stream().flatMapToInt(ConstrainedBound::variables).anyMatch(level::get)) {
        break;
      }
      lagrangian =
          ExactCorrection.of(program, box, sigma, level, context::shouldStop)
              .flatMap(corrected -> lagrangian(corrected, stage, weights));
    }
    return Optional.empty();
  }

  /**
   * Adds about the least curvature, alike for all boxed variables on the box's scale, that makes G
   * definite.
   */
  private Optional<QuadraticBound> convexified(
      Lagrangian lagrangian, double[] shift, DiagonalMinorant minorant) {
    boolean[] leftOut = QuadraticBound.leftOut(lagrangian, box);
    double[] way = new double[shift.length];
    double size = 0;
    for (int i = 0; i < way.length; i++) {
      way[i] = leftOut[i] || !box.isFinite(i) ? 0 : 1 / (box.width(i) * box.width(i));
      size = way[i] == 0 ? size : Math.max(size, rowSize(lagrangian, i));
    }
    double low = LEAST_CURVATURE * size;
    double high = MOST_CURVATURE * size;
    if (size == 0
        || minorant.prove(lagrangian.g, Vectors.plus(shift, high, way), leftOut).isEmpty()) {
      return Optional.empty();
    }
    for (int t = minorant.flops() < CHEAP_FLOPS ? FINE_BISECTIONS : COARSE_BISECTIONS; t > 0; t--) {
      double middle = Math.sqrt(low) * Math.sqrt(high);
      if (minorant.prove(lagrangian.g, Vectors.plus(shift, middle, way), leftOut).isPresent()) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return QuadraticBound.of(lagrangian, box, Vectors.plus(shift, high, way), minorant);
  }

  /**
   * The size of a boxed variable's row of G, on the box's scale; an open neighbour counts as
   * eliminated.
   */
  private double rowSize(Lagrangian lagrangian, int i) {
    Adjacency pattern = lagrangian.pattern;
    double size = Math.abs(lagrangian.g.value(i)) * box.width(i) * box.width(i);
    for (int at = pattern.start[i]; at < pattern.start[i + 1]; at++) {
      int j = pattern.neighbour[at];
      double entry = Math.abs(lagrangian.g.value(pattern.nodes + pattern.edge[at])) * box.width(i);
      size +=
          finiteMax(0, entry * (box.isFinite(j) ? box.width(j) : entry / lagrangian.g.value(j)));
    }
    return size;
  }
}
