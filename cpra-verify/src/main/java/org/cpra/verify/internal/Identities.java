package org.cpra.verify.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Decides, in exact arithmetic, whether a polynomial in a problem's nodes and a proof's own
 * variables is zero. Nodes rank above the variables that a proof defines, and those above the
 * variables without a polynomial definition, so definitions are put in in that order. A node that
 * has none drops to the lowest rank.
 */
final class Identities {
  // How far nodes rank above their numbers, and variables without a definition below theirs.
  private static final int APART = 1 << 30;

  private final Problem given;

  private final Map<Integer, ExactPolynomial> definitions = new HashMap<>();

  Identities(Problem given) {
    this.given = given;
  }

  /** A polynomial in the problem's variables and nodes, in ranks. */
  ExactPolynomial ofGiven(ExactPolynomial polynomial) {
    return polynomial.with(this::given);
  }

  ExactPolynomial given(int i) {
    return ExactPolynomial.variable(i < given.stated() ? i - APART : i + APART);
  }

  /** A polynomial in the proof's variables, in ranks. */
  ExactPolynomial ofOwn(ExactPolynomial polynomial) {
    return polynomial.with(this::own);
  }

  ExactPolynomial own(int i) {
    return ExactPolynomial.variable(definitions.containsKey(i) ? i : i - APART);
  }

  /** The proof's new variable equals that polynomial in its earlier ones. */
  void define(int variable, ExactPolynomial value) {
    definitions.put(variable, ofOwn(value));
  }

  /** From now on the node gives way to that polynomial in the proof's variables. */
  void replace(int node, ExactPolynomial value) {
    definitions.put(node + APART, ofOwn(value));
  }

  /** Of two polynomials in ranks. */
  void requireEqual(ExactPolynomial first, ExactPolynomial second, String otherwise) {
    ExactPolynomial difference = first.plus(second, -1).withoutPowersOf(this::isBit);
    Flaw.unless(difference.unfold(this::definition, this::isBit).terms.isEmpty(), otherwise);
  }

  private Optional<ExactPolynomial> definition(int rank) {
    if (rank >= APART && !definitions.containsKey(rank)) {
      return given
          .polynomial(rank - APART)
          .map(this::ofGiven)
          .or(() -> Optional.of(ExactPolynomial.variable(~rank)));
    }
    return Optional.ofNullable(definitions.get(rank));
  }

  private boolean isBit(int rank) {
    return rank >= -APART
        && rank < given.stated() - APART
        && given.variables.get(rank + APART).isBit();
  }
}
