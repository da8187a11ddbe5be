package org.cpra.global.internal.bound;

import java.util.List;
import java.util.Optional;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.certify.Directed;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.EnclosedSigma;
import org.cpra.core.internal.program.ExactDual;
import org.cpra.core.internal.program.Penalty;
import org.cpra.core.internal.program.Program;

/**
 * A bound on the whole problem that needs no box: Ξ(·, σ) is a constant plus squares, in exact
 * arithmetic.
 *
 * @param bound on the objective; +∞ if the constraints alone contradict each other
 */
public record ExactSquares(
    Program program, EnclosedSigma sigma, List<ExactDual.SquaredRow> squares, double bound)
    implements Domain.Cause {

  /** Empty if the problem is too large, or σ proves nothing in this way. */
  public static Optional<ExactSquares> of(
      Program program, CanonicalFunction function, double[] sigma, boolean withObjective) {
    EnclosedSigma multipliers = new EnclosedSigma(sigma, withObjective ? 1 : 0);
    return ExactDual.of(program, multipliers, function)
        .map(
            dual -> {
              double size = Math.abs(dual.sum().value(0));
              for (Penalty term : withObjective ? program.penalties() : List.<Penalty>of()) {
                size += NodeChecker.roundedIn(term, term.of(sigma));
              }
              double least = Directed.addDown(dual.sum().lower(0), -Minorant.give(size));
              double refuted = least > 0 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
              return new ExactSquares(
                  program, multipliers, dual.squares(), withObjective ? least : refuted);
            });
  }
}
