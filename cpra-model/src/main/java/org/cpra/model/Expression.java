package org.cpra.model;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.cpra.core.Curve;
import org.cpra.core.internal.curve.ArcCosine;
import org.cpra.core.internal.curve.ArcSine;
import org.cpra.core.internal.curve.ArcTangent;
import org.cpra.core.internal.curve.Cosine;
import org.cpra.core.internal.curve.Curves;
import org.cpra.core.internal.curve.HyperbolicCosine;
import org.cpra.core.internal.curve.HyperbolicSine;
import org.cpra.core.internal.curve.HyperbolicTangent;
import org.cpra.core.internal.curve.Sine;
import org.cpra.core.internal.curve.Tan;
import org.cpra.model.internal.formula.Formula;
import org.cpra.model.internal.formula.Notation;

/** A formula in a model's variables. Immutable, so it may be used in many places. */
public sealed class Expression permits Variable {
  final Formula formula;

  Expression(Formula formula) {
    this.formula = formula;
  }

  /** A number. */
  public static Expression of(double constant) {
    return new Expression(new Formula.Constant(constant));
  }

  /** The sum of all, which is zero for none. */
  public static Expression sum(Expression... terms) {
    return sum(List.of(terms));
  }

  /** The sum of all, which is zero for none. */
  public static Expression sum(Collection<? extends Expression> terms) {
    return new Expression(
        Formula.sum(
            terms.stream()
                .map(term -> new Formula.Weighted(1, ((Expression) term).formula))
                .toList()));
  }

  /** log Σ exp, the smooth maximum. */
  public static Expression logSumExp(Expression... terms) {
    return sum(Arrays.stream(terms).map(Expression::exp).toList()).log();
  }

  /** The largest of them. */
  public static Expression max(Expression first, Expression... others) {
    return extreme(1, first, others);
  }

  /** The least of them. */
  public static Expression min(Expression first, Expression... others) {
    return extreme(-1, first, others);
  }

  private static Expression extreme(double sign, Expression first, Expression... others) {
    return new Expression(
        Formula.extreme(
            sign,
            Stream.concat(Stream.of(first), Arrays.stream(others))
                .map(term -> term.formula)
                .toList()));
  }

  /** this + other. */
  public Expression plus(Expression other) {
    return new Expression(Formula.sum(formula, 1, other.formula));
  }

  /** this + constant. */
  public Expression plus(double constant) {
    return plus(of(constant));
  }

  /** this − other. */
  public Expression minus(Expression other) {
    return new Expression(Formula.sum(formula, -1, other.formula));
  }

  /** this − constant. */
  public Expression minus(double constant) {
    return minus(of(constant));
  }

  /** −this. */
  public Expression negated() {
    return times(-1);
  }

  /** this × other. */
  public Expression times(Expression other) {
    return new Expression(Formula.product(formula, other.formula));
  }

  /** this × factor. */
  public Expression times(double factor) {
    return times(of(factor));
  }

  /** this / other, which also requires the other not to be zero. */
  public Expression over(Expression other) {
    return new Expression(Formula.quotient(formula, other.formula));
  }

  /** this / divisor. */
  public Expression over(double divisor) {
    return over(of(divisor));
  }

  /** this². */
  public Expression squared() {
    return pow(2);
  }

  /** This to a whole power, which may be negative. */
  public Expression pow(int exponent) {
    return pow(of(exponent));
  }

  /** This to any power. Unless that is whole, it also requires this not to be negative. */
  public Expression pow(double exponent) {
    if (!Double.isFinite(exponent)) {
      throw new IllegalArgumentException("an exponent cannot be " + exponent);
    }
    return pow(of(exponent));
  }

  /** This to a variable power, which also requires this not to be negative. */
  public Expression pow(Expression exponent) {
    return new Expression(Formula.power(formula, exponent.formula));
  }

  /** The square root, which also requires this not to be negative. */
  public Expression sqrt() {
    return apply(Curves.SQRT);
  }

  /** The absolute value. */
  public Expression abs() {
    return apply(Curves.ABS);
  }

  /** The exponential. */
  public Expression exp() {
    return apply(Curves.EXP);
  }

  /** The natural logarithm, which also requires this to be positive. */
  public Expression log() {
    return apply(Curves.LOG);
  }

  /** The logarithm to the base 10, likewise. */
  public Expression log10() {
    return new Expression(Formula.log10(formula));
  }

  /** The sine. */
  public Expression sin() {
    return apply(new Sine());
  }

  /** The cosine. */
  public Expression cos() {
    return apply(new Cosine());
  }

  /** The tangent. */
  public Expression tan() {
    return apply(new Tan());
  }

  /** The inverse sine, which also requires this to lie within [−1, 1]. */
  public Expression asin() {
    return apply(new ArcSine());
  }

  /** The inverse cosine, likewise. */
  public Expression acos() {
    return apply(new ArcCosine());
  }

  /** The inverse tangent. */
  public Expression atan() {
    return apply(new ArcTangent());
  }

  /** The hyperbolic sine. */
  public Expression sinh() {
    return apply(new HyperbolicSine());
  }

  /** The hyperbolic cosine. */
  public Expression cosh() {
    return apply(new HyperbolicCosine());
  }

  /** The hyperbolic tangent. */
  public Expression tanh() {
    return apply(new HyperbolicTangent());
  }

  /** A function of your own, which also requires this to lie in its domain. */
  public Expression apply(Curve function) {
    return new Expression(Formula.call(function, formula));
  }

  /** this ≤ limit. */
  public Constraint atMost(double limit) {
    return between(Double.NEGATIVE_INFINITY, limit);
  }

  /** this ≤ other. */
  public Constraint atMost(Expression other) {
    return minus(other).atMost(0);
  }

  /** this ≥ limit. */
  public Constraint atLeast(double limit) {
    return between(limit, Double.POSITIVE_INFINITY);
  }

  /** this ≥ other. */
  public Constraint atLeast(Expression other) {
    return minus(other).atLeast(0);
  }

  /** this = value. */
  public Constraint equalTo(double value) {
    return between(value, value);
  }

  /** this = other. */
  public Constraint equalTo(Expression other) {
    return minus(other).equalTo(0);
  }

  /** lower ≤ this ≤ upper. */
  public Constraint between(double lower, double upper) {
    return new Constraint(this, lower, upper);
  }

  /** The formula, shortened if it is long. */
  @Override
  public String toString() {
    return Notation.of(formula);
  }
}
