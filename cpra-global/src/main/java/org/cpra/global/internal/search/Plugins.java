package org.cpra.global.internal.search;

import java.util.List;
import org.cpra.global.BranchingRule;
import org.cpra.global.Heuristic;
import org.cpra.global.Separator;

/** A problem's own parts of the search. */
public record Plugins(
    List<Separator> separators, List<Heuristic> heuristics, List<BranchingRule> rules) {}
