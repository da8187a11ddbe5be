package org.cpra.global.internal.plugins;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cpra.global.Formulation;
import org.cpra.global.RelaxedNode;
import org.cpra.global.SearchState;

/**
 * Points from a relaxed one: itself, if it is nearly feasible; or by a dive, which fixes whole
 * variables one at a time and then descends (Berthold, <i>Primal Heuristics for Mixed Integer
 * Programs</i>, 2006).
 */
public final class Rounding {
  // A relaxed point with scaled violations below this is nearly feasible.
  private static final double NEARLY = 1e-6;

  private final Formulation formulation;
  private final boolean isQuadratic;
  private final int[] whole;

  public Rounding(Formulation formulation) {
    this.formulation = formulation;
    isQuadratic = formulation.isQuadratic();
    whole =
        IntStream.range(0, formulation.variables())
            .filter(i -> formulation.columns().get(i).isWhole())
            .toArray();
  }

  public List<double[]> relaxedPoint(RelaxedNode node, SplittableRandom random) {
    return isPromising(node) ? List.of(point(node)) : List.of();
  }

  /** Below the root, every other dive starts from a random draw and rounds at random. */
  public List<double[]> dive(RelaxedNode node, SplittableRandom random) {
    SearchState search = node.search();
    boolean promising = isPromising(node);
    if (!promising && !search.mayDescend()) {
      return List.of();
    }
    boolean plain = promising || search.depth() == 0 || random.nextBoolean();
    double[] x = plain ? point(node) : search.sample(random);
    SearchState.Sandbox sandbox = search.sandbox();
    for (int i : surestFirst(x, sandbox)) {
      double rounded = Math.rint(x[i] + (plain ? 0 : random.nextDouble(-0.5, 0.5)));
      double value = Math.max(sandbox.lower(i), Math.min(sandbox.upper(i), rounded));
      boolean down = value == sandbox.upper(i) || (value > x[i] && value > sandbox.lower(i));
      double other = down ? value - 1 : value + 1;
      if (!sandbox.narrow(i, value, value) && !sandbox.narrow(i, other, other)) {
        return List.of();
      }
    }
    return List.of(sandbox.descend(x, random.nextBoolean()));
  }

  private List<Integer> surestFirst(double[] x, SearchState.Sandbox sandbox) {
    ToDoubleFunction<Integer> doubt =
        i ->
            Math.abs(x[i] - Math.ceil(x[i] - BranchingRules.WHOLE))
                + (x[i] - sandbox.lower(i) < BranchingRules.WHOLE ? 1 : 0);
    return Arrays.stream(whole).boxed().sorted(Comparator.comparingDouble(doubt)).toList();
  }

  private double[] point(RelaxedNode node) {
    return IntStream.range(0, formulation.variables()).mapToDouble(node::x).toArray();
  }

  private boolean isPromising(RelaxedNode node) {
    SearchState search = node.search();
    return search.violation() < NEARLY
        && Arrays.stream(whole).noneMatch(i -> BranchingRules.isFractional(node.x(i)))
        && (isQuadratic
            ? formulation.objective().at(point(node)) < search.target()
            : search.mayDescend());
  }
}
