package org.cpra.verify.internal;

import java.util.List;
import java.util.stream.Stream;
import org.cpra.verify.Term;

/**
 * V(arguments) ≤ value, for a convex V. Fenchel's inequality turns each σ into the linear fact
 * σ·arguments − value − V*(σ) ≤ 0.
 */
public record Epigraph(Kind kind, List<Double> parameters, List<Integer> arguments, int value) {
  private static final Interval HALF = Interval.of(0.5);

  /** The functions that the format has. */
  public enum Kind {
    /** ½w(ξ − t)². */
    SQUARES,
    /** ½w(√ξ − d)², for ξ ≥ 0. */
    RANGES,
    /** w·exp ξ. */
    EXPONENTIAL,
    /** log(1 + Σ exp βξₖ) / β. */
    LOG_SUM_EXP;

    public static Kind named(String name) {
      return switch (name) {
        case "squares" -> SQUARES;
        case "ranges" -> RANGES;
        case "exponential" -> EXPONENTIAL;
        case "logSumExp" -> LOG_SUM_EXP;
        default ->
            throw new IllegalArgumentException("a proof cannot speak of the function " + name);
      };
    }
  }

  /** V at those arguments. */
  Ball at(List<Ball> xi) {
    double w = parameters.get(0);
    Ball less = Ball.of(-parameters.get(parameters.size() - 1));
    return switch (kind) {
      case SQUARES -> new Ball().add(less.add(xi.get(0), 1).pow(2), w / 2);
      case RANGES -> new Ball().add(less.add(xi.get(0).sqrt(), 1).pow(2), w / 2);
      case EXPONENTIAL -> new Ball().add(Ball.of(xi.get(0).range().exp()), w);
      case LOG_SUM_EXP ->
          Ball.logSumExp(
                  Stream.concat(
                          Stream.of(new Ball()), xi.stream().map(each -> new Ball().add(each, w)))
                      .toList())
              .over(Ball.of(w));
    };
  }

  /** What a tangent has beside σ·arguments, for any σ in those ranges. */
  List<Term> offset(List<Interval> sigma) {
    Flaw.unless(
        sigma.size() == arguments.size(), "a tangent needs one multiplier for each argument");
    double conjugate = conjugate(sigma).high();
    Flaw.unless(Double.isFinite(conjugate), "a tangent's multipliers lie outside the domain of V*");
    return List.of(Term.of(-conjugate), Term.of(-1, value));
  }

  private Interval conjugate(List<Interval> sigma) {
    Interval s = sigma.get(0);
    Interval w = Interval.of(parameters.get(0));
    Interval t = Interval.of(parameters.get(parameters.size() - 1));
    return switch (kind) {
      case SQUARES -> s.times(s.over(w).times(HALF).plus(t));
      case RANGES -> s.times(w).times(t).times(t).over(w.minus(s.plus(s)));
      case EXPONENTIAL ->
          s.low() < 0 ? Interval.ALL : s.times(s.over(w).log().minus(Interval.of(1)));
      case LOG_SUM_EXP -> entropy(sigma).over(w);
    };
  }

  private static Interval entropy(List<Interval> shares) {
    Ball rest = Ball.of(1);
    Ball sum = new Ball();
    for (Interval share : shares) {
      rest.add(Ball.of(share), -1);
      sum.add(entropyAbove(share));
    }
    return sum.add(entropyAbove(rest.range())).range();
  }

  /** p·log p is convex, so it is largest at an end. */
  private static double entropyAbove(Interval share) {
    return Math.max(entropyAbove(share.low()), entropyAbove(share.high()));
  }

  private static double entropyAbove(double share) {
    return share < 0
        ? Double.POSITIVE_INFINITY
        : Interval.of(share).times(Interval.of(share).log()).high();
  }
}
