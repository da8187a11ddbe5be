package org.cpra.model.internal;

import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cpra.io.text.TextLines;

/**
 * The tokens of an LP file. CPLEX needs no spaces between them, and Gurobi puts brackets inside
 * names; both are read. A section's keyword counts only at the start of a line.
 */
final class LpTokens {
  enum Category {
    SECTION,
    LABEL,
    NAME,
    NUMBER,
    SIGN,
    RELATION,
    SYMBOL,
    END_OF_FILE
  }

  private record Token(Category kind, String text) {}

  static final Pattern SECTION =
      Pattern.compile(
          "(?i)\\s*+(m(?:in|ax)(?:imi[zs]e|imum)?(?:\\s+multi-objectives?)?|subject\\s+to|such\\s+that|s\\.t\\.?|st\\.?"
              + "|lazy\\s+constraints(?:\\s+-?\\d\\s*$)?|user\\s+cuts|bounds?|gen(?:eral)?\\s+constr(?:aint)?s?|gencons"
              + "|generals?|gen|integers?|int|binary|binaries|bin|semi-continuous|semis?|sos[12]?|pwl(?:obj)?|scenario|end)(?=[\\s\\\\]|$)");

  private static final Pattern NUMBER =
      Pattern.compile("(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");
  private static final Pattern OPERATOR =
      Pattern.compile("<->|->|<=|=<|>=|=>|==|::|[-+<>=\\[\\]*^/:]");
  private static final Pattern NAME =
      Pattern.compile("(?:[^-+<>=\\[\\]*^:\\s]++|\\[[^\\s\\[\\]*^]*+\\])++");
  private static final Pattern COLON = Pattern.compile("\\s*+:(?!:)");

  private final TextLines lines;
  private final Predicate<String> isVariable;
  private String line = "";
  private int at;
  private String matched = "";
  private boolean startsLine;
  private Token current = new Token(Category.SYMBOL, "");

  LpTokens(TextLines lines, Predicate<String> isVariable) {
    this.lines = lines;
    this.isVariable = isVariable;
    take();
  }

  String text() {
    return current.text;
  }

  boolean is(Category kind) {
    return current.kind == kind;
  }

  boolean isSymbol(String symbol) {
    return is(Category.SYMBOL) && current.text.equals(symbol);
  }

  /** Whether the current token is the first on its line. */
  boolean startsLine() {
    return startsLine;
  }

  /** Whether the rest of the line, from the current token on, is more than one number. */
  boolean isMoreThanNumber() {
    return !(current.text + line.substring(at))
        .matches("(?i)[-+\\s]*+([\\d.]++(e[-+]?\\d++)?|inf(inity)?)\\s*+");
  }

  /** Returns the current token's text, and moves on. */
  String take() {
    String text = current.text;
    long before = lines.number();
    current = scan();
    startsLine = lines.number() != before;
    return text;
  }

  private Token scan() {
    while (true) {
      while (at < line.length() && Character.isWhitespace(line.charAt(at))) {
        at++;
      }
      if (at < line.length()) {
        return word();
      }
      if (!lines.next()) {
        return new Token(Category.END_OF_FILE, "the end of the file");
      }
      int comment = lines.text().indexOf('\\');
      line = comment < 0 ? lines.text() : lines.text().substring(0, comment);
      at = 0;
      Matcher section = SECTION.matcher(line);
      if (section.lookingAt() && isSection(section)) {
        at = section.end();
        return new Token(
            Category.SECTION, section.group(1).toLowerCase(Locale.ROOT).replaceAll("\\s+", " "));
      }
    }
  }

  /** Writers indent all but keywords, so a variable may be called {@code bin} or {@code st}. */
  private boolean isSection(Matcher section) {
    String rest = line.substring(section.end()).strip();
    if (rest.startsWith(":") || rest.matches("(?i)[<>=*^].*|free")) {
      return false;
    }
    return !isVariable.test(section.group(1)) || (section.start(1) == 0 && rest.isEmpty());
  }

  private Token word() {
    if (matches(NUMBER)) {
      return new Token(isLabel() ? Category.LABEL : Category.NUMBER, matched);
    }
    if (matches(OPERATOR)) {
      return new Token(
          matched.equals("+") || matched.equals("-")
              ? Category.SIGN
              : matched.contains("-") || "<>=".indexOf(matched.charAt(0)) < 0
                  ? Category.SYMBOL
                  : Category.RELATION,
          matched);
    }
    if (!matches(NAME)) {
      throw lines.fault("cannot read " + Values.quoted(line.substring(at)));
    }
    String name = matched;
    return new Token(
        isLabel() ? Category.LABEL : Values.isInfinity(name) ? Category.NUMBER : Category.NAME,
        name);
  }

  private boolean isLabel() {
    Matcher colon = COLON.matcher(line).region(at, line.length());
    boolean found = colon.lookingAt();
    at = found ? colon.end() : at;
    return found;
  }

  private boolean matches(Pattern pattern) {
    Matcher matcher = pattern.matcher(line).region(at, line.length());
    boolean found = matcher.lookingAt();
    if (found) {
      matched = matcher.group();
      at = matcher.end();
    }
    return found;
  }
}
