package org.cpra.global.internal.cuts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.bound.BitProducts;
import org.cpra.global.internal.bound.BitProducts.Conjunction;
import org.cpra.global.internal.bound.Lemma;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.global.internal.relaxation.RelaxedPoint;

/**
 * The envelope of a product of bits against all other such products, and not only against the two
 * factors that it was written with. For each, it finds the cover by others that is nearest to 1.
 */
public final class Flowers {
  // The search passes over the pairs of subsets of a product's bits.
  private static final int MOST_BITS = 6;
  private static final double VIOLATION = 1e-2;

  private final List<Conjunction> products = new ArrayList<>();
  // For each product and each subset of its bits, that subset's number.
  private final List<int[]> subsets = new ArrayList<>();
  private final Map<List<Integer>, Integer> numbers = new HashMap<>();

  public Flowers(Program program, Monomials monomials, Box box) {
    BitProducts known = new BitProducts(program, box);
    for (int m = 0; m < monomials.size() && !program.isLinear(); m++) {
      known
          .of(monomials.first(m), monomials.second(m))
          .filter(product -> product.bits().size() <= MOST_BITS)
          .ifPresent(products::add);
    }
    // Among products of two, the usual envelope implies all of these.
    if (products.stream().allMatch(product -> product.bits().size() <= 2)) {
      products.clear();
    }
    for (Conjunction product : products) {
      List<Integer> bits = List.copyOf(product.bits());
      subsets.add(
          IntStream.range(0, 1 << bits.size())
              .map(mask -> numbers.computeIfAbsent(subset(bits, mask), key -> numbers.size()))
              .toArray());
    }
  }

  private static List<Integer> subset(List<Integer> bits, int mask) {
    return IntStream.range(0, bits.size())
        .filter(t -> (mask >> t & 1) == 1)
        .mapToObj(bits::get)
        .toList();
  }

  public List<Lemma> violatedAt(RelaxedPoint point) {
    double[] shortfalls =
        products.stream()
            .mapToDouble(
                p -> 1 - (p.j() == Row.NONE ? point.x(p.i()) : point.product(p.i(), p.j())))
            .toArray();
    // For each subset, the product with all its bits that is nearest to 1.
    int[] best = new int[numbers.size()];
    Arrays.fill(best, -1);
    for (int p = 0; p < shortfalls.length; p++) {
      for (int subset : subsets.get(p)) {
        best[subset] =
            best[subset] < 0 || shortfalls[p] < shortfalls[best[subset]] ? p : best[subset];
      }
    }
    List<Lemma> cuts = new ArrayList<>();
    for (int p = 0; p < shortfalls.length; p++) {
      int[] own = subsets.get(p);
      double[] cost = new double[own.length];
      int[] last = new int[own.length];
      for (int mask = 1; mask < own.length; mask++) {
        cost[mask] = Double.POSITIVE_INFINITY;
        for (int part = mask; part > 0; part = (part - 1) & mask) {
          double sum = Math.max(0, shortfalls[best[own[part]]]) + cost[mask ^ part];
          last[mask] = sum < cost[mask] ? part : last[mask];
          cost[mask] = Math.min(cost[mask], sum);
        }
      }
      if (cost[own.length - 1] < shortfalls[p] - VIOLATION) {
        Set<Conjunction> petals = new LinkedHashSet<>();
        for (int mask = own.length - 1; mask > 0; mask ^= last[mask]) {
          petals.add(products.get(best[own[last[mask]]]));
        }
        BitProducts.flower(products.get(p), petals).ifPresent(cuts::add);
      }
    }
    return cuts;
  }
}
