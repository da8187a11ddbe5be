package org.cpra.core.spi;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Quadratic;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.IntList;
import org.cpra.linalg.sparse.ScalarMatrices;
import org.cpra.linalg.sparse.Vectors;

/**
 * A problem's coefficients in flat arrays, as the solvers use them.
 *
 * <p>A point is a row-major matrix Y with one row for each node (row of G₀). Its first {@code
 * copies} columns are x, and any others are R, with 2L = RRᵀ. The support of a measure is the set
 * of nodes that it touches; a position in {@link #support} is a slot. Accessors return the storage
 * itself, which callers must not change.
 */
public final class CompiledProblem {
  private final int nodes;
  private final int copies;
  private final int measures;
  private final Adjacency pattern;
  private final BlockMatrix a;
  private final double[] c;
  private final double constant;
  private final double[] e;
  private final int[] supportStart;
  private final int[] support;

  // The entries of bₖ, with `copies` to a slot.
  private final double[] b;

  // Each entry of Cₖ has two slots, a value and an edge of the pattern (−1 on the diagonal).
  private final int[] entryStart;
  private final int[] entryRow;
  private final int[] entryColumn;
  private final int[] entryEdge;
  private final double[] entryValue;

  /** Reads the quadratic part and each measure once. */
  public static CompiledProblem of(CanonicalProblem problem) {
    return new CompiledProblem(
        problem.variables() / problem.copies(),
        problem.copies(),
        problem.quadraticPart(),
        problem.function().size(),
        problem::measure);
  }

  /** From the quadratic part, and the measures by number. */
  public CompiledProblem(
      int nodes, int copies, Quadratic objective, int measures, IntFunction<Quadratic> measure) {
    this.nodes = nodes;
    this.copies = copies;
    this.measures = measures;
    constant = objective.constant();
    Adjacency.Builder edges = new Adjacency.Builder();
    Collector all = new Collector(nodes, copies, edges);
    supportStart = new int[measures + 1];
    entryStart = new int[measures + 1];
    e = new double[measures];
    for (int k = 0; k < measures; k++) {
      Quadratic quadratic = measure.apply(k);
      all.firstSlot = all.support.size();
      quadratic.accept(all);
      e[k] = quadratic.constant();
      supportStart[k + 1] = all.support.size();
      entryStart[k + 1] = all.rows.size();
    }
    support = all.support.toArray();
    b = Arrays.copyOf(all.b, support.length * copies);
    entryRow = all.rows.toArray();
    entryColumn = all.columns.toArray();
    entryEdge = all.edgeOf.toArray();
    entryValue = Arrays.copyOf(all.values, entryRow.length);
    Collector own = new Collector(nodes, copies, edges);
    objective.accept(own);
    pattern = edges.build(nodes);
    a = new BlockMatrix(pattern, 1);
    c = new double[nodes * copies];
    for (int t = 0; t < own.rows.size(); t++) {
      add(a, own.edgeOf.get(t), own.support.get(own.rows.get(t)), own.values[t]);
    }
    for (int slot = 0; slot < own.support.size(); slot++) {
      System.arraycopy(own.b, slot * copies, c, own.support.get(slot) * copies, copies);
    }
  }

  /** The order of G₀. */
  public int nodes() {
    return nodes;
  }

  /** The d of G = G₀ ⊗ I_d. */
  public int copies() {
    return copies;
  }

  /** The number m of measures. */
  public int measures() {
    return measures;
  }

  /** The pattern of G₀(σ), which is the same for every σ. */
  public Adjacency pattern() {
    return pattern;
  }

  /** A, on that pattern. */
  public BlockMatrix a() {
    return a;
  }

  /** The c of the quadratic part. */
  public double[] c() {
    return c;
  }

  /** Measure k owns the slots from entry k up to entry k + 1. */
  public int[] supportStart() {
    return supportStart;
  }

  /** The node in each slot. */
  public int[] support() {
    return support;
  }

  /** The number of entries in one triangle of Cₖ. */
  public int entries(int k) {
    return entryStart[k + 1] - entryStart[k];
  }

  /** Receives the entries of a Cₖ. Repeated ones add up. */
  public interface EntryVisitor {
    /** The entry between two slots, which stands for its mirror image too. */
    void accept(int rowSlot, int columnSlot, double value);
  }

  /** Passes on each entry in one triangle of Cₖ. */
  public void forEachEntry(int k, EntryVisitor visitor) {
    for (int t = entryStart[k]; t < entryStart[k + 1]; t++) {
      visitor.accept(entryRow[t], entryColumn[t], entryValue[t]);
    }
  }

  /** The lower triangle of Cₖ, on its own support. */
  public double[][] dense(int k) {
    int first = supportStart()[k];
    int size = supportStart()[k + 1] - first;
    double[][] dense = new double[size][size];
    forEachEntry(
        k, (i, j, value) -> dense[Math.max(i, j) - first][Math.min(i, j) - first] += value);
    return dense;
  }

  private static void add(BlockMatrix matrix, int edge, int node, double value) {
    if (edge < 0) {
      matrix.diagonal[node] += value;
    } else {
      matrix.offDiagonal[edge] += value;
    }
  }

  /** Σ σₖCₖ. */
  public BlockMatrix combination(double[] sigma) {
    BlockMatrix sum = new BlockMatrix(pattern, 1);
    for (int k = 0; k < measures; k++) {
      for (int t = entryStart[k]; t < entryStart[k + 1]; t++) {
        add(sum, entryEdge[t], support[entryRow[t]], sigma[k] * entryValue[t]);
      }
    }
    return sum;
  }

  /** G₀(σ). */
  public BlockMatrix g(double[] sigma) {
    BlockMatrix g = combination(sigma);
    Vectors.addScaled(g.diagonal, 1, a.diagonal);
    Vectors.addScaled(g.offDiagonal, 1, a.offDiagonal);
    return g;
  }

  /** F(σ). */
  public double[] f(double[] sigma) {
    double[] f = c.clone();
    addTransposed(b, copies, sigma, f);
    return f;
  }

  /** G(σ)Y − F(σ), the gradient of Ξ in Y. */
  public double[] stationarity(BlockMatrix g, double[] sigma, double[] y, int width) {
    double[] gradient = ScalarMatrices.times(g, y, width);
    double[] f = f(sigma);
    for (int i = 0; i < nodes; i++) {
      for (int j = 0; j < copies; j++) {
        gradient[i * width + j] -= f[i * copies + j];
      }
    }
    return gradient;
  }

  /** ½A•YYᵀ − cᵀx, with the problem's constant. */
  public double quadraticPart(double[] y, int width) {
    double value = Vectors.dot(y, ScalarMatrices.times(a, y, width)) / 2 + constant;
    for (int i = 0; i < nodes; i++) {
      value -= Vectors.dot(c, i * copies, y, i * width, copies);
    }
    return value;
  }

  /** Λ(x) + ½C•RRᵀ. */
  public double[] lambda(double[] y, int width) {
    double[] xi = contract((i, j) -> Vectors.dot(y, i * width, y, j * width, width));
    for (int k = 0; k < measures; k++) {
      xi[k] = xi[k] / 2 + e[k];
      for (int slot = supportStart[k]; slot < supportStart[k + 1]; slot++) {
        xi[k] -= Vectors.dot(b, slot * copies, y, support[slot] * width, copies);
      }
    }
    return xi;
  }

  /** A symmetric matrix known by its entries. */
  public interface Entries {

    /** The entry between two nodes. */
    double get(int i, int j);
  }

  /** Cₖ•M for every k. */
  public double[] contract(Entries matrix) {
    double[] products = new double[measures];
    for (int k = 0; k < measures; k++) {
      for (int t = entryStart[k]; t < entryStart[k + 1]; t++) {
        products[k] +=
            (entryEdge[t] < 0 ? 1 : 2)
                * entryValue[t]
                * matrix.get(support[entryRow[t]], support[entryColumn[t]]);
      }
    }
    return products;
  }

  /** The Jacobian of {@link #lambda}, with {@code width} values to a slot. */
  public double[] jacobian(double[] y, int width) {
    double[] jacobian = new double[Math.multiplyExact(support.length, width)];
    for (int t = 0; t < entryValue.length; t++) {
      int row = entryRow[t];
      int column = entryColumn[t];
      double value = entryValue[t];
      for (int j = 0; j < width; j++) {
        jacobian[row * width + j] += value * y[support[column] * width + j];
      }
      for (int j = 0; row != column && j < width; j++) {
        jacobian[column * width + j] += value * y[support[row] * width + j];
      }
    }
    for (int slot = 0; slot < support.length; slot++) {
      for (int j = 0; j < copies; j++) {
        jacobian[slot * width + j] -= b[slot * copies + j];
      }
    }
    return jacobian;
  }

  /** A Jacobian by slots as a sparse matrix, with a column for each entry of Y. */
  public SparseMatrix toSparse(double[] jacobian, int width) {
    SparseMatrix.Builder matrix = SparseMatrix.builder(measures, nodes * width);
    for (int k = 0; k < measures; k++) {
      for (int at = supportStart[k] * width; at < supportStart[k + 1] * width; at++) {
        matrix.add(k, support[at / width] * width + at % width, jacobian[at]);
      }
    }
    return matrix.build();
  }

  /** Row k of the Jacobian times a direction. */
  public double rowTimes(int k, double[] jacobian, int width, double[] direction) {
    double sum = 0;
    for (int slot = supportStart[k]; slot < supportStart[k + 1]; slot++) {
      sum += Vectors.dot(jacobian, slot * width, direction, support[slot] * width, width);
    }
    return sum;
  }

  /** Adds Jᵀ times the weights to {@code result}. */
  public void addTransposed(double[] jacobian, int width, double[] weights, double[] result) {
    for (int k = 0; k < measures; k++) {
      double weight = weights[k];
      for (int slot = supportStart[k]; weight != 0 && slot < supportStart[k + 1]; slot++) {
        int to = support[slot] * width;
        int from = slot * width;
        int j = 0;
        for (; j + 3 < width; j += 4) {
          addFour(result, to + j, weight, jacobian, from + j);
        }
        for (; j < width; j++) {
          result[to + j] += weight * jacobian[from + j];
        }
      }
    }
  }

  // Loading before storing lets the four overlap; the JIT cannot know that the arrays differ.
  private static void addFour(double[] target, int to, double weight, double[] source, int from) {
    double s3 = target[to + 3] + weight * source[from + 3];
    double s0 = target[to] + weight * source[from];
    double s1 = target[to + 1] + weight * source[from + 1];
    double s2 = target[to + 2] + weight * source[from + 2];
    target[to] = s0;
    target[to + 1] = s1;
    target[to + 2] = s2;
    target[to + 3] = s3;
  }

  /** Appends quadratics to growing arrays. */
  private static final class Collector implements Quadratic.Visitor {
    final IntList support = new IntList();
    final IntList rows = new IntList();
    final IntList columns = new IntList();
    final IntList edgeOf = new IntList();
    double[] values = new double[16];
    double[] b = new double[0];
    int firstSlot;
    private final int copies;
    private final Adjacency.Builder edges;
    private final int[] slotOf;

    Collector(int nodes, int copies, Adjacency.Builder edges) {
      this.copies = copies;
      this.edges = edges;
      slotOf = new int[nodes];
      Arrays.fill(slotOf, -1);
    }

    @Override
    public void c(int i, int j, double value) {
      if (rows.size() == values.length) {
        values = Arrays.copyOf(values, 2 * values.length);
      }
      values[rows.size()] = value;
      rows.add(slot(i));
      columns.add(slot(j));
      edgeOf.add(i == j ? -1 : edges.edge(i, j));
    }

    @Override
    public void b(int i, double value) {
      int slot = slot(i / copies);
      b[slot * copies + i % copies] += value;
    }

    private int slot(int node) {
      if (node >= slotOf.length) {
        throw new IllegalArgumentException(
            "a quadratic uses index " + node + ", but the last is " + (slotOf.length - 1));
      }
      if (slotOf[node] < firstSlot) {
        slotOf[node] = support.size();
        support.add(node);
        if (b.length < support.size() * copies) {
          b = Arrays.copyOf(b, 2 * support.size() * copies);
        }
      }
      return slotOf[node];
    }
  }
}
