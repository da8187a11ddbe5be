package org.cpra.global;

/**
 * A linear statement that holds on a node: one end of a variable's range there, or a linear
 * constraint of the problem.
 *
 * @param kind which of these it is
 * @param index the variable, or the constraint's measure
 */
public record Fact(Kind kind, int index) {
  /** The kinds of fact. */
  public enum Kind {
    /** xᵢ − lᵢ ≥ 0. */
    LOWER,
    /** uᵢ − xᵢ ≥ 0. */
    UPPER,
    /** t − Λₖ(x) ≥ 0, or = 0. */
    ROW
  }

  /** The lower end of a variable's range. */
  public static Fact lower(int variable) {
    return new Fact(Kind.LOWER, variable);
  }

  /** The upper end of a variable's range. */
  public static Fact upper(int variable) {
    return new Fact(Kind.UPPER, variable);
  }

  /** A linear constraint. */
  public static Fact row(int measure) {
    return new Fact(Kind.ROW, measure);
  }
}
