package org.cpra.global.internal.sdp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.Functions;
import org.cpra.core.internal.program.Penalty;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.internal.relaxation.LiftedRows;
import org.cpra.global.internal.relaxation.LinearForm;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.matrix.internal.MomentIterate;
import org.cpra.matrix.internal.MomentProgram;
import org.cpra.matrix.internal.Steering;

/**
 * A node's semidefinite relaxation, solved afresh by Latorre's potential reduction on its cones. It
 * takes the place of first-order steps on rows that are too ill-conditioned for them.
 *
 * @param z the lifted point
 * @param duals one for each of the node's rows
 * @param primal each cone's Y
 * @param dual each cone's S
 */
record InteriorSolve(
    double[] z, double[] duals, double[][][] primal, double[][][] dual, double work) {
  private static final int USUAL_STEPS = 30;
  private static final int MOST_STEPS = 80;

  // It ends at this share of the gap that the node has to close, or of the objective's
  // coefficients.
  private static final double ACCURACY = 1e-3;
  private static final double FINEST = 1e-9;

  // A cut is idle if its multiplier, in the objective's units, is below this share of its slack.
  private static final double IDLE = 1e-6;

  /** About its arithmetic; +∞ for a V that hides constraints among its arguments. */
  static double price(Program program, List<int[]> cliques) {
    return program.penalties().stream().allMatch(term -> term.arguments().length == term.size())
        ? USUAL_STEPS
            * cliques.stream().mapToDouble(clique -> MomentProgram.flops(clique.length + 1)).sum()
        : Double.POSITIVE_INFINITY;
  }

  /** The loose variables are in no cone, and range from −1 to 1. */
  static InteriorSolve of(
      LinearForm objective,
      LiftedRows rows,
      List<Cone> cones,
      int[] loose,
      double gap,
      SolveContext context) {
    List<CanonicalFunction> parts = new ArrayList<>();
    double[] offsets = Vectors.filled(rows.size() + 2 * loose.length, -1);
    double[] units = new double[rows.size()];
    SparseMatrix.Builder matrix = SparseMatrix.builder(offsets.length, objective.values.length);
    Iterator<Penalty> terms = rows.frame.program.penalties().iterator();
    for (int r = 0, covered = 0; r < rows.size(); r++) {
      Role role = rows.get(r).role();
      if (r == covered) {
        parts.add(
            role == Role.PENALTY
                ? terms.next().function()
                : role == Role.EQUALITY ? Functions.equality(0) : Functions.inequality(0));
        covered += parts.get(parts.size() - 1).size();
      }
      units[r] = role == Role.PENALTY ? rows.get(r).scale() : 1;
      offsets[r] = -units[r] * rows.get(r).constant();
      for (int at = rows.matrix.start(r); at < rows.matrix.start(r + 1); at++) {
        matrix.add(r, rows.matrix.column(at), -units[r] * rows.matrix.value(at));
      }
    }
    for (int t = 0; t < loose.length; t++) {
      matrix.add(rows.size() + 2 * t, loose[t], 1).add(rows.size() + 2 * t + 1, loose[t], -1);
      parts.add(Functions.inequality(0, 0));
    }
    double size = Vectors.maxAbs(objective.values);
    double allowed =
        Math.max(FINEST * size, ACCURACY * (Double.isFinite(gap) ? gap : ACCURACY * size));
    var finish =
        MomentIterate.solve(
            new MomentProgram(
                objective.values,
                objective.constant,
                matrix.build(),
                offsets,
                Functions.sum(parts),
                cones.stream().map(cone -> cone.column).toList()),
            new Steering(Steering.DEFAULTS, value -> allowed, 1),
            1,
            context,
            new SolveContext(
                context.nested(1).withListener(progress -> {}).withIterationLimit(MOST_STEPS)),
            0);
    MomentIterate end = finish.point();
    double[] duals = new double[rows.size()];
    Arrays.setAll(
        duals,
        r ->
            rows.get(r).cut() != null
                    && rows.get(r).role() == Role.INEQUALITY
                    && end.sigma[r] < IDLE * size * rows.at(r, end.y)
                ? 0
                : units[r] * end.sigma[r]);
    double step = cones.stream().mapToDouble(cone -> MomentProgram.flops(cone.order)).sum();
    return new InteriorSolve(end.y, duals, end.moments, end.w, (1 + finish.iterations()) * step);
  }
}
