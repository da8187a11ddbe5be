package org.cpra.model.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.cpra.core.spi.Row;
import org.cpra.io.InputException;
import org.cpra.io.text.Limits;
import org.cpra.io.text.TextLines;
import org.cpra.model.internal.LpTokens.Category;

/** Reads the LP format of CPLEX's and Gurobi's manuals, with quadratic terms. */
final class LpReader {
  private static final Pattern DOUBLE_COLON = Pattern.compile("\\s*+::");
  private static final Pattern WEIGHT = Pattern.compile("\\s*+[-+.\\d]");

  private final TextLines lines;
  private final Draft draft = new Draft();
  private final LpTokens tokens;
  private final LpNames names;
  private final Declarations declarations;
  private final Budget budget;
  private final List<Draft.Declaration> binaries = new ArrayList<>();

  // The kind of declaration that is being read; empty among terms.
  private String declaring = "";

  // Constants such as 3e1, which would be terms if there were a variable e1.
  private final Map<String, String> exponents = new TreeMap<>();

  /** In Gurobi's dialect, or else in CPLEX's. */
  LpReader(TextLines lines, boolean isSpaced) {
    this.lines = lines;
    tokens = new LpTokens(lines, draft::has, isSpaced);
    names = new LpNames(draft, lines);
    declarations = new Declarations(draft, lines);
    budget = new Budget(draft, lines::fault);
  }

  /** Whether what it has read so far may be in Gurobi's dialect, and then means something else. */
  boolean mayBeSpaced() {
    return !tokens.hyphenated.isEmpty() && !tokens.isTight;
  }

  boolean hasStrayHyphen() {
    return names.hasStrayHyphen();
  }

  Draft read() {
    objective();
    while (!(tokens.is(Category.SECTION) && tokens.text().equals("end"))) {
      if (tokens.is(Category.END_OF_FILE)) {
        throw lines.fault("the file has no 'End', so it may be cut short");
      }
      if (!tokens.is(Category.SECTION)) {
        throw unexpected("a term or a new section");
      }
      section();
    }
    tokens.take();
    if (!tokens.is(Category.END_OF_FILE)) {
      throw unexpected("nothing after 'End'");
    }
    binaries.forEach(Draft.Declaration::makeBinary);
    names.check();
    warnOfDoubts();
    declarations.finish();
    return draft;
  }

  private void warnOfDoubts() {
    if (mayBeSpaced()) {
      warn(
          tokens.hyphenated
              + " is read as a difference; for one name, begin the file with Gurobi's line '\\ "
              + ModelFiles.GUROBI
              + "'");
    }
    exponents.forEach(
        (name, place) -> {
          if (draft.has(name)) {
            warn(
                place
                    + " is read as a number; for a term, put a space before "
                    + Values.quoted(name));
          }
        });
    for (Draft.Body row : draft.rows) {
      Row terms = row.lower < 0 && Double.isFinite(row.lower) ? row.toRow() : null;
      if (terms != null
          && terms.size() == 1
          && terms.isLinear()
          && terms.value(0) == 1
          && row.constant == 0
          && !names.isDeclared(terms.first(0))) {
        warn(
            "row "
                + Values.quoted(row.name)
                + " would let its variable be negative, but only a line under Bounds can");
        return;
      }
    }
  }

  private void warn(String warning) {
    draft.warnings.add(lines.name() + ": " + warning);
  }

  private void objective() {
    if (!tokens.is(Category.SECTION) || !tokens.text().startsWith("m")) {
      throw unexpected("'Minimize' or 'Maximize'");
    }
    if (tokens.text().contains("multi")) {
      throw lines.fault("several objectives are not supported");
    }
    draft.maximize = tokens.take().startsWith("max");
    if (tokens.is(Category.LABEL)) {
      tokens.take();
    }
    sum(draft.objective);
    if (tokens.is(Category.RELATION)) {
      throw lines.fault(
          "the objective takes no "
              + Values.quoted(tokens.text())
              + "; its name ends with a colon, and rows follow 'Subject To'");
    }
    if (!Double.isFinite(draft.objective.constant)) {
      throw lines.fault("the objective has an infinite term");
    }
  }

  private void section() {
    String keyword = tokens.text();
    if (keyword.startsWith("m")) {
      throw lines.fault("several objectives are not supported");
    }
    tokens.take();
    declaring =
        keyword.matches("s[u.t].*|lazy.*|user.*")
            ? ""
            : keyword.replaceFirst("^int", "gen").substring(0, 3);
    Runnable entry =
        switch (keyword.matches("gen.*con.*") ? "refused" : declaring) {
          case "" -> this::constraint;
          case "bou" -> this::bound;
          case "gen" -> () -> variable().whole = true;
          case "bin" -> () -> binaries.add(variable());
          case "sem" -> () -> declarations.semiContinuous(variable());
          case "sos" -> () -> orderedSet(true);
          default -> () -> refuse(keyword);
        };
    while (!tokens.is(Category.SECTION) && !tokens.is(Category.END_OF_FILE)) {
      budget.countEntry();
      if (!declaring.isEmpty() && !declaring.equals("sos")) {
        budget.countDeclaration();
      }
      entry.run();
    }
  }

  /** {@code name: S2:: x:1 y:2}. Among rows, it ends with its line. */
  private void orderedSet(boolean isInSection) {
    if (tokens.is(Category.LABEL)) {
      tokens.take();
    }
    if (!beginsSet()) {
      throw unexpected("'S1::' or 'S2::'");
    }
    declarations.beginSet(tokens.text().endsWith("1") ? 1 : 2, lines.number());
    tokens.take();
    tokens.take();
    while (tokens.is(Category.LABEL)
        && tokens.isBefore(WEIGHT)
        && (isInSection || !tokens.startsLine())) {
      long line = lines.number();
      Draft.Declaration member = names.variable(tokens.text(), "sos");
      tokens.take();
      budget.countEntry();
      declarations.addMember(member, OptionalDouble.of(limit(member.name)), line);
    }
  }

  private boolean beginsSet() {
    return tokens.is(Category.NAME)
        && tokens.isBefore(DOUBLE_COLON)
        && tokens.text().matches("[sS][12]");
  }

  private void refuse(String keyword) {
    String what =
        keyword.startsWith("pwl")
            ? "piecewise-linear (PWL) functions"
            : keyword.startsWith("gen") ? "general constraints" : "scenarios";
    throw lines.fault(what + " are not supported: " + Values.quoted(tokens.text()));
  }

  /** A row, perhaps after {@code bit = 1 ->}. */
  private void constraint() {
    String name = tokens.is(Category.LABEL) ? tokens.take() : "c" + (draft.rows.size() + 1);
    if (beginsSet()) {
      orderedSet(false);
      return;
    }
    Draft.Body row = inequality(name);
    if (tokens.isSymbol("->")) {
      Row bit = row.toRow();
      if (bit.size() != 1
          || !bit.isLinear()
          || bit.value(0) != 1
          || row.constant != 0
          || row.lower != row.upper) {
        throw lines.fault("expected a binary variable, '=' and 0 or 1 before '->'");
      }
      long line = lines.number();
      tokens.take();
      double value = row.lower;
      row = inequality(name);
      declarations.indicator(row, draft.variables.get(bit.first(0)), value, line);
    }
    if (tokens.isSymbol("<->") || (tokens.is(Category.RELATION) && tokens.text().equals("<"))) {
      throw lines.fault("of the indicators, only '->' is supported: " + Values.quoted(name));
    }
    if (!tokens.startsLine() && !tokens.is(Category.LABEL) && !tokens.is(Category.END_OF_FILE)) {
      throw unexpected("only a number on the right of " + Values.quoted(name));
    }
    draft.rows.add(row);
  }

  /** {@code sum ≤ number}, or the range {@code number ≤ sum ≤ number}. */
  private Draft.Body inequality(String name) {
    Draft.Body row = new Draft.Body(name);
    boolean named = sum(row);
    String relation = relation();
    if (!named && tokens.isMoreThanNumber()) {
      restrict(
          row,
          reversed(relation),
          Math.abs(row.constant) >= Draft.INFINITE
              ? row.constant * Double.POSITIVE_INFINITY
              : row.constant);
      row.constant = 0;
      row.tails.clear();
      sum(row);
      relation = relation();
    }
    if (!Double.isFinite(row.constant)) {
      throw lines.fault(Values.quoted(row.name) + " has an infinite term");
    }
    restrict(row, relation, limit(row.name));
    return row;
  }

  private void restrict(Draft.Body row, String relation, double limit) {
    row.lower = relation.equals("<") ? row.lower : Math.max(row.lower, limit);
    row.upper = relation.equals(">") ? row.upper : Math.min(row.upper, limit);
    Values.requireReachable(row.lower, row.upper, row.name, lines);
  }

  /** {@code x free}, {@code x ≤ u}, {@code l ≤ x} or {@code l ≤ x ≤ u}. */
  private void bound() {
    if (tokens.is(Category.NAME)) {
      Draft.Declaration variable = variable();
      if (tokens.is(Category.NAME) && tokens.text().equalsIgnoreCase("free")) {
        tokens.take();
        variable.lower = Double.NEGATIVE_INFINITY;
        variable.upper = Double.POSITIVE_INFINITY;
      } else {
        bound(variable, relation(), limit(variable.name));
      }
      return;
    }
    double limit = limit("a bound");
    String relation = reversed(relation());
    Draft.Declaration variable = variable();
    bound(variable, relation, limit);
    if (tokens.is(Category.RELATION)) {
      bound(variable, relation(), limit(variable.name));
    }
  }

  private void bound(Draft.Declaration variable, String relation, double limit) {
    variable.lower = relation.equals("<") ? variable.lower : limit;
    variable.upper = relation.equals(">") ? variable.upper : limit;
    Values.requireReachable(variable.lower, variable.upper, variable.name, lines);
  }

  /** Reads terms for as long as signs join them, and says whether any had a variable. */
  private boolean sum(Draft.Body row) {
    boolean named = false;
    for (boolean first = true;
        tokens.is(Category.SIGN)
            || (first
                && (tokens.is(Category.NUMBER)
                    || tokens.is(Category.NAME)
                    || tokens.isSymbol("[")));
        first = false) {
      double value = sign();
      if (tokens.isSymbol("[")) {
        products(row, value);
        named = true;
        continue;
      }
      boolean numbered = tokens.is(Category.NUMBER);
      String number = tokens.text();
      long line = lines.number();
      value *= numbered ? Values.any(tokens.take(), lines) : 1;
      budget.countEntry();
      if (numbered && !tokens.is(Category.NAME)) {
        if (number.matches("[\\d.]+[eE]\\d{1,3}")) {
          exponents.putIfAbsent(
              number.replaceFirst("[\\d.]+", ""), "line " + line + ": " + Values.quoted(number));
        }
        row.addConstant(value);
      } else {
        row.add(variable().index, -1, checked(value));
        named = true;
      }
      if (tokens.isSymbol("*") || tokens.isSymbol("^")) {
        throw lines.fault(
            "a product or a square must stand inside [ ], and a coefficient takes no '*'");
      }
    }
    return named;
  }

  private double checked(double coefficient) {
    return Math.abs(coefficient) <= Limits.MAGNITUDE
        ? coefficient
        : Values.coefficient(Double.toString(coefficient), lines);
  }

  /** {@code [ 2 x ^ 2 - x * y ]}, which in the objective is followed by {@code / 2}. */
  private void products(Draft.Body row, double factor) {
    tokens.take();
    Draft.Body bracket = new Draft.Body("");
    for (int count = 0; !tokens.isSymbol("]"); count++) {
      if (count > 0 && !tokens.is(Category.SIGN)) {
        throw unexpected("'+', '-' or ']'");
      }
      double value =
          sign() * (tokens.is(Category.NUMBER) ? Values.coefficient(tokens.take(), lines) : 1);
      budget.countEntry();
      int first = variable().index;
      if (!tokens.isSymbol("^") && !tokens.isSymbol("*")) {
        throw unexpected("'^ 2' or '*' inside [ ]");
      }
      boolean square = tokens.take().equals("^");
      if (square) {
        two("the power 2");
      }
      bracket.add(first, square ? first : variable().index, value);
    }
    tokens.take();
    boolean halved = tokens.isSymbol("/");
    if (halved) {
      tokens.take();
      two("2 after '] /'");
    } else if (row.equals(draft.objective)) {
      throw unexpected("'/ 2' after the objective's ']'");
    }
    Row terms = bracket.toRow();
    for (int t = 0; t < terms.size(); t++) {
      row.add(terms.first(t), terms.second(t), terms.value(t) * (halved ? factor / 2 : factor));
    }
  }

  private void two(String what) {
    if (!tokens.is(Category.NUMBER) || Values.any(tokens.text(), lines) != 2) {
      throw unexpected(what);
    }
    tokens.take();
  }

  private double sign() {
    double sign = 1;
    while (tokens.is(Category.SIGN)) {
      sign = tokens.take().equals("-") ? -sign : sign;
    }
    return sign;
  }

  private double limit(String owner) {
    double sign = sign();
    if (!tokens.is(Category.NUMBER)) {
      throw unexpected("a number for " + Values.quoted(owner));
    }
    return sign * Values.limit(tokens.take(), lines) + 0;
  }

  /** One of {@code <}, {@code >} and {@code =}; the format has no strict ones. */
  private String relation() {
    if (!tokens.is(Category.RELATION)) {
      throw unexpected("'<=', '>=' or '='");
    }
    String text = tokens.take();
    return text.contains("<") ? "<" : text.contains(">") ? ">" : "=";
  }

  private static String reversed(String relation) {
    return relation.equals("<") ? ">" : relation.equals(">") ? "<" : "=";
  }

  private Draft.Declaration variable() {
    if (!tokens.is(Category.NAME)) {
      throw unexpected("a variable");
    }
    Draft.Declaration variable = names.variable(tokens.text(), declaring);
    tokens.take();
    return variable;
  }

  private InputException unexpected(String wanted) {
    return lines.fault(
        tokens.is(Category.END_OF_FILE)
            ? "the file is cut short: expected " + wanted
            : "expected " + wanted + ", not " + Values.quoted(tokens.text()));
  }
}
