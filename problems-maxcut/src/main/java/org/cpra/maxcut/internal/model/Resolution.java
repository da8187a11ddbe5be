package org.cpra.maxcut.internal.model;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.OptionalInt;

/**
 * How finely a graph or model is stated, and how well doubles can add it up.
 *
 * @param places the last decimal place of any weight, negative for tens and so on; empty if they
 *     use all the digits of a double
 * @param whole whether every weight is a whole number
 * @param error the most by which a computed cut, or a bound on one, can miss its exact value
 */
public record Resolution(OptionalInt places, boolean whole, double error) {
  // Every whole number up to 2⁵³ is a double; the reduction to a graph and its halves use four
  // bits.
  private static final double EXACT_SUMS = 0x1p49;

  // A decimal of this many digits survives the way through a double.
  private static final MathContext TYPED = new MathContext(15);

  // The weights pass through this many sums, each of which can be four times their size: adding
  // repeats, the reduction to a graph, merging vertices, and the cut.
  private static final int STAGES = 16;

  /** Watches the weights as the user gives them. */
  public static final class Builder {
    private int places = Integer.MIN_VALUE;
    private double power = Double.NaN;
    private boolean decimal = true;
    private boolean whole = true;
    private double magnitude;
    private double count;

    public void see(double weight) {
      whole &= weight == Math.rint(weight);
      magnitude += Math.abs(weight);
      count++;
      if (decimal
          && weight != 0
          && (places < 0 ? Math.rint(weight / power) * power : Math.rint(weight * power) / power)
              != weight) {
        BigDecimal typed = new BigDecimal(weight, TYPED).stripTrailingZeros();
        // A program that wrote 0.1 + 0.2 meant 0.3, and the error covers the difference.
        decimal = Math.abs(typed.doubleValue() - weight) <= (whole ? 0 : 2 * Math.ulp(weight));
        places = Math.max(places, typed.scale());
        power = Math.pow(10, Math.abs(places));
      }
    }

    public Resolution build() {
      return whole && magnitude < EXACT_SUMS
          ? new Resolution(OptionalInt.of(0), true, 0)
          : new Resolution(
              decimal ? OptionalInt.of(places) : OptionalInt.empty(),
              whole,
              STAGES * Math.ulp(0.5) * (count + 1) * magnitude);
    }
  }

  /** The last decimal place, if the error leaves it clear; and otherwise zero. */
  public double unit() {
    double unit =
        places.isPresent() ? BigDecimal.ONE.scaleByPowerOfTen(-places.getAsInt()).doubleValue() : 0;
    return 4 * error < unit ? unit : 0;
  }

  /** Whether the weights are whole, but too large for their sums to be told apart. */
  public boolean isTooLarge() {
    return whole && unit() == 0;
  }
}
