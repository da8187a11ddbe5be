package org.cpra.core.internal.descent;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.internal.Derivatives;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.linalg.Backend;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.Lsqr;
import org.cpra.linalg.sparse.Vectors;

/**
 * Moves a point that nearly meets the constraints onto them, by Gauss-Newton steps of least norm on
 * exact residuals. A relaxation or a descent is accurate only on its own scale, which may be far
 * coarser than a row with a big M or a large shift needs.
 */
final class Repair {
  private static final double NEAR = 1e-5;
  private static final int STEPS = 3;
  private static final double LSQR_TOLERANCE = 1e-12;
  private static final int LSQR_STEPS = 200;

  private Repair() {}

  /** Whether a slight move of its variables would mend each miss by itself. */
  static boolean isNear(Program program, double[] x) {
    Derivatives at = new Derivatives(program, x);
    double[] moves = Arrays.stream(x).map(value -> NEAR * Math.abs(value)).toArray();
    return program.rows.stream()
        .filter(Row::isConstraint)
        .allMatch(
            row -> {
              double value = at.values.value(row.measure());
              return (row.role() == Role.EQUALITY ? Math.abs(value) : value)
                  <= at.linearReach(row.measure(), moves);
            });
  }

  /** Whole variables, zeros and variables on their bounds stay. */
  static double[] of(Program program, double[] start, Backend backend) {
    double[] x = start;
    BitSet active = new BitSet();
    for (int step = 0; step < STEPS; step++) {
      double[] now = x;
      double[] sizes = new double[x.length];
      Arrays.setAll(
          sizes,
          i ->
              program.isWhole(i)
                      || now[i] == program.bounds.lower(i)
                      || now[i] == program.bounds.upper(i)
                  ? 0
                  : Math.abs(now[i]));
      double[] move = move(new Derivatives(program, x), sizes, active, backend);
      Arrays.setAll(move, i -> now[i] + sizes[i] * move[i]);
      if (!Double.isFinite(Vectors.maxAbs(move)) || Arrays.equals(move, x)) {
        break;
      }
      x = program.bounds.clip(move);
    }
    return x;
  }

  /** In units of the sizes. An inequality that has been missed once stays active. */
  private static double[] move(Derivatives at, double[] sizes, BitSet active, Backend backend) {
    for (Row row : at.program.rows) {
      int k = row.measure();
      active.set(
          k,
          active.get(k)
              || row.role() == Role.EQUALITY
              || (row.isConstraint() && at.values.value(k) > 0));
    }
    return leastChange(
        at, sizes, active::get, k -> -at.values.value(k) / at.linearReach(k, sizes), backend);
  }

  /**
   * The shortest step, in units of the sizes, that changes some rows by given shares of their
   * reach.
   */
  static double[] leastChange(
      Derivatives at,
      double[] sizes,
      IntPredicate isActive,
      IntToDoubleFunction share,
      Backend backend) {
    double[] right = new double[at.program.measures.size()];
    SparseMatrix.Builder normals = SparseMatrix.builder(right.length, sizes.length);
    for (int k = 0; k < right.length; k++) {
      double reach = at.linearReach(k, sizes);
      if (reach > 0 && isActive.test(k)) {
        for (int s = at.start[k]; s < at.start[k + 1]; s++) {
          normals.add(k, at.variable[s], at.slope[s] * sizes[at.variable[s]] / reach);
        }
        right[k] = share.applyAsDouble(k);
      }
    }
    return Lsqr.solve(
        backend.operator(normals.build()),
        sizes.length,
        right,
        LSQR_TOLERANCE,
        LSQR_STEPS,
        () -> false);
  }
}
