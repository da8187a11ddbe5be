package org.cpra.model.internal;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.cpra.io.text.TextLines;

/**
 * Reads MPS, free or fixed, with the extensions of CPLEX's and Gurobi's manuals: OBJSENSE, integer
 * markers, QUADOBJ, QMATRIX and QCMATRIX.
 */
final class MpsReader {
  static final Set<String> SECTIONS =
      Set.of(
          "NAME",
          "OBJSENSE",
          "OBJSENCE",
          "OBJNAME",
          "ROWS",
          "LAZYCONS",
          "USERCUTS",
          "COLUMNS",
          "RHS",
          "RANGES",
          "BOUNDS",
          "QUADOBJ",
          "QMATRIX",
          "QSECTION",
          "QCMATRIX",
          "ENDATA");

  private static final Map<String, String> REFUSED =
      Map.of(
          "SOS",
          "SOS constraints",
          "SETS",
          "SOS constraints",
          "INDICATORS",
          "indicator constraints",
          "GENCONS",
          "general constraints",
          "PWLOBJ",
          "piecewise-linear (PWL) functions",
          "PWLNAM",
          "piecewise-linear (PWL) functions",
          "CSECTION",
          "cones",
          "SCENARIOS",
          "scenarios");
  // Where the six fields of the fixed format begin and end.
  private static final int[] FIELDS = {1, 3, 4, 12, 14, 22, 24, 36, 39, 47, 49, 61};

  private final TextLines lines;
  private final Draft draft = new Draft();
  private final Map<String, Draft.Body> rows = new HashMap<>();
  private final Map<Draft.Body, Character> types = new HashMap<>();
  private final Map<Draft.Body, Double> sides = new HashMap<>();
  private final Map<Draft.Body, Double> ranges = new HashMap<>();
  private final Map<String, String> sets = new HashMap<>();
  private final Set<List<Integer>> pairs = new HashSet<>();
  private final BitSet bounded = new BitSet();
  private final BitSet boundedBelow = new BitSet();
  private String section = "";
  private String objectiveName = "";
  private Draft.Body quadratic = draft.objective;
  private boolean fixed;
  private boolean whole;

  MpsReader(TextLines lines) {
    this.lines = lines;
  }

  Draft read() {
    while (!section.equals("ENDATA")) {
      if (!lines.next()) {
        throw lines.fault("the file has no ENDATA, so it may be cut short");
      }
      String line = lines.text();
      String[] words = line.strip().replaceFirst("\\s\\$\\s.*", "").split("\\s+");
      if (line.startsWith("*") || line.isBlank()) {
        continue;
      }
      if (isHeader(line, words)) {
        begin(words);
      } else {
        entry(fixed ? fixedFields(line) : words);
      }
    }
    if (lines.next() && !lines.text().startsWith("*")) {
      warn("what follows ENDATA is passed over");
    }
    draft.rows.forEach(this::setLimits);
    boundMarked();
    return draft;
  }

  private boolean isHeader(String line, String[] words) {
    String keyword = words[0].toUpperCase(Locale.ROOT);
    return (SECTIONS.contains(keyword) || REFUSED.containsKey(keyword))
        && (section.isEmpty()
            || words.length == 1
            || (words.length == 2 && !Character.isWhitespace(line.charAt(0))));
  }

  private void begin(String[] words) {
    section = words[0].toUpperCase(Locale.ROOT);
    pairs.clear();
    if (section.equals("QCMATRIX") || section.equals("QSECTION")) {
      quadratic = words.length > 1 ? row(words[1]) : draft.objective;
    } else if (section.startsWith("Q")) {
      quadratic = draft.objective;
    } else if (section.startsWith("OBJ") && words.length > 1) {
      entry(new String[] {words[1]});
    }
  }

  private static String[] fixedFields(String line) {
    return IntStream.range(0, FIELDS.length / 2)
        .mapToObj(
            f ->
                line.substring(
                        Math.min(line.length(), FIELDS[2 * f]),
                        Math.min(line.length(), FIELDS[2 * f + 1]))
                    .strip())
        .filter(field -> !field.isEmpty())
        .toArray(String[]::new);
  }

  private void entry(String[] words) {
    if (words.length == 0) {
      throw lines.fault("no field stands in its fixed columns");
    }
    switch (section) {
      case "OBJSENSE", "OBJSENCE" -> sense(words[0]);
      case "OBJNAME" -> objectiveName = words[0];
      case "ROWS", "LAZYCONS", "USERCUTS" -> declareRow(words);
      case "COLUMNS" -> column(words);
      case "RHS" -> values(words, sides);
      case "RANGES" -> values(words, ranges);
      case "BOUNDS" -> bound(words);
      case "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX" -> product(words);
      default ->
          throw lines.fault(
              REFUSED.containsKey(section)
                  ? REFUSED.get(section)
                      + " are not supported: "
                      + Values.quoted(String.join(" ", words))
                  : "expected a section such as ROWS, not " + Values.quoted(words[0]));
    }
  }

  private void sense(String word) {
    if (!word.matches("(?i)m(in|ax)(imi[sz]e)?")) {
      throw lines.fault("expected MIN or MAX, not " + Values.quoted(word));
    }
    draft.maximize = word.toUpperCase(Locale.ROOT).startsWith("MAX");
  }

  private void declareRow(String[] given) {
    if (given.length == 6 && given[0].equals("N")) {
      throw lines.fault("several objectives are not supported");
    }
    // A name with a space in it shows that the fields have fixed columns.
    fixed |= given.length > 2 && lines.text().stripTrailing().length() <= FIELDS[3];
    String[] words = fixed ? fixedFields(lines.text()) : given;
    if (words.length != 2 || !words[0].matches("(?i)[NLGE]")) {
      throw lines.fault("expected N, L, G or E, and a row's name");
    }
    char type = Character.toUpperCase(words[0].charAt(0));
    boolean isObjective =
        type == 'N' && (objectiveName.isEmpty() || objectiveName.equals(words[1]));
    objectiveName = isObjective ? words[1] : objectiveName;
    if (type == 'N' && !isObjective) {
      warn("row " + Values.quoted(words[1]) + " is a further N row, and so no constraint");
    }
    Draft.Body row = isObjective ? draft.objective : draft.addRow(words[1]);
    if (rows.put(words[1], row) != null) {
      throw lines.fault("row " + Values.quoted(words[1]) + " is declared twice");
    }
    types.put(row, type);
  }

  private void column(String[] words) {
    int last = words.length - 1;
    if (last >= 2
        && words[last - 1].replace("'", "").equals("MARKER")
        && !Values.isNumber(words[last])) {
      String marker = words[last].replace("'", "");
      if (!marker.equals("INTORG") && !marker.equals("INTEND")) {
        throw lines.fault(
            marker.startsWith("SOS")
                ? "SOS constraints are not supported"
                : "unknown marker " + Values.quoted(marker));
      }
      whole = marker.equals("INTORG");
      return;
    }
    if (words.length != 3 && words.length != 5) {
      throw lines.fault("expected a column, and one or two rows with their values");
    }
    Draft.Declaration variable = draft.variable(words[0]);
    variable.whole |= whole;
    for (int at = 1; at < words.length; at += 2) {
      row(words[at]).add(variable.index, -1, Values.coefficient(words[at + 1], lines));
    }
  }

  private void values(String[] words, Map<Draft.Body, Double> values) {
    if (words.length < 2 || words.length > 5) {
      throw lines.fault("expected one or two rows with their values");
    }
    if (words.length % 2 == 1) {
      requireOneSet(words[0]);
    }
    for (int at = words.length % 2; at < words.length; at += 2) {
      Draft.Body row = row(words[at]);
      boolean isConstant = row.equals(draft.objective);
      double value =
          isConstant
              ? Values.coefficient(words[at + 1], lines)
              : Values.limit(words[at + 1], lines);
      if (values.put(row, value) != null) {
        throw lines.fault("row " + Values.quoted(words[at]) + " has two values in " + section);
      }
      draft.objective.constant = 0 - sides.getOrDefault(draft.objective, 0.0);
      setLimits(row);
    }
  }

  private void requireOneSet(String name) {
    if (!sets.computeIfAbsent(section, key -> name).equals(name)) {
      throw lines.fault("a second set in " + section + " is not supported: " + Values.quoted(name));
    }
  }

  private void setLimits(Draft.Body row) {
    char type = types.getOrDefault(row, 'N');
    double side = sides.getOrDefault(row, 0.0);
    double range = ranges.getOrDefault(row, type == 'E' ? 0 : Double.POSITIVE_INFINITY);
    if (type != 'N') {
      boolean upward = type == 'G' || (type == 'E' && range >= 0);
      double other =
          Double.isInfinite(range)
              ? (upward ? 1 : -1) * Double.POSITIVE_INFINITY
              : side + (upward ? 1 : -1) * Math.abs(range);
      row.lower = upward ? side : other;
      row.upper = upward ? other : side;
      Values.requireReachable(row.lower, row.upper, row.name, lines);
    }
  }

  private void bound(String[] words) {
    String type = words[0].toUpperCase(Locale.ROOT);
    if (type.equals("SC") || type.equals("SI")) {
      throw lines.fault(
          "semi-continuous variables are not supported: " + Values.quoted(String.join(" ", words)));
    }
    boolean valued = type.matches("UP|LO|FX|LI|UI");
    if ((!valued && !type.matches("FR|MI|PL|BV"))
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
    if (at == 2) {
      requireOneSet(words[1]);
    }
    Draft.Declaration variable = declared(words[at]);
    double value = valued ? Values.limit(words[at + 1], lines) : 0;
    variable.whole |= type.matches("LI|UI|BV");
    switch (type) {
      case "LO", "LI", "FX", "BV" -> variable.lower = value;
      case "MI", "FR" -> variable.lower = Double.NEGATIVE_INFINITY;
      default -> {}
    }
    switch (type) {
      case "UP", "UI", "FX" -> variable.upper = value;
      case "PL", "FR" -> variable.upper = Double.POSITIVE_INFINITY;
      case "BV" -> variable.upper = 1;
      default -> {}
    }
    bounded.set(variable.index);
    if (!type.matches("UP|UI|PL")) {
      boundedBelow.set(variable.index);
    }
    Values.requireReachable(variable.lower, variable.upper, variable.name, lines);
  }

  /** The two conventions of CPLEX that a reader would not guess. */
  private void boundMarked() {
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

  /** QUADOBJ and QSECTION list one triangle of ½xᵀQx, QMATRIX both, and QCMATRIX both of xᵀQx. */
  private void product(String[] words) {
    if (words.length != 3 && words.length != 5) {
      throw lines.fault("expected two columns and a value");
    }
    for (int at = 1; at < words.length; at += 2) {
      int i = declared(words[0]).index;
      int j = declared(words[at]).index;
      double value = Values.coefficient(words[at + 1], lines);
      boolean triangle = section.equals("QUADOBJ") || section.equals("QSECTION");
      if (triangle && i != j && pairs.add(List.of(i, j)) && pairs.contains(List.of(j, i))) {
        throw lines.fault(
            section
                + " takes one triangle, but this entry's mirror image is listed too; QMATRIX takes both");
      }
      quadratic.add(i, j, section.equals("QCMATRIX") || (triangle && i != j) ? value : value / 2);
    }
  }

  /** Some writers leave a variable without linear terms out of COLUMNS. */
  private Draft.Declaration declared(String name) {
    if (!draft.has(name) && sets.putIfAbsent("undeclared", name) == null) {
      warn(
          Values.quoted(name)
              + " is not in COLUMNS; it and any like it are taken as further variables");
    }
    return draft.variable(name);
  }

  private Draft.Body row(String name) {
    Draft.Body row = rows.get(name);
    if (row == null) {
      throw lines.fault("row " + Values.quoted(name) + " is not in ROWS");
    }
    return row;
  }

  private void warn(String warning) {
    draft.warnings.add(lines.name() + ": line " + lines.number() + ": " + warning);
  }
}
