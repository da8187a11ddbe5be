package org.cpra.verify.internal;

import java.util.List;
import org.cpra.verify.Term;

/** A polynomial with exact coefficients, and what is known of its sign. */
public final class Fact {
  /** The sign. */
  public enum Sense {
    ZERO,
    AT_MOST_ZERO,
    BELOW_ZERO
  }

  public final List<Term> terms;
  public final Sense sense;
  private volatile List<Inequality> sides = List.of();

  public Fact(List<Term> terms, Sense sense) {
    this.terms = List.copyOf(terms);
    this.sense = sense;
  }

  /** Itself as an inequality; two for an equation. */
  List<Inequality> sides() {
    if (sides.isEmpty()) {
      Inequality own = Inequality.of(Polynomial.of(terms), sense == Sense.BELOW_ZERO);
      sides =
          sense == Sense.ZERO
              ? List.of(own, Inequality.of(new Polynomial().add(terms, -1), false))
              : List.of(own);
    }
    return sides;
  }

  /** Its constant terms, or the others. */
  List<Term> part(boolean constant) {
    return terms.stream()
        .filter(term -> (term.i() == Term.ONE && term.j() == Term.ONE) == constant)
        .toList();
  }

  static List<Term> negated(List<Term> terms) {
    return terms.stream().map(term -> new Term(-term.coefficient(), term.i(), term.j())).toList();
  }
}
