package org.cpra.core.internal.descent;

import static org.cpra.core.spi.Row.NONE;

import java.util.function.Supplier;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Vectors;

/** A problem's measures and objective with their derivatives, as the descents see them. */
interface Landscape {
  /** It has the supports of the measures, and the pattern of the second derivatives. */
  CompiledProblem compiled();

  double[] lambda(double[] x);

  /** Without V. */
  double objective(double[] x);

  /** By slots. */
  double[] jacobian(double[] x);

  /** ∇ₓ²Ξ. */
  BlockMatrix g(double[] sigma, double[] x);

  /** ∇ₓΞ. */
  double[] gradient(BlockMatrix g, double[] sigma, double[] x);

  /**
   * What each measure gains along a step from its value ξ, beyond that change of the first order.
   */
  double[] bend(double[] xi, Supplier<double[]> change, double[] x, double[] step);

  /** The variable that a measure bounds, if it may be undefined beyond; else none. */
  default int guarded(int k) {
    return NONE;
  }

  /** That of a canonical problem itself. */
  record Canonical(CompiledProblem compiled) implements Landscape {
    @Override
    public double[] lambda(double[] x) {
      return compiled.lambda(x, compiled.copies());
    }

    @Override
    public double objective(double[] x) {
      return compiled.quadraticPart(x, compiled.copies());
    }

    @Override
    public double[] jacobian(double[] x) {
      return compiled.jacobian(x, compiled.copies());
    }

    @Override
    public BlockMatrix g(double[] sigma, double[] x) {
      return compiled.g(sigma);
    }

    @Override
    public double[] gradient(BlockMatrix g, double[] sigma, double[] x) {
      return compiled.stationarity(g, sigma, x, compiled.copies());
    }

    @Override
    public double[] bend(double[] xi, Supplier<double[]> change, double[] x, double[] step) {
      int d = compiled.copies();
      return compiled.contract((i, j) -> Vectors.dot(step, i * d, step, j * d, d) / 2);
    }
  }
}
