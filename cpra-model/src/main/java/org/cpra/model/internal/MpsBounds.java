package org.cpra.model.internal;

import java.util.BitSet;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;
import org.cpra.io.text.TextLines;

/** The section BOUNDS of an MPS file. */
final class MpsBounds {
  private final Draft draft;
  private final TextLines lines;
  private final Declarations declarations;
  private final BitSet bounded = new BitSet();
  private final BitSet boundedBelow = new BitSet();

  MpsBounds(Draft draft, TextLines lines, Declarations declarations) {
    this.draft = draft;
    this.lines = lines;
    this.declarations = declarations;
  }

  /** Whether a known column stands where those fields should have it. */
  boolean fits(String[] words) {
    int n = words.length;
    boolean mayLackValue = n < 4 && words.length > 0 && words[0].matches("(?i)FR|MI|PL|BV|SC|SI");
    return n >= 2
        && n <= 4
        && (draft.has(words[n - 2]) || (mayLackValue && draft.has(words[n - 1])));
  }

  /** The test says whether a set is passed over, and the function finds a column. */
  void read(
      String[] words,
      Predicate<String> isOfLaterSet,
      Function<String, Draft.Declaration> declared) {

    String type = words[0].toUpperCase(Locale.ROOT);
    boolean isSemi = type.equals("SC") || type.equals("SI");
    boolean valued =
        type.matches("UP|LO|FX|LI|UI")
            || (isSemi && (words.length == 4 || !draft.has(words[words.length - 1])));
    if ((!valued && !type.matches("FR|MI|PL|BV|SC|SI"))
        || words.length < (valued ? 3 : 2)
        || words.length > 4) {
      throw lines.fault(
          "expected a bound such as 'UP BND x 4', not " + Values.quoted(String.join(" ", words)));
    }
    int at =
        words.length == 4
                || (!valued
                    && words.length == 3
                    && (draft.has(words[2]) || !Values.isNumber(words[2])))
            ? 2
            : 1;
    if (at == 2 && isOfLaterSet.test(words[1])) {
      return;
    }
    Draft.Declaration variable = declared.apply(words[at]);
    double value = valued ? Values.limit(words[at + 1], lines) : 0;
    variable.whole |= type.matches("LI|UI|BV|SI");
    if (isSemi) {
      declarations.semiContinuous(variable);
    }
    switch (type) {
      case "LO", "LI", "FX", "BV" -> variable.lower = value;
      case "MI", "FR" -> variable.lower = Double.NEGATIVE_INFINITY;
      default -> {}
    }
    switch (type) {
      case "UP", "UI", "FX" -> variable.upper = value;
      case "PL", "FR" -> variable.upper = Double.POSITIVE_INFINITY;
      case "BV" -> variable.upper = 1;
      case "SC", "SI" -> variable.upper = valued ? value : variable.upper;
      default -> {}
    }
    bounded.set(variable.index);
    if (!type.matches("UP|UI|PL|SC|SI")) {
      boundedBelow.set(variable.index);
    }
    Values.requireReachable(variable.lower, variable.upper, variable.name, lines);
  }

  /** The two conventions of CPLEX that a reader would not guess. */
  void finish() {
    int marked = 0;
    for (Draft.Declaration variable : draft.variables) {
      if (variable.whole && !bounded.get(variable.index)) {
        variable.makeBinary();
        marked++;
      } else if (variable.upper < 0 && !boundedBelow.get(variable.index)) {
        variable.lower = Double.NEGATIVE_INFINITY;
        draft.warnings.add(
            lines.name()
                + ": "
                + Values.quoted(variable.name)
                + " has a negative upper bound alone, so it has no lower one");
      }
    }
    if (marked > 0) {
      draft.warnings.add(
          lines.name()
              + ": integer columns without bounds are binary, as in CPLEX: "
              + marked
              + " here");
    }
  }
}
