package org.cpra.io.text;

import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.cpra.io.InputException;

/** Reads numbers as people write them, and keeps track of whether a file's separators are clear. */
public final class Numbers {
  private static final double[] POWERS = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17,
    1e18, 1e19, 1e20, 1e21, 1e22
  };
  private static final Pattern PLAIN =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
  private static final int LONGEST = 400;

  // For the point and the comma: whether it was seen as a decimal mark, and in a form such as 1,234
  // that could also group thousands.
  private final boolean[] clear = new boolean[2];
  private final long[] unclearLine = new long[2];

  /** The value of a field, or NaN if it is no number. */
  public static double parse(String field) {
    if (field.isEmpty() || field.length() > LONGEST || Character.isLetter(field.charAt(0))) {
      return Double.NaN;
    }
    String text = field.replace('\u2212', '-');
    if (isDecimal(text) || PLAIN.matcher(text).matches()) {
      return Double.parseDouble(text);
    }
    if (text.matches("[+-]?\\d{1,3}(([ '’])\\d{3})(\\2\\d{3})*([.,]\\d*)?")) {
      text = text.replaceAll("[ '’]", "");
    } else if (text.matches("[+-]?\\d{1,3}(,\\d{3})+\\.\\d*|[+-]?\\d{1,3}(,\\d{3}){2,}")) {
      text = text.replace(",", "");
    } else if (text.matches("[+-]?\\d{1,3}(\\.\\d{3})+,\\d*")) {
      text = text.replace(".", "");
    }
    text = text.replace(',', '.').replace('D', 'e').replace('d', 'e');
    return PLAIN.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
  }

  /** Digits with at most one point, which a cold process tells far sooner without a pattern. */
  private static boolean isDecimal(String text) {
    int point = text.indexOf('.');
    for (int at = 0; at < text.length(); at++) {
      if (at != point && (text.charAt(at) < '0' || text.charAt(at) > '9')) {
        return false;
      }
    }
    return text.length() > (point < 0 ? 0 : 1);
  }

  /** Whether {@link #parse} finds a number. */
  public static boolean isNumber(String field) {
    return !Double.isNaN(parse(field));
  }

  /** Whether a field says that there is no value. */
  public static boolean isMissing(String field) {
    return Set.of(
            "", "nan", "na", "n/a", "#n/a", "null", "none", "-", "inf", "n.a.", "--", "?", "\u2013",
            "\u2014", "<na>")
        .contains(field.toLowerCase(Locale.ROOT));
  }

  /** The same as {@link #parse}, without garbage where up to 15 digits make the result exact. */
  double read(Fields fields, int i, long line) {
    byte[] bytes = fields.bytes;
    int at = fields.from[i];
    int end = fields.to[i];
    boolean negative = at < end && bytes[at] == '-';
    int first = negative ? ++at : at;
    long digits = 0;
    int mark = -1;
    for (; at < end && digits < 1L << 53; at++) {
      int digit = bytes[at] - '0';
      if (digit >= 0 && digit <= 9) {
        digits = 10 * digits + digit;
      } else if (mark < 0 && (bytes[at] == '.' || bytes[at] == ',')) {
        mark = at;
      } else {
        break;
      }
    }
    int decimals = mark < 0 ? 0 : at - mark - 1;
    if (mark >= 0 && (at == end || bytes[at] > '.')) {
      int kind = bytes[mark] == '.' ? 0 : 1;
      if (at < end || decimals != 3 || mark - first > 3 || mark == first || bytes[first] == '0') {
        clear[kind] = true;
      } else if (unclearLine[kind] == 0) {
        unclearLine[kind] = line;
      }
    }
    boolean hasDigits = at - first > (mark < 0 ? 0 : 1);
    // Small numbers are written with an exponent such as e-05 or E-5.
    if ((end - at == 3 || end - at == 4)
        && (bytes[at] | 0x20) == 'e'
        && bytes[at + 1] == '-'
        && isDigit(bytes[at + 2])
        && isDigit(bytes[end - 1])) {
      decimals += (end - at == 4 ? 10 * (bytes[at + 2] - '0') : 0) + bytes[end - 1] - '0';
      at = end;
    }
    if (at < end || !hasDigits || digits >= 1L << 53 || decimals >= POWERS.length) {
      return slowly(fields, i);
    }
    return (negative ? -digits : digits) / POWERS[decimals];
  }

  private static boolean isDigit(byte b) {
    return b >= '0' && b <= '9';
  }

  private static double slowly(Fields fields, int i) {
    for (int at = fields.from[i]; at < fields.to[i]; at++) {
      if ((!isDigit(fields.bytes[at]) && ".eE+-".indexOf(fields.bytes[at]) < 0)
          || at - fields.from[i] > LONGEST) {
        return parse(fields.text(i));
      }
    }
    try {
      return Double.parseDouble(fields.text(i));
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  /** Refuses, or warns of, separators that could be read two ways. */
  void judge(String file, byte delimiter, Consumer<String> warn) {
    for (int kind = 1; kind >= 0; kind--) {
      boolean contradicted =
          clear[1 - kind] || unclearLine[1 - kind] > 0 || (kind == 1 && delimiter == ',');
      if (unclearLine[kind] > 0 && !clear[kind] && contradicted) {
        throw new InputException(
            file,
            unclearLine[kind],
            "a number like 1"
                + ".,".charAt(kind)
                + "234 could hold a decimal mark or a thousands separator; write the numbers without thousands separators, and with one kind of decimal mark");
      }
    }
    if (unclearLine[1] > 0 && !clear[1]) {
      warn.accept("line " + unclearLine[1] + ": numbers like 1,234 were read with a decimal comma");
    }
  }
}
