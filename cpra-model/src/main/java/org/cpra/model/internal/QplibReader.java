package org.cpra.model.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cpra.io.text.Limits;
import org.cpra.io.text.TextLines;

/**
 * Reads the format of QPLIB (Furini and others, Math. Program. Comput. 11, 2019, appendix B). An
 * entry v at (i, j) is the term v·xᵢxⱼ/2, on the diagonal or off it, as the published values need.
 */
final class QplibReader {
  /** The letters for the objective, the variables and the constraints. */
  static final Pattern TYPE = Pattern.compile("(?i)\\s*[LDCQ][CBMIG][NBLDCQ](\\s.*)?");

  private final TextLines lines;
  private final Draft draft = new Draft();
  private final Budget budget;
  private double infinity;

  private interface Entry {
    void set(int index, String value);
  }

  /** At the line of the type, which follows the name. */
  QplibReader(TextLines lines) {
    this.lines = lines;
    budget = new Budget(draft, lines::fault);
  }

  Draft read() {
    String type = words(1, "the type")[0].toUpperCase(Locale.ROOT);
    String sense = words(1, "the sense")[0];
    if (!sense.matches("(?i)m(in|ax)imi[sz]e")) {
      throw lines.fault("expected 'minimize' or 'maximize', not " + Values.quoted(sense));
    }
    draft.maximize = sense.toLowerCase(Locale.ROOT).startsWith("max");
    IntStream.rangeClosed(1, size("variables")).forEach(i -> draft.variable("x" + i));
    boolean constrained = "NB".indexOf(type.charAt(2)) < 0;
    IntStream.rangeClosed(1, constrained ? size("constraints") : 0)
        .forEach(k -> draft.addRow("c" + k));
    objective(type.charAt(0) != 'L');
    if (constrained) {
      constraints(type.charAt(2) != 'L');
    }
    infinity = Math.abs(Values.any(words(1, "the value for infinity")[0], lines));
    if (constrained) {
      vector(
          draft.rows.size(),
          "left-hand sides",
          (k, value) -> draft.rows.get(k).lower = limit(value, -1));
      vector(
          draft.rows.size(),
          "right-hand sides",
          (k, value) -> draft.rows.get(k).upper = limit(value, 1));
    }
    variables(type.charAt(1));
    startAndNames(constrained);
    return draft;
  }

  private void objective(boolean quadratic) {
    int n = draft.variables.size();
    for (int t = quadratic ? count("quadratic terms") : 0; t > 0; t--) {
      String[] words = words(3, "two variables and a value");
      draft.objective.add(
          index(words[0], n), index(words[1], n), Values.coefficient(words[2], lines) / 2);
    }
    double[] linear = new double[n];
    vector(n, "linear coefficients", (i, value) -> linear[i] = Values.coefficient(value, lines));
    IntStream.range(0, n).forEach(i -> draft.objective.add(i, -1, linear[i]));
    draft.objective.constant = Values.coefficient(words(1, "the objective's constant")[0], lines);
  }

  private void constraints(boolean quadratic) {
    int n = draft.variables.size();
    for (int t = quadratic ? count("quadratic terms") : 0; t > 0; t--) {
      String[] words = words(4, "a constraint, two variables and a value");
      draft
          .rows
          .get(index(words[0], draft.rows.size()))
          .add(index(words[1], n), index(words[2], n), Values.coefficient(words[3], lines) / 2);
    }
    for (int t = count("linear terms"); t > 0; t--) {
      String[] words = words(3, "a constraint, a variable and a value");
      draft
          .rows
          .get(index(words[0], draft.rows.size()))
          .add(index(words[1], n), -1, Values.coefficient(words[2], lines));
    }
  }

  private void variables(char kind) {
    List<Draft.Declaration> all = draft.variables;
    if (kind != 'B') {
      vector(all.size(), "lower bounds", (i, value) -> all.get(i).lower = limit(value, -1));
      vector(all.size(), "upper bounds", (i, value) -> all.get(i).upper = limit(value, 1));
    }
    int[] kinds = new int[all.size()];
    Arrays.fill(kinds, kind == 'B' ? 2 : kind == 'I' ? 1 : 0);
    if (kind == 'M' || kind == 'G') {
      vector(all.size(), "variable types", (i, value) -> kinds[i] = whole(value, 0, 2));
    }
    for (Draft.Declaration variable : all) {
      variable.whole = kinds[variable.index] > 0;
      if (kinds[variable.index] == 2) {
        variable.makeBinary();
      }
    }
  }

  /** The starting point is checked, but a global search has no use for it. */
  private void startAndNames(boolean constrained) {
    int n = draft.variables.size();
    Entry number = (i, value) -> Values.any(value, lines);
    vector(n, "starting values", number);
    if (constrained) {
      vector(draft.rows.size(), "starting multipliers", number);
    }
    vector(n, "starting multipliers of bounds", number);
    entries(n, "variable names", (i, name) -> draft.variables.get(i).name = name);
    if (ModelFiles.advance(lines)) {
      lines.keep();
      entries(draft.rows.size(), "constraint names", (k, name) -> draft.rows.get(k).name = name);
    }
    if (ModelFiles.advance(lines)) {
      throw lines.fault("expected nothing after the names of the constraints");
    }
  }

  /** A default, and then the entries that differ from it. */
  private void vector(int length, String what, Entry entry) {
    String usual = words(1, "the default of the " + what)[0];
    IntStream.range(0, length).forEach(i -> entry.set(i, usual));
    entries(length, what, entry);
  }

  private void entries(int length, String what, Entry entry) {
    for (int t = count(what); t > 0; t--) {
      String[] words = words(2, "an index and a value, for the " + what);
      entry.set(index(words[0], length), words[1]);
    }
  }

  private double limit(String word, int side) {
    double value = Values.limit(word, lines);
    if (Math.abs(value) < infinity && Double.isFinite(value)) {
      return value;
    }
    if (value * side < 0) {
      throw lines.fault("nothing can meet the limit " + Values.quoted(word));
    }
    return side * Double.POSITIVE_INFINITY;
  }

  private int size(String what) {
    int size = whole(words(1, "the number of " + what)[0], 0, Limits.NODES);
    budget.require(
        draft.variables.isEmpty() ? size : draft.variables.size(),
        draft.variables.isEmpty() ? 0 : size);
    return size;
  }

  private int count(String what) {
    return whole(words(1, "the number of " + what)[0], 0, Limits.RECORDS);
  }

  private int index(String word, int length) {
    return whole(word, 1, length) - 1;
  }

  private int whole(String word, int least, int most) {
    double value = Values.any(word, lines);
    if (value != Math.rint(value) || value < least || value > most) {
      throw lines.fault(
          "expected a whole number from " + least + " to " + most + ", not " + Values.quoted(word));
    }
    return (int) value;
  }

  /** The next line's words. Any beyond those that are wanted are a comment. */
  private String[] words(int wanted, String what) {
    if (!ModelFiles.advance(lines)) {
      throw lines.fault("the file is cut short: expected " + what);
    }
    budget.countEntry();
    String[] words = lines.text().strip().split("\\s+");
    if (words.length < wanted || (words.length > wanted && Values.isNumber(words[wanted]))) {
      throw lines.fault("expected " + what);
    }
    return words;
  }
}
