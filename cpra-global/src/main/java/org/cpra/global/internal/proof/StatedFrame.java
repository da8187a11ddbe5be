package org.cpra.global.internal.proof;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cpra.core.spi.ProofText;
import org.cpra.global.internal.bound.Frame;

/**
 * Each variable's centre, radius and two ends, as a checker has last been told them. They are kept
 * as their changes from the first frame of the tree.
 */
record StatedFrame(double[] base, int[] places, double[] values) {
  static final StatedFrame NONE = new StatedFrame(new double[0], new int[0], new double[0]);

  private static final int FIELDS = 4;

  /**
   * Writes what differs. Only products need a frame's ends, so those of a linear program may lag.
   */
  StatedFrame change(Frame frame, Labels labels, ProofText text) {
    int n = frame.centre.length;
    double[] all = Arrays.copyOf(base, Math.max(base.length, FIELDS * n));
    Arrays.fill(all, base.length, all.length, Double.NaN);
    for (int t = 0; t < places.length; t++) {
      all[places[t]] = values[t];
    }
    boolean needsEnds = !frame.program.isLinear();
    for (int i = 0, at = 0; i < n; i++, at += FIELDS) {
      if (all[at] != frame.centre[i]
          || all[at + 1] != frame.radius[i]
          || (needsEnds && (all[at + 2] != frame.low[i] || all[at + 3] != frame.high[i]))) {
        double[] own = {frame.centre[i], frame.radius[i], frame.low[i], frame.high[i]};
        System.arraycopy(own, 0, all, at, FIELDS);
        text.line("frame", labels.of(i)).numbers(own);
      }
    }
    if (all.length > base.length) {
      return new StatedFrame(all, new int[0], new double[0]);
    }
    int[] changed = IntStream.range(0, all.length).filter(at -> all[at] != base[at]).toArray();
    return new StatedFrame(
        base, changed, Arrays.stream(changed).mapToDouble(at -> all[at]).toArray());
  }
}
