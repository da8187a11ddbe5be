package org.cpra.global.internal.relaxation;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.global.RelaxedNode;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.model.Monomials;
import org.cpra.global.internal.model.Penalty;

/** The solution z of a node's relaxation: y, and what stands for the products of y. */
public final class RelaxedPoint implements RelaxedNode {

  // What a term of V hides counts for this much beside a price, which is the surer guide.
  private static final double HIDDEN_WEIGHT = 0.1;

  public final Frame frame;
  final LiftedRows rows;
  final Monomials monomials;
  final double[] z;
  private final double[] prices;

  /** A product's price is its coefficient in Ξ, on the frame's scale; there may be none. */
  public RelaxedPoint(LiftedRows rows, double[] z, double[] prices) {
    this.rows = rows;
    this.z = z;
    this.prices = prices;
    frame = rows.frame;
    monomials = rows.monomials;
  }

  @Override
  public double lower(int variable) {
    return frame.box.lower[variable];
  }

  @Override
  public double upper(int variable) {
    return frame.box.upper[variable];
  }

  @Override
  public double x(int variable) {
    return frame.box.clip(variable, frame.x(variable, z[variable]));
  }

  public double[] x() {
    return IntStream.range(0, monomials.variables).mapToDouble(this::x).toArray();
  }

  @Override
  public double product(int i, int j) {
    return x(i) * x(j) + frame.radius[i] * frame.radius[j] * covariance(i, j);
  }

  /** What stands for yᵢyⱼ, less that product; NaN if nothing does. */
  private double covariance(int i, int j) {
    int monomial = monomials.find(i, j);
    return monomial == Monomials.NONE ? Double.NaN : error(monomial);
  }

  private double error(int monomial) {
    int i = monomials.first(monomial);
    int j = monomials.second(monomial);
    return frame.radius[i] == 0 || frame.radius[j] == 0 ? 0 : z[monomial] - z[i] * z[j];
  }

  /**
   * A draw with about the relaxation's mean and covariance: the mean, given a random move in one
   * variable, and some noise.
   */
  public double[] draw(SplittableRandom random) {
    int pivot = random.nextInt(monomials.variables);
    double move = random.nextGaussian() / Math.sqrt(covariance(pivot, pivot));
    double[] x = new double[monomials.variables];
    for (int i = 0; i < x.length; i++) {
      double along = move * covariance(pivot, i);
      double variance = covariance(i, i);
      double noise = random.nextGaussian() * (variance >= 0 ? Math.sqrt(variance) : 1) / 2;
      x[i] = frame.box.clip(i, frame.x(i, z[i] + noise + (Double.isFinite(along) ? along : 0)));
    }
    return x;
  }

  /**
   * How much each variable's products flatter the relaxation.
   *
   * @param objective what they take off the objective
   * @param rows what they hide of the violation of scaled rows
   * @param worst the largest violation of a scaled row at x itself
   */
  public record Blame(double[] objective, double[] rows, double worst) {}

  public Blame blame() {
    int n = monomials.variables;
    double[] objective = new double[n];
    double[] hidden = new double[n];
    double[] errors = new double[z.length];
    for (int m = n; m < monomials.size(); m++) {
      errors[m] = error(m);
      charge(objective, m, m < prices.length ? -prices[m] * errors[m] : 0, errors);
    }
    frame.program.penalties.forEach(term -> chargeTerm(objective, term, errors));
    double worst = 0;
    for (int r = 0; r < frame.program.needed.length; r++) {
      Role role = rows.get(r).role();
      double value = rows.at(r, z) - rows.matrix.dot(r, errors);
      double violation =
          role == Role.EQUALITY ? Math.abs(value) : role == Role.INEQUALITY ? -value : 0;
      worst = Math.max(worst, violation);
      for (int at = rows.matrix.start(r); violation > 0 && at < rows.matrix.start(r + 1); at++) {
        int m = rows.matrix.column(at);
        charge(
            hidden,
            m,
            Math.min(violation, -Math.signum(value) * rows.matrix.value(at) * errors[m]),
            errors);
      }
    }
    return new Blame(objective, hidden, worst);
  }

  /**
   * A term of V that the relaxation has at its least has no price, yet may hide much. That is
   * shared among its products.
   */
  private void chargeTerm(double[] blame, Penalty term, double[] errors) {
    int[] own =
        IntStream.range(0, term.size())
            .map(k -> Arrays.binarySearch(frame.program.needed, term.first() + k))
            .toArray();
    double[] relaxed = new double[own.length];
    double[] actual = new double[own.length];
    double total = 0;
    for (int k = 0; k < own.length; k++) {
      if (term.has(k)) {
        double scale = rows.get(own[k]).scale();
        relaxed[k] = -scale * rows.at(own[k], z);
        actual[k] = relaxed[k] + scale * rows.matrix.dot(own[k], errors);
        total += Math.abs(actual[k] - relaxed[k]);
      }
    }
    double rate = (term.function().value(actual) - term.function().value(relaxed)) / total;
    for (int k = 0; k < own.length && rate > 0 && Double.isFinite(rate); k++) {
      for (int at = term.has(k) ? rows.matrix.start(own[k]) : 0;
          term.has(k) && at < rows.matrix.start(own[k] + 1);
          at++) {
        int m = rows.matrix.column(at);
        charge(
            blame,
            m,
            HIDDEN_WEIGHT
                * rate
                * rows.get(own[k]).scale()
                * Math.abs(rows.matrix.value(at) * errors[m]),
            errors);
      }
    }
  }

  /** A square that lies below its parabola needs a tangent, and no branch. */
  private void charge(double[] blame, int monomial, double amount, double[] errors) {
    if (amount > 0
        && (monomials.first(monomial) != monomials.second(monomial) || errors[monomial] > 0)) {
      blame[monomials.first(monomial)] += amount;
      blame[monomials.second(monomial)] += amount;
    }
  }
}
