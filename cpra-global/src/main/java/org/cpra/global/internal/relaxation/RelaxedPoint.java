package org.cpra.global.internal.relaxation;

import static org.cpra.core.spi.Row.NONE;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.CurveLink;
import org.cpra.core.internal.program.Link;
import org.cpra.core.internal.program.Penalty;
import org.cpra.core.internal.program.Program;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.linalg.sparse.Vectors;
import org.jspecify.annotations.Nullable;

/** The solution z of a node's relaxation: y, and what stands for the products of y. */
public final class RelaxedPoint {

  // What a term of V hides counts for this much beside a price, which is the surer guide.
  private static final double HIDDEN_WEIGHT = 0.1;
  // The weight of hidden violations, beside what products take off the objective.
  private static final double ROW_WEIGHT = 0.5;
  private static final double NO_BLAME = 1e-9;
  private static final double TRACE = 1e-12;

  public final Frame frame;

  /** The arithmetic that plug-ins have spent on it, and that nobody has counted yet. */
  public double work;

  final LiftedRows rows;
  private final Monomials monomials;
  final double[] z;
  private final double[] prices;
  private @Nullable Blame blame;

  /** A product's price is its coefficient in Ξ, on the frame's scale; there may be none. */
  public RelaxedPoint(LiftedRows rows, double[] z, double[] prices) {
    this.rows = rows;
    this.z = z;
    this.prices = prices;
    frame = rows.frame;
    monomials = rows.monomials;
  }

  /** A point of the problem itself, in place of a relaxed one. */
  public static RelaxedPoint at(LiftedRows rows, double[] x) {
    Frame frame = rows.frame;
    double[] z = new double[rows.monomials.size()];
    Arrays.setAll(
        z,
        m ->
            m >= x.length
                ? z[rows.monomials.first(m)] * z[rows.monomials.second(m)]
                : frame.radius[m] == 0 ? 0 : (x[m] - frame.centre[m]) / frame.radius[m]);
    return new RelaxedPoint(rows, z, new double[0]);
  }

  /** What stands for yᵢyⱼ, or yᵢ where j is none; NaN if nothing does. */
  public double y(int i, int j) {
    int monomial = monomials.find(i, j);
    return monomial == NONE ? Double.NaN : z[monomial];
  }

  /** A variable's y as the node's own frame would have it, wherever it has been placed. */
  public double ownY(int i) {
    Box box = frame.box;
    if (frame.low[i] == -1 && frame.high[i] == 1) {
      return z[i];
    }
    if (box.isFinite(i)) {
      return box.isFixed(i) ? 0 : 2 * (x(i) - box.lower(i)) / box.width(i) - 1;
    }
    return z[i]
        - (Double.isFinite(frame.low[i])
            ? frame.low[i]
            : Double.isFinite(frame.high[i]) ? frame.high[i] : 0);
  }

  public double x(int variable) {
    double y = z[variable];
    // The trace of a sum that cancels would break a row whose terms are all zero.
    return frame.box.clip(variable, frame.x(variable, Math.abs(y) < TRACE ? 0 : y));
  }

  public double[] x() {
    return IntStream.range(0, monomials.variables).mapToDouble(this::x).toArray();
  }

  public double product(int i, int j) {
    return x(i) * x(j) + frame.radius[i] * frame.radius[j] * covariance(i, j);
  }

  /** What stands for yᵢyⱼ, less that product; NaN if nothing does. */
  private double covariance(int i, int j) {
    int monomial = monomials.find(i, j);
    return monomial == NONE ? Double.NaN : error(monomial);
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
   * @param shares up to about 1: what they take off the objective, and hide of the rows' violation
   * @param worst the largest violation of a scaled row at x itself
   */
  public record Blame(double[] shares, double worst) {}

  public Blame blame() {
    blame = blame == null ? findBlame() : blame;
    return blame;
  }

  private Blame findBlame() {
    int n = monomials.variables;
    double[] objective = new double[n];
    double[] hidden = new double[n];
    double[] errors = new double[z.length];
    for (int m = n; m < monomials.size(); m++) {
      errors[m] = error(m);
      charge(objective, m, m < prices.length ? -prices[m] * errors[m] : 0, errors);
    }
    double worst = 0;
    for (Link link : frame.program.links()) {
      if (link instanceof CurveLink own) {
        worst = Math.max(worst, chargeLink(own, objective, hidden));
      }
    }
    frame.program.penalties().forEach(term -> chargeTerm(objective, term, errors));
    for (int r = 0; r < frame.program.rows.size(); r++) {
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
    double mostObjective = Math.max(Vectors.maxAbs(objective), Double.MIN_NORMAL);
    double mostHidden = Math.max(Vectors.maxAbs(hidden), NO_BLAME);
    Arrays.setAll(
        objective, i -> objective[i] / mostObjective + ROW_WEIGHT * hidden[i] / mostHidden);
    passToParameters(objective);
    Arrays.setAll(objective, i -> objective[i] > NO_BLAME ? objective[i] : 0);
    return new Blame(objective, worst);
  }

  /**
   * A derived variable's blame goes to those that it follows from, once their ranges are finite.
   */
  private void passToParameters(double[] shares) {
    Program program = frame.program;
    boolean hasPassed = false;
    for (int i = 0; i < shares.length; i++) {
      int[] sources =
          shares[i] > 0 && program.follows(i, frame.box)
              ? program.definitions().sources(i)
              : new int[0];
      if (sources.length > 0) {
        for (int source : sources) {
          shares[source] += shares[i] / sources.length;
        }
        shares[i] = 0;
        hasPassed = true;
      }
    }
    Vectors.scale(shares, hasPassed ? 1 / Vectors.maxAbs(shares) : 1);
  }

  /** Blames its argument, unless a tangent would do. Returns its miss, on the frame's scale. */
  private double chargeLink(CurveLink link, double[] objective, double[] hidden) {
    int value = link.value();
    double error = link.excess(new double[] {x(value), x(link.argument())}) / frame.radius[value];
    if (frame.radius[link.argument()] == 0
        || frame.radius[value] == 0
        || !frame.program.gainsBy(link, error)
        || Double.isNaN(error)) {
      return 0;
    }
    error = Math.max(-2, Math.min(2, error));
    if (error * link.hollowSide(frame.box) >= 0) {
      objective[link.argument()] += value < prices.length ? Math.max(0, -prices[value] * error) : 0;
      hidden[link.argument()] += Math.abs(error);
    }
    return Math.abs(error);
  }

  /**
   * A term of V that the relaxation has at its least has no price, yet may hide much. That is
   * shared among its products.
   */
  private void chargeTerm(double[] blame, Penalty term, double[] errors) {
    double[] relaxed = new double[term.size()];
    double[] actual = new double[term.size()];
    double total = 0;
    for (int k : term.arguments()) {
      int r = rows.place(term, k);
      relaxed[k] = -rows.get(r).scale() * rows.at(r, z);
      actual[k] = relaxed[k] + rows.get(r).scale() * rows.matrix.dot(r, errors);
      total += Math.abs(actual[k] - relaxed[k]);
    }
    double rate = (term.function().value(actual) - term.function().value(relaxed)) / total;
    for (int k : rate > 0 && Double.isFinite(rate) ? term.arguments() : new int[0]) {
      int r = rows.place(term, k);
      for (int at = rows.matrix.start(r); at < rows.matrix.start(r + 1); at++) {
        int m = rows.matrix.column(at);
        double hidden = rows.get(r).scale() * Math.abs(rows.matrix.value(at) * errors[m]);
        charge(blame, m, HIDDEN_WEIGHT * rate * hidden, errors);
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
