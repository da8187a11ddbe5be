package org.cpra.global.internal.bound;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import org.cpra.core.certify.Directed;
import org.cpra.core.certify.Enclosures;
import org.cpra.core.internal.program.Domain;

/**
 * What the checker proved: at every feasible point of the node, constant + Σ aᵢyᵢ² + gᵢyᵢ is at
 * most the objective; or at most zero, if the objective took no part. It gives the node's bound,
 * and also shrinks the box, as reduced costs do (Ryoo and Sahinidis, J. Global Optim. 8, 1996).
 */
public final class Minorant implements Domain.Cause {
  // An end that was found in plain arithmetic is moved out by this much, and then checked.
  private static final double MARGIN = 1e-11;

  // An end beyond this comes from a slope that is all rounding, which a checker finds otherwise.
  private static final double FARTHEST = 1e13;

  // The sum gives way by this share of its terms, so that a checker which rounds otherwise still
  // confirms it.
  private static final double GIVE = 0x1p-48;

  // And by this much, since among the smallest numbers a share covers no rounding.
  private static final double UNDERFLOW = 1e-290;

  public final Frame frame;
  public final Multipliers multipliers;
  private final boolean withObjective;
  private final double[] curvature;
  private final double[] slopeLow;
  private final double[] slopeHigh;
  private final double[] least;
  // The constant and all the least values that are finite, and how many are not.
  private final double finite;
  private final int open;

  Minorant(
      Frame frame,
      Multipliers multipliers,
      double constant,
      double rounded,
      double[] curvature,
      Enclosures slopes) {
    this.frame = frame;
    this.multipliers = multipliers;
    withObjective = multipliers.withObjective;
    this.curvature = curvature;
    slopeLow = new double[curvature.length];
    slopeHigh = new double[curvature.length];
    least = new double[curvature.length];
    Enclosures sum = new Enclosures(1);
    sum.add(0, constant);
    int infinite = 0;
    double size = rounded + Math.abs(constant);
    for (int i = 0; i < least.length; i++) {
      slopeLow[i] = slopes.lower(i);
      slopeHigh[i] = slopes.upper(i);
      least[i] = least(i, frame.low[i], frame.high[i]);
      sum.add(0, Double.isFinite(least[i]) ? least[i] : 0);
      infinite += Double.isFinite(least[i]) ? 0 : 1;
      size -=
          Double.isFinite(least[i])
              ? -Math.abs(least[i])
                  + (curvature[i] < 0 ? curvature[i] * frame.reach(i) * frame.reach(i) : 0)
              : 0;
    }
    sum.add(0, -give(size));
    finite = sum.lower(0);
    open = infinite;
  }

  /** What a sum of terms of that size gives way by. */
  static double give(double size) {
    return size == 0 ? 0 : GIVE * size + UNDERFLOW;
  }

  private double least(int i, double low, double high) {
    return Directed.least(curvature[i], slopeLow[i], slopeHigh[i], low, high);
  }

  /**
   * A lower bound on the objective in the node: +∞ if it has no feasible point, and −∞ if nothing
   * is proved.
   */
  public double bound() {
    double bound = open > 0 ? Double.NEGATIVE_INFINITY : finite;
    return withObjective ? bound : bound > 0 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
  }

  /** Whether the variable's open range keeps the bound from being finite. */
  public boolean isBlockedBy(int i) {
    return !Double.isFinite(least[i]);
  }

  private double room(double cutoff) {
    return Directed.addUp(withObjective ? cutoff : 0, -finite);
  }

  /** Drops what is infeasible or above the cutoff, and raises the bound. */
  public void applyTo(Domain domain, double cutoff) {
    double room = room(cutoff);
    if (open == 0 && room < 0) {
      domain.clear(this);
    }
    for (int i = 0;
        i < least.length && open < 2 && Double.isFinite(room) && !domain.isEmpty();
        i++) {
      if (frame.radius[i] > 0 && (open == 0 || isBlockedBy(i))) {
        double own = Directed.addUp(room, open == 0 ? least[i] : 0);
        narrow(domain, i, -end(i, -1, own), end(i, 1, own), this);
      }
    }
    domain.raise(bound(), this);
  }

  /** The most that side·y can be while the variable's part stays within the room. */
  private double end(int i, int side, double room) {
    double slope = side > 0 ? slopeLow[i] : -slopeHigh[i];
    double far = side > 0 ? frame.high[i] : -frame.low[i];
    double a = curvature[i];
    double end =
        a > 0 && slope <= 0
            ? (Math.sqrt(slope * slope + 4 * a * room) - slope) / (2 * a)
            : a > 0
                ? 2 * room / (slope + Math.sqrt(slope * slope + 4 * a * room))
                : slope > 0 ? (a < 0 ? room - a : room) / slope : far;
    end += MARGIN * (1 + Math.abs(end));
    return end < far
            && Math.abs(end) < FARTHEST
            && (side > 0 ? least(i, end, far) : least(i, -far, -end)) > room
        ? end
        : far;
  }

  private void narrow(Domain domain, int i, double low, double high, Domain.Cause reason) {
    domain.narrow(
        i,
        Directed.addDown(frame.centre[i], Directed.multiplyDown(frame.radius[i], low)),
        Directed.addUp(frame.centre[i], Directed.multiplyUp(frame.radius[i], high)),
        reason);
  }

  /**
   * The reason of {@link #shrinkTogether}: its minorants in rising order, and the most of any |y|.
   */
  public record Together(Map<Integer, Minorant> ends, double reach) implements Domain.Cause {}

  /**
   * Bounds open variables that only each other's rounding errors keep open. If every open end of
   * every one has |yᵢ| ≤ c + ε·max |y| with ε below ½, then max |y| ≤ 2c.
   *
   * @param ends for variable i, the minorants, all in one frame, that oppose its falling at 2i and
   *     its rising at 2i + 1
   */
  public static void shrinkTogether(Map<Integer, Minorant> ends, Domain domain, double cutoff) {
    Map<Integer, Minorant> usable = new TreeMap<>(ends);
    if (ends.isEmpty()) {
      return;
    }
    Frame frame = ends.values().iterator().next().frame;
    IntPredicate closed =
        i ->
            (Double.isFinite(frame.low[i]) || usable.containsKey(2 * i))
                && (Double.isFinite(frame.high[i]) || usable.containsKey(2 * i + 1));
    for (int known = -1; known != usable.size(); ) {
      known = usable.size();
      for (int end : List.copyOf(usable.keySet())) {
        if (!closed.test(end / 2)
            || !Double.isFinite(
                Objects.requireNonNull(usable.get(end)).reach(end, closed, cutoff))) {
          usable.remove(end);
        }
      }
    }
    double most =
        usable.entrySet().stream()
            .mapToDouble(entry -> entry.getValue().reach(entry.getKey(), closed, cutoff))
            .max()
            .orElse(0);
    // The argument covers only the open ends, so the limit must hold the others.
    double reach =
        usable.keySet().stream()
            .flatMapToDouble(end -> DoubleStream.of(-frame.low[end / 2], frame.high[end / 2]))
            .filter(Double::isFinite)
            .reduce((2 + MARGIN) * Math.max(most, 0), Math::max);
    Together reason = new Together(usable, reach);
    usable.forEach((end, minorant) -> minorant.narrow(domain, end / 2, -reach, reach, reason));
  }

  /** The c of that argument for one end; infinite if it does not apply. */
  private double reach(int end, IntPredicate closed, double cutoff) {
    int own = end / 2;
    double slope = end % 2 == 1 ? slopeLow[own] : -slopeHigh[own];
    double noise = 0;
    for (int i = 0; i < least.length; i++) {
      if (i == own || isBlockedBy(i)) {
        if (curvature[i] < 0 || !closed.test(i)) {
          return Double.POSITIVE_INFINITY;
        }
        noise = Directed.addUp(noise, i == own ? 0 : Math.max(-slopeLow[i], slopeHigh[i]));
      }
    }
    return slope > 2 * noise
        ? Directed.divideUp(Directed.addUp(room(cutoff), isBlockedBy(own) ? 0 : least[own]), slope)
        : Double.POSITIVE_INFINITY;
  }
}
