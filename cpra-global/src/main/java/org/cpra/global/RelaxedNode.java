package org.cpra.global;

/**
 * A node of the search, with the solution of its relaxation. It is valid only during the call that
 * receives it.
 */
public interface RelaxedNode {
  /** The lower end of a variable's range in this node. */
  double lower(int variable);

  /** The upper end. */
  double upper(int variable);

  /** The relaxed value of a variable. */
  double x(int variable);

  /** What the relaxation has in place of xᵢxⱼ; NaN if it does not hold that product. */
  double product(int i, int j);

  /** What else the search knows, and can do, at this node. The solver's own nodes all have it. */
  default SearchState search() {
    throw new UnsupportedOperationException("this node belongs to no search");
  }
}
