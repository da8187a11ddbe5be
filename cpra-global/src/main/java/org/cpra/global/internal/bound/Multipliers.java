package org.cpra.global.internal.bound;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.internal.program.EnclosedSigma;
import org.cpra.core.internal.program.Link;
import org.cpra.core.internal.program.Penalty;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.global.Cut;
import org.cpra.global.Fact;
import org.cpra.linalg.sparse.Ldlt;
import org.cpra.linalg.sparse.Vectors;

/** What a relaxation offers as proof of a node's bound. The checker takes none of it on trust. */
public final class Multipliers {
  /** Whether the objective takes part. Without it, the proof is about feasibility alone. */
  public final boolean withObjective;

  /** One for each measure. That of a bound plays no part, as the box does better. */
  public final double[] sigma;

  /** For each link that takes part, the weights of its variables. */
  public final Map<Integer, double[]> supports = new TreeMap<>();

  public final List<WeightedCut> cuts = new ArrayList<>();
  public final List<Multiple> multiples = new ArrayList<>();
  public final List<Cycle> cycles = new ArrayList<>();
  public final List<Gram> squares = new ArrayList<>();

  /**
   * What is added to σ so that Ξ has no slope at all along the level variables, if there are any.
   */
  public Optional<EnclosedSigma> corrected = Optional.empty();

  /**
   * Whether the products of the squares' rows keep twice the digits, at some ten times the cost.
   */
  public boolean isPrecise;

  final BitSet level = new BitSet();

  /** A multiple of a cut. */
  public record WeightedCut(Cut cut, double weight) {}

  /** A linear equality times any affine function, which is zero. */
  public record Multiple(int measure, Affine factor) {}

  /** A multiple of length − 2 − Σ ±y·y, around a cycle with an odd number of minus signs. */
  public record Cycle(int[] variables, int[] signs, double weight) {
    public int next(int step) {
      return variables[(step + 1) % variables.length];
    }

    boolean holds(Frame frame) {
      return weight > 0
          && variables.length > 2
          && signs.length == variables.length
          && Arrays.stream(variables).filter(frame::isBoxed).distinct().count() == variables.length
          && Arrays.stream(signs).filter(sign -> sign <= 0).count() % 2 == 1;
    }
  }

  /** vᵀRRᵀv, for v the listed y, among which none stands for 1. R's rows may end early. */
  public record Gram(int[] variables, double[][] factor) {}

  public Multipliers(Program program, boolean withObjective) {
    this.withObjective = withObjective;
    sigma = new double[program.measures.size()];
  }

  /** σ = ∇V(Λ(x)), which makes Ξ touch the objective at x. */
  public static Multipliers at(Program program, double[] x) {
    Multipliers multipliers = new Multipliers(program, true);
    for (Penalty term : program.penalties()) {
      double[] xi = new double[term.size()];
      Arrays.setAll(xi, k -> program.measure(term.first() + k).at(x));
      term.put(term.function().gradient(xi), multipliers.sigma);
    }
    return multipliers;
  }

  /** One plane for each link does at least as well as the sum of several. */
  public void addSupport(Link.Support support, double weight) {
    supports.merge(
        support.link(),
        Vectors.scale(support.weights().clone(), weight),
        (old, more) -> Vectors.plus(old, 1, more));
  }

  public void addCut(Cut cut, double weight) {
    cuts.add(new WeightedCut(cut, weight));
  }

  /** The squares of a Cholesky factor. */
  public void addSquares(List<Ldlt.Columns> factor) {
    factor.forEach(columns -> squares.add(new Gram(columns.places(), columns.rows())));
  }

  /** Drops or mends whatever does not hold on the node. */
  void keepValid(Frame frame) {
    double[] given = sigma.clone();
    Arrays.fill(sigma, 0);
    for (Row row : frame.program.rows) {
      int k = row.measure();
      sigma[k] = row.role() == Role.EQUALITY || (row.isConstraint() && given[k] > 0) ? given[k] : 0;
    }
    for (Penalty term : withObjective ? frame.program.penalties() : List.<Penalty>of()) {
      term.put(term.inside(term.of(given)), sigma);
    }
    cuts.removeIf(
        term -> !(frame.admits(term.cut) && (term.weight > 0 || frame.isEquality(term.cut))));
    multiples.removeIf(multiple -> !frame.isEquality(Fact.row(multiple.measure)));
    cycles.removeIf(cycle -> !cycle.holds(frame));
  }
}
