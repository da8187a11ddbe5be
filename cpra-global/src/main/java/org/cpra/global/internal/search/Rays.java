package org.cpra.global.internal.search;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.UnboundedPath;
import org.cpra.core.internal.program.ExactRay;
import org.cpra.core.spi.Candidate;
import org.cpra.core.spi.Descent;

/** Seeks a ray without end from a feasible point, for a search that has no bound. */
final class Rays {
  // Each try costs exact arithmetic on all coefficients.
  private static final int AXES = 8;

  private Rays() {}

  /** Along the open ends of the variables that have gone farthest, or come first. */
  static Optional<UnboundedPath> from(double[] x, CanonicalProblem problem, Root root) {
    List<Integer> ends =
        IntStream.range(0, 2 * x.length)
            .filter(
                end ->
                    Double.isInfinite(
                        end % 2 == 0 ? root.domain.lower(end / 2) : root.domain.upper(end / 2)))
            .boxed()
            .toList();
    Comparator<Integer> farthest =
        Comparator.comparingDouble(
            end -> (end % 2 == 0 ? 1 : -1) * x[end / 2] / root.lengths[end / 2]);
    return Stream.concat(ends.stream().sorted(farthest).limit(AXES), ends.stream().limit(AXES))
        .distinct()
        .map(
            end -> {
              double[] axis = new double[x.length];
              axis[end / 2] = end % 2 == 0 ? -1 : 1;
              return new UnboundedPath(x, axis, new double[x.length]);
            })
        .filter(path -> path.proves(problem))
        .findFirst();
  }

  /** A relaxation's own ray, from its own point, since any other point may be in another case. */
  static Optional<UnboundedPath> of(
      Blackboard board, Descent descent, double[] point, double[] ray) {
    int n = board.problem.variables();
    Candidate origin = descent.rounded(Arrays.copyOf(point, n));
    return Double.isFinite(origin.objective())
        ? ExactRay.near(
                board.root.program, origin.x(), Arrays.copyOf(ray, n), board.context::shouldStop)
            .map(direction -> new UnboundedPath(origin.x(), direction))
            .filter(path -> path.proves(board.problem))
            .findFirst()
        : Optional.empty();
  }
}
