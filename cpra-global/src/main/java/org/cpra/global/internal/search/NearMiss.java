package org.cpra.global.internal.search;

import java.util.stream.IntStream;
import org.cpra.core.internal.program.Program;
import org.cpra.global.internal.relaxation.RelaxedPoint;

/** A feasible point of a relaxation, and how many of its whole variables are fractional. */
record NearMiss(double[] x, int fractional) {
  static final NearMiss NONE = new NearMiss(new double[0], Integer.MAX_VALUE);

  private static final double WHOLE = 1e-6;

  static NearMiss of(RelaxedPoint point) {
    double[] x = point.x();
    Program program = point.frame.program;
    return new NearMiss(
        x,
        (int)
            IntStream.range(0, x.length)
                .filter(i -> program.isWhole(i) && isFractional(x[i]))
                .count());
  }

  static boolean isFractional(double x) {
    return Math.abs(x - Math.rint(x)) > WHOLE;
  }

  /** Of two as near, the other. */
  NearMiss orNearer(NearMiss other) {
    return other.fractional <= fractional ? other : this;
  }
}
