package org.cpra.model.internal;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.cpra.io.text.Source;
import org.cpra.io.text.TextLines;
import org.cpra.model.internal.formula.Disjunctions;
import org.cpra.model.internal.formula.Formula;
import org.cpra.model.internal.formula.Transformation;

/**
 * Reads AMPL's NL format, as AMPL, Pyomo and JuMP write it (Gay, Writing .nl Files, 2005). Names
 * come from the .col and .row files beside it, if there are any.
 */
final class NlReader {
  /** The first line. */
  static final Pattern HEADER = Pattern.compile("[gGbB]\\d*+(\\s++[-+.\\deE]++)*+\\s*+(#.*)?");

  private static final double OPEN = Double.POSITIVE_INFINITY;

  // In the kind of a suffix, what it belongs to, and whether its values are real.
  private static final int OWNER = 3;
  private static final int REAL = 4;

  private final String file;
  private final NlHeader header;
  private final NlFields fields;
  private final NlExpressions trees;
  private final Draft draft = new Draft();
  private final Budget budget;
  private final Map<Integer, Piece> constraints = new HashMap<>();
  private final Map<Integer, Piece> objectives = new HashMap<>();
  private final Set<Character> seen = new HashSet<>();
  private final List<Complement> complements = new ArrayList<>();

  // By variable: the number of its ordered set, which is negative for SOS2, and its weight there.
  private final Map<Integer, Double> sets = new TreeMap<>();
  private final Map<Integer, Double> weights = new HashMap<>();
  private long setsPosition;
  private long entries;
  private List<String> rowNames = List.of();

  /** A constraint or an objective. */
  private static final class Piece {
    final List<Formula.Weighted> terms = new ArrayList<>();
    double[] limits = {};
    long position;
  }

  /**
   * A row is at most 0 unless the variable is at its lower end, or at least 0 unless at its upper.
   */
  private record Complement(int row, int variable, boolean atLower, long position) {}

  private NlReader(String file, NlHeader header, NlFields fields) {
    this.file = file;
    this.header = header;
    this.fields = fields;
    budget = new Budget(draft, fields::fault);
    trees = new NlExpressions(fields, budget);
  }

  /** After its first line. */
  static Draft readText(TextLines lines) {
    NlText text = new NlText(lines);
    return new NlReader(lines.name(), NlHeader.read(text), text).read();
  }

  static Draft readBinary(Source source) {
    NlBinary body = new NlBinary(source);
    try (Source text = new Source(body.header())) {
      NlHeader header = NlHeader.read(new NlText(new TextLines(text)).next());
      body.setArithmetic(header.arithmetic());
      return new NlReader(source.name, header, body).read();
    }
  }

  private Draft read() {
    declare();
    while (fields.hasNext()) {
      readSegment();
    }
    if (!seen.contains('b')
        || (header.rows() > 0 && !seen.contains('r'))
        || entries < header.entries()
        || IntStream.range(0, header.rows()).anyMatch(k -> part(constraints, k).position == 0)
        || (header.goals() > 0 && part(objectives, 0).position == 0)) {
      throw fields.fault("the file is cut short: it lacks segments that its header declares");
    }
    header.markWhole(draft, trees.reached, file);
    complements.forEach(this::state);
    stateSets();
    return transform();
  }

  private void declare() {
    List<String> names = namesBeside(".col", header.variables());
    rowNames = namesBeside(".row", header.rows() + header.goals());
    for (int i = 0; i < header.variables(); i++) {
      trees.variables.put(
          i,
          new Formula.Unknown(
              i, draft.variable(names.isEmpty() ? "v" + i : names.get(i)).name, this));
    }
  }

  private List<String> namesBeside(String ending, int count) {
    String name = file.replaceFirst("\\.nl(\\.gz)?$", ending);
    if (name.equals(file) || !new File(name).isFile()) {
      return List.of();
    }
    List<String> names = new ArrayList<>();
    try (Source source = new Source(Input.of(Path.of(name)))) {
      for (TextLines text = new TextLines(source); names.size() <= count && text.next(); ) {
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

  private Piece constraint() {
    return part(constraints, fields.index(header.rows(), "constraint"));
  }

  private void readSegment() {
    char kind = fields.letter();
    if (!seen.add(kind) && (kind == 'r' || kind == 'b')) {
      throw fields.fault("the segment " + kind + " comes twice");
    }
    budget.countEntry();
    switch (kind) {
      case 'C' -> readTree(constraint());
      case 'O' -> readObjective(fields.index(header.goals(), "objective"), fields.count() != 0);
      case 'J' -> entries += readLinear(constraint().terms, fields.count());
      case 'G' ->
          entries +=
              readLinear(
                  part(objectives, fields.index(header.goals(), "objective")).terms,
                  fields.count());
      case 'V' -> readDefinition();
      case 'r' -> IntStream.range(0, header.rows()).forEach(this::readSides);
      case 'b' -> draft.variables.forEach(this::readBounds);
      case 'x' -> repeat(fields.count(), () -> draft.start.put(variable(), fields.coefficient()));
      case 'd' -> readValues(fields.count(), true, header.rows());
      case 'k' -> repeat(fields.count(), fields::count);
      case 'S' -> readSuffix(fields.count(), fields.count(), fields.word());
      default ->
          throw fields.fault(
              "no segment of an NL file begins with " + Values.quoted(String.valueOf(kind)));
    }
  }

  private int variable() {
    return fields.index(header.variables(), "variable");
  }

  private void repeat(int count, Runnable entry) {
    for (int t = 0; t < count; t++) {
      fields.next();
      budget.countEntry();
      entry.run();
    }
  }

  private Map<Integer, Double> readValues(int count, boolean isReal, int size) {
    Map<Integer, Double> values = new HashMap<>();
    repeat(
        count,
        () ->
            values.put(fields.index(size, "entry"), isReal ? fields.real() : fields.whole(false)));
    return values;
  }

  /** AMPL's own {@code sos} only repeats what its binary variables already say. */
  private void readSuffix(int kind, int count, String name) {
    long position = fields.position();
    boolean isOfVariables = (kind & OWNER) == 0;
    Map<Integer, Double> values =
        readValues(
            count, (kind & REAL) != 0, isOfVariables ? header.variables() : Integer.MAX_VALUE);
    if (isOfVariables && name.equals("sosno")) {
      sets.putAll(values);
      setsPosition = position;
    } else if (isOfVariables && name.equals("ref")) {
      weights.putAll(values);
    }
  }

  private void readObjective(int index, boolean maximizes) {
    draft.maximize = index == 0 ? maximizes : draft.maximize;
    readTree(part(objectives, index));
  }

  private void readTree(Piece part) {
    if (part.position > 0) {
      throw fields.fault("this segment comes twice");
    }
    part.position = fields.position();
    part.terms.add(new Formula.Weighted(1, trees.read()));
  }

  private int readLinear(List<Formula.Weighted> terms, int count) {
    repeat(
        count,
        () -> {
          Formula variable = trees.variable(fields.count());
          terms.add(new Formula.Weighted(fields.coefficient(), variable));
        });
    return count;
  }

  private void readDefinition() {
    int index = fields.count();
    if (trees.variables.containsKey(index)) {
      throw fields.fault("the variable " + index + " is already defined");
    }
    int count = fields.count();
    // Where it is used, which only the binary form is sure to have.
    if (fields instanceof NlBinary) {
      fields.count();
    }
    List<Formula.Weighted> terms = new ArrayList<>();
    readLinear(terms, count);
    terms.add(new Formula.Weighted(1, trees.read()));
    trees.variables.put(index, Formula.sum(terms));
  }

  private void readBounds(Draft.Declaration variable) {
    double[] limits = limits(fields.kind(), variable.name);
    variable.lower = limits[0];
    variable.upper = limits[1];
  }

  /** The kind 5 says which ends of a variable, counted from 1, the row complements. */
  private void readSides(int row) {
    int kind = fields.kind();
    if (kind != 5) {
      part(constraints, row).limits = limits(kind, rowName(row));
      return;
    }
    int ends = fields.index(4, "kind of complementarity");
    int variable = fields.count() - 1;
    if (variable < 0 || variable >= header.variables()) {
      throw fields.fault("there is no variable " + (variable + 1) + ", counted from 1");
    }
    part(constraints, row).limits = new double[] {ends >= 2 ? -OPEN : 0, ends % 2 == 1 ? OPEN : 0};
    for (int end = 1; end <= 2; end++) {
      if ((ends & end) != 0) {
        complements.add(new Complement(row, variable, end == 1, fields.position()));
      }
    }
  }

  private double[] limits(int kind, String name) {
    double[] limits =
        switch (kind) {
          case 0 -> new double[] {fields.limit(), fields.limit()};
          case 1 -> new double[] {-OPEN, fields.limit()};
          case 2 -> new double[] {fields.limit(), OPEN};
          case 3 -> new double[] {-OPEN, OPEN};
          case 4 ->
              DoubleStream.of(fields.limit())
                  .flatMap(both -> DoubleStream.of(both, both))
                  .toArray();
          default -> throw fields.fault("there is no kind of limit " + kind + " here");
        };
    if (limits[0] == OPEN || limits[1] == -OPEN) {
      throw fields.fault(Values.quoted(name) + " would have to be infinite");
    }
    return limits;
  }

  private void state(Complement pair) {
    Draft.Declaration x = draft.variables.get(pair.variable);
    if (Double.isInfinite(pair.atLower ? x.lower : x.upper)) {
      throw fields.fault(
          pair.position, Values.quoted(x.name) + " lacks the bound that this row complements");
    }
    draft.disjunctions.either(
        Disjunctions.Clause.ofVariable(
            x.index, pair.atLower ? -OPEN : x.upper, pair.atLower ? x.lower : OPEN),
        Disjunctions.Clause.ofRow(pair.row, pair.atLower ? -OPEN : 0, pair.atLower ? 0 : OPEN));
  }

  private void stateSets() {
    Map<Double, List<Integer>> members = new TreeMap<>();
    sets.forEach((i, set) -> members.computeIfAbsent(set + 0, key -> new ArrayList<>()).add(i));
    members.remove(0.0);
    Declarations declarations = new Declarations(draft, fields);
    members.forEach(
        (set, own) -> {
          declarations.beginSet(set > 0 ? 1 : 2, setsPosition);
          own.forEach(
              i ->
                  declarations.addMember(
                      draft.variables.get(i),
                      OptionalDouble.of(weights.getOrDefault(i, 0.0)),
                      setsPosition));
        });
    declarations.finish();
  }

  private String rowName(int k) {
    return rowNames.isEmpty() ? Integer.toString(k) : rowNames.get(k);
  }

  private Draft transform() {
    Transformation transformation = new Transformation(draft, this);
    for (int k = 0; k < header.rows(); k++) {
      Piece row = part(constraints, k);
      String name = rowName(k);
      at(
          row.position,
          "in the constraint " + name + ", ",
          () ->
              transformation.constrain(name, Formula.sum(row.terms), row.limits[0], row.limits[1]));
    }
    if (header.goals() > 1) {
      draft.warnings.add(
          "there are " + header.goals() + " objectives, of which only the first counts");
    }
    at(
        part(objectives, 0).position,
        "",
        () -> transformation.finish(Formula.sum(part(objectives, 0).terms)));
    return draft;
  }

  private void at(long position, String place, Runnable step) {
    try {
      step.run();
    } catch (IllegalArgumentException | StackOverflowError e) {
      String cause =
          place
              + (e instanceof StackOverflowError
                  ? "a formula is nested too deeply"
                  : e.getMessage());
      throw position > 0 ? fields.fault(position, cause) : new InputException(file, cause);
    }
  }
}
