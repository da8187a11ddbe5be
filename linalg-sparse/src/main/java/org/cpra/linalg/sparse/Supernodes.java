package org.cpra.linalg.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntConsumer;

/**
 * Runs of consecutive columns that are factored together as one dense front, and their tree. A run
 * joins its parent, or its sibling, where the zeros that this adds cost less than a front does.
 */
final class Supernodes {
  // Less work ends before a second thread has started. A solve is far lighter than a factorization.
  private static final int PARALLEL_FROM_FLOPS = 2_000_000;
  private static final double PARALLEL_SOLVE_FROM_FLOPS = 50.0 * PARALLEL_FROM_FLOPS;

  // Subtrees come whole, so the second half stops early rather than overshoot.
  private static final double SECOND_HALF = 0.3;

  // With this many tasks each, threads end at about the same time.
  private static final int TASKS_A_THREAD = 16;

  // Prices in flops: of moving an update's entry, of storing the factor's, and of a call.
  private static final double UPDATE_PRICE = 10;
  private static final double STORAGE_PRICE = 12;
  private static final double CALL_PRICE = 200;

  final int count;
  // Supernode s holds the columns from first[s] up to first[s + 1], and rows[s] below them.
  final int[] first;
  final int[][] rows;
  final int[] parent;
  final int[][] children;
  private final double[] subtreeCost;
  private final int[] subtreeStart;

  Supernodes(Adjacency pattern, EliminationTree tree) {
    int n = pattern.nodes;
    IntList starts = new IntList();
    List<int[]> below = new ArrayList<>();
    // For each column, a linked list of the finished supernodes whose first row it is.
    int[] waiting = MinimumDegree.none(n);
    int[] nextWaiting = new int[n];
    int[] mark = MinimumDegree.none(n);
    for (int from = 0, to; from < n; from = to) {
      to = from + 1;
      while (to < n && tree.parent[to - 1] == to && tree.count[to - 1] == tree.count[to] + 1) {
        to++;
      }
      IntList found = new IntList();
      for (int j = from; j < to; j++) {
        int node = tree.order[j];
        for (int at = pattern.start[node]; at < pattern.start[node + 1]; at++) {
          collect(tree.position[pattern.neighbour[at]], to, mark, found);
        }
        for (int s = waiting[j]; s >= 0; s = nextWaiting[s]) {
          for (int row : below.get(s)) {
            collect(row, to, mark, found);
          }
        }
      }
      int start = from;
      int last = below.size() - 1;
      if (last >= 0
          && absorbs(
              starts.get(last), from, to, below.get(last), found, mark, tree.parent[to - 1])) {
        start = starts.get(last);
        waiting[below.get(last)[0]] = nextWaiting[last];
        starts.truncate(last);
        below.remove(last);
      }
      int[] sorted = found.toArray();
      Arrays.sort(sorted);
      if (sorted.length > 0) {
        nextWaiting[below.size()] = waiting[sorted[0]];
        waiting[sorted[0]] = below.size();
      }
      starts.add(start);
      below.add(sorted);
    }
    count = below.size();
    starts.add(n);
    first = starts.toArray();
    rows = below.toArray(new int[0][]);
    parent = MinimumDegree.none(count);
    children = new int[count][];
    subtreeCost = new double[count];
    subtreeStart = Vectors.range(count);
    for (int s = 0; s < count; s++) {
      IntList mine = new IntList();
      subtreeCost[s] = cost(columns(s), rows[s].length);
      for (int j = first[s]; j < first[s + 1]; j++) {
        for (int child = waiting[j]; child >= 0; child = nextWaiting[child]) {
          if (child < s) {
            mine.add(child);
            parent[child] = s;
            subtreeCost[s] += subtreeCost[child];
            subtreeStart[s] = Math.min(subtreeStart[s], subtreeStart[child]);
          }
        }
      }
      children[s] = mine.toArray();
    }
  }

  private static void collect(int row, int to, int[] mark, IntList found) {
    if (row >= to && mark[row] != to) {
      mark[row] = to;
      found.add(row);
    }
  }

  /** Whether the run up to {@code to} should take in the one before it; if so, adds its rows. */
  private static boolean absorbs(
      int previousFrom,
      int from,
      int to,
      int[] previousRows,
      IntList found,
      int[] mark,
      int parentColumn) {
    if (previousRows.length == 0 || (previousRows[0] >= to && previousRows[0] != parentColumn)) {
      return false;
    }
    int own = found.size();
    for (int row : previousRows) {
      collect(row, to, mark, found);
    }
    if (cost(to - previousFrom, found.size())
        <= cost(from - previousFrom, previousRows.length) + cost(to - from, own)) {
      return true;
    }
    found.truncate(own);
    return false;
  }

  /** Arithmetic, plus the price in flops of moving the update, storing the factor, and a call. */
  private static double cost(double columns, double rows) {
    return columns * (columns * columns / 3 + columns * rows + rows * rows)
        + UPDATE_PRICE * rows * rows
        + STORAGE_PRICE * columns * (columns / 2 + rows)
        + CALL_PRICE;
  }

  int columns(int s) {
    return first[s + 1] - first[s];
  }

  /** Where each of s's rows stands in its parent's front, in scalars. */
  int[] placesInParent(int s, int block) {
    int up = parent[s];
    int[] places = new int[rows[s].length * block];
    int at = 0;
    for (int t = 0; t < rows[s].length; t++) {
      int row = rows[s][t];
      int place = row - first[up];
      if (row >= first[up + 1]) {
        while (rows[up][at] != row) {
          at++;
        }
        place = columns(up) + at;
      }
      for (int c = 0; c < block; c++) {
        places[t * block + c] = place * block + c;
      }
    }
    return places;
  }

  /**
   * Three bounds that split the subtrees below the root's chain into two runs of like cost; or
   * none, where that is not worth a thread.
   */
  int[] halves() {
    int fork = count - 1;
    while (fork >= 0 && children[fork].length == 1) {
      fork--;
    }
    if (fork < 0 || subtreeCost[fork] < PARALLEL_SOLVE_FROM_FLOPS || children[fork].length == 0) {
      return new int[0];
    }
    int middle = fork;
    double second = 0;
    while (middle > subtreeStart[fork]
        && second < SECOND_HALF * (subtreeCost[fork] - cost(columns(fork), rows[fork].length))) {
      second += subtreeCost[middle - 1];
      middle = subtreeStart[middle - 1];
    }
    return new int[] {0, middle, fork};
  }

  /** Visits every supernode after its children. */
  void upward(int threads, IntConsumer visit) {
    int[] tops = subtrees(threads);
    AtomicIntegerArray finished = new AtomicIntegerArray(count);
    Parallel.forEach(
        usefulThreads(threads),
        tops.length,
        task -> {
          int top = tops[task];
          for (int s = subtreeStart[top]; s <= top; s++) {
            visit.accept(s);
          }
          for (int s = parent[top];
              s >= 0 && finished.incrementAndGet(s) == children[s].length;
              s = parent[s]) {
            visit.accept(s);
          }
        });
  }

  /** Visits every supernode before its children. */
  void downward(int threads, IntConsumer visit) {
    IntList level = new IntList();
    double small = smallSubtree(threads);
    for (int s = 0; s < count; s++) {
      if (parent[s] < 0) {
        level.add(s);
      }
    }
    while (level.size() > 0) {
      int[] tops = level.toArray();
      level.truncate(0);
      Parallel.forEach(
          usefulThreads(threads),
          tops.length,
          task -> {
            int top = tops[task];
            for (int s = top; s >= (subtreeCost[top] <= small ? subtreeStart[top] : top); s--) {
              visit.accept(s);
            }
          });
      for (int top : tops) {
        for (int t = 0; subtreeCost[top] > small && t < children[top].length; t++) {
          level.add(children[top][t]);
        }
      }
    }
  }

  /** The roots of the largest subtrees that are small enough to be one task each. */
  private int[] subtrees(int threads) {
    double small = smallSubtree(threads);
    IntList tops = new IntList();
    for (int s = 0; s < count; s++) {
      if ((subtreeCost[s] <= small || children[s].length == 0)
          && (parent[s] < 0 || subtreeCost[parent[s]] > small)) {
        tops.add(s);
      }
    }
    return tops.toArray();
  }

  private double smallSubtree(int threads) {
    return Vectors.maxAbs(subtreeCost) / (TASKS_A_THREAD * threads);
  }

  private int usefulThreads(int threads) {
    return Vectors.maxAbs(subtreeCost) < PARALLEL_FROM_FLOPS ? 1 : threads;
  }
}
