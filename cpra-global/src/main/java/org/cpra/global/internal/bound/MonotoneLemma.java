package org.cpra.global.internal.bound;

import static org.cpra.core.spi.Row.NONE;

import java.util.List;
import java.util.Optional;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.certify.Directed;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Interval;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.bound.ProbedLemma.Trial;

/**
 * Where z falls as x rises, (x − x₀)(z − z₀) is not positive on either side of x₀; and the reverse
 * where it rises. With the equation of a quotient, that is its tangent at x₀.
 *
 * @param offsets on each side, the ranges of x − x₀ and of z − z₀
 */
public record MonotoneLemma(
    Row row, List<Trial> probes, int z, double z0, List<List<Interval>> offsets) implements Lemma {
  /** The sign is 1 where z falls. Empty if the ranges give no finite limit. */
  public static Optional<Lemma> of(List<Trial> probes, int z, double z0, double sign, Box box) {
    int x = probes.get(0).side().variable();
    double x0 = probes.get(0).side().at();
    List<List<Interval>> offsets =
        probes.stream()
            .map(side -> List.of(less(side.range(x, box), x0), less(side.range(z, box), z0)))
            .toList();
    double most = 0;
    for (List<Interval> side : offsets) {
      Interval product = side.get(0).times(side.get(1));
      most = Math.max(most, sign > 0 ? product.high() : -product.low());
    }
    double give = Minorant.give(most + NodeChecker.CANCELLED * Math.abs(x0 * z0));
    double limit = Directed.addUp(Directed.addUp(most, give), Directed.multiplyUp(-sign * x0, z0));
    Row.Builder terms =
        new Row.Builder().add(x, z, sign).add(x, NONE, -sign * z0).add(z, NONE, -sign * x0);
    return Double.isFinite(limit)
            && x != z
            && Math.abs(sign) == 1
            && probes.stream().noneMatch(Trial::isEmpty)
        ? Optional.of(
            new MonotoneLemma(terms.build(NONE, Role.INEQUALITY, 0, limit), probes, z, z0, offsets))
        : Optional.empty();
  }

  private static Interval less(Interval range, double value) {
    return new Interval(
        Directed.addDown(range.low(), -value), Directed.addUp(range.high(), -value));
  }
}
