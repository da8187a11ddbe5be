package org.cpra.core.internal.program;

import static org.cpra.core.spi.Row.NONE;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.certify.Enclosures;
import org.cpra.core.spi.Row;

/** Finds the bounds and whole values that a canonical problem states as measures. */
public final class StatedBounds {
  final Box box;
  final BitSet whole = new BitSet();

  StatedBounds(CanonicalProblem problem) {
    box = Box.open(problem.variables());
    IntStream.range(0, box.size()).filter(problem::isWhole).forEach(whole::set);
  }

  /** Takes in the measures that the box can stand for, and returns the others. */
  List<Row> takeFrom(List<Row> measures) {
    BitSet taken = new BitSet();
    for (Row row : measures) {
      double[] roots = wholeRoots(row);
      if (roots.length > 0) {
        whole.set(row.first(0));
        taken.set(
            row.measure(), narrow(row.first(0), roots[0], roots[1]) && roots[1] == roots[0] + 1);
      }
    }
    return measures.stream().filter(row -> !taken.get(row.measure()) && !take(row)).toList();
  }

  private boolean take(Row row) {
    if (!row.isConstraint()
        || row.size() != 1
        || row.second(0) != NONE
        || Math.abs(row.value(0)) != 1
        || row.constant() != 0) {
      return false;
    }
    double end = row.limit() * row.value(0);
    boolean both = row.role() == Role.EQUALITY;
    return (!whole.get(row.first(0)) || end == Math.rint(end))
        && Domain.canHold(end)
        && narrow(
            row.first(0),
            both || row.value(0) < 0 ? end : Double.NEGATIVE_INFINITY,
            both || row.value(0) > 0 ? end : Double.POSITIVE_INFINITY);
  }

  /** A bound that leaves nothing stays a row, so that the propagator can give it as the reason. */
  private boolean narrow(int i, double low, double high) {
    boolean fits = low <= box.upper[i] && high >= box.lower[i];
    box.lower[i] = fits ? Math.max(box.lower[i], low) + 0 : box.lower[i];
    box.upper[i] = fits ? Math.min(box.upper[i], high) + 0 : box.upper[i];
    return fits;
  }

  /** Whether a measure is an inequality with one linear term, of any size. */
  public static boolean limitsOneVariable(Row row) {
    return row.role() == Role.INEQUALITY && row.size() == 1 && row.second(0) == NONE;
  }

  /**
   * The two roots, if the row is an equation such as x² = x or x² = 1 whose roots are both whole.
   */
  public static double[] wholeRoots(Row row) {
    // The coefficients of x and of x².
    double[] by = new double[2];
    boolean suits = row.role() == Role.EQUALITY && row.size() <= 2;
    for (int t = 0; suits && t < row.size(); t++) {
      int power = row.second(t) == NONE ? 0 : 1;
      suits = by[power] == 0 && row.first(t) == row.first(0) && row.second(t) <= row.first(0);
      by[power] = row.value(t);
    }
    double vertex = -by[0] / (2 * by[1]);
    double half = Math.sqrt(vertex * vertex - (row.constant() - row.limit()) / by[1]);
    double[] roots = {Math.rint(vertex - half), Math.rint(vertex + half)};
    return suits && roots[0] < roots[1] && isRoot(row, by, roots[0]) && isRoot(row, by, roots[1])
        ? roots
        : new double[0];
  }

  private static boolean isRoot(Row row, double[] by, double x) {
    Enclosures sum = new Enclosures(1);
    sum.add(0, row.constant());
    sum.add(0, -row.limit());
    sum.add(0, by[0], x);
    sum.add(0, by[1], x, x);
    return sum.isZero(0);
  }
}
