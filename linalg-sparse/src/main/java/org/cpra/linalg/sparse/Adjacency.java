package org.cpra.linalg.sparse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * An undirected graph without loops or repeated edges: the pattern of a symmetric matrix. Node i's
 * neighbours stand at the positions from {@code start[i]} up to {@code start[i + 1]}, and {@code
 * edge} names the edge at each position.
 */
public final class Adjacency {

  /** The number of nodes. */
  public final int nodes;

  /** Each edge's first end. */
  public final int[] from;

  /** Each edge's second end. */
  public final int[] to;

  /** Where each node's positions begin, and last their total. */
  public final int[] start;

  /** The node at each position. */
  public final int[] neighbour;

  /** The edge at each position. */
  public final int[] edge;

  /** Wraps the edges' ends without copying them. */
  public Adjacency(int nodes, int[] from, int[] to) {
    this.nodes = nodes;
    this.from = from;
    this.to = to;
    start = new int[nodes + 1];
    for (int e = 0; e < from.length; e++) {
      start[from[e] + 1]++;
      start[to[e] + 1]++;
    }
    for (int i = 0; i < nodes; i++) {
      start[i + 1] += start[i];
    }
    neighbour = new int[2 * from.length];
    edge = new int[2 * from.length];
    int[] next = start.clone();
    for (int e = 0; e < from.length; e++) {
      neighbour[next[from[e]]] = to[e];
      edge[next[from[e]]++] = e;
      neighbour[next[to[e]]] = from[e];
      edge[next[to[e]]++] = e;
    }
  }

  /** The number of edges. */
  public int edges() {
    return from.length;
  }

  /** The number of a node's neighbours. */
  public int degree(int node) {
    return start[node + 1] - start[node];
  }

  /** The connected components, each in breadth-first order from its lowest node. */
  public List<int[]> components() {
    return components(node -> true);
  }

  /** The connected components of the subgraph on the nodes that pass the test. */
  public List<int[]> components(IntPredicate included) {
    List<int[]> components = new ArrayList<>();
    boolean[] seen = new boolean[nodes];
    for (int root = 0; root < nodes; root++) {
      if (seen[root] || !included.test(root)) {
        continue;
      }
      IntList queue = new IntList();
      queue.add(root);
      seen[root] = true;
      for (int head = 0; head < queue.size(); head++) {
        int node = queue.get(head);
        for (int at = start[node]; at < start[node + 1]; at++) {
          int next = neighbour[at];
          if (!seen[next] && included.test(next)) {
            seen[next] = true;
            queue.add(next);
          }
        }
      }
      components.add(queue.toArray());
    }
    return components;
  }

  /** Numbers distinct edges in the order in which they are first named. */
  public static final class Builder {
    private final IntList from = new IntList();
    private final IntList to = new IntList();
    // Open addressing; a cell holds an edge's number plus one.
    private int[] table = new int[64];

    /** The number of the edge between two different nodes; a new edge keeps this orientation. */
    public int edge(int i, int j) {
      int cell = find(i, j);
      if (table[cell] > 0) {
        return table[cell] - 1;
      }
      from.add(i);
      to.add(j);
      table[cell] = from.size();
      if (2 * from.size() > table.length) {
        table = new int[4 * table.length];
        for (int e = 0; e < from.size(); e++) {
          table[find(from.get(e), to.get(e))] = e + 1;
        }
      }
      return from.size() - 1;
    }

    private int find(int i, int j) {
      long key = ((long) Math.min(i, j) << 32 | Math.max(i, j)) * 0x9E3779B97F4A7C15L;
      int cell = (int) (key >>> Long.numberOfLeadingZeros(table.length - 1));
      while (table[cell] > 0) {
        int a = from.get(table[cell] - 1);
        int b = to.get(table[cell] - 1);
        if ((a == i && b == j) || (a == j && b == i)) {
          break;
        }
        cell = (cell + 1) & (table.length - 1);
      }
      return cell;
    }

    /** The graph of the edges so far, on that many nodes. */
    public Adjacency build(int nodes) {
      return new Adjacency(nodes, from.toArray(), to.toArray());
    }
  }
}
