package org.cpra.global.internal.search;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.global.BranchingRule;
import org.cpra.global.Formulation;
import org.cpra.global.Heuristic;
import org.cpra.global.Separator;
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

    List<Separator> cuts =
        List.of(
            ProductCuts.envelopes(formulation),
            ProductCuts.tangents(formulation),
            ProductCuts.splits(formulation),
            new RowProducts(formulation, longestCut),
            new Triangles(formulation));

    return new Plugins(
        join(on(Settings.CUTS, cuts, settings), separators),
        allHeuristics(formulation, settings),
        join(rules, on(Settings.RULES, BranchingRules.ALL, settings)));
  }

  List<Heuristic> allHeuristics(Formulation formulation, Settings settings) {
    Rounding rounding = new Rounding(formulation);
    List<Heuristic> builtIn =
        List.of(rounding::relaxedPoint, rounding::dive, new Exchange(formulation));
    return join(on(Settings.HEURISTICS, builtIn, settings), heuristics);
  }

  private static <T> List<T> on(List<String> names, List<T> plugins, Settings settings) {
    return IntStream.range(0, names.size())
        .filter(t -> settings.has(names.get(t)))
        .mapToObj(plugins::get)
        .toList();
  }

  private static <T> List<T> join(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
