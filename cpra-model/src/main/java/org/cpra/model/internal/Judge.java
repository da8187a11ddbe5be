package org.cpra.model.internal;

import java.util.Optional;
import java.util.function.Supplier;
import org.cpra.core.UnboundedPath;
import org.cpra.core.Violation;
import org.cpra.core.internal.program.Original;
import org.cpra.verify.Assessment;
import org.cpra.verify.Minimization;

/**
 * Judges a solver's points and paths on the user's formulas, as the checker of proofs will.
 *
 * @param firstRow the measure of the first fact
 * @param written what proofs about the model are checked against
 */
public record Judge(Minimization statement, int firstRow, Supplier<Minimization> written)
    implements Original {
  @Override
  public Worth at(double[] x, double[] play) {
    Assessment point = statement.assess(x, play);
    return new Worth(
        point.objective(),
        point.worstMiss() == 0
            ? Optional.empty()
            : Optional.of(
                new Violation(
                    firstRow + Math.max(0, point.worstFact()),
                    -1,
                    point.worstMiss(),
                    point.worstTolerance())));
  }

  @Override
  public boolean isUnbounded(UnboundedPath path) {
    return statement.isUnbounded(path.at(0), path.exactDirection(), path.bend());
  }
}
