package org.cpra.global;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import org.cpra.global.BranchingRule.Branch;

/**
 * What a plug-in can see and do at a node. The built-in cuts, heuristics and branching rules use
 * nothing else. It is for you to call, not to implement, and is valid as long as its node.
 */
public interface SearchState {
  /** The rows, the objective and the variables. */
  Formulation formulation();

  /** The best feasible point so far. */
  Optional<double[]> best();

  /** The objective that a point must undercut to matter; +∞ without a best point. */
  double target();

  /** The branches above this node. */
  int depth();

  /**
   * What stands for yᵢyⱼ, or for yᵢ if j is {@code Row.NONE}; NaN if nothing does. In y, a finite
   * range is [−1, 1] and a half-line starts at 0, so that a narrow box costs no digits.
   */
  double scaled(int i, int j);

  /** The most by which the relaxed x misses a row, on that row's scale. */
  double violation();

  /** Counts arithmetic that you have spent. The search shares out its work by such counts. */
  void charge(double operations);

  /** Whether the heuristics' share of the work allows a descent now. */
  boolean mayDescend();

  /** A random point with about the relaxation's mean and covariance. */
  double[] sample(SplittableRandom random);

  /** The feasible points that earlier heuristics have proposed at this node. */
  List<double[]> found();

  /** A new copy of the root's box to work in. */
  Sandbox sandbox();

  /** Up to about 1: how much a variable's products flatter the relaxation. */
  double blame(int variable);

  /** Whether its open range keeps the node from having a bound. */
  boolean blocksBound(int variable);

  /** The share of its range at the root that is left. */
  double share(int variable);

  /** Where the solver would split it; empty if its range is too narrow, or too far out. */
  Optional<Branch> split(int variable);

  /**
   * The best of some branches, by their pseudocosts, and by trying those that are not yet known.
   * Only a branching rule may ask.
   *
   * @param urgencies for each a positive number, of up to about 1, to decide where gains do not
   */
  Optional<Branch> mostPromising(Map<Branch, Double> urgencies);

  /** A box on the problem's own variables, which a heuristic shrinks. No bound rests on it. */
  interface Sandbox {
    /** The lower end of a variable's range. */
    double lower(int variable);

    /** The upper end. */
    double upper(int variable);

    /** Narrows a range, and propagates. If nothing would be left, it undoes that and says no. */
    boolean narrow(int variable, double low, double high);

    /**
     * Where a descent leads from x, with the fixed variables held; it may not be feasible. A firm
     * one puts the constraints first.
     */
    double[] descend(double[] x, boolean firm);
  }
}
