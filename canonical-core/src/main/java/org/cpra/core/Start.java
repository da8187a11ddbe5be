package org.cpra.core;

import org.cpra.linalg.DenseMatrix;

/** A point from which a solver begins. Each solver uses the parts that it can. */
public final class Start {
  private final double[] x;
  private final double[] sigma;
  private final DenseMatrix lifting;

  private Start(double[] x, double[] sigma, DenseMatrix lifting) {
    this.x = x.clone();
    this.sigma = sigma.clone();
    this.lifting = lifting.copy();
  }

  /** A primal point alone. */
  public static Start at(double... x) {
    return at(x, new double[0]);
  }

  /** A primal and a dual point. */
  public static Start at(double[] x, double[] sigma) {
    return new Start(x, sigma, new DenseMatrix(0, 0));
  }

  /** A primal point, a dual point, and R with 2L = RRᵀ. */
  public static Start at(double[] x, double[] sigma, DenseMatrix lifting) {
    return new Start(x, sigma, lifting);
  }

  /** Where an earlier run ended. */
  public static Start from(Result result) {
    return new Start(result.relaxedX(), result.sigma(), result.lifting());
  }

  /** A copy of the primal point. */
  public double[] x() {
    return x.clone();
  }

  /** Empty if none was given. */
  public double[] sigma() {
    return sigma.clone();
  }

  /** Without columns if none was given. */
  public DenseMatrix lifting() {
    return lifting.copy();
  }
}
