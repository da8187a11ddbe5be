package org.cpra.snl;

import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.spi.SolveContext;
import org.jspecify.annotations.Nullable;

/**
 * Locates the sensors of a network. {@code Localizer.auto().locate(network)} needs no guess and no
 * tuning. Immutable, so threads may share one.
 */
public final class Localizer {
  private static final Localizer AUTO = new Localizer(null, Loss.RANGE, false, false);

  final @Nullable Solver solver;
  final Loss loss;
  final boolean robust;
  final boolean bound;

  private Localizer(@Nullable Solver solver, Loss loss, boolean robust, boolean bound) {
    this.solver = solver;
    this.loss = loss;
    this.robust = robust;
    this.bound = bound;
  }

  /** Several starts, unfolding, repair and refinement, under the range loss. */
  public static Localizer auto() {
    return AUTO;
  }

  /**
   * One canonical solver. The loss is the squared one if the solver is tuned for squares, as the
   * linear one is. Its point is then refined, unless it is a critical point already.
   */
  public static Localizer using(Solver solver) {
    return new Localizer(
        solver,
        solver.capabilities().contains(Solver.Capability.SQUARES) ? Loss.SQUARED : Loss.RANGE,
        false,
        false);
  }

  /** Minimizes that loss. */
  public Localizer withLoss(Loss newLoss) {
    return new Localizer(solver, newLoss, robust, bound);
  }

  /** Takes the median of each link's readings, and leaves out the links that do not fit. */
  public Localizer robust() {
    return new Localizer(solver, loss, true, bound);
  }

  /** Also solves the relaxation, for a bound and the gap. It needs the low-rank solver. */
  public Localizer withBound() {
    return new Localizer(solver, loss, robust, true);
  }

  /** Locates with the default options. */
  public Localization locate(Network network) {
    return locate(network, SolverOptions.defaults());
  }

  /** Locates the sensors, and judges each position. */
  public Localization locate(Network network, SolverOptions options) {
    return new LocalizationPipeline(this, network, new SolveContext(options)).locate();
  }
}
