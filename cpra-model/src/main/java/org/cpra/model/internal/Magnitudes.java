package org.cpra.model.internal;

import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.spi.Row;
import org.cpra.core.spi.Text;

/** How far apart the sizes of a model's coefficients lie. */
public final class Magnitudes {
  // From this ratio on, the smallest terms are below what the relaxations resolve beside the
  // largest.
  private static final double WIDE = 1e9;

  private Magnitudes() {}

  /** One for the constraints and one for the objective, where their coefficients span too much. */
  public static List<String> warnings(Draft draft) {
    return Stream.concat(
            warning("constraints'", draft.rows), warning("objective's", List.of(draft.objective)))
        .toList();
  }

  private static Stream<String> warning(String whose, List<Draft.Body> bodies) {
    DoubleSummaryStatistics sizes =
        bodies.stream()
            .map(Draft.Body::toRow)
            .flatMapToDouble(Magnitudes::sizes)
            .summaryStatistics();
    return sizes.getMax() < WIDE * sizes.getMin()
        ? Stream.empty()
        : Stream.of(
            "the "
                + whose
                + " coefficients span too many orders of magnitude, from "
                + Text.brief(sizes.getMin())
                + " to "
                + Text.brief(sizes.getMax())
                + "; other units, or a smaller big M, make a proof easier to find");
  }

  /** A monomial that comes again only carries further digits. */
  private static DoubleStream sizes(Row row) {
    Set<Long> seen = new HashSet<>();
    return IntStream.range(0, row.size())
        .filter(t -> seen.add(((long) row.first(t) << Integer.SIZE) + row.second(t)))
        .mapToDouble(t -> Math.abs(row.value(t)));
  }
}
