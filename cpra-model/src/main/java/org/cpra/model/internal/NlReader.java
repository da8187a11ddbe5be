package org.cpra.model.internal;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.cpra.io.text.Limits;
import org.cpra.io.text.Source;
import org.cpra.io.text.TextLines;
import org.cpra.model.internal.formula.Formula;
import org.cpra.model.internal.formula.Transformation;

/**
 * Reads AMPL's NL format in its text form, as AMPL, Pyomo and JuMP write it (Gay, Writing .nl
 * Files, 2005). Names come from the .col and .row files beside it, if there are any.
 */
final class NlReader {
  /** The first line. */
  static final Pattern HEADER = Pattern.compile("[gb]\\d*+(\\s++[-+.\\deE]++)*+\\s*+(#.*)?");

  private final NlLines lines;
  private final NlExpressions trees;
  private final Draft draft = new Draft();
  private final Map<Integer, Piece> constraints = new HashMap<>();
  private final Map<Integer, Piece> objectives = new HashMap<>();
  private final Set<Character> seen = new HashSet<>();
  private int variables;
  private int rows;
  private int goals;
  private long entries;
  private List<String> rowNames = List.of();

  /** A constraint or an objective. */
  private static final class Piece {
    final List<Formula.Weighted> terms = new ArrayList<>();
    double[] limits = {};
    long line;
  }

  NlReader(TextLines text) {
    lines = new NlLines(text);
    trees = new NlExpressions(lines);
  }

  Draft read() {
    if (lines.segment() == 'b') {
      throw lines.fault(
          "this is the binary form of NL; only the text form is read, which AMPL writes by 'write gSTUB;'");
    }
    variables = lines.next().count(0);
    rows = lines.count(1);
    goals = lines.count(2);
    Limits.requireRoom(lines.name(), lines.number(), (long) variables + rows);
    refuse(lines.countOrZero(5) > 0, "logical constraints");
    lines.next().next();
    int[] nonlinear = {lines.next().count(0), lines.count(1), lines.count(2)};
    refuse(lines.next().count(1) > 0, "imported functions");
    int[] whole = {
      lines.next().count(0),
      lines.count(1),
      lines.countOrZero(2),
      lines.countOrZero(3),
      lines.countOrZero(4)
    };
    if (Arrays.stream(whole).asLongStream().sum() > variables) {
      throw lines.fault("there are more whole variables than variables");
    }
    long declared = (long) lines.next().count(0) + lines.count(1);
    lines.next().next();
    declare();
    while (lines.hasNext()) {
      readSegment();
    }
    if (!seen.contains('b')
        || (rows > 0 && !seen.contains('r'))
        || entries < declared
        || IntStream.range(0, rows).anyMatch(k -> part(constraints, k).line == 0)
        || (goals > 0 && part(objectives, 0).line == 0)) {
      throw lines.fault("the file is cut short: it lacks segments that its header declares");
    }
    markWhole(nonlinear, whole);
    return transform();
  }

  private void refuse(boolean present, String what) {
    if (present) {
      throw lines.fault(what + " have no canonical form");
    }
  }

  private void declare() {
    List<String> names = namesBeside(".col", variables);
    rowNames = namesBeside(".row", rows + goals);
    for (int i = 0; i < variables; i++) {
      trees.variables.put(
          i,
          new Formula.Unknown(
              i, draft.variable(names.isEmpty() ? "v" + i : names.get(i)).name, this));
    }
  }

  private List<String> namesBeside(String ending, int count) {
    String name = lines.name().replaceFirst("\\.nl(\\.gz)?$", ending);
    if (name.equals(lines.name()) || !new File(name).isFile()) {
      return List.of();
    }
    List<String> names = new ArrayList<>();
    try (Source source = new Source(Input.of(Path.of(name)))) {
      for (TextLines text = new TextLines(source); text.next(); ) {
        names.add(text.text().strip());
      }
    }
    if (names.size() == count && (ending.equals(".row") || Set.copyOf(names).size() == count)) {
      return names;
    }
    draft.warnings.add(name + " does not have " + count + " different names, so it was not used");
    return List.of();
  }

  private static Piece part(Map<Integer, Piece> parts, int index) {
    return parts.computeIfAbsent(index, key -> new Piece());
  }

  private void readSegment() {
    char kind = lines.segment();
    if (!seen.add(kind) && (kind == 'r' || kind == 'b')) {
      throw lines.fault("the segment " + kind + " comes twice");
    }
    switch (kind) {
      case 'C' -> readTree(part(constraints, lines.index(0, rows, "constraint")));
      case 'O' -> {
        draft.maximize = lines.count(0) == 0 ? lines.count(1) != 0 : draft.maximize;
        readTree(part(objectives, lines.index(0, goals, "objective")));
      }
      case 'J' ->
          entries += readLinear(part(constraints, lines.index(0, rows, "constraint")).terms);
      case 'G' -> entries += readLinear(part(objectives, lines.index(0, goals, "objective")).terms);
      case 'V' -> readDefinition();
      case 'r' ->
          IntStream.range(0, rows)
              .forEach(k -> part(constraints, k).limits = lines.limits(rowName(k)));
      case 'b' ->
          draft.variables.forEach(
              variable -> {
                double[] limits = lines.limits(variable.name);
                variable.lower = limits[0];
                variable.upper = limits[1];
              });
      case 'x' ->
          IntStream.range(0, lines.count(0))
              .forEach(
                  t ->
                      draft.start.put(
                          lines.next().index(0, variables, "variable"), lines.coefficient(1)));
      case 'd', 'k' -> skip(lines.count(0));
      case 'S' -> {
        refuse(lines.word(2).matches("sos(no|ref)?"), "special ordered sets");
        skip(lines.count(1));
      }
      default ->
          throw lines.fault(
              "no segment of an NL file begins with " + Values.quoted(String.valueOf(kind)));
    }
  }

  private void skip(int count) {
    IntStream.range(0, count).forEach(t -> lines.next().count(0));
  }

  private void readTree(Piece part) {
    if (part.line > 0) {
      throw lines.fault("this segment comes twice");
    }
    part.line = lines.number();
    part.terms.add(new Formula.Weighted(1, trees.read()));
  }

  private int readLinear(List<Formula.Weighted> terms) {
    int count = lines.count(1);
    for (int t = 0; t < count; t++) {
      Formula variable = trees.variable(lines.next().count(0));
      terms.add(new Formula.Weighted(lines.coefficient(1), variable));
    }
    return count;
  }

  private void readDefinition() {
    int index = lines.count(0);
    if (trees.variables.containsKey(index)) {
      throw lines.fault("the variable " + index + " is already defined");
    }
    List<Formula.Weighted> terms = new ArrayList<>();
    readLinear(terms);
    terms.add(new Formula.Weighted(1, trees.read()));
    trees.variables.put(index, Formula.sum(terms));
  }

  /**
   * The variables come in groups, each with its whole ones last: nonlinear in both parts, in
   * constraints, in objectives, and linear. The header's second count says where the third group
   * ends. JuMP leaves the second group out of it, which shows in a tree that reaches further.
   */
  private void markWhole(int[] nonlinear, int[] whole) {
    int end = Math.max(nonlinear[0], nonlinear[1]);
    int[] ends = {
      variables - whole[1],
      variables,
      nonlinear[2],
      nonlinear[0],
      trees.reached > end ? nonlinear[0] + nonlinear[1] - nonlinear[2] : end
    };
    for (int group = 0; group < ends.length; group++) {
      if (whole[group] > 0 && (ends[group] > variables || ends[group] < whole[group])) {
        throw new InputException(
            lines.name(),
            "the header's counts of nonlinear and whole variables do not fit together");
      }
      for (int i = ends[group] - whole[group]; i < ends[group]; i++) {
        draft.variables.get(i).whole = true;
        if (group == 0) {
          draft.variables.get(i).makeBinary();
        }
      }
    }
  }

  private String rowName(int k) {
    return rowNames.isEmpty() ? Integer.toString(k) : rowNames.get(k);
  }

  private Draft transform() {
    Transformation transformation = new Transformation(draft, this);
    for (int k = 0; k < rows; k++) {
      Piece row = part(constraints, k);
      String name = rowName(k);
      at(
          row.line,
          "in the constraint " + name + ", ",
          () ->
              transformation.constrain(name, Formula.sum(row.terms), row.limits[0], row.limits[1]));
    }
    if (goals > 1) {
      draft.warnings.add("there are " + goals + " objectives, of which only the first counts");
    }
    at(
        part(objectives, 0).line,
        "",
        () -> transformation.finish(Formula.sum(part(objectives, 0).terms)));

    return draft;
  }

  private void at(long line, String place, Runnable step) {
    try {
      step.run();
    } catch (IllegalArgumentException | StackOverflowError e) {
      String cause =
          place
              + (e instanceof StackOverflowError
                  ? "a formula is nested too deeply"
                  : e.getMessage());
      throw line > 0
          ? new InputException(lines.name(), line, cause)
          : new InputException(lines.name(), cause);
    }
  }
}
