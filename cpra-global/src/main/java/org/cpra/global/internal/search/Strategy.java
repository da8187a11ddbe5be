package org.cpra.global.internal.search;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cpra.core.internal.program.Program;
import org.cpra.core.internal.program.Propagator;
import org.cpra.global.Formulation;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.global.internal.relaxation.Relaxation;

/**
 * How one tree treats its nodes: a relaxation, with the propagator and the plug-ins for its
 * program.
 */
record Strategy(
    Relaxation relaxation, Propagator propagator, Formulation formulation, Plugins plugins) {
  // Longer cuts fill in the factors of a linear program.
  private static final int LONGEST_CUT = 200;

  static Strategy of(Blackboard board, Relaxation relaxation, Propagator propagator) {
    Formulation formulation =
        describe(board.root.program, relaxation.program(), relaxation.monomials());
    int longest = relaxation.isCheap() ? LONGEST_CUT : Integer.MAX_VALUE;
    return new Strategy(
        relaxation,
        propagator,
        formulation,
        board.plugins.withBuiltIn(formulation, board.settings, longest));
  }

  /** With a relaxation that has the same columns. */
  Strategy with(Relaxation other) {
    return new Strategy(other, propagator, formulation, plugins);
  }

  static Formulation describe(Program own, Program lifted, Monomials monomials) {
    int[][] partners = monomials.neighbours();
    IntFunction<Formulation.Column> column =
        i ->
            new Formulation.Column(
                lifted.bounds.lower(i),
                lifted.bounds.upper(i),
                lifted.isWhole(i),
                lifted.isCurved(i) || lifted.isParameter(i),
                Arrays.stream(partners[i]).boxed().toList());
    return new Formulation(
        own.objective,
        own.rows,
        own.variables,
        IntStream.range(0, lifted.variables).mapToObj(column).toList());
  }
}
