package org.cpra.snl;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.cpra.core.Duality;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.Start;
import org.cpra.core.Status;
import org.cpra.core.Termination;
import org.cpra.core.spi.SolveContext;
import org.cpra.snl.internal.canonical.LocalizationProblem;
import org.cpra.snl.internal.model.Piece;

/**
 * The best fit by a global search of each piece, with a checked bound on the whole loss in the
 * user's units. The status and the termination are those of a piece that stayed open, if any did.
 */
record GlobalFit(double[] x, double bound, int nodes, Status status, Termination termination) {
  // The pieces close a little more than the whole must, which leaves room for the input's rounding.
  private static final double CLOSER = 0.5;

  static GlobalFit of(
      Solver solver, FittedLinks links, double[] start, SolveContext context, double share) {
    List<Piece> pieces = Piece.split(links.fitted(), start);
    List<Piece> linked =
        pieces.stream()
            .filter(piece -> piece.ranges().links() > 0)
            .sorted(Comparator.comparingInt(piece -> piece.ranges().free))
            .toList();
    double bound = 0;
    double others = links.loss(start);
    int nodes = 0;
    Result last = null;
    for (Piece piece : linked) {
      LocalizationProblem problem =
          new LocalizationProblem(piece.ranges(), piece.x(), links.squared());
      double[] x = Arrays.copyOf(problem.patch.get(piece.x()), problem.variables());
      double before = Duality.primal(problem, x);
      SolverOptions options =
          options(
                  context,
                  share,
                  nodes,
                  others - problem.unit * before,
                  links.withConstant(bound),
                  problem.unit)
              .withStart(Start.at(x));
      Result result = solver.solve(problem.forGlobalSearch(), options);
      context.absorb(result);
      if (result.objective() < before) {
        problem.patch.put(result.x(), piece.x());
        others -= problem.unit * (before - result.objective());
      }
      bound += problem.unit * problem.withoutConstantsError(result.bound().orElse(0), before);
      nodes += result.iterations();
      last = last == null || last.isOptimal() ? result : last;
    }
    Result deciding = Objects.requireNonNull(last);
    return new GlobalFit(
        Piece.gather(pieces, start),
        links.safely(links.withConstant(bound)),
        nodes,
        deciding.status(),
        deciding.termination());
  }

  /** With progress in the user's units, and for the whole network. */
  private static SolverOptions options(
      SolveContext context,
      double share,
      int nodes,
      double otherLoss,
      double otherBound,
      double unit) {
    return context
        .nested(share)
        .withGapTolerance(CLOSER * context.options().gapTolerance())
        .withListener(
            progress -> {
              double loss = otherLoss + unit * progress.objective();
              double bound = otherBound + unit * Math.max(0, progress.bound());
              context.report(
                  progress.stage(),
                  nodes + progress.iteration(),
                  loss,
                  bound,
                  Math.max(0, loss - bound));
            });
  }
}
