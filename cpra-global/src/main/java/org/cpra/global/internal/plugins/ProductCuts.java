package org.cpra.global.internal.plugins;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import org.cpra.global.Cut;
import org.cpra.global.Fact;
import org.cpra.global.Formulation;
import org.cpra.global.RelaxedNode;
import org.cpra.global.Separator;

/** The cheap cuts, each of which ties one product to its factors. */
public final class ProductCuts implements Separator {
  // Less than this is the rounding of a cut that is met.
  private static final double NOTICEABLE = 1e-8;

  private final List<int[]> pairs = new ArrayList<>();
  private final Kernel rule;

  private interface Kernel {
    void separate(RelaxedNode node, int i, int j, List<Cut> cuts);
  }

  private ProductCuts(Formulation formulation, BiPredicate<Integer, Integer> wanted, Kernel rule) {
    this.rule = rule;
    for (int i = 0; i < formulation.columns().size(); i++) {
      for (int j : formulation.columns().get(i).partners()) {
        if (i <= j && wanted.test(i, j)) {
          pairs.add(new int[] {i, j});
        }
      }
    }
  }

  /** The products of bounds (McCormick, Math. Program. 10, 1976); for a square, its secant. */
  public static Separator envelopes(Formulation formulation) {
    return new ProductCuts(formulation, (i, j) -> true, ProductCuts::envelope);
  }

  /** Under the square of a continuous variable. */
  public static Separator tangents(Formulation formulation) {
    return new ProductCuts(
        formulation,
        (i, j) -> i.equals(j) && !formulation.columns().get(i).isWhole(),
        (node, i, j, cuts) -> cuts.add(new Cut.Square(i, node.x(i))));
  }

  /** Under the square of a whole variable, between two of its values. */
  public static Separator splits(Formulation formulation) {
    return new ProductCuts(
        formulation,
        (i, j) -> i.equals(j) && formulation.columns().get(i).isWhole(),
        (node, i, j, cuts) ->
            cuts.add(new Cut.Split(i, Math.min(Math.floor(node.x(i)), node.upper(i) - 1))));
  }

  private static void envelope(RelaxedNode node, int i, int j, List<Cut> cuts) {
    double first = node.search().scaled(i, NONE);
    double second = node.search().scaled(j, NONE);
    double product = node.search().scaled(i, j);
    for (int sides = i == j ? 1 : 0; sides < (i == j ? 2 : 4); sides++) {
      double a = end(node, i, sides % 2 == 1);
      double b = end(node, j, sides / 2 == 1);
      double value = product - a * second - b * first + a * b;
      if ((sides == 0 || sides == 3 ? -value : value) > NOTICEABLE) {
        cuts.add(
            new Cut.Product(
                sides % 2 == 0 ? Fact.lower(i) : Fact.upper(i),
                sides / 2 == 0 ? Fact.lower(j) : Fact.upper(j)));
      }
    }
  }

  /** An end of a range in y; NaN if it is open. */
  private static double end(RelaxedNode node, int i, boolean isUpper) {
    if (Double.isFinite(node.upper(i) - node.lower(i))) {
      return isUpper ? 1 : -1;
    }
    return Double.isFinite(isUpper ? node.upper(i) : node.lower(i)) ? 0 : Double.NaN;
  }

  @Override
  public List<Cut> separate(RelaxedNode node) {
    List<Cut> cuts = new ArrayList<>();
    for (int[] pair : pairs) {
      if (node.lower(pair[0]) < node.upper(pair[0]) && node.lower(pair[1]) < node.upper(pair[1])) {
        rule.separate(node, pair[0], pair[1], cuts);
      }
    }
    return cuts;
  }

  @Override
  public boolean isCheap() {
    return true;
  }
}
