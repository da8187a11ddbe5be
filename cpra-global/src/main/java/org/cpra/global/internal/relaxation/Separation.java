package org.cpra.global.internal.relaxation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.cpra.global.Cut;
import org.cpra.global.RelaxedNode;
import org.cpra.global.Separator;

/**
 * Asks the separators for cuts, through a view of the search, and keeps those that are violated.
 */
public record Separation(List<Separator> separators, Function<RelaxedPoint, RelaxedNode> view) {
  public static final Separation NONE =
      new Separation(
          List.of(),
          point -> {
            throw new IllegalStateException("no separator needs a view");
          });

  private record Violated(Cut cut, double by) {}

  /** From each of the cheap separators, or of the others, at most so many of the worst. */
  public List<Cut> find(RelaxedPoint point, boolean cheap, double tolerance, int most) {

    List<Cut> cuts = new ArrayList<>();
    for (Separator separator : separators) {
      List<Violated> found = new ArrayList<>();
      for (Cut cut :
          separator.isCheap() == cheap ? separator.separate(view.apply(point)) : List.<Cut>of()) {
        double violation = point.rows.violation(cut, point.z);
        if (violation > tolerance) {
          found.add(new Violated(cut, violation));
        }
      }
      if (found.size() > most) {
        found.sort(Comparator.comparingDouble(entry -> -entry.by));
      }
      found.subList(0, Math.min(most, found.size())).forEach(entry -> cuts.add(entry.cut));
    }
    return cuts;
  }
}
