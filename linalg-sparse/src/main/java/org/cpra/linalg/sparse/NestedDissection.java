package org.cpra.linalg.sparse;

import java.util.Arrays;

/**
 * Nested dissection (George, SIAM J. Numer. Anal. 10, 1973) of a graph whose nodes have
 * coordinates: cut each part at the median of its widest axis, then thin the separator by the moves
 * of Fiduccia and Mattheyses (1982). It takes O(edges × log nodes), and orders well only where
 * edges are short.
 */
final class NestedDissection {
  // A part this small becomes one front anyway.
  private static final int LEAF = 24;

  // Thinning passes, to each side in turn; later ones gain next to nothing.
  private static final int PASSES = 6;

  // The balance that a thinner separator may cost.
  private static final double LARGEST_SHARE = 0.6;

  // A median of this many points is well within that balance.
  private static final int SAMPLE = 255;

  private final Adjacency graph;
  private final double[] coordinates;
  private final int dim;
  // Parts in work are never adjacent, so threads share these arrays without meeting.
  private final byte[] side;
  private final int[] opposed;
  private static final byte SEPARATOR = 2;
  private static final byte ORDERED = 3;

  private NestedDissection(Adjacency graph, double[] coordinates, int dim) {
    this.graph = graph;
    this.coordinates = coordinates;
    this.dim = dim;
    side = new byte[graph.nodes];
    opposed = new int[graph.nodes];
  }

  /** The nodes in the order of elimination. */
  static int[] order(Adjacency graph, double[] coordinates, int dim, int threads) {
    int[] order = Vectors.range(graph.nodes);
    new NestedDissection(graph, coordinates, dim).dissect(order, 0, order.length, threads);
    return order;
  }

  private void dissect(int[] order, int from, int to, int threads) {
    if (to - from <= LEAF) {
      return;
    }
    int[] nodes = Arrays.copyOfRange(order, from, to);
    int[] sizes = {0, 0};
    IntList separator = cut(nodes, sizes);
    for (int pass = 0; pass < PASSES; pass++) {
      separator = thin(separator, (byte) (pass % 2), sizes, (int) (LARGEST_SHARE * nodes.length));
    }
    if (Math.min(sizes[0], sizes[1]) == 0) {
      return;
    }
    int[] bounds = {from, from + sizes[0], from + sizes[0] + sizes[1]};
    int[] next = bounds.clone();
    for (int node : nodes) {
      order[next[side[node]]++] = node;
      if (side[node] == SEPARATOR) {
        side[node] = ORDERED;
      }
    }
    Parallel.forEach(
        threads, 2, half -> dissect(order, bounds[half], bounds[half + 1], (threads + half) / 2));
  }

  private IntList cut(int[] nodes, int[] sizes) {
    int axis = widestAxis(nodes);
    double[] sample = new double[Math.min(nodes.length, SAMPLE)];
    for (int t = 0; t < sample.length; t++) {
      sample[t] = coordinates[nodes[(int) ((long) t * nodes.length / sample.length)] * dim + axis];
    }
    double median = Vectors.median(sample);
    for (int node : nodes) {
      side[node] = (byte) (coordinates[node * dim + axis] < median ? 0 : 1);
      sizes[side[node]]++;
    }
    IntList separator = new IntList();
    for (int node : nodes) {
      if (side[node] == 1 && count(node, 0) > 0) {
        side[node] = SEPARATOR;
        sizes[1]--;
        separator.add(node);
      }
    }
    return separator;
  }

  private int widestAxis(int[] nodes) {
    int widest = 0;
    double most = -1;
    for (int axis = 0; axis < dim; axis++) {
      double sum = 0;
      double squares = 0;
      for (int node : nodes) {
        double value = coordinates[node * dim + axis];
        sum += value;
        squares += value * value;
      }
      if (squares - sum * sum / nodes.length > most) {
        most = squares - sum * sum / nodes.length;
        widest = axis;
      }
    }
    return widest;
  }

  /** Moves separator nodes to one side, uphill too, and keeps the best separator met. */
  private IntList thin(IntList separator, byte target, int[] sizes, int largest) {
    byte other = (byte) (1 - target);
    MinHeap heap = new MinHeap();
    for (int t = 0; t < separator.size(); t++) {
      enqueue(separator.get(t), other, heap);
    }
    IntList log = new IntList();
    int change = 0;
    int bestChange = 0;
    int bestLog = 0;
    int idle = 0;
    while (!heap.isEmpty() && sizes[target] < largest && idle++ < 3 * separator.size()) {
      int node = heap.pop();
      if (side[node] != SEPARATOR) {
        idle--;
        continue;
      }
      change += opposed[node] - 1;
      side[node] = target;
      sizes[target]++;
      log.add(node);
      for (int at = graph.start[node]; opposed[node] > 0 && at < graph.start[node + 1]; at++) {
        int pulled = graph.neighbour[at];
        if (side[pulled] == other) {
          side[pulled] = SEPARATOR;
          sizes[other]--;
          log.add(~pulled);
          enqueue(pulled, other, heap);
          relieveNeighbours(pulled, heap);
        }
      }
      if (change < bestChange) {
        bestChange = change;
        bestLog = log.size();
        idle = 0;
      }
    }
    for (int t = log.size() - 1; t >= bestLog; t--) {
      int entry = log.get(t);
      if (entry < 0) {
        side[~entry] = other;
        sizes[other]++;
      } else {
        side[entry] = SEPARATOR;
        sizes[target]--;
      }
    }
    for (int t = 0; t < bestLog; t++) {
      if (log.get(t) < 0) {
        separator.add(~log.get(t));
      }
    }
    IntList thinned = new IntList();
    for (int t = 0; t < separator.size(); t++) {
      if (side[separator.get(t)] == SEPARATOR) {
        thinned.add(separator.get(t));
      }
    }
    return thinned;
  }

  private void enqueue(int node, byte other, MinHeap heap) {
    opposed[node] = count(node, other);
    heap.push(opposed[node], node);
  }

  private void relieveNeighbours(int pulled, MinHeap heap) {
    for (int at = graph.start[pulled]; at < graph.start[pulled + 1]; at++) {
      int node = graph.neighbour[at];
      if (side[node] == SEPARATOR) {
        heap.push(--opposed[node], node);
      }
    }
  }

  private int count(int node, int onSide) {
    int count = 0;
    for (int at = graph.start[node]; at < graph.start[node + 1]; at++) {
      count += side[graph.neighbour[at]] == onSide ? 1 : 0;
    }
    return count;
  }
}
