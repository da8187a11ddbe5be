package org.cpra.io.text;

/** Cells for CSV output, the same in every locale, that read back as they were. */
public final class Csv {
  private static final String FORMULA_STARTS = "=+-@\t\r";

  private Csv() {}

  /** Quotes as needed. What a spreadsheet would run as a formula gets an apostrophe before it. */
  public static String text(String text) {
    String guarded = needsGuard(text) ? "'" + text : text;
    boolean plain = true;
    for (int i = 0; i < guarded.length(); i++) {
      plain &= ",;|\"#%/ \t\r\n".indexOf(guarded.charAt(i)) < 0;
    }
    return plain ? guarded : '"' + guarded.replace("\"", "\"\"") + '"';
  }

  /** Undoes the guard of {@link #text}. */
  public static String unguard(String text) {
    return text.startsWith("'") && needsGuard(text.substring(1)) ? text.substring(1) : text;
  }

  private static boolean needsGuard(String text) {
    int at = 0;
    while (at < text.length() && (text.charAt(at) == '\'' || text.charAt(at) == ' ')) {
      at++;
    }
    return at < text.length()
        && FORMULA_STARTS.indexOf(text.charAt(at)) >= 0
        && !text.matches("-\\d+");
  }

  /** All the digits that tell the value apart; empty if it is not finite. */
  public static String number(double value) {
    return !Double.isFinite(value)
        ? ""
        : value == Math.rint(value) && Math.abs(value) < 1e15
            ? Long.toString((long) value)
            : Double.toString(value);
  }
}
