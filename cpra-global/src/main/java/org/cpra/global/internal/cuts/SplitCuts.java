package org.cpra.global.internal.cuts;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.bound.Lemma;
import org.cpra.global.internal.bound.SplitLemma;
import org.cpra.global.internal.relaxation.RelaxedPoint;
import org.cpra.global.internal.simplex.SparseVector;

/** Finds the sums of rows that are worth rounding at one relaxed point. */
public final class SplitCuts {
  // The terms that each search may look at in a round.
  private static final double TERMS = 3e6;
  // The most rows in a path, and of the tableau in a round.
  private static final int PATH = 6;
  private static final int TABLEAU_ROWS = 150;
  private static final double FRACTION = 0.01;
  // A row with more slack than this, beside its largest term, begins no path.
  private static final double SLACK = 0.1;
  private static final double INSIDE = 1e-6;
  // A multiplier below this share of the largest is rounding.
  private static final double NOISE = 1e-10;

  private final LinearRows rows;
  private final int stated;
  private final BooleanSupplier stop;
  private final MixedIntegerRounding rounding;
  private final SparseVector multiples;

  /** The rows after the stated ones are earlier cuts. */
  public SplitCuts(Program program, int stated, RelaxedPoint point, BooleanSupplier stop) {
    this.stated = stated;
    this.stop = stop;
    rows = new LinearRows(program, point);
    rounding = new MixedIntegerRounding(rows);
    multiples = new SparseVector(rows.slack.length);
  }

  /** From the tableau's rows of the most fractional variables, each given by its multipliers. */
  public List<Lemma> gomory(IntFunction<Map<Integer, Double>> tableau) {
    List<Lemma> cuts = new ArrayList<>();
    IntToDoubleFunction fraction = i -> Math.abs(rows.x[i] - Math.rint(rows.x[i]));
    IntStream fractional =
        IntStream.range(0, rows.x.length)
            .filter(i -> rows.program.isWhole(i) && fraction.applyAsDouble(i) > FRACTION);
    rounding.work = 0;
    for (int i :
        fractional
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -fraction.applyAsDouble(i)))
            .limit(TABLEAU_ROWS)
            .toList()) {
      if (!mayGoOn()) {
        break;
      }
      multiples.clear();
      tableau
          .apply(i)
          .forEach((r, multiple) -> multiples.add(r, Double.isNaN(rows.slack[r]) ? 0 : multiple));
      rounding.round(multiples, 1).ifPresent(cuts::add);
    }
    return cuts;
  }

  public List<Lemma> covers(int round) {
    return fromEachRow(round, (r, sign) -> rounding.cover(multiples, sign));
  }

  /** From paths of rows, each of which removes a continuous variable that is far from its ends. */
  public List<Lemma> paths(int round) {
    int[][] rowsOf = Program.incidence(rows.program.rows.subList(0, stated), rows.x.length);
    SparseVector sum = new SparseVector(rows.x.length);
    return fromEachRow(
        round,
        (r, sign) -> {
          addTo(sum.clear(), r, 1);
          Optional<SplitLemma> cut = rounding.round(multiples, sign);
          while (cut.isEmpty() && multiples.size() < PATH && extend(sum, rowsOf)) {
            cut = rounding.round(multiples, sign);
          }
          return cut;
        });
  }

  /** The budget may run out, so rounds begin at different rows. */
  private List<Lemma> fromEachRow(
      int round, BiFunction<Integer, Integer, Optional<SplitLemma>> search) {
    List<Lemma> cuts = new ArrayList<>();
    int first = new SplittableRandom(round).nextInt(Math.max(1, stated));
    rounding.work = 0;
    for (int t = 0; t < stated && mayGoOn(); t++) {
      int r = (first + t) % stated;
      for (int sign = 1;
          sign >= (rows.isEquation(r) ? -1 : 1) && rows.slack[r] <= SLACK * largest(r);
          sign -= 2) {
        multiples.clear().add(r, 1);
        search.apply(r, sign).ifPresent(cuts::add);
      }
    }
    return cuts;
  }

  private boolean mayGoOn() {
    return rounding.work < TERMS && !stop.getAsBoolean();
  }

  private double largest(int r) {
    Row row = rows.row(r);
    double largest = 0;
    for (int t = 0; t < row.size(); t++) {
      largest =
          Math.max(
              largest,
              Math.abs(row.value(t))
                  * Math.max(
                      rows.frame.radius[row.first(t)], rows.program.isWhole(row.first(t)) ? 1 : 0));
    }
    return largest;
  }

  private void addTo(SparseVector sum, int r, double multiple) {
    Row row = rows.row(r);
    for (int t = 0; t < row.size(); t++) {
      sum.add(row.first(t), multiple * row.value(t));
    }
  }

  private boolean extend(SparseVector sum, int[][] rowsOf) {
    int variable = -1;
    int next = -1;
    double farthest = 0;
    for (int t = 0; t < sum.size(); t++) {
      int i = sum.place(t);
      double distance = rows.distance[i] * Math.abs(sum.get(i));
      if (!rows.program.isWhole(i)
          && rows.distance[i] > INSIDE * rows.frame.radius[i]
          && Math.abs(sum.get(i)) > NOISE
          && distance > farthest) {
        int r = tightest(i, rowsOf[i]);
        variable = r < 0 ? variable : i;
        farthest = r < 0 ? farthest : distance;
        next = r < 0 ? next : r;
      }
    }
    if (next >= 0) {
      double multiple = -sum.get(variable) / rows.coefficient(next, variable);
      multiples.add(next, multiple);
      addTo(sum, next, multiple);
    }
    return next >= 0;
  }

  /** Of a variable's unused rows, the shortest that has next to no slack; or −1. */
  private int tightest(int i, int[] candidates) {
    int best = -1;
    for (int r : candidates) {
      boolean isTight = rows.slack[r] == 0 || rows.slack[r] <= INSIDE * largest(r);
      if (isTight
          && multiples.get(r) == 0
          && r != rows.variableBound[i]
          && (best < 0 || rows.row(r).size() < rows.row(best).size())) {
        best = r;
      }
    }
    rounding.work += candidates.length;
    return best;
  }
}
