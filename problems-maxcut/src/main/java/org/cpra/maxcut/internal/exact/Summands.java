package org.cpra.maxcut.internal.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.cpra.core.certify.Enclosures;
import org.cpra.maxcut.internal.model.Component;
import org.cpra.maxcut.internal.model.WeightedGraph;

/**
 * A component's edges as a sum of smaller graphs, whose best cuts add up to its own. Those that are
 * not settled at once are its kernels.
 */
final class Summands {
  // Units of rounding that one edge of a step can lose, on its way out and back in.
  private static final double ROUNDING = 8 * 0x1p-53;

  final Component whole;
  final List<Component> kernels = new ArrayList<>();
  private final Map<Component, Case> records = new LinkedHashMap<>();
  private final boolean recorded;
  private final Enclosures settled = new Enclosures(1);
  private double error;

  Summands(Component whole, boolean recorded) {
    this.whole = whole;
    this.recorded = recorded;
  }

  /**
   * A graph whose best cut is known: by enumeration, or by the two cases of its first two vertices.
   */
  void settle(int[] members, Supplier<WeightedGraph> graph, double most, boolean enumerated) {
    settled.add(0, most);
    if (recorded) {
      byte[] uncut = new byte[members.length];
      Arrays.fill(uncut, (byte) 1);
      Component part = whole.part(members, graph.get(), uncut, false);
      part.tighten(most);
      records.put(part, enumerated ? new Case.Enumerated(most) : new Case.Paired());
    }
  }

  Component keep(Component kernel) {
    kernels.add(kernel);
    if (recorded) {
      records.put(kernel, new Case.Relaxed());
    }
    return kernel;
  }

  /** Allows for a step on that many edges of that total size. */
  void allow(int edges, double magnitude) {
    error += whole.isExact() ? 0 : ROUNDING * (edges + 2) * magnitude;
  }

  /** The nearest weight that the data's last place allows, so that edges which should cancel do. */
  double snap(double weight) {
    double half = whole.unit() / 2;
    double snapped = half > 0 && !whole.isExact() ? Math.rint(weight / half) * half : weight;
    error += Math.abs(snapped - weight);
    return snapped;
  }

  /** By how much the summands may miss the component. */
  double error() {
    return error;
  }

  double bound() {
    Enclosures sum = new Enclosures(1);
    sum.add(0, 1, settled, 0);
    sum.add(0, error);
    // Each is rounded down to a possible cut first, as their fractions could add up to a step.
    kernels.forEach(kernel -> kernel.tighten(kernel.bound()));
    kernels.forEach(kernel -> sum.add(0, kernel.bound()));
    return sum.upper(0);
  }

  /** Every summand with its steps, if a proof is wanted. */
  Map<Component, Case> records() {
    return records;
  }
}
