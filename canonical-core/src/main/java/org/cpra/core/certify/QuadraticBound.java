package org.cpra.core.certify;

import java.util.Arrays;
import java.util.Optional;
import org.cpra.core.internal.program.Box;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Vectors;

/**
 * A proved lower bound on a quadratic over a box (Jansson, Chaykin and Keil, SIAM J. Numer. Anal.
 * 46, 2007). With G ⪰ Λ for a diagonal Λ, the quadratic is at least a sum of parabolas, one for
 * each variable. That holds around any centre, and is sharp around the minimizer, so the centre is
 * moved there.
 *
 * @param sum the bound, as the one sum
 * @param centre where it was taken
 * @param quadratic what it bounds
 * @param least Λ's diagonal
 */
record QuadraticBound(Enclosures sum, double[] centre, Lagrangian quadratic, double[] least) {
  // Each Newton step gains digits until the margin on G's diagonal stops it.
  private static final int NEWTON_STEPS = 5;

  // Sweeps of coordinate descent, where the minimizer lies outside the box.
  private static final int SWEEPS = 50;

  // A loss below this share of the value is not worth another step.
  private static final double NEGLIGIBLE = 1e-30;

  /**
   * The shift is added to G's diagonal as the weight of ½(x − l)(x − u), so it is zero without a
   * finite box. With several copies there must be no box.
   */
  static Optional<QuadraticBound> of(
      Lagrangian quadratic, Box box, double[] shift, DiagonalMinorant minorant) {
    Optional<double[]> least = minorant.prove(quadratic.g, shift, leftOut(quadratic, box));
    if (least.isEmpty()) {
      return Optional.empty();
    }
    Around around = new Around(quadratic, box, new double[box.size()], least.get());
    around = around.movedBy(box.clip(around.centre));
    QuadraticBound best = around.bound();
    for (int round = 0; round < NEWTON_STEPS; round++) {
      if (Math.abs(around.quadratic.value.beyond(0, best.value()) - best.tail())
          <= NEGLIGIBLE * Math.abs(best.value())) {
        break;
      }
      around = around.movedBy(around.newtonStep(shift, minorant));
      QuadraticBound next = around.bound();
      if (round > 0 && !next.exceeds(best)) {
        break;
      }
      best = next.exceeds(best) ? next : best;
    }
    double[] inward = around.box.clip(new double[around.centre.length]);
    if (Vectors.maxAbs(inward) > 0) {
      around = around.movedBy(inward);
      QuadraticBound next = around.movedBy(around.coordinateDescent(shift)).bound();
      best = next.exceeds(best) ? next : best;
    }
    return Double.isFinite(best.value()) ? Optional.of(best) : Optional.empty();
  }

  /** The nodes that need no curvature: they have none, or cannot move. */
  static boolean[] leftOut(Lagrangian quadratic, Box box) {
    boolean[] leftOut = quadratic.flatNodes(box);
    for (int i = 0; i < leftOut.length; i++) {
      leftOut[i] |= box.isFixed(i * quadratic.copies);
    }
    return leftOut;
  }

  Derivation derivation(Box box) {
    Adjacency pattern = quadratic.pattern;
    boolean[] leftOut = leftOut(quadratic, box);
    BlockMatrix form = new BlockMatrix(pattern, 1);
    Arrays.setAll(form.diagonal, i -> leftOut[i] ? 0 : quadratic.g.value(i) - least[i]);
    Arrays.setAll(
        form.offDiagonal,
        e ->
            leftOut[pattern.from[e]] || leftOut[pattern.to[e]]
                ? 0
                : quadratic.g.value(pattern.nodes + e));
    return new Derivation(
        Arrays.copyOf(quadratic.sigma, quadratic.squares.length),
        quadratic.squares,
        centre,
        form,
        least);
  }

  double value() {
    return sum.lower(0);
  }

  double tail() {
    return sum.beyond(0, value());
  }

  boolean exceeds(QuadraticBound other) {
    return value() > other.value() || (value() == other.value() && tail() > other.tail());
  }

  /** The quadratic and the box as seen from a centre, with Λ's diagonal. */
  private record Around(Lagrangian quadratic, Box box, double[] centre, double[] least) {
    Around movedBy(double[] step) {
      if (!(Vectors.maxAbs(step) > 0)) {
        return this;
      }
      Box moved =
          Box.of(
              step.length,
              i -> Directed.addDown(box.lower(i), -step[i]),
              i -> Directed.addUp(box.upper(i), -step[i]));
      return new Around(quadratic.movedBy(step), moved, Vectors.plus(centre, 1, step), least);
    }

    QuadraticBound bound() {
      Enclosures sum = new Enclosures(1);
      sum.add(0, 1, quadratic.value, 0);
      for (int i = 0; i < centre.length; i++) {
        double a = Directed.multiplyDown(0.5, least[i / quadratic.copies]);
        Enclosures g = quadratic.slope;
        sum.add(0, Directed.least(a, g.lower(i), g.upper(i), box.lower(i), box.upper(i)));
      }
      return new QuadraticBound(sum, centre, quadratic, least);
    }

    private double shiftedSlope(int i, double[] shift) {
      double weight = shift[i / quadratic.copies];
      return quadratic.slope.value(i)
          - (weight == 0 ? 0 : weight * (box.lower(i) + box.upper(i)) / 2);
    }

    double[] newtonStep(double[] shift, DiagonalMinorant minorant) {
      int copies = quadratic.copies;
      double[] step = new double[centre.length];
      for (int c = 0; c < copies; c++) {
        double[] right = new double[least.length];
        for (int i = 0; i < right.length; i++) {
          right[i] = -shiftedSlope(i * copies + c, shift);
        }
        double[] column = minorant.solve(right);
        for (int i = 0; i < right.length; i++) {
          step[i * copies + c] = column[i];
        }
      }
      return step;
    }

    double[] coordinateDescent(double[] shift) {
      Adjacency pattern = quadratic.pattern;
      double[] step = new double[centre.length];
      double[] slope = new double[centre.length];
      Arrays.setAll(slope, i -> shiftedSlope(i, shift));
      for (int visit = 0; visit < SWEEPS * step.length; visit++) {
        int i = visit % step.length;
        double curvature = quadratic.g.value(i) + shift[i];
        double next = curvature > 0 ? box.clip(i, step[i] - slope[i] / curvature) : step[i];
        slope[i] += curvature * (next - step[i]);
        for (int at = pattern.start[i]; next != step[i] && at < pattern.start[i + 1]; at++) {
          slope[pattern.neighbour[at]] +=
              quadratic.g.value(pattern.nodes + pattern.edge[at]) * (next - step[i]);
        }
        step[i] = next;
      }
      return step;
    }
  }
}
