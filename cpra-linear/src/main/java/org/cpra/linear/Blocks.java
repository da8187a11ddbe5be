package org.cpra.linear;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.cpra.linalg.sparse.Vectors;

/**
 * A vector in the range of H_δ = (∇ₓΞ, −∇_σΞ − λ, w − (σ − ℓ) − δ, w∘λ, λ). The last three blocks
 * must stay positive.
 */
record Blocks(
    double[] primal, double[] dual, double[] slack, double[] product, double[] multiplier) {
  List<double[]> all() {
    return List.of(primal, dual, slack, product, multiplier);
  }

  double dot(Blocks other) {
    double sum = 0;
    for (int i = 0; i < 5; i++) {
      sum += Vectors.dot(all().get(i), other.all().get(i));
    }
    return sum;
  }

  /**
   * The potential p = η log ‖H‖² − Σ log of the last three blocks; NaN or +∞ outside its domain.
   */
  double potential(double eta) {
    double barrier = 0;
    for (int k = 0; k < slack.length; k++) {
      barrier +=
          slack[k] > 0 && multiplier[k] > 0
              ? Math.log(slack[k] * product[k] * multiplier[k])
              : Double.NaN;
    }
    return eta * Math.log(dot(this)) - barrier;
  }

  /** ∇p times ‖H‖²/2η, which gives it the scale of H. */
  Blocks scaledGradient(double eta) {
    double pull = dot(this) / (2 * eta);
    UnaryOperator<double[]> barred =
        block -> {
          double[] result = new double[block.length];
          Arrays.setAll(result, k -> block[k] - pull / block[k]);
          return result;
        };
    return new Blocks(
        primal, dual, barred.apply(slack), barred.apply(product), barred.apply(multiplier));
  }

  /** H − β (oᵀH / ‖o‖²) o, where the bending vector o is 1 on the third block. */
  Blocks bent(double beta) {
    return new Blocks(
        primal,
        dual,
        Vectors.plus(
            slack, -beta * Vectors.sum(slack) / slack.length, Vectors.filled(slack.length, 1)),
        product,
        multiplier);
  }
}
