package org.cpra.model.internal.formula;

import static org.cpra.core.spi.Row.NONE;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cpra.core.spi.Row;
import org.cpra.io.text.Limits;
import org.cpra.model.internal.Draft;
import org.cpra.verify.Minimization;
import org.cpra.verify.Term;

/**
 * Where the variables of a lifting are likely to lie, for the solvers' scaling. Equations such as z
 * = x² have no constant, and so suggest no size by themselves. The user's variables range over
 * their boxes, or over the scale at which the objective is lowest; the further ones follow from
 * samples.
 */
final class UsualRanges {
  private static final int SAMPLES = 24;
  // The scales that are tried are the powers of two between these.
  private static final int SMALLEST = -14;
  private static final int LARGEST = 24;
  // A box this many times wider than that scale says nothing of the variable's size.
  private static final double VAST = 50;
  // More variables would make the trials slow, and seldom share one scale.
  private static final int MOST_VARIABLES = 200;

  private final Draft draft;
  private final SplittableRandom random = new SplittableRandom(1);

  private UsualRanges(Draft draft) {
    this.draft = draft;
  }

  /** Fills the draft's, for the variables in its definitions. */
  static void declare(Draft draft, Formula objective) {
    UsualRanges sampler = new UsualRanges(draft);
    double scale = sampler.bestScale(objective);
    DoubleSummaryStatistics[] seen = new DoubleSummaryStatistics[draft.variables.size()];
    draft.definitions.stream()
        .flatMapToInt(row -> Arrays.stream(row.toRow().variables()))
        .forEach(i -> seen[i] = new DoubleSummaryStatistics());
    // A partner of theirs would be measured at their centre, where its slope may all but vanish.
    Row cost = draft.objective.toRow();
    for (int t = 0; t < cost.size(); t++) {
      int[] pair = {cost.first(t), cost.second(t)};
      if (pair[1] != NONE && (seen[pair[0]] == null) != (seen[pair[1]] == null)) {
        Arrays.stream(pair).forEach(i -> seen[i] = new DoubleSummaryStatistics());
      }
    }
    for (int t = 0; t < SAMPLES; t++) {
      double[] x = draft.completed(sampler.sample(scale, VAST));
      IntStream.range(0, x.length).filter(i -> seen[i] != null).forEach(i -> seen[i].accept(x[i]));
    }
    for (int i = 0; i < seen.length; i++) {
      if (seen[i] != null
          && seen[i].getMax() > seen[i].getMin()
          && Math.max(seen[i].getMax(), -seen[i].getMin()) < Limits.MAGNITUDE) {
        draft.usual.put(i, new double[] {seen[i].getMin(), seen[i].getMax()});
      }
    }
  }

  /** 1 if the objective is best at either extreme, and so shows none. */
  private double bestScale(Formula objective) {
    Minimization alone = draft.declared();
    alone.minimize(
        List.of(
            Term.of(
                draft.maximize ? -1 : 1,
                new Graph(alone, Formula.Unknown::index).number(objective))));
    int best = SMALLEST;
    double least = Double.POSITIVE_INFINITY;
    for (int exponent = SMALLEST;
        exponent <= LARGEST && draft.stated() <= MOST_VARIABLES;
        exponent++) {
      for (int t = 0; t < SAMPLES; t++) {
        double value = alone.assess(sample(Math.scalb(1.0, exponent), 1)).objective();
        best = value < least ? exponent : best;
        least = value < least ? value : least;
      }
    }
    return best <= SMALLEST + 1 || best >= LARGEST - 1 ? 1 : Math.scalb(1.0, best);
  }

  /**
   * Within the scale of the origin; or anywhere in a box that is no wider than so many times that.
   */
  private double[] sample(double scale, double widest) {
    double[] x = new double[draft.stated()];
    for (Draft.Declaration variable : draft.variables.subList(0, x.length)) {
      double origin = Math.max(variable.lower, Math.min(variable.upper, 0));
      boolean isNarrow =
          variable.upper - variable.lower <= widest * Math.max(scale, Math.abs(origin));
      double low = isNarrow ? variable.lower : Math.max(variable.lower, origin - scale);
      double high = isNarrow ? variable.upper : Math.min(variable.upper, origin + scale);
      x[variable.index] = low + (high - low) * random.nextDouble();
    }
    return x;
  }
}
