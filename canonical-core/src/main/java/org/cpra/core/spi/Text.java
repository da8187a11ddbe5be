package org.cpra.core.spi;

import java.math.BigDecimal;
import java.math.MathContext;
import org.cpra.core.Outcome;

/** Numbers for messages, the same in every locale. */
public final class Text {
  private Text() {}

  /** Three significant digits. */
  public static String brief(double value) {
    return digits(value, 3);
  }

  /** At most that many significant digits, without trailing zeros. */
  public static String digits(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    double size = Math.abs(value);
    if (size == 0 || (size >= 1e-4 && size < 1e15)) {
      return rounded.toPlainString();
    }
    int exponent = rounded.precision() - rounded.scale() - 1;
    return rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }

  /** An outcome in one line. */
  public static String describe(Outcome outcome) {
    return outcome.status()
        + " by "
        + outcome.method()
        + " on "
        + outcome.backend()
        + ", objective "
        + outcome.objective()
        + " ("
        + outcome.message()
        + ")";
  }

  /** A count with its noun, such as "1 link" or "2 links". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
