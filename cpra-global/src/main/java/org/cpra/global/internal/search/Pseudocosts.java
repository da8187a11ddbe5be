package org.cpra.global.internal.search;

import java.util.ArrayList;
import java.util.List;
import org.cpra.global.internal.store.Packer;
import org.cpra.global.internal.store.Unpacker;

/**
 * What branching on each variable has gained so far, for each unit of its distance or blame, down
 * and up (Achterberg, Koch and Martin, Oper. Res. Lett. 33, 2005). Integer and spatial branches are
 * counted apart. A dive works on a copy, whose news is merged afterwards.
 */
final class Pseudocosts {
  private final int variables;
  private final double[] sums;
  private final int[] counts;
  final List<Observation> news = new ArrayList<>();

  /** A side is 0 for down and 1 for up. */
  record Move(int variable, boolean integer, int side, double unit) {}

  record Observation(Move move, double gain) {}

  Pseudocosts(int variables) {
    this(variables, new double[4 * (variables + 1)], new int[4 * (variables + 1)]);
  }

  private Pseudocosts(int variables, double[] sums, int[] counts) {
    this.variables = variables;
    this.sums = sums;
    this.counts = counts;
  }

  Pseudocosts copy() {
    return new Pseudocosts(variables, sums.clone(), counts.clone());
  }

  /** The last variable stands for the mean of all. */
  private static int slot(int variable, Move move) {
    return 4 * variable + (move.integer ? 2 : 0) + move.side;
  }

  void observe(Move move, double gain) {
    if (Double.isFinite(gain) && move.unit > 0) {
      news.add(new Observation(move, gain));
      count(move, gain);
    }
  }

  private void count(Move move, double gain) {
    for (int slot : new int[] {slot(move.variable, move), slot(variables, move)}) {
      sums[slot] += Math.max(0, gain) / move.unit;
      counts[slot]++;
    }
  }

  void merge(List<Observation> seen) {
    seen.forEach(observation -> count(observation.move, observation.gain));
  }

  int observations(Move move) {
    return counts[slot(move.variable, move)];
  }

  double gain(Move move) {
    int slot = slot(observations(move) > 0 ? move.variable : variables, move);
    return counts[slot] == 0 ? 0 : move.unit * sums[slot] / counts[slot];
  }

  void write(Packer out) {
    out.numbers(sums).indices(counts);
  }

  /** Takes those of another job, wherever it has seen more. */
  void hear(Unpacker in) {
    double[] otherSums = in.numbers();
    int[] otherCounts = in.indices();
    for (int slot = 0; slot < counts.length && otherCounts.length == counts.length; slot++) {
      if (otherCounts[slot] > counts[slot]) {
        sums[slot] = otherSums[slot];
        counts[slot] = otherCounts[slot];
      }
    }
  }
}
