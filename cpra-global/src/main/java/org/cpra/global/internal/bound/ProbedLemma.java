package org.cpra.global.internal.bound;

import static org.cpra.core.spi.Row.NONE;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.certify.Directed;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.Interval;
import org.cpra.core.internal.program.Propagator;
import org.cpra.core.spi.Row;

/**
 * An inequality that the ranges alone show, once each side of a split has been propagated
 * (Savelsbergh, ORSA J. Comput. 6, 1994).
 */
public record ProbedLemma(Row row, List<Probed> probes) implements Lemma {
  /**
   * One side, and the steps that followed.
   *
   * @param ranges of the variables that they have changed
   */
  public record Probed(
      Domain.Side side,
      List<Propagator.Inference> steps,
      boolean isEmpty,
      Map<Integer, Interval> ranges) {
    /** Within a box that may have shrunk since. */
    public Interval range(int i, Box box) {
      Interval own = ranges.getOrDefault(i, new Interval(box.lower(i), box.upper(i)));
      return new Interval(Math.max(own.low(), box.lower(i)), Math.min(own.high(), box.upper(i)));
    }
  }

  /** For a·x² + b·x + c·y with y whole, it finds the limit. Empty if none is finite. */
  public static Optional<Lemma> of(
      int x, double a, double b, int y, double c, List<Probed> probes, Box box) {
    double limit = -Double.MAX_VALUE;
    for (Probed probe : probes.stream().filter(side -> !side.isEmpty).toList()) {
      Interval own = probe.range(x, box);
      Interval other = probe.range(y, box);
      double first = -Directed.least(-a, -b, -b, own.low(), own.high());
      double second = -Directed.least(0, -c, -c, other.low(), other.high());
      // A checker finds the top of a parabola in its own way.
      double give = a == 0 ? 0 : Minorant.give(Math.abs(first) + b * b / Math.abs(a));
      limit = Math.max(limit, Directed.addUp(Directed.addUp(first, second), give));
    }
    Row.Builder terms = new Row.Builder().add(x, x, a).add(x, NONE, b).add(y, NONE, c);
    return Double.isFinite(limit) && (x != y || c == 0)
        ? Optional.of(new ProbedLemma(terms.build(NONE, Role.INEQUALITY, 0, limit), probes))
        : Optional.empty();
  }
}
