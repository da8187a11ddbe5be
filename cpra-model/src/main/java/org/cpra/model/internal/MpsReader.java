package org.cpra.model.internal;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import org.cpra.io.text.TextLines;

/**
 * Reads MPS, free or fixed, with the extensions of CPLEX's and Gurobi's manuals: OBJSENSE, integer
 * markers, QUADOBJ, QMATRIX, QCMATRIX, SOS and INDICATORS.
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
          "SOS",
          "SETS",
          "INDICATORS",
          "ENDATA");

  private static final Map<String, String> REFUSED =
      Map.of(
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

  private final TextLines lines;
  private final Draft draft = new Draft();
  private final Map<String, Draft.Body> rows = new HashMap<>();
  private final Map<Draft.Body, Character> types = new HashMap<>();
  private final Map<Draft.Body, Double> sides = new HashMap<>();
  private final Map<Draft.Body, Double> ranges = new HashMap<>();
  private final Map<String, String> sets = new HashMap<>();
  private final Set<List<Integer>> pairs = new HashSet<>();
  private final MpsBounds bounds;
  private String section = "";
  private String objectiveName = "";
  private Draft.Body quadratic = draft.objective;
  private final Declarations declarations;
  private final Budget budget;
  private String column = "";
  private boolean whole;
  private boolean isInSet;

  MpsReader(TextLines lines) {
    this.lines = lines;
    declarations = new Declarations(draft, lines);
    budget = new Budget(draft, lines::fault);
    bounds = new MpsBounds(draft, lines, declarations);
  }

  /** The comments are those before the first section. */
  Draft read(List<String> comments) {
    while (!section.equals("ENDATA")) {
      if (!lines.next()) {
        throw lines.fault("the file has no ENDATA, so it may be cut short");
      }
      String line = lines.text();
      String[] words = MpsFields.free(line, this::isName);
      if (line.startsWith("*") || line.isBlank()) {
        continue;
      }
      if (isHeader(line, words)) {
        begin(words);
      } else {
        budget.countEntry();
        entry(
            fits(words)
                ? words
                : Optional.of(MpsFields.fixed(line, this::isName))
                    .filter(this::fits)
                    .orElse(words));
      }
    }
    if (lines.next() && !lines.text().startsWith("*")) {
      warn("what follows ENDATA is passed over");
    }
    draft.rows.forEach(this::setLimits);
    bounds.finish();
    declarations.finish();
    if (!draft.maximize
        && comments.stream().anyMatch(line -> line.matches("(?i)\\*\\s*SENSE:\\s*Max.*"))) {
      draft.warnings.add(
          lines.name()
              + ": a comment says Maximize, but the objective is minimized, as some versions of PuLP negate it and others do not; to maximize, add the lines OBJSENSE and MAX");
    }
    return draft;
  }

  private boolean isName(String word) {
    return rows.containsKey(word) || draft.has(word);
  }

  /**
   * Whether those fields make sense in this section. If the free ones do not, the fixed ones may.
   */
  private boolean fits(String[] words) {
    int n = words.length;
    return switch (section) {
      case "ROWS", "LAZYCONS", "USERCUTS" -> n == 2;
      case "COLUMNS", "RHS", "RANGES" ->
          (n >= 2 && n <= 5 && hasPairs(words, rows::containsKey)) || isMarker(words);
      case "BOUNDS" -> bounds.fits(words);
      case "INDICATORS" -> n == 4;
      default -> !section.startsWith("Q") || ((n == 3 || n == 5) && hasPairs(words, draft::has));
    };
  }

  private static boolean hasPairs(String[] words, Predicate<String> isKnown) {
    for (int at = words.length % 2; at < words.length; at += 2) {
      if (!isKnown.test(words[at]) || !Values.isNumber(words[at + 1])) {
        return false;
      }
    }
    return true;
  }

  private static boolean isMarker(String[] words) {
    int last = words.length - 1;
    return last >= 2
        && words[last - 1].replace("'", "").equals("MARKER")
        && !Values.isNumber(words[last]);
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

  private void entry(String[] words) {

    switch (section) {
      case "OBJSENSE", "OBJSENCE" -> sense(words[0]);
      case "OBJNAME" -> objectiveName = words[0];
      case "ROWS", "LAZYCONS", "USERCUTS" -> declareRow(words);
      case "COLUMNS" -> column(words);
      case "RHS" -> values(words, sides);
      case "RANGES" -> values(words, ranges);
      case "BOUNDS" -> {
        budget.countDeclaration();
        bounds.read(words, this::isOfLaterSet, this::declared);
      }
      case "SOS", "SETS" -> orderedSet(words);
      case "INDICATORS" -> indicator(words);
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

  private void declareRow(String[] words) {
    if (words.length == 6 && words[0].equals("N")) {
      throw lines.fault("several objectives are not supported");
    }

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
    if (isMarker(words)) {
      mark(words[words.length - 1].replace("'", ""), words[0]);
      return;
    }
    boolean continues =
        words.length % 2 == 0 && !column.isEmpty() && MpsFields.continues(lines.text());
    if (words.length < 2 || words.length > 5 || (words.length % 2 == 0 && !continues)) {
      throw lines.fault("expected a column, and one or two rows with their values");
    }
    column = continues ? column : words[0];
    if (isInSet && !draft.has(column)) {
      declarations.addMember(draft.variable(column), OptionalDouble.empty(), lines.number());
    }
    Draft.Declaration variable = draft.variable(column);
    variable.whole |= whole;
    for (int at = words.length % 2; at < words.length; at += 2) {
      row(words[at]).add(variable.index, -1, Values.coefficient(words[at + 1], lines));
    }
  }

  private void mark(String marker, String type) {
    switch (marker) {
      case "INTORG", "INTEND" -> whole = marker.equals("INTORG");
      case "SOSEND" -> isInSet = false;
      case "SOSORG" -> {
        isInSet = true;
        declarations.beginSet(type.equalsIgnoreCase("S2") ? 2 : 1, lines.number());
      }
      default -> throw lines.fault("unknown marker " + Values.quoted(marker));
    }
  }

  /** {@code S2 name}, and then for each member its column and weight, perhaps after that name. */
  private void orderedSet(String[] given) {
    String[] words =
        given.length == 1 && !draft.has(given[0]) ? given[0].split(":(?=[^:]*$)", -1) : given;
    int n = words.length;
    boolean hasWeight = n > 1 && Values.isNumber(words[n - 1]);
    String name = words[hasWeight ? n - 2 : n - 1];
    if (words[0].matches("[sS][12]")
        && !(draft.has(name) && (hasWeight ? n == 2 || words[0].equals(column) : n == 1))) {
      column = n > 1 ? words[n > 2 && words[1].equals("SOS") ? 2 : 1] : "";
      declarations.beginSet(words[0].endsWith("1") ? 1 : 2, lines.number());
    } else if (n > 3 || !draft.has(name)) {
      throw lines.fault(
          "expected S1, S2, or a column and its weight, not "
              + Values.quoted(String.join(" ", words)));
    } else {
      OptionalDouble weight =
          hasWeight
              ? OptionalDouble.of(Values.coefficient(words[n - 1], lines))
              : OptionalDouble.empty();
      declarations.addMember(draft.variable(name), weight, lines.number());
    }
  }

  private void indicator(String[] words) {
    if (words.length != 4
        || !words[0].equalsIgnoreCase("IF")
        || !draft.has(words[2])
        || row(words[1]).equals(draft.objective)) {
      throw lines.fault("expected IF, a constraint, a column, and 0 or 1");
    }
    declarations.indicator(
        row(words[1]), draft.variable(words[2]), Values.any(words[3], lines), lines.number());
  }

  private void values(String[] words, Map<Draft.Body, Double> values) {
    if (words.length < 2 || words.length > 5) {
      throw lines.fault("expected one or two rows with their values");
    }
    if (words.length % 2 == 1 && isOfLaterSet(words[0])) {
      return;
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

  /** A file may offer several sets of sides or bounds. As in CPLEX, the first counts. */
  private boolean isOfLaterSet(String name) {
    String first = sets.computeIfAbsent(section, key -> name);
    if (!first.equals(name) && sets.putIfAbsent("later " + section, name) == null) {
      warn("of the sets in " + section + " only the first, " + Values.quoted(first) + ", counts");
    }
    return !first.equals(name);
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
