package org.cpra.global.internal.bound;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.cpra.global.Cut;
import org.cpra.global.internal.model.Monomials;
import org.cpra.global.internal.model.Penalty;
import org.cpra.global.internal.model.Program;

/** What a relaxation offers as proof of a node's bound. The checker takes none of it on trust. */
public final class Multipliers {
  /** Whether the objective takes part. Without it, the proof is about feasibility alone. */
  public final boolean withObjective;

  /** One for each row of the program. */
  public final double[] sigma;

  final List<Weighted> cuts = new ArrayList<>();
  final List<Multiple> multiples = new ArrayList<>();
  final List<Gram> squares = new ArrayList<>();

  record Weighted(Cut cut, double weight) {}

  record Multiple(int row, Affine factor) {}

  record Gram(int[] variables, double[][] factor) {}

  public Multipliers(Program program, boolean withObjective) {
    this.withObjective = withObjective;
    sigma = new double[program.rows.size()];
  }

  /** σ = ∇V(Λ(x)), which makes Ξ touch the objective at x. */
  public static Multipliers at(Program program, double[] x) {
    Multipliers multipliers = new Multipliers(program, true);
    for (Penalty term : program.penalties) {
      double[] xi =
          IntStream.range(0, term.size())
              .mapToDouble(k -> program.rows.get(term.first() + k).at(x))
              .toArray();
      System.arraycopy(term.function().gradient(xi), 0, multipliers.sigma, term.first(), xi.length);
    }
    return multipliers;
  }

  public void addCut(Cut cut, double weight) {
    cuts.add(new Weighted(cut, weight));
  }

  /** A linear equality times any affine function, which is zero. */
  public void addMultiple(int row, Affine factor) {
    multiples.add(new Multiple(row, factor));
  }

  /**
   * The sum of squares vᵀRRᵀv, for v the listed y, where {@link Monomials#NONE} stands for 1. R's
   * rows may end early.
   */
  public void addSquares(int[] variables, double[][] factor) {
    squares.add(new Gram(variables, factor));
  }
}
