package org.cpra.core.certify;

import static org.cpra.core.spi.Row.NONE;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntBinaryOperator;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.EnclosedSigma;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.IntList;

/** An enclosure of Ξ(centre + d, σ) as a quadratic in d: value + slopeᵀd + ½dᵀGd. */
final class Lagrangian {
  final Adjacency pattern;
  final int copies;

  /** G₀'s diagonal, and then its edges. */
  final Enclosures g;

  final Enclosures slope;
  final Enclosures value = new Enclosures(1);

  /** What went into it, by measure: the multipliers, and the weights of the squares. */
  final double[] sigma;

  final double[] squares;

  /** Where each measure's terms go in G₀; the last places are those of the squares of rows. */
  record Layout(Program program, int copies, Adjacency pattern, int[] start, int[] place) {
    /** With room for the squares of the given linear rows. */
    static Layout of(Program program, int copies, List<Row> squared) {
      int nodes = program.variables / copies;
      Adjacency.Builder edges = new Adjacency.Builder();
      IntBinaryOperator entry = (i, j) -> i == j ? i : nodes + edges.edge(i, j);
      IntList place = new IntList();
      int[] start = new int[program.measures.size() + 2];
      for (int k = 0; k + 1 < start.length; k++) {
        Row row = program.measure(k);
        for (int t = 0; t < row.size(); t++) {
          // The first copy stands for them all.
          boolean counts = row.second(t) != NONE && row.first(t) % copies == 0;
          place.add(counts ? entry.applyAsInt(row.first(t) / copies, row.second(t) / copies) : -1);
        }
        start[k + 1] = place.size();
      }
      for (Row row : squared) {
        for (int t = 0; t < row.size(); t++) {
          for (int u = 0; u <= t; u++) {
            place.add(entry.applyAsInt(row.first(t), row.first(u)));
          }
        }
      }
      return new Layout(program, copies, edges.build(nodes), start, place.toArray());
    }
  }

  private Lagrangian(
      Adjacency pattern, int copies, Enclosures g, double[] sigma, double[] squares) {
    this.sigma = sigma;
    this.squares = squares;
    this.pattern = pattern;
    this.copies = copies;
    this.g = g;
    slope = new Enclosures(pattern.nodes * copies);
  }

  /** Zero, around the origin. */
  Lagrangian(Layout layout) {
    this(
        layout.pattern,
        layout.copies,
        new Enclosures(layout.pattern.nodes + layout.pattern.edges()),
        new double[layout.program.measures.size() + 1],
        new double[layout.program.measures.size()]);
  }

  /** Ξ at that σ; empty unless all of it lies in the domain of V*. */
  static Optional<Lagrangian> at(EnclosedSigma sigma, Layout layout, CanonicalFunction function) {
    double conjugate = sigma.conjugateAbove(layout.program, function);
    if (!Double.isFinite(conjugate)) {
      return Optional.empty();
    }
    Lagrangian lagrangian = new Lagrangian(layout);
    lagrangian.addRow(layout, layout.program.measures.size(), sigma.objective(), 0);
    for (int k = 0; k < sigma.base().length; k++) {
      lagrangian.addRow(layout, k, sigma.base()[k], 0);
      lagrangian.addRow(layout, k, sigma.correction()[k], sigma.radius()[k]);
    }
    lagrangian.value.add(0, -conjugate);
    return Optional.of(lagrangian);
  }

  /** Adds row k, less its limit, times any multiplier within the radius of the given one. */
  void addRow(Layout layout, int k, double multiplier, double radius) {
    Row row = layout.program.measure(k);
    if (multiplier == 0 && radius == 0) {
      return;
    }
    sigma[k] += multiplier;
    add(value, 0, row.constant(), multiplier, radius);
    add(value, 0, -row.limit(), multiplier, radius);
    for (int t = 0; t < row.size(); t++) {
      int place = layout.place[layout.start[k] + t];
      if (row.second(t) == NONE) {
        add(slope, row.first(t), row.value(t), multiplier, radius);
      } else if (place >= 0) {
        add(g, place, (place < pattern.nodes ? 2 : 1) * row.value(t), multiplier, radius);
      }
    }
  }

  private static void add(
      Enclosures sums, int i, double coefficient, double multiplier, double radius) {
    sums.add(i, coefficient, multiplier);
    sums.widen(i, Directed.multiplyUp(Math.abs(coefficient), radius));
  }

  /**
   * Adds ½ weight (row − limit)² for each of the layout's squared rows, which are zero where they
   * hold.
   */
  void addSquares(Layout layout, List<Row> squared, double[] weights) {
    int next = layout.start[layout.start.length - 1];
    for (int q = 0; q < weights.length; q++) {
      Row row = squared.get(q);
      squares[row.measure()] = weights[q];
      Enclosures offset = new Enclosures(2);
      offset.add(0, weights[q], row.constant());
      offset.add(0, weights[q], -row.limit());
      offset.add(1, 0.5, offset, 0);
      value.add(0, row.constant(), offset, 1);
      value.add(0, -row.limit(), offset, 1);
      for (int t = 0; t < row.size(); t++) {
        slope.add(row.first(t), row.value(t), offset, 0);
        for (int u = 0; u <= t; u++) {
          double times = u < t && row.first(u) == row.first(t) ? 2 : 1;
          g.add(layout.place[next++], times * weights[q], row.value(t), row.value(u));
        }
      }
    }
  }

  /** The same function around centre + step. */
  Lagrangian movedBy(double[] step) {
    Lagrangian moved = new Lagrangian(pattern, copies, g, sigma, squares);
    for (int i = 0; i < step.length; i++) {
      moved.slope.add(i, 1, slope, i);
      moved.slope.add(i, step[i], g, i / copies);
    }
    for (int e = 0; e < pattern.edges(); e++) {
      for (int c = 0; c < copies; c++) {
        moved.slope.add(
            pattern.from[e] * copies + c, step[pattern.to[e] * copies + c], g, pattern.nodes + e);
        moved.slope.add(
            pattern.to[e] * copies + c, step[pattern.from[e] * copies + c], g, pattern.nodes + e);
      }
    }
    // A quadratic changes by the step times the mean of its slopes at the two ends.
    Enclosures twice = new Enclosures(1);
    for (int i = 0; i < step.length; i++) {
      twice.add(0, step[i], slope, i);
      twice.add(0, step[i], moved.slope, i);
    }
    moved.value.add(0, 1, value, 0);
    moved.value.add(0, 0.5, twice, 0);
    return moved;
  }

  /**
   * Removes variables of one copy that are known to have no effect on the feasible set's values.
   */
  Lagrangian without(BitSet variables) {
    for (int i : variables.stream().toArray()) {
      slope.clear(i);
      for (int at = pattern.start[i]; at < pattern.start[i + 1]; at++) {
        g.clear(pattern.nodes + pattern.edge[at]);
      }
    }
    return this;
  }

  /** The nodes whose row of G is exactly zero, apart from the columns of fixed variables. */
  boolean[] flatNodes(Box box) {
    boolean[] flat = new boolean[pattern.nodes];
    for (int i = 0; i < flat.length; i++) {
      flat[i] = g.isZero(i);
      for (int at = pattern.start[i]; flat[i] && at < pattern.start[i + 1]; at++) {
        flat[i] =
            g.isZero(pattern.nodes + pattern.edge[at])
                || box.isFixed(pattern.neighbour[at] * copies);
      }
    }
    return flat;
  }
}
