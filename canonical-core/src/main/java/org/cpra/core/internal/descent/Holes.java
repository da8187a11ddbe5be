package org.cpra.core.internal.descent;

import java.util.BitSet;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.linalg.sparse.Vectors;

/**
 * Takes a start out of the middle of the holes that rows such as x² + y² ≥ 1 leave, where their
 * slopes say little. Each row's first variable moves, so rows that are alike start alike.
 */
final class Holes {
  private Holes() {}

  static void leave(Merit merit, double[] x) {
    CompiledProblem compiled = merit.landscape().compiled();
    if (compiled.copies() > 1 || !(merit.landscape() instanceof Landscape.Canonical)) {
      return;
    }
    double[] excess = Vectors.plus(compiled.lambda(x, 1), -1, merit.limits());
    double[] slopes = compiled.jacobian(x, 1);
    BitSet moved = new BitSet();
    for (int k = 0; k < excess.length; k++) {
      Role role = merit.function().role(k);
      double miss = excess[k];
      // The slots of the squares that curve toward the limit, by variable.
      NavigableMap<Integer, Axis> squares = new TreeMap<>();
      if (role == Role.EQUALITY || (role == Role.INEQUALITY && miss > 0)) {
        compiled.forEachEntry(
            k,
            (s, t, value) -> {
              int i = compiled.support()[s];
              if (s == t && value * miss < 0 && !merit.fixed()[i] && !moved.get(i)) {
                squares.put(i, new Axis(-slopes[s] / miss, -value / miss));
              }
            });
      }
      int first = compiled.supportStart()[k];
      int size = compiled.supportStart()[k + 1] - first;
      if (size > 0
          && squares.size() == size
          && compiled.entries(k) == size
          && squares.values().stream().mapToDouble(Axis::offset).sum() < 1) {
        x[squares.firstKey()] += squares.firstEntry().getValue().exit();
        moved.set(squares.firstKey());
      }
    }
  }

  /** A move t mends the share slope·t + curvature·t²/2 of the miss. */
  private record Axis(double slope, double curvature) {
    /** What the distance from the vertex has mended already, as a share of what is left. */
    double offset() {
      return slope * slope / (2 * curvature);
    }

    double exit() {
      return (slope < 0 ? -2 : 2) / (Math.abs(slope) + Math.sqrt(slope * slope + 2 * curvature));
    }
  }
}
