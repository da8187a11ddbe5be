package org.cpra.global.internal.search;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cpra.global.BranchingRule;
import org.cpra.global.Formulation;
import org.cpra.global.Heuristic;
import org.cpra.global.Separator;
import org.cpra.global.internal.Setting;
import org.cpra.global.internal.Settings;
import org.cpra.global.internal.plugins.BranchingRules;
import org.cpra.global.internal.plugins.Exchange;
import org.cpra.global.internal.plugins.ProductCuts;
import org.cpra.global.internal.plugins.Rounding;
import org.cpra.global.internal.plugins.RowProducts;
import org.cpra.global.internal.plugins.Triangles;

/** Cuts, heuristics and branching rules, each in the order in which they are asked. */
public record Plugins(
    List<Separator> separators, List<Heuristic> heuristics, List<BranchingRule> rules) {
  /** With the others' after its own. */
  public Plugins plus(Plugins others) {
    return new Plugins(
        join(separators, others.separators),
        join(heuristics, others.heuristics),
        join(rules, others.rules));
  }

  /** With those built-in ones that are switched on. Only the user's rules come before them. */
  Plugins withBuiltIn(Formulation formulation, Settings settings, int longestCut) {
    Rounding rounding = new Rounding(formulation);
    Map<Setting, Separator> cuts =
        Map.of(
            Setting.ENVELOPES, ProductCuts.envelopes(formulation),
            Setting.TANGENTS, ProductCuts.tangents(formulation),
            Setting.SPLITS, ProductCuts.splits(formulation),
            Setting.ROW_PRODUCTS, new RowProducts(formulation, longestCut),
            Setting.TRIANGLES, new Triangles(formulation));
    Map<Setting, Heuristic> points =
        Map.of(
            Setting.RELAXED_POINT,
            rounding::relaxedPoint,
            Setting.DIVING,
            rounding::dive,
            Setting.EXCHANGE,
            new Exchange(formulation));
    Map<Setting, BranchingRule> branches =
        Map.of(
            Setting.OPEN_RANGES,
            BranchingRules::openRange,
            Setting.FRACTIONAL,
            BranchingRules::fractional,
            Setting.VIOLATION,
            BranchingRules::violation,
            Setting.WIDEST,
            BranchingRules::widest);
    return new Plugins(
        join(on(cuts, settings), separators),
        join(on(points, settings), heuristics),
        join(rules, on(branches, settings)));
  }

  private static <T> List<T> on(Map<Setting, T> plugins, Settings settings) {
    return plugins.keySet().stream().sorted().filter(settings::has).map(plugins::get).toList();
  }

  private static <T> List<T> join(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
