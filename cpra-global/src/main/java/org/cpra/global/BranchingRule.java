package org.cpra.global;

import java.util.Optional;

/**
 * Chooses where to split a node. It is called on many threads at once, and must depend on its
 * argument alone.
 */
@FunctionalInterface
public interface BranchingRule {
  /**
   * A split into x ≤ at and x ≥ at; for a whole variable, into x ≤ ⌊at⌋ and x ≥ ⌊at⌋ + 1.
   *
   * @param variable the variable x
   * @param at where to split it
   */
  record Branch(int variable, double at) {}

  /**
   * Empty to leave the choice to the solver, which also overrules a branch that splits nothing off.
   */
  Optional<Branch> choose(RelaxedNode node);
}
