package org.cpra.global.internal.sdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import org.cpra.linalg.sparse.Eigen;
import org.cpra.linalg.sparse.Vectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FaceTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 12, 40})
  void projectsAsAFullDecompositionDoes(int n) {
    SplittableRandom random = new SplittableRandom(n);
    for (int kind = 0; kind < 4; kind++) {
      double[][] matrix = new double[n][n];
      for (int i = 0; i < n; i++) {
        for (int j = 0; j <= i; j++) {
          // The last two kinds have repeated eigenvalues.
          matrix[i][j] =
              kind < 2
                  ? random.nextGaussian() + (i == j ? 6 * kind - 3 : 0)
                  : kind == 2
                      ? (i == j ? 1 - i % 3 : 0)
                      : (i % 2 == j % 2 ? 1 : 0) - (i == j ? 0.5 : 0);
          matrix[j][i] = matrix[i][j];
        }
      }
      double[][] projected = new double[n][n];
      new Face(List.of()).project(matrix, projected, new double[n][n]);
      Eigen eigen = Eigen.of(matrix);
      for (int i = 0; i < n; i++) {
        double[] row = new double[n];
        for (int k = 0; k < n; k++) {
          Vectors.addScaled(
              row, Math.max(0, eigen.values()[k]) * eigen.vectors()[k][i], eigen.vectors()[k]);
        }
        assertThat(projected[i]).as("kind %d", kind).containsExactly(row, within(1e-6));
      }
    }
  }
}
