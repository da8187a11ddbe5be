package org.cpra.global.internal.search;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.global.internal.model.Box;
import org.cpra.global.internal.model.Monomials;
import org.cpra.global.internal.model.Program;
import org.cpra.global.internal.model.Row;
import org.cpra.linalg.sparse.IntList;
import org.cpra.linalg.sparse.Vectors;

/**
 * Moves one or two whole variables by a unit each, for as long as that lowers the objective and
 * breaks no row. It serves problems without a term of V. Its arithmetic is plain, so its result is
 * only a proposal.
 */
final class Exchange {
  // A row may miss by this share of its limit and constant, and a gain must be this share of the
  // slopes.
  private static final double ROUNDING = 1e-12;
  private static final double MOST_WORK = 2e7;

  private final Program program;
  private final int[] whole;
  private final int[][] rowsOf;
  private final double[] products;

  Exchange(Program program) {
    this.program = program;
    whole =
        program.penalties.isEmpty()
            ? IntStream.range(0, program.variables).filter(program::isWhole).toArray()
            : new int[0];
    IntList[] lists = new IntList[program.variables];
    Arrays.setAll(lists, i -> new IntList());
    Arrays.stream(program.needed)
        .forEach(k -> Arrays.stream(program.rows.get(k).variables()).forEach(i -> lists[i].add(k)));
    rowsOf = Arrays.stream(lists).map(IntList::toArray).toArray(int[][]::new);
    products = new double[program.monomials.size()];
    Row row = program.objective;
    for (int t = 0; t < row.size(); t++) {
      products[program.monomials.find(row.first[t], row.second[t])] += row.value[t];
    }
  }

  /** Improves x in place, and returns about the arithmetic spent. */
  double improve(double[] x, Box box) {
    Walk walk = new Walk(x, box);
    boolean moved = whole.length > 0;
    while (moved && walk.work < MOST_WORK) {
      moved = walk.step();
    }
    return walk.work;
  }

  private final class Walk {
    final double[] x;
    final Box box;
    double work;

    Walk(double[] x, Box box) {
      this.x = x;
      this.box = box;
    }

    /**
     * Takes the best move. A move is a variable and a sign; a pair of one move with itself stands
     * for it alone.
     */
    boolean step() {
      double[] slopes = slopes();
      int[] moves =
          IntStream.range(0, 2 * whole.length)
              .filter(
                  move ->
                      box.clip(whole[move / 2], x[whole[move / 2]] + sign(move))
                          != x[whole[move / 2]])
              .toArray();
      double[] alone =
          Arrays.stream(moves)
              .mapToDouble(
                  move ->
                      sign(move) * slopes[whole[move / 2]]
                          + product(whole[move / 2], whole[move / 2]))
              .toArray();
      double best = -ROUNDING * Vectors.maxAbs(slopes);
      int[] chosen = {};
      for (int s = 0; s < moves.length && work < MOST_WORK; s++) {
        for (int t = 0; t <= s; t++) {
          int i = whole[moves[s] / 2];
          int j = whole[moves[t] / 2];
          double change =
              s == t
                  ? alone[s]
                  : i == j
                      ? 0
                      : alone[s] + alone[t] + sign(moves[s]) * sign(moves[t]) * product(i, j);
          if (change < best) {
            int[] pair = s == t ? new int[] {moves[s]} : new int[] {moves[s], moves[t]};
            if (isAllowed(pair)) {
              best = change;
              chosen = pair;
            }
          }
        }
        work += 10.0 * s;
      }
      take(chosen, 1);
      return chosen.length > 0;
    }

    private void take(int[] moves, int way) {
      for (int move : moves) {
        x[whole[move / 2]] += way * sign(move);
      }
    }

    private boolean isAllowed(int[] moves) {
      take(moves, 1);
      boolean allowed = true;
      for (int move : moves) {
        for (int k : rowsOf[whole[move / 2]]) {
          allowed = allowed && holds(program.rows.get(k));
        }
      }
      take(moves, -1);
      return allowed;
    }

    private boolean holds(Row row) {
      work += 3.0 * row.size();
      double value = row.at(x);
      return (row.role == Role.EQUALITY ? Math.abs(value) : value)
          <= ROUNDING * (Math.abs(row.limit) + Math.abs(row.constant));
    }

    private double[] slopes() {
      Monomials monomials = program.monomials;
      double[] slopes = Arrays.copyOf(products, x.length);
      for (int m = x.length; m < products.length; m++) {
        slopes[monomials.first(m)] += products[m] * x[monomials.second(m)];
        slopes[monomials.second(m)] += products[m] * x[monomials.first(m)];
      }
      work += 4.0 * products.length;
      return slopes;
    }
  }

  private static int sign(int move) {
    return move % 2 == 0 ? 1 : -1;
  }

  private double product(int i, int j) {
    int monomial = program.monomials.find(i, j);
    return monomial == Monomials.NONE ? 0 : products[monomial];
  }
}
