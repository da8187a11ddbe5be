package org.cpra.global.internal.search;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.PrimalDual;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.lp.LinearRelaxation;
import org.cpra.global.internal.lp.Workbench;
import org.cpra.global.internal.relaxation.Relaxation;
import org.cpra.global.internal.relaxation.Separation;

/**
 * Solves a linear program on the ranges that it states, where the multipliers are its own duals.
 * The tree's root then starts from that basis, and proves its bound on the smaller ranges that are
 * known.
 */
final class PlainLp {
  private PlainLp() {}

  static Strategy solve(Blackboard board, Strategy linear) {
    Program program = board.root.program;
    LinearRelaxation relaxation =
        ((LinearRelaxation) linear.relaxation()).rebalanced(program.bounds);
    Workbench bench = new Workbench();
    double never = Double.POSITIVE_INFINITY;
    Relaxation.Solved solved =
        relaxation.solve(
            new Domain(program, program.bounds),
            new Relaxation.Request(
                Relaxation.Effort.GUESS, -never, never, never, Separation.NONE, bench));
    if (Double.isFinite(solved.estimate())) {
      board.last =
          PrimalDual.of(board.problem, solved.point().x(), withBounds(program, bench.duals()));
    }
    return linear.with(((LinearRelaxation) solved.next()).rebalanced(board.root.domain));
  }

  /** A bound takes up what the rows leave of its variable's cost. */
  private static double[] withBounds(Program program, double[] sigma) {
    double[] slopes = new double[program.variables];
    for (Row row : Stream.concat(Stream.of(program.objective), program.rows.stream()).toList()) {
      double weight = row.isConstraint() ? sigma[row.measure()] : 1;
      IntStream.range(0, row.size()).forEach(t -> slopes[row.first(t)] += weight * row.value(t));
    }
    Set<Row> rows = new HashSet<>(program.rows);
    for (Row bound : program.measures.stream().filter(row -> !rows.contains(row)).toList()) {
      int i = bound.first(0);
      double own = -slopes[i] * bound.value(0);
      double end = bound.value(0) > 0 ? program.bounds.upper(i) : program.bounds.lower(i);
      if (bound.role() == Role.EQUALITY || (own > 0 && bound.limit() * bound.value(0) == end)) {
        sigma[bound.measure()] = own;
        slopes[i] = 0;
      }
    }
    return sigma;
  }
}
