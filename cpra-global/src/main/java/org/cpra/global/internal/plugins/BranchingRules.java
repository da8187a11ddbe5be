package org.cpra.global.internal.plugins;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.cpra.global.BranchingRule;
import org.cpra.global.BranchingRule.Branch;
import org.cpra.global.Formulation;
import org.cpra.global.RelaxedNode;
import org.cpra.global.SearchState;

/** The built-in branching rules, in the order in which they are asked. */
public final class BranchingRules {
  /** A whole variable nearer than this to a whole value is not fractional. */
  static final double WHOLE = 1e-6;

  public static final List<BranchingRule> ALL =
      List.of(
          BranchingRules::openRange,
          BranchingRules::fractional,
          BranchingRules::violation,
          BranchingRules::widest);

  private BranchingRules() {}

  static boolean isFractional(double x) {
    return Math.abs(x - Math.rint(x)) > WHOLE;
  }

  /** An open range that keeps the bound infinite: one in a product first, and then the nearest. */
  private static Optional<Branch> openRange(RelaxedNode node) {
    return mostUrgent(urgencies(node, i -> node.search().blocksBound(i) ? nearness(node, i) : 0));
  }

  private static double nearness(RelaxedNode node, int i) {
    double end = Math.min(Math.abs(node.lower(i)), Math.abs(node.upper(i)));
    return (Double.isFinite(end) ? 1 / (1 + end) : 1) + (column(node, i).isCurved() ? 1 : 0);
  }

  private static Optional<Branch> fractional(RelaxedNode node) {
    Map<Branch, Double> urgencies = new LinkedHashMap<>();
    for (int i = 0; i < node.search().formulation().variables(); i++) {
      double x = node.x(i);
      if (column(node, i).isWhole() && isFractional(x)) {
        urgencies.put(new Branch(i, x), 4 * (x - Math.floor(x)) * (Math.ceil(x) - x));
      }
    }
    return node.search().mostPromising(urgencies);
  }

  /**
   * Both factors of a product are blamed alike, so the one that has been split less is preferred.
   */
  private static Optional<Branch> violation(RelaxedNode node) {
    SearchState search = node.search();
    return search.mostPromising(urgencies(node, i -> search.blame(i) * Math.sqrt(search.share(i))));
  }

  /** Whatever is left that could matter. */
  private static Optional<Branch> widest(RelaxedNode node) {
    boolean all = !node.search().formulation().isQuadratic();
    IntPredicate matters = i -> all || column(node, i).isCurved() || column(node, i).isWhole();
    return mostUrgent(urgencies(node, i -> matters.test(i) ? node.search().share(i) : 0));
  }

  private static Formulation.Column column(RelaxedNode node, int i) {
    return node.search().formulation().columns().get(i);
  }

  private static Map<Branch, Double> urgencies(RelaxedNode node, IntToDoubleFunction urgency) {
    Map<Branch, Double> urgencies = new LinkedHashMap<>();
    for (int i = 0; i < node.search().formulation().columns().size(); i++) {
      double own = urgency.applyAsDouble(i);
      if (own > 0) {
        node.search().split(i).ifPresent(branch -> urgencies.put(branch, own));
      }
    }
    return urgencies;
  }

  private static Optional<Branch> mostUrgent(Map<Branch, Double> urgencies) {
    return urgencies.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
  }
}
