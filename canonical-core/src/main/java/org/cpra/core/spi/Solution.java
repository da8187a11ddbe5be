package org.cpra.core.spi;

import java.util.List;
import java.util.Optional;
import org.cpra.core.Certificate;
import org.cpra.core.Result;
import org.cpra.core.Status;
import org.cpra.core.Termination;
import org.cpra.linalg.DenseMatrix;

/** A solver's result. */
record Solution(
    Status status,
    String message,
    Termination termination,
    String method,
    String backend,
    int iterations,
    int safeguardSteps,
    double seconds,
    double objective,
    double[] x,
    PrimalDual last,
    Optional<Certificate> certificate,
    List<String> warnings)
    implements Result {
  @Override
  public double[] x() {
    return x.clone();
  }

  @Override
  public double[] relaxedX() {
    return last.x().clone();
  }

  @Override
  public double[] sigma() {
    return last.sigma().clone();
  }

  @Override
  public DenseMatrix lifting() {
    return last.lifting().copy();
  }

  @Override
  public String toString() {
    return Text.describe(this);
  }
}
