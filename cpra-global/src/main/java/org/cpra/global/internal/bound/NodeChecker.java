package org.cpra.global.internal.bound;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.certify.Directed;
import org.cpra.core.certify.Enclosures;
import org.cpra.global.Fact;
import org.cpra.global.internal.model.Monomials;
import org.cpra.global.internal.model.Penalty;
import org.cpra.global.internal.model.Program;
import org.cpra.global.internal.model.Row;
import org.cpra.linalg.sparse.Vectors;

/**
 * Turns multipliers into a proved bound on a node. At a feasible x, P(x) ≥ Ξ(x, σ), and cuts and
 * squares are not negative; so P is at least Ξ less all of those. That polynomial is enclosed from
 * the rows' own coefficients, and what is left of its products is bounded on the box (Neumaier and
 * Shcherbina, Math. Program. 99, 2004; Jansson, Chaykin and Keil, SIAM J. Numer. Anal. 46, 2007).
 * So any multipliers give a true bound, however they were found.
 */
public final class NodeChecker implements Affine.Sink {
  private final Frame frame;
  private final Monomials monomials;
  private final int constant;
  private final Enclosures sums;
  private double weight;

  private NodeChecker(Frame frame, Monomials monomials) {
    this.frame = frame;
    this.monomials = monomials;
    constant = monomials.size();
    sums = new Enclosures(constant + 1);
  }

  /**
   * The monomials must begin with the program's own. A multiplier of the wrong sign counts as zero.
   */
  public static Minorant check(Frame frame, Monomials monomials, Multipliers multipliers) {
    NodeChecker checker = new NodeChecker(frame, monomials);
    checker.moveToFrame(lagrangian(frame.program, multipliers));
    for (Multipliers.Weighted term : multipliers.cuts) {
      if (frame.admits(term.cut()) && (term.weight() > 0 || frame.isEquality(term.cut()))) {
        checker.weight = -term.weight();
        frame.expand(term.cut(), checker);
      }
    }
    checker.weight = -1;
    for (Multipliers.Multiple multiple : multipliers.multiples) {
      if (frame.isEquality(Fact.row(multiple.row()))) {
        frame.multiply(frame.affine(Fact.row(multiple.row())), multiple.factor(), checker);
      }
    }
    multipliers.squares.forEach(checker::subtract);
    return checker.separate(multipliers.withObjective);
  }

  /** Ξ in x: a sum for each of the program's monomials, and then the constant. */
  private static Enclosures lagrangian(Program program, Multipliers multipliers) {
    int last = program.monomials.size();
    Enclosures xi = new Enclosures(last + 1);
    double[] sigma = multipliers.sigma;
    for (int k : program.needed) {
      Row row = program.rows.get(k);
      if (row.role == Role.EQUALITY || (row.role == Role.INEQUALITY && sigma[k] > 0)) {
        addRow(xi, program.monomials, row, sigma[k]);
      }
    }
    if (multipliers.withObjective) {
      addRow(xi, program.monomials, program.objective, 1);
      for (Penalty term : program.penalties) {
        double[] own =
            term.inside(Arrays.copyOfRange(sigma, term.first(), term.first() + term.size()));
        xi.add(last, -term.function().conjugateAbove(own));
        IntStream.range(0, own.length)
            .filter(term::has)
            .forEach(
                k -> addRow(xi, program.monomials, program.rows.get(term.first() + k), own[k]));
      }
    }
    return xi;
  }

  private static void addRow(Enclosures xi, Monomials monomials, Row row, double factor) {
    xi.add(monomials.size(), factor, row.constant);
    xi.add(monomials.size(), -factor, row.limit);
    for (int t = 0; factor != 0 && t < row.size(); t++) {
      xi.add(monomials.find(row.first[t], row.second[t]), factor, row.value[t]);
    }
  }

  /** Substitutes x = centre + radius·y. */
  private void moveToFrame(Enclosures xi) {
    int n = monomials.variables;
    int last = frame.program.monomials.size();
    double[] centre = frame.centre;
    Enclosures partial = new Enclosures(1);
    for (int i = 0; i < n; i++) {
      xi.add(last, centre[i], xi, i);
    }
    for (int m = n; m < last; m++) {
      if (!xi.isZero(m)) {
        int i = monomials.first(m);
        int j = monomials.second(m);
        xi.add(i, centre[j], xi, m);
        xi.add(j, centre[i], xi, m);
        partial.clear(0);
        partial.add(0, centre[i], xi, m);
        xi.add(last, centre[j], partial, 0);
        partial.clear(0);
        partial.add(0, frame.radius[i], xi, m);
        sums.add(m, frame.radius[j], partial, 0);
      }
    }
    for (int i = 0; i < n; i++) {
      sums.add(i, frame.radius[i], xi, i);
    }
    sums.add(constant, 1, xi, last);
  }

  @Override
  public void add(int i, int j, double a, double b) {
    int monomial = i == Monomials.NONE && j == Monomials.NONE ? constant : monomials.find(i, j);
    if (monomial != Monomials.NONE) {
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
  public void widen(double error) {
    sums.widen(constant, Directed.multiplyUp(Math.abs(weight), error));
  }

  /**
   * A dot product of k terms errs by less than k roundings of its factors' norms (Higham, section
   * 3.1).
   */
  private void subtract(Multipliers.Gram gram) {
    double[][] rows = gram.factor();
    int[] variables = gram.variables();
    double spread = 0;
    int longest = 0;
    for (int a = 0; a < rows.length; a++) {
      longest = Math.max(longest, rows[a].length);
      spread +=
          frame.reach(variables[a])
              * (Math.sqrt(Vectors.dot(rows[a], rows[a])) + Math.sqrt(Double.MIN_NORMAL));
      for (int b = 0; b <= a; b++) {
        add(
            variables[a],
            variables[b],
            a == b ? 1 : 2,
            Vectors.dot(rows[a], 0, rows[b], 0, Math.min(rows[a].length, rows[b].length)));
      }
    }
    // An ulp of 1 is two roundings, which leaves room for those of the norms and of their sum.
    widen((longest + 2) * Math.ulp(1.0) * spread * spread);
  }

  /** Trades each product of two variables for terms in one. */
  private Minorant separate(boolean withObjective) {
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
      double least =
          Math.min(
              Directed.multiplyDown(above, frame.least(i, j, 1)),
              Directed.multiplyDown(below, frame.least(i, j, -1)));
      double size = Math.max(above, below);
      if (i == j) {
        curvature[i] = Directed.addDown(curvature[i], sums.lower(m));
      } else if (Double.isFinite(least)) {
        sums.add(constant, least);
      } else if (frame.reach(i) <= 1 || frame.reach(j) <= 1) {
        sums.widen(frame.reach(i) <= 1 ? j : i, size);
      } else {
        curvature[i] = Directed.addDown(curvature[i], Directed.multiplyDown(size, -0.5));
        curvature[j] = Directed.addDown(curvature[j], Directed.multiplyDown(size, -0.5));
      }
    }
    return new Minorant(frame, withObjective, sums.lower(constant), curvature, sums);
  }
}
