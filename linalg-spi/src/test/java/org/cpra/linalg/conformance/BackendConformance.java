package org.cpra.linalg.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.cpra.linalg.Backend;
import org.cpra.linalg.Backends;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.LinearOperator;
import org.cpra.linalg.SparseMatrix;
import org.junit.jupiter.api.Test;

/** The tests that every back end passes. Extend it and return yours. */
public abstract class BackendConformance {
  private final Random random = new Random(1);

  protected abstract Backend backend();

  @Test
  public void isFoundByName() {
    assertThat(Backends.named(backend().name())).isInstanceOf(backend().getClass());
  }

  @Test
  public void itsOwnSparseFactorizationSolvesAndRefuses() {
    SparseMatrix lower =
        SparseMatrix.builder(3, 3)
            .add(0, 0, 4)
            .add(1, 1, 2)
            .add(2, 0, 2)
            .add(2, 1, -1)
            .add(2, 2, 3)
            .build();
    backend()
        .sparseCholesky(lower)
        .ifPresent(
            cholesky -> {
              assertThat(cholesky.factor(new double[] {4, 2, 2, -1, 1})).isFalse();
              assertThat(cholesky.factor(new double[] {4, Double.NaN, 2, -1, 3})).isFalse();
              assertThat(cholesky.factor(lower.values())).isTrue();
              assertThat(cholesky.solve(new double[] {10, 1, 9}))
                  .containsExactly(new double[] {1, 2, 3}, within(1e-12));
            });
  }

  @Test
  public void multipliesInEveryTransposition() {
    for (int[] size : new int[][] {{1, 1, 1}, {3, 1, 4}, {5, 7, 1}, {70, 45, 90}}) {
      for (int flags = 0; flags < 4; flags++) {
        DenseMatrix a = random(size[0], size[1]);
        DenseMatrix b = random(size[1], size[2]);
        DenseMatrix c = random(size[0], size[2]);
        DenseMatrix expected = product(a, b);
        Arrays.setAll(expected.data(), i -> c.data()[i] - 2 * expected.data()[i]);
        boolean flipA = flags % 2 == 1;
        boolean flipB = flags > 1;
        backend()
            .multiplyAdd(-2, flipA ? transpose(a) : a, flipA, flipB ? transpose(b) : b, flipB, c);
        assertClose(c, expected);
      }
    }
  }

  @Test
  public void updatesTheLowerTriangle() {
    DenseMatrix a = random(75, 9);
    DenseMatrix c = DenseMatrix.identity(75);
    DenseMatrix expected = product(a, transpose(a));
    Arrays.setAll(expected.data(), i -> c.data()[i] + 3 * expected.data()[i]);
    backend().rankUpdate(3, a, c);
    c.mirrorLower();
    assertClose(c, expected);
  }

  @Test
  public void factorsFromTheLowerTriangleAtAnyScale() {
    for (int order : new int[] {1, 2, 17, 130}) {
      for (double scale : new double[] {1e-20, 1, 1e20}) {
        DenseMatrix lower = lower(order);
        DenseMatrix a = product(lower, transpose(lower));
        Arrays.setAll(a.data(), i -> i % order > i / order ? 99 : a.data()[i] * scale * scale);
        assertThat(backend().cholesky(a)).isTrue();
        Arrays.setAll(a.data(), i -> a.data()[i] / scale);
        assertClose(a, lower);
      }
    }
  }

  @Test
  public void refusesWhatIsNotPositiveDefinite() {
    for (double last : new double[] {1, 0.5, -1, Double.NaN, Double.POSITIVE_INFINITY}) {
      assertThat(backend().cholesky(new DenseMatrix(2, 2, new double[] {1, 1, 1, last})))
          .as("corner %s", last)
          .isFalse();
    }
    assertThat(backend().cholesky(new DenseMatrix(2, 2, new double[] {1, 0, Double.NaN, 1})))
        .isFalse();
  }

  @Test
  public void solvesAndInverts() {
    for (int order : new int[] {1, 6, 90}) {
      DenseMatrix lower = lower(order);
      DenseMatrix expected = random(3, order);
      DenseMatrix rows = product(expected, transpose(lower));
      backend().solveTriangular(lower, false, rows);
      assertClose(rows, expected);
      rows = product(expected, lower);
      backend().solveTriangular(lower, true, rows);
      assertClose(rows, expected);
      assertClose(
          product(backend().inverse(lower), product(lower, transpose(lower))),
          DenseMatrix.identity(order));
    }
  }

  @Test
  public void appliesSparseMatricesWithEmptyRowsAndExplicitZeros() {
    SparseMatrix matrix =
        SparseMatrix.builder(3, 4)
            .add(2, 3, 1)
            .add(0, 1, 2)
            .add(2, 0, 0)
            .add(2, 3, 4)
            .add(0, 0, 1e-30)
            .build();
    LinearOperator operator = backend().operator(matrix);
    double[] image = {9, 9, 9};
    operator.apply(new double[] {1e30, 2, 3, 4}, image);
    assertThat(image).containsExactly(new double[] {5, 0, 20}, within(1e-14));
    double[] back = {9, 9, 9, 9};
    operator.applyTransposed(new double[] {1, 2, 3}, back);
    assertThat(back).containsExactly(new double[] {1e-30, 2, 0, 15}, within(1e-40));
  }

  @Test
  public void appliesAMatrixWithMoreCellsThanAnIntHolds() {
    double[] entries = new double[100_000];
    Arrays.setAll(entries, i -> i + 1);
    double[] result = new double[entries.length];
    backend().operator(SparseMatrix.diagonal(entries)).applyTransposed(entries, result);
    assertThat(result[99_999]).isEqualTo(1e10);
  }

  @Test
  public void servesSeveralThreadsAtOnce() {
    Backend backend = backend();
    Stream.generate(() -> lower(60)).limit(16).toList().parallelStream()
        .forEach(
            lower -> {
              DenseMatrix a = product(lower, transpose(lower));
              assertThat(backend.cholesky(a)).isTrue();
              assertClose(a, lower);
            });
  }

  private DenseMatrix random(int rows, int columns) {
    return new DenseMatrix(rows, columns, random.doubles(rows * columns, -1, 1).toArray());
  }

  private DenseMatrix lower(int order) {
    DenseMatrix lower = random(order, order);
    for (int i = 0; i < order; i++) {
      lower.set(i, i, 4 + random.nextDouble());
      Arrays.fill(lower.data(), i * order + i + 1, (i + 1) * order, 0);
    }
    return lower;
  }

  private static DenseMatrix transpose(DenseMatrix a) {
    DenseMatrix result = new DenseMatrix(a.columns(), a.rows());
    Arrays.setAll(result.data(), i -> a.get(i % a.rows(), i / a.rows()));
    return result;
  }

  private static DenseMatrix product(DenseMatrix a, DenseMatrix b) {
    DenseMatrix result = new DenseMatrix(a.rows(), b.columns());
    for (int k = 0; k < a.columns(); k++) {
      for (int i = 0; i < result.data().length; i++) {
        result.data()[i] += a.get(i / b.columns(), k) * b.get(k, i % b.columns());
      }
    }
    return result;
  }

  private static void assertClose(DenseMatrix actual, DenseMatrix expected) {
    assertThat(actual.data()).containsExactly(expected.data(), within(1e-10));
  }
}
