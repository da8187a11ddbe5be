package org.cpra.matrix.internal;

import java.util.Optional;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.spi.PotentialReduction;
import org.cpra.core.spi.PotentialReduction.Ray;
import org.cpra.core.spi.PotentialReduction.Trial;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * An interior point with the potential η log Δ plus a barrier, where Δ is the gap plus the weighted
 * residuals. It follows the central path by the predictor and corrector of Mehrotra (SIAM J. Optim.
 * 2, 1992).
 *
 * @param <P> the kind of point
 * @param <S> a change in it
 */
public abstract class PathIterate<P extends PathIterate<P, S>, S>
    implements PotentialReduction.Iterate<P> {
  // Limits on the centring, so that a step neither hugs the boundary nor stands still.
  private static final double LEAST_CENTRING = 0.01;
  private static final double MOST_CENTRING = 0.5;

  // A corrected step need not descend; below this length the safeguard's is the better bet.
  private static final double SHORTEST_CORRECTED = 0.05;

  // No step is longer than 1, so more room than this is of no interest.
  private static final double AMPLE_ROOM = 2;

  // V*'s domain is known only by trial: a step shrinks by this factor until it fits, or vanishes.
  private static final double DOMAIN_BACKTRACK = 0.8;
  static final double NO_ROOM = 1e-12;

  private final Steering steering;
  private final int degree;
  private @Nullable Newton<S> system;

  /** The factored Newton equations at one point. */
  public interface Newton<S> {
    /** Toward the central point of μ, corrected for that share of a predictor's second order. */
    S step(double mu, @Nullable S predictor, double weight);

    /** About the longest length that stays interior. */
    double room(S step, boolean roughly);
  }

  /** The degree is the number of complementary pairs. */
  protected PathIterate(Steering steering, int degree) {
    this.steering = steering;
    this.degree = degree;
  }

  /** The sum of the complementary pairs' products. */
  protected abstract double gap();

  /** Minus the sum of their logarithms. */
  protected abstract double barrier();

  /** Δ of a point, in this one's weights. */
  protected abstract double distance(P point);

  /** Empty if they cannot be factored. */
  protected abstract Optional<? extends Newton<S>> linearize();

  /** Empty unless that point is interior. */
  protected abstract Optional<P> moved(S step, double length);

  /** The longest step that keeps σ in the domain of V*, and the inequalities' σ and z positive. */
  public static double roomOfMultipliers(
      CanonicalFunction function,
      int[] inequalities,
      double[] sigma,
      double[] dSigma,
      double[] z,
      double[] dz) {
    double room = AMPLE_ROOM;
    for (int k : inequalities) {
      room = dz[k] < 0 ? Math.min(room, -z[k] / dz[k]) : room;
      room = dSigma[k] < 0 ? Math.min(room, -sigma[k] / dSigma[k]) : room;
    }
    double inside = 1 - NO_ROOM;
    while (room > NO_ROOM
        && !Double.isFinite(function.conjugate(Vectors.plus(sigma, inside * room, dSigma)))) {
      room *= DOMAIN_BACKTRACK;
    }
    return room;
  }

  /** A measure's part in Δ: by V*'s curvature if it has any, and else at that price. */
  protected static double worth(double residual, double curvature, double price) {
    return curvature > 0 ? residual * residual / (2 * curvature) : price * Math.abs(residual) / 2;
  }

  @Override
  public double tolerance() {
    return steering.share() * steering.allowedGap().applyAsDouble(objective());
  }

  @Override
  public Optional<Ray<P>> direction() {
    return system()
        .map(
            newton -> {
              S predictor = newton.step(0, null, 0);
              double reach = Math.min(1, newton.room(predictor, true));
              double beta =
                  Math.min(MOST_CENTRING, Math.max(LEAST_CENTRING, (1 - reach) * (1 - reach)));
              return ray(
                  newton, newton.step(target(beta), predictor, reach), beta, SHORTEST_CORRECTED);
            });
  }

  /** The plain Newton step toward the central path, along which the potential always falls. */
  @Override
  public Optional<Ray<P>> safeguard() {
    double beta = steering.beta();
    return system().map(newton -> ray(newton, newton.step(target(beta), null, 0), beta, 0));
  }

  /** μ, which must not run ahead of the residuals. */
  private double target(double beta) {
    return beta * Math.max(gap(), residual() / 2) / degree;
  }

  private Optional<Newton<S>> system() {
    if (system == null) {
      system = linearize().orElse(null);
    }
    return Optional.ofNullable(system);
  }

  private Ray<P> ray(Newton<S> newton, S step, double beta, double shortest) {
    double eta = steering.eta(degree);
    double here = residual();
    return new Ray<>(
        -(eta - degree) * (1 - beta),
        Math.min(1, steering.boundary() * newton.room(step, false)),
        length ->
            length < shortest
                ? Optional.empty()
                : moved(step, length)
                    .map(
                        next ->
                            new Trial<>(
                                eta * Math.log(distance(next) / here) + next.barrier() - barrier(),
                                () -> next)));
  }
}
