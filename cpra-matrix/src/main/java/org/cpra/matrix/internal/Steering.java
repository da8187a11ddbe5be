package org.cpra.matrix.internal;

import java.util.function.DoubleUnaryOperator;
import org.cpra.core.Termination;
import org.cpra.core.spi.Parameters;
import org.cpra.core.spi.PotentialReduction;

/**
 * The constants of one run of the potential reduction.
 *
 * @param allowedGap the gap that counts as none, for each value of the objective
 * @param share the part of it at which the run ends
 */
public record Steering(Parameters parameters, DoubleUnaryOperator allowedGap, double share) {
  /** Those of the solver {@code matrix}. */
  public static final Parameters DEFAULTS =
      new Parameters()
          .choice("form", Parameters.AUTO, "schur", "cliques", "paper")
          .number("gamma", "1e-4", 0, 1)
          .number("backtrack", "0.7", 0, 1)
          .number("boundary", "0.9", 0, 1)
          .number("beta", "0.2", 0, 1.0 / 3)
          .positive("eta", Parameters.AUTO)
          .positive("epsilon", "1e-16");

  // η over the degree. It must exceed 1, and more favours the gap over centrality.
  private static final double POTENTIAL_WEIGHT = 3;

  public PotentialReduction loop() {
    return new PotentialReduction("matrix", parameters.get("gamma"), parameters.get("backtrack"));
  }

  /** Rounding may stop the last steps, which lie beyond what was asked for. */
  public <P extends PotentialReduction.Iterate<P>> PotentialReduction.Finish<P> settled(
      PotentialReduction.Finish<P> finish) {
    P last = finish.point();
    double allowed = allowedGap.applyAsDouble(last.objective());
    return finish.termination().reason() != Termination.Reason.CONVERGED
            && last.residual() <= allowed
        ? new PotentialReduction.Finish<>(
            last,
            Termination.converged(last.residual(), allowed),
            finish.iterations(),
            finish.safeguardSteps())
        : finish;
  }

  double eta(int degree) {
    return parameters.get("eta", POTENTIAL_WEIGHT * degree);
  }

  double beta() {
    return parameters.get("beta");
  }

  double boundary() {
    return parameters.get("boundary");
  }
}
