package org.cpra.global.internal.sdp;

import static org.cpra.core.spi.Row.NONE;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.cpra.global.Fact;
import org.cpra.global.internal.bound.Affine;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.global.internal.bound.Multipliers;
import org.cpra.linalg.sparse.Vectors;

/**
 * One cone of a node: the matrix that stands for vvᵀ, where v is 1 and then the y of a clique's
 * free variables. A linear equality within the clique confines it to a face, which it stays on
 * exactly.
 */
final class Cone {

  // The curvature that a certificate gets across the face, over that along it.
  private static final double ACROSS = 1e4;
  // The shift is sought between these shares of the matrix's norm, by ternary search on its
  // logarithm.
  private static final double LEAST_SHIFT = 1e-14;
  private static final int SEARCH_STEPS = 60;
  // Room for the rounding of Cholesky's method, as a share of the norm.
  private static final double MARGIN = 2e-14;

  final int order;
  final int[] variables;

  /** The monomial of each entry; none for the corner. */
  final int[][] column;

  private final int[] equalities;
  private final List<double[]> planes;
  private final Face face;

  Cone(int[] clique, Frame frame, Monomials monomials, int[] linearEqualities) {
    variables =
        IntStream.concat(IntStream.of(NONE), Arrays.stream(clique).filter(i -> frame.radius[i] > 0))
            .toArray();
    order = variables.length;
    column = new int[order][order];
    for (int a = 0; a < order; a++) {
      for (int b = 0; b < order; b++) {
        column[a][b] = monomials.find(variables[a], variables[b]);
      }
    }
    IntPredicate isInside = i -> Arrays.binarySearch(variables, i) >= 0;
    Predicate<int[]> isOwn = used -> used.length > 0 && Arrays.stream(used).allMatch(isInside);
    equalities =
        Arrays.stream(linearEqualities)
            .filter(k -> isOwn.test(frame.affine(Fact.row(k)).variables()))
            .toArray();
    planes = Arrays.stream(equalities).mapToObj(k -> plane(frame.affine(Fact.row(k)))).toList();
    face = new Face(planes.stream().map(double[]::clone).toList());
  }

  private double[] plane(Affine equality) {
    double[] plane = new double[order];
    plane[0] = equality.constant();
    for (int t = 0; t < equality.variables().length; t++) {
      plane[Arrays.binarySearch(variables, equality.variables()[t])] += equality.slopes()[t];
    }
    return plane;
  }

  /** Its face in other coordinates. */
  Face face(Coordinates coordinates) {
    return new Face(planes.stream().map(plane -> coordinates.form(plane.clone())).toList());
  }

  /** Whether the face already implies that row's products with the clique's variables. */
  boolean implies(int row) {
    return Arrays.binarySearch(equalities, row) >= 0;
  }

  static void copy(double[][] from, double[][] to) {
    for (int a = 0; a < from.length; a++) {
      System.arraycopy(from[a], 0, to[a], 0, from.length);
    }
  }

  /**
   * A quadratic vᵀZv on the face, written as squares, less shift·‖y‖², plus a constant.
   *
   * @param least about the least value that this shows on the box
   */
  record Decomposition(double least, double[][] definite, List<double[]> partners) {}

  /**
   * With the best shift for the ball around the box, as in a trust-region problem. Overwrites Z.
   */
  Decomposition split(double[][] z) {
    double size = Arrays.stream(z).mapToDouble(Vectors::maxAbs).max().orElse(0);
    List<double[]> partners = face.restrict(z, ACROSS * size);
    double[][] scratch = new double[order][order];
    copy(z, scratch);
    Tridiagonal reduced = new Tridiagonal(scratch);
    DoubleUnaryOperator least = shift -> reduced.leastWithUnitHead(shift) - shift * (order - 1);
    double low = Math.log(LEAST_SHIFT * reduced.norm());
    double high = Math.log(2 * reduced.norm());
    for (int step = 0; step < SEARCH_STEPS; step++) {
      double third = (high - low) / 3;
      if (least.applyAsDouble(Math.exp(low + third))
          <= least.applyAsDouble(Math.exp(high - third))) {
        low += third;
      } else {
        high -= third;
      }
    }
    double shift = Math.exp(high);
    for (int a = 0; a < order; a++) {
      z[a][a] += MARGIN * reduced.norm() + (a == 0 ? -reduced.leastWithUnitHead(shift) : shift);
    }
    return new Decomposition(least.applyAsDouble(shift), z, partners);
  }

  /**
   * Adds the split's squares, and its multiples of the equalities. A column without a positive
   * pivot is left out.
   */
  void credit(Decomposition split, Multipliers multipliers) {
    double[][] factor = new double[order][];
    for (int a = 0; a < order; a++) {
      factor[a] = new double[a + 1];
      for (int b = 0; b <= a; b++) {
        double rest = split.definite[a][b] - Vectors.dot(factor[a], 0, factor[b], 0, b);
        factor[a][b] =
            a == b ? Math.sqrt(Math.max(0, rest)) : factor[b][b] > 0 ? rest / factor[b][b] : 0;
      }
    }
    multipliers.squares.add(new Multipliers.Gram(variables, factor));
    for (int e = 0; e < equalities.length; e++) {
      double[] sum = face.factor(e, split.partners, order);
      Affine affine =
          new Affine(
              Arrays.copyOfRange(variables, 1, order),
              Arrays.copyOfRange(sum, 1, order),
              sum[0],
              0);
      multipliers.multiples.add(new Multipliers.Multiple(equalities[e], affine));
    }
  }
}
