package org.cpra.maxcut.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Functions;
import org.cpra.core.Quadratic;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.Vectors;

/**
 * Max-cut in canonical form: P(x) = ½ Σ wᵢⱼxᵢxⱼ over the edges, with the measures ½xₖ² = ½, so that
 * a cut is worth half the total weight less P. Triangle inequalities are further measures.
 *
 * <p>With the last vertex fixed at +1, L → 0 marks a tight relaxation. With none fixed, F = 0 and σ
 * is the usual dual of the semidefinite program.
 */
public final class CutProblem implements CanonicalProblem {

  // An interior point lies this share of a vertex's mean weight above diagonal dominance.
  private static final double INTERIOR_LIFT = 0.1;

  // P can be zero at the optimum; this share of the weights is about what a factorization resolves.
  private static final double NEGLIGIBLE = 1e-11;

  private final WeightedGraph weights;
  private final int order;
  private final List<Triangle> triangles;
  private final CanonicalFunction function;

  private CutProblem(WeightedGraph weights, int order, List<Triangle> triangles) {
    this.weights = weights;
    this.order = order;
    this.triangles = triangles;
    CanonicalFunction rows = Functions.equality(Vectors.filled(order, 0.5));
    function =
        triangles.isEmpty()
            ? rows
            : Functions.sum(
                List.of(rows, Functions.inequality(Vectors.filled(triangles.size(), 1))));
  }

  public static CutProblem withLastFixed(WeightedGraph weights) {
    return new CutProblem(weights, weights.vertices() - 1, List.of());
  }

  public static CutProblem symmetric(WeightedGraph weights, List<Triangle> triangles) {
    return new CutProblem(weights, weights.vertices(), triangles);
  }

  /** The cut that a value of P, or a bound on it, stands for. */
  public double toCut(double value) {
    return weights.total() / 2 - value;
  }

  @Override
  public int variables() {
    return order;
  }

  @Override
  public CanonicalFunction function() {
    return function;
  }

  @Override
  public double[] lambda(double[] x) {
    double[] xi = new double[function.size()];
    Arrays.setAll(xi, k -> k < order ? x[k] * x[k] / 2 : triangles.get(k - order).at(x));
    return xi;
  }

  @Override
  public SparseMatrix g(double[] sigma) {
    Adjacency graph = weights.graph();
    SparseMatrix.Builder g = SparseMatrix.builder(order, order);
    for (int i = 0; i < order; i++) {
      g.add(i, i, sigma[i]);
    }
    for (int e = 0; e < graph.edges(); e++) {
      if (graph.from[e] < order && graph.to[e] < order) {
        g.addSymmetric(graph.from[e], graph.to[e], weights.weight()[e] / 2);
      }
    }
    for (int k = order; k < sigma.length; k++) {
      Triangle t = triangles.get(k - order);
      g.addSymmetric(t.i(), t.j(), -t.s() * sigma[k])
          .addSymmetric(t.i(), t.k(), -t.t() * sigma[k])
          .addSymmetric(t.j(), t.k(), -t.s() * t.t() * sigma[k]);
    }
    return g.build();
  }

  @Override
  public double[] f(double[] sigma) {
    Adjacency graph = weights.graph();
    double[] f = new double[order];
    for (int at = graph.start[order]; at < graph.neighbour.length; at++) {
      f[graph.neighbour[at]] = -weights.weight()[graph.edge[at]] / 2;
    }
    return f;
  }

  @Override
  public Quadratic measure(int k) {
    return k < order ? Quadratic.builder().c(k, k, 1).build() : triangles.get(k - order).measure();
  }

  /** Diagonal dominance, which knows nothing of triangles. */
  @Override
  public Optional<double[]> sigmaFloor() {
    return triangles.isEmpty()
        ? Optional.of(Arrays.copyOf(weights.sums(w -> Math.abs(w) / 2), order))
        : Optional.empty();
  }

  @Override
  public Optional<double[]> interior() {
    double lift = weights.weight().length == 0 ? 1 : INTERIOR_LIFT * weights.magnitude() / order;
    return sigmaFloor().map(floor -> Vectors.plus(floor, lift, Vectors.filled(order, 1)));
  }

  @Override
  public boolean hasUnitRows() {
    return true;
  }

  @Override
  public double[] round(double[] x) {
    double[] signs = new double[x.length];
    Arrays.setAll(signs, i -> x[i] < 0 ? -1 : 1);
    return signs;
  }

  @Override
  public double negligibleGap() {
    return NEGLIGIBLE * weights.magnitude() + Double.MIN_NORMAL;
  }
}
