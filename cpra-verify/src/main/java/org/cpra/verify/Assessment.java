package org.cpra.verify;

import org.cpra.verify.internal.Ball;
import org.cpra.verify.internal.Fact;
import org.cpra.verify.internal.Problem;
import org.cpra.verify.internal.Valuation;
import org.cpra.verify.internal.Variable;

/** What one point is worth on a {@link Minimization}. Immutable. */
public final class Assessment {
  // A fact may be missed by the first, or by the second times its largest term.
  private static final double ABSOLUTE = 1e-6;
  private static final double OF_LARGEST = 1e-12;

  // What the last digits of a fact's own numbers can change, as a share of its largest term.
  private static final double ROUNDING = 1e-15;

  private final Ball objective;
  private final boolean isDefined;
  private double violation;
  private int worst = -1;
  private double miss;
  private double allowed = 1;

  Assessment(Problem problem, double[] x, double[] play) {
    Valuation exact = new Valuation(problem, x, i -> 0);
    objective = exact.of(problem.objective);
    isDefined =
        exact.isDefined()
            && objective.radius() <= ABSOLUTE * (1 + Math.abs(objective.middle()))
            && Double.isFinite(objective.middle());
    Valuation around = null;
    for (int k = 0; k < problem.facts.size(); k++) {
      Fact fact = problem.facts.get(k);
      Ball value = exact.of(fact.terms);
      double size = fact.sense == Fact.Sense.ZERO ? Math.abs(value.middle()) : value.middle();
      // Where terms cancel beyond 30 digits, what is unknown counts as missed.
      size += value.radius() < ABSOLUTE / 1000 ? 0 : value.radius();
      if (!(size <= 0)) {
        around = around == null ? new Valuation(problem, x, i -> play[i]) : around;
        weigh(k, size, around.of(fact.terms).radius(), exact.largest(fact.terms));
      }
    }
    for (int i = 0; i < Math.min(x.length, problem.stated()); i++) {
      Variable variable = problem.variables.get(i);
      weigh(
          -1,
          Math.max(variable.range().low() - x[i], x[i] - variable.range().high()),
          play[i],
          Math.abs(x[i]));
      weigh(-1, variable.whole() ? Math.abs(x[i] - Math.rint(x[i])) : 0, 0, 0);
    }
  }

  private void weigh(int fact, double value, double reach, double largest) {
    double size = Double.isNaN(value) ? Double.POSITIVE_INFINITY : value;
    double most =
        Double.isFinite(size)
            ? Math.min(reach + ROUNDING * largest, Math.max(ABSOLUTE, OF_LARGEST * largest))
            : 0;
    violation = Math.max(violation, size);
    if (size > 0 && size / most > miss / allowed) {
      worst = fact;
      miss = size;
      allowed = most;
    }
  }

  /**
   * The objective there; NaN outside the domain of a function, or where an overflow or cancellation
   * leaves it unknown.
   */
  public double objective() {
    return isDefined ? objective.middle() + 0 : Double.NaN;
  }

  /** How far the exact objective can lie from that. */
  public double error() {
    return Math.nextUp(objective.radius());
  }

  /** The most by which a fact, a range or a whole value is missed, each in its own units. */
  public double violation() {
    return violation;
  }

  /** Whether every function has a value, and every miss is tolerated. */
  public boolean isFeasible() {
    return isDefined && miss <= allowed;
  }

  /** Far out, a share of the largest term would excuse facts that contradict each other. */
  boolean mayBeOrigin() {
    return isFeasible() && violation <= ABSOLUTE;
  }

  /** The fact that is missed most, for its tolerance; −1 if that is no fact. */
  public int worstFact() {
    return worst;
  }

  /** The size of that miss. */
  public double worstMiss() {
    return miss;
  }

  /** The largest size at which that miss is tolerated. */
  public double worstTolerance() {
    return allowed;
  }
}
