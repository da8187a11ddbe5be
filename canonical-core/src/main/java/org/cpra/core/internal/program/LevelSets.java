package org.cpra.core.internal.program;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.cpra.core.certify.Directed;

/**
 * How far a measure can go before its term of V rises by more than some room above its least value.
 * Each σ gives a limit, since σξ − V*(σ) ≤ V(ξ). Limits are kept once found. Threads may share it.
 */
public final class LevelSets {
  // The σ that are tried, and the rooms that are kept, are powers of √2; the σ between these
  // exponents.
  private static final int EXPONENT = 160;

  private final Penalty term;
  private final int measure;
  private final double side;
  private final Map<Double, Limit> limits = new ConcurrentHashMap<>();

  /** At least side·ξ, by the tangent with that σ. */
  public record Limit(Penalty term, double value, double[] sigma) {}

  LevelSets(Penalty term, int measure, double side) {
    this.term = term;
    this.measure = measure;
    this.side = side;
  }

  /** It holds wherever the term is within the room of its least value. */
  Limit limit(double room) {
    double above = Math.scalb(1.0, Math.getExponent(room) + 1);
    return limits.computeIfAbsent(
        above / Math.sqrt(2) >= room ? above / Math.sqrt(2) : above, this::search);
  }

  private Limit search(double room) {
    double level = Directed.addUp(room, term.least());
    Limit best = new Limit(term, Double.POSITIVE_INFINITY, new double[0]);
    double[] sigma = new double[term.size()];
    for (int k = -EXPONENT; k <= EXPONENT; k++) {
      double size = Math.scalb(k % 2 == 0 ? 1 : Math.sqrt(2), k >> 1);
      sigma[measure] = side * size;
      double limit =
          Directed.divideUp(Directed.addUp(level, term.function().conjugateAbove(sigma)), size);
      best = limit < best.value ? new Limit(term, limit, sigma.clone()) : best;
    }
    return best;
  }
}
