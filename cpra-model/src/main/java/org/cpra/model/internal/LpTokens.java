package org.cpra.model.internal;

import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cpra.io.text.TextLines;

/**
 * The tokens of an LP file. CPLEX needs no spaces between them. In Gurobi's dialect only white
 * space parts them, so a name may hold a hyphen. A section's keyword counts only at the start of a
 * line.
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
              + "|generals?|gen|integers?|int|binary|binaries|bin|semi-continuous|semis?|sos[12]?|pwl(?:obj)?|scenario|end)(?=[\\s\\\\:]|$)");

  private static final Pattern NUMBER =
      Pattern.compile("(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");
  private static final Pattern OPERATOR =
      Pattern.compile("<->|->|<=|=<|>=|=>|==|::|[-+<>=\\[\\]*^/:]");
  private static final Pattern NAME =
      Pattern.compile("(?:[^-+<>=\\[\\]*^:\\s]++|\\[[^\\s\\[\\]*^]*+\\])++");
  private static final Pattern SPACED_NAME =
      Pattern.compile("(?![-+<>=/:])(?:[^\\[\\]*^:\\s]++|\\[[^\\s\\[\\]*^]*+\\])++");

  // What word processors make of a minus sign and of the two relations.
  private static final Map<Character, Token> TYPESET =
      Map.of(
          '–', new Token(Category.SIGN, "-"),
          '—', new Token(Category.SIGN, "-"),
          '≤', new Token(Category.RELATION, "<="),
          '≥', new Token(Category.RELATION, ">="));

  private static final Pattern ONE_BOUND =
      Pattern.compile(
          "(?i)\\s*([-+]?[\\w.]+\\s*[<>=]+\\s*)?\\p{L}[^-+<>=:\\s]*(\\s+free|\\s*[<>=]+\\s*[-+]?[\\w.+-]+)?\\s*(\\\\.*)?");
  private static final Pattern COLON = Pattern.compile("\\s*+:(?!:)");

  private final TextLines lines;
  private final Predicate<String> isVariable;
  private final boolean isSpaced;

  /** The first word with a hyphen that was taken for a difference, with its line; else empty. */
  String hyphenated = "";

  /** Whether a plus sign or a relation touches a name, as it never does in Gurobi's dialect. */
  boolean isTight;

  private String section = "";
  private String line = "";
  private int at;
  private String matched = "";
  private boolean startsLine;
  private Token current = new Token(Category.SYMBOL, "");

  LpTokens(TextLines lines, Predicate<String> isVariable, boolean isSpaced) {
    this.isSpaced = isSpaced;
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

  /** Whether what follows the current token on its line begins so. */
  boolean isBefore(Pattern next) {
    return next.matcher(line).region(at, line.length()).lookingAt();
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
      Matcher keyword = SECTION.matcher(line);
      if (keyword.lookingAt() && isSection(keyword)) {
        at = keyword.end();
        isLabel();
        section = keyword.group(1).toLowerCase(Locale.ROOT).replaceAll("\\s+", " ");
        return new Token(Category.SECTION, section);
      }
    }
  }

  /** Writers indent all but keywords, so a variable may be called {@code bin} or {@code st}. */
  private boolean isSection(Matcher keyword) {
    String rest = line.substring(keyword.end()).strip();
    if (rest.startsWith(":")) {
      return isSectionWithColon(keyword.group(1).toLowerCase(Locale.ROOT), rest.equals(":"));
    }
    return !rest.matches("(?i)[<>=*^].*|free")
        && (!isVariable.test(keyword.group(1)) || (keyword.start(1) == 0 && rest.isEmpty()));
  }

  /** People put a colon after a keyword, but a row may have such a name too. What follows tells. */
  private boolean isSectionWithColon(String keyword, boolean isAlone) {
    if (section.isEmpty()
        || (section.startsWith("m")
            && keyword.matches("s[u.t].*")
            && !current.text.equals(section))) {
      return true;
    }
    if (!isAlone || keyword.matches("m.*|s[u.t].*|lazy.*|user.*")) {
      return false;
    }
    if (!lines.next()) {
      return true;
    }
    lines.keep();
    String next = lines.text();
    return keyword.startsWith("bound")
        ? ONE_BOUND.matcher(next).matches() || !section.matches("m.*|s[u.t].*")
        : keyword.startsWith("sos")
            ? next.contains("::")
            : !current.text.equals(section) && !next.matches(".*[-+<>=].*");
  }

  private Token word() {
    Token typeset = TYPESET.get(line.charAt(at));
    if (typeset != null) {
      at++;
      return typeset;
    }
    int start = at;
    if ((isSpaced || line.indexOf(':', at) > 0) && matches(SPACED_NAME)) {
      // In any dialect, the label at the start of a line may hold a hyphen.
      if ((isSpaced || (line.substring(0, start).isBlank() && !matched.matches(".*[<>=].*")))
          && isLabel()) {
        return new Token(Category.LABEL, matched);
      }
      if (isSpaced && !Values.isNumber(matched)) {
        return new Token(Category.NAME, matched);
      }
      at = start;
    }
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
    char next = at < line.length() ? line.charAt(at) : ' ';
    isTight |= "+<>=".indexOf(next) >= 0;
    if (next == '-'
        && hyphenated.isEmpty()
        && at + 1 < line.length()
        && Character.isLetterOrDigit(line.charAt(at + 1))) {
      hyphenated =
          "line " + lines.number() + ": " + Values.quoted(line.substring(start).split("\\s", 2)[0]);
    }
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
