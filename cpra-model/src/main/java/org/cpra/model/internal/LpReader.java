package org.cpra.model.internal;

import java.util.ArrayList;
import java.util.List;
import org.cpra.core.spi.Row;
import org.cpra.io.InputException;
import org.cpra.io.text.TextLines;
import org.cpra.model.internal.LpTokens.Category;

/** Reads the LP format of CPLEX's and Gurobi's manuals, with quadratic terms. */
final class LpReader {
  private final TextLines lines;
  private final Draft draft = new Draft();
  private final LpTokens tokens;
  private final List<Draft.Declaration> binaries = new ArrayList<>();

  LpReader(TextLines lines) {
    this.lines = lines;
    tokens = new LpTokens(lines, draft::has);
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
    return draft;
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
    Runnable entry =
        keyword.matches("s[u.t].*|lazy.*|user.*")
            ? this::constraint
            : keyword.startsWith("bound")
                ? this::bound
                : keyword.matches("gen|generals?|int.*")
                    ? () -> variable().whole = true
                    : keyword.startsWith("bin")
                        ? () -> binaries.add(variable())
                        : () -> refuse(keyword);
    while (!tokens.is(Category.SECTION) && !tokens.is(Category.END_OF_FILE)) {
      entry.run();
    }
  }

  private void refuse(String keyword) {
    String what =
        keyword.startsWith("sos")
            ? "SOS constraints"
            : keyword.startsWith("semi")
                ? "semi-continuous variables"
                : keyword.startsWith("pwl")
                    ? "piecewise-linear (PWL) functions"
                    : keyword.startsWith("gen") ? "general constraints" : "scenarios";
    throw lines.fault(what + " are not supported: " + Values.quoted(tokens.text()));
  }

  /** {@code sum ≤ number}, or the range {@code number ≤ sum ≤ number}. */
  private void constraint() {
    Draft.Body row =
        draft.addRow(tokens.is(Category.LABEL) ? tokens.take() : "c" + (draft.rows.size() + 1));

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
    if (tokens.isSymbol("->")
        || tokens.isSymbol("<->")
        || (tokens.is(Category.RELATION) && tokens.text().equals("<"))) {
      throw lines.fault("indicator constraints are not supported: " + Values.quoted(row.name));
    }
    if (!tokens.startsLine() && !tokens.is(Category.LABEL) && !tokens.is(Category.END_OF_FILE)) {
      throw unexpected("only a number on the right of " + Values.quoted(row.name));
    }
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
      value *= numbered ? Values.any(tokens.take(), lines) : 1;
      if (numbered && !tokens.is(Category.NAME)) {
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
    return Values.coefficient(Double.toString(coefficient), lines);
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
    Draft.Declaration variable = draft.variable(tokens.text());
    tokens.take();
    return variable;
  }

  private InputException unexpected(String wanted) {
    return lines.fault(
        tokens.isSymbol("::")
            ? "SOS constraints are not supported"
            : tokens.is(Category.END_OF_FILE)
                ? "the file is cut short: expected " + wanted
                : "expected " + wanted + ", not " + Values.quoted(tokens.text()));
  }
}
