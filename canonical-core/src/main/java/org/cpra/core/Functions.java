package org.cpra.core;

import java.util.List;

/**
 * The stock canonical functions. Each takes one value for one measure, or arrays for many.
 *
 * @see ProblemBuilder#add
 */
public final class Functions {
  private Functions() {}

  /** ½w(ξ − t)². */
  public static CanonicalFunction squares(double weight, double target) {
    return squares(new double[] {weight}, new double[] {target});
  }

  /** Σ ½wₖ(ξₖ − tₖ)². */
  public static CanonicalFunction squares(double[] weights, double[] targets) {
    return new Separable(Term.SQUARE, positive("weight", weights), targets);
  }

  /** ½w(√ξ − d)². */
  public static CanonicalFunction ranges(double weight, double distance) {
    return ranges(new double[] {weight}, new double[] {distance});
  }

  /** Σ ½wₖ(√ξₖ − dₖ)², the likelihood of ranges dₖ of variance 1/wₖ, for measures ξₖ ≥ 0. */
  public static CanonicalFunction ranges(double[] weights, double[] distances) {
    return new Separable(Term.RANGE, positive("weight", weights), positive("distance", distances));
  }

  /** The constraints ξₖ = tₖ. */
  public static CanonicalFunction equality(double... targets) {
    return new Separable(Term.EQUALITY, new double[targets.length], targets);
  }

  /** The constraints ξₖ ≤ tₖ. */
  public static CanonicalFunction inequality(double... limits) {
    return new Separable(Term.INEQUALITY, new double[limits.length], limits);
  }

  /** Σ wₖ exp ξₖ. */
  public static CanonicalFunction exponential(double... weights) {
    return new Separable(Term.EXPONENTIAL, positive("weight", weights), new double[weights.length]);
  }

  /**
   * log(1 + Σ exp βξₖ) / β, the smooth maximum of 0 and the measures. For the smooth maximum of
   * measures alone, move one of them into the quadratic part and subtract it from the others.
   */
  public static CanonicalFunction logSumExp(int size, double beta) {
    return new LogSumExp(size, positive("beta", beta)[0]);
  }

  /** The sum of functions that act on consecutive groups of measures. */
  public static CanonicalFunction sum(List<CanonicalFunction> parts) {
    return parts.size() == 1 ? parts.get(0) : new FunctionSum(Separable.joined(parts));
  }

  private static double[] positive(String name, double... values) {
    for (double value : values) {
      if (!(value > 0 && Double.isFinite(value))) {
        throw new IllegalArgumentException("a " + name + " must be positive, not " + value);
      }
    }
    return values;
  }
}
