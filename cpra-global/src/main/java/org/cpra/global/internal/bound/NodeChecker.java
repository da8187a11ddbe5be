package org.cpra.global.internal.bound;

import static org.cpra.core.spi.Row.NONE;

import java.util.BitSet;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.cpra.core.certify.Directed;
import org.cpra.core.certify.Enclosures;
import org.cpra.core.internal.program.EnclosedSigma;
import org.cpra.core.internal.program.ExactCorrection;
import org.cpra.core.internal.program.Link;
import org.cpra.core.internal.program.Penalty;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.global.Fact;
import org.cpra.linalg.sparse.Vectors;

/**
 * The one way from multipliers to a proved bound on a node. At a feasible x, P(x) ≥ Ξ(x, σ), and
 * cuts and squares are not negative; so P is at least Ξ less all of those. That polynomial is
 * enclosed from the rows' own coefficients, and what is left of its products is bounded on the box
 * (Neumaier and Shcherbina, Math. Program. 99, 2004; Jansson, Chaykin and Keil, SIAM J. Numer.
 * Anal. 46, 2007). So any multipliers give a true bound, however they were found.
 */
public final class NodeChecker implements Affine.Sink {
  // Four roundings: one for a dot product here, and two for one that a proof's checker adds up in
  // another order.
  private static final double DOT_ERROR = 0x1p-51;
  // Covers every underflow, here and there.
  private static final double LEAST_NORM = 1e-139;

  // Terms that cancel in an enclosure count this much, as it keeps twice the digits.
  static final double CANCELLED = 0x1p-40;

  private final Frame frame;
  private final Monomials monomials;
  private final int constant;
  private final Enclosures sums;
  private double weight;
  // The size of the terms that a checker of a proof file rounds on its way to the constant.
  private double rounded;

  private NodeChecker(Frame frame, Monomials monomials) {
    this.frame = frame;
    this.monomials = monomials;
    constant = monomials.size();
    sums = new Enclosures(constant + 1);
  }

  /** With a sum for each product of the program and of the squares. */
  public static Minorant check(Frame frame, Multipliers multipliers) {
    return check(frame, monomials(frame, multipliers), multipliers);
  }

  private static Monomials monomials(Frame frame, Multipliers multipliers) {
    Monomials monomials = new Monomials(frame.program);
    multipliers.squares.forEach(gram -> monomials.addClique(gram.variables()));
    return monomials;
  }

  /**
   * The same; but where rounding leaves a slope along a variable with an open range, σ is corrected
   * to exact fractions that leave none.
   */
  public static Minorant checkLevelled(Frame frame, Multipliers multipliers, BooleanSupplier stop) {
    Monomials monomials = monomials(frame, multipliers);
    return levelled(check(frame, monomials, multipliers), monomials, stop);
  }

  /** The same, after a first check with those monomials. */
  public static Minorant levelled(Minorant plain, Monomials monomials, BooleanSupplier stop) {
    Frame frame = plain.frame;
    Multipliers multipliers = plain.multipliers;
    Minorant checked = plain;
    for (int round = 0; round < ExactCorrection.ROUNDS; round++) {
      BitSet level = multipliers.level;
      int known = level.cardinality();
      IntStream.range(0, frame.centre.length).filter(checked::isBlockedBy).forEach(level::set);
      if (level.cardinality() == known) {
        return checked;
      }
      multipliers.corrected =
          ExactCorrection.of(
              frame.program,
              frame.box,
              new EnclosedSigma(multipliers.sigma, multipliers.withObjective ? 1 : 0),
              level,
              stop);
      if (multipliers.corrected.isEmpty()) {
        break;
      }
      checked = check(frame, monomials, multipliers);
    }
    multipliers.level.clear();
    multipliers.corrected = Optional.empty();
    return plain;
  }

  /** The monomials must hold at least those. A multiplier of the wrong sign counts as zero. */
  public static Minorant check(Frame frame, Monomials monomials, Multipliers multipliers) {
    NodeChecker checker = new NodeChecker(frame, monomials);
    multipliers.keepValid(frame);
    checker.moveToFrame(checker.lagrangian(multipliers));
    for (Multipliers.WeightedCut term : multipliers.cuts) {
      checker.weight = -term.weight();
      frame.expand(term.cut(), checker);
    }
    checker.weight = -1;
    for (Multipliers.Multiple multiple : multipliers.multiples) {
      frame.multiply(frame.affine(Fact.row(multiple.measure())), multiple.factor(), checker);
    }
    multipliers.cycles.forEach(checker::subtract);
    multipliers.squares.forEach(gram -> checker.subtract(gram, multipliers.isPrecise));
    return checker.separate(multipliers);
  }

  /** Ξ in x: a sum for each monomial, and then the constant. */
  private Enclosures lagrangian(Multipliers multipliers) {
    Program program = frame.program;
    Enclosures xi = new Enclosures(constant + 1);
    EnclosedSigma sigma = multipliers.corrected.orElse(null);
    for (Row row : program.rows) {
      int k = row.measure();
      addRow(xi, row, multipliers.sigma[k], 0, multipliers.level);
      if (sigma != null) {
        addRow(xi, row, sigma.correction()[k], sigma.radius()[k], multipliers.level);
      }
    }
    if (multipliers.withObjective) {
      addRow(xi, program.objective, 1, 0, multipliers.level);
      for (Penalty term : program.penalties()) {
        double[] own = term.of(multipliers.sigma);
        xi.add(constant, sigma == null ? -term.function().conjugateAbove(own) : 0);
        rounded += roundedIn(term, own);
      }
    }
    xi.add(constant, sigma == null ? 0 : -sigma.conjugateAbove(program));
    multipliers
        .supports
        .entrySet()
        .removeIf(entry -> !addSupport(xi, program.links().get(entry.getKey()), entry.getValue()));
    return xi;
  }

  /** Says whether those weights have a finite limit on the box. */
  private boolean addSupport(Enclosures xi, Link link, double[] weights) {
    double most = link.most(weights, frame.box);
    if (Double.isFinite(most)) {
      int[] variables = link.variables();
      xi.add(constant, -most);
      for (int t = 0; t < variables.length; t++) {
        xi.add(variables[t], weights[t]);
        rounded += CANCELLED * Math.abs(weights[t]) * frame.size(variables[t]);
      }
    }
    return Double.isFinite(most);
  }

  /** The size of the terms in V*(σ). */
  static double roundedIn(Penalty term, double[] sigma) {
    double[] slopes = term.function().conjugateGradient(sigma);
    return Math.abs(term.function().conjugateAbove(sigma))
        + IntStream.range(0, sigma.length)
            .mapToDouble(k -> Math.abs(sigma[k] * slopes[k]))
            .filter(Double::isFinite)
            .sum();
  }

  /** Times any factor within the radius. The slopes along level variables are known to cancel. */
  private void addRow(Enclosures xi, Row row, double factor, double radius, BitSet level) {
    if (factor == 0 && radius == 0) {
      return;
    }
    add(xi, constant, factor, radius, row.constant());
    add(xi, constant, factor, radius, -row.limit());
    double size = Math.abs(row.constant()) + Math.abs(row.limit());
    for (int t = 0; t < row.size(); t++) {
      int i = row.first(t);
      int j = row.second(t);
      size += Math.abs(row.value(t)) * frame.size(i) * frame.size(j);
      boolean cancels =
          j == NONE
              ? level.get(i)
              : (level.get(i) && frame.box.isFixed(j)) || (level.get(j) && frame.box.isFixed(i));
      if (!cancels) {
        add(xi, monomials.find(i, j), factor, radius, row.value(t));
      }
    }
    rounded += CANCELLED * Math.abs(factor) * size;
  }

  private static void add(Enclosures xi, int monomial, double factor, double radius, double value) {
    xi.add(monomial, factor, value);
    if (radius > 0) {
      xi.widen(monomial, Directed.multiplyUp(radius, Math.abs(value)));
    }
  }

  /** Substitutes x = centre + radius·y. */
  private void moveToFrame(Enclosures xi) {
    int n = monomials.variables;

    double[] centre = frame.centre;
    Enclosures partial = new Enclosures(1);
    for (int i = 0; i < n; i++) {
      xi.add(constant, centre[i], xi, i);
    }
    for (int m = n; m < constant; m++) {
      if (!xi.isZero(m)) {
        int i = monomials.first(m);
        int j = monomials.second(m);
        xi.add(i, centre[j], xi, m);
        xi.add(j, centre[i], xi, m);
        partial.clear(0);
        partial.add(0, centre[i], xi, m);
        xi.add(constant, centre[j], partial, 0);

        partial.clear(0);
        partial.add(0, frame.radius[i], xi, m);
        sums.add(m, frame.radius[j], partial, 0);
      }
    }
    for (int i = 0; i < n; i++) {
      sums.add(i, frame.radius[i], xi, i);
    }
    sums.add(constant, 1, xi, constant);
  }

  @Override
  public void add(int i, int j, double a, double b) {
    int monomial = i == NONE && j == NONE ? constant : monomials.find(i, j);
    if (monomial != NONE) {
      sums.add(monomial, weight, a, b);
    } else {
      double size =
          Directed.multiplyUp(Math.abs(weight), Directed.multiplyUp(Math.abs(a), Math.abs(b)));
      sums.add(
          constant,
          Directed.multiplyDown(
              size, frame.least(i, j, Math.signum(weight) * Math.signum(a) * Math.signum(b))));
    }
  }

  @Override
  public void widen(int i, double error) {
    // A checker of proofs meets this error in a product, and so takes it at the end of the range.
    double size = Directed.multiplyUp(Math.abs(weight), error);
    if (Double.isFinite(frame.reach(i))) {
      sums.widen(constant, Directed.multiplyUp(size, frame.reach(i)));
      rounded += size * frame.reach(i);
    } else {
      sums.widen(i, size);
    }
  }

  private void subtract(Multipliers.Cycle cycle) {
    weight = cycle.weight();
    add(NONE, NONE, 1, 2 - cycle.signs().length);
    for (int t = 0; t < cycle.signs().length; t++) {
      add(cycle.variables()[t], cycle.next(t), 1, cycle.signs()[t] > 0 ? 1 : -1);
    }
  }

  /**
   * A dot product of k terms errs by less than k roundings of its factors' norms (Higham, section
   * 3.1).
   */
  private void subtract(Multipliers.Gram gram, boolean isPrecise) {
    double[][] rows = gram.factor();
    int[] variables = gram.variables();
    double[] norms = new double[rows.length];
    for (int a = 0; a < rows.length; a++) {
      norms[a] = Math.sqrt(Vectors.dot(rows[a], rows[a])) + LEAST_NORM;
      for (int b = 0; b <= a; b++) {
        int length = Math.min(rows[a].length, rows[b].length);
        int monomial =
            Math.max(variables[a], variables[b]) == NONE
                ? constant
                : monomials.find(variables[a], variables[b]);
        double times = a == b ? 1 : 2;
        for (int k = 0; isPrecise && k < length; k++) {
          sums.add(monomial, -times * rows[a][k], rows[b][k]);
        }
        if (!isPrecise) {
          sums.add(monomial, -times, Vectors.dot(rows[a], 0, rows[b], 0, length));
          sums.widen(monomial, times * length * DOT_ERROR * norms[a] * norms[b]);
        }
      }
    }
  }

  /** Trades each product of two variables for terms in one. */
  private Minorant separate(Multipliers multipliers) {
    int n = monomials.variables;
    double[] curvature = new double[n];
    for (int m = n; m < constant; m++) {
      if (sums.isZero(m)) {
        continue;
      }
      int i = monomials.first(m);
      int j = monomials.second(m);
      double above = Math.max(0, sums.upper(m));
      double below = Math.max(0, -sums.lower(m));
      double rising = Directed.multiplyDown(above, frame.least(i, j, 1));
      double falling = Directed.multiplyDown(below, frame.least(i, j, -1));
      double size = Math.max(above, below);
      if (i == j) {
        curvature[i] = Directed.addDown(curvature[i], sums.lower(m));
        continue;
      }
      // Where only one sign has a least value, a checker that rounds otherwise may find that sign.
      double least =
          Math.min(Double.isFinite(rising) ? rising : 0, Double.isFinite(falling) ? falling : 0);
      sums.add(constant, least);
      rounded -= least;
      if (Double.isFinite(rising + falling)) {
        continue;
      }
      if (Double.isFinite(Math.min(frame.reach(i), frame.reach(j)))) {
        sums.widen(
            frame.reach(i) < frame.reach(j) ? j : i,
            Directed.multiplyUp(size, Math.min(frame.reach(i), frame.reach(j))));
      } else {
        curvature[i] = Directed.addDown(curvature[i], Directed.multiplyDown(size, -0.5));
        curvature[j] = Directed.addDown(curvature[j], Directed.multiplyDown(size, -0.5));
      }
    }
    return new Minorant(frame, multipliers, sums.lower(constant), rounded, curvature, sums);
  }
}
