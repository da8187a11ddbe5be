package org.cpra.maxcut.internal.io;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cpra.core.spi.Text;
import org.cpra.io.InputException;
import org.cpra.io.internal.Role;
import org.cpra.io.text.Limits;
import org.cpra.io.text.Numbers;
import org.cpra.io.text.Table;
import org.jspecify.annotations.Nullable;

/**
 * Reads what Python prints: NetworkX's edge lists with a dictionary of attributes, and lists or
 * dictionaries of tuples such as {@code (0, 1): -3}. PyQUBO and dimod add a dictionary of single
 * names, which is the diagonal, and a constant.
 */
final class PythonReader {
  private static final String NAME = "('[^']*+'|\"[^\"(][^\"]*+\"|\\([^()]*+\\)|[^\\s,(){}'\"]++)";
  private static final String VALUE = "(\\{[^{}]*+\\}|[-+.\\w]++)";
  private static final Pattern PAIR =
      Pattern.compile("\\s*" + NAME + "[\\s,;]+" + NAME + "[\\s,;]+\"?(\\{.*\\})\"?\\s*");
  private static final Pattern NODES =
      Pattern.compile("\\s*(\\([^()]*\\))\\s+(\\([^()]*\\))(?:\\s+" + VALUE + ")?\\s*");
  // What may stand between two items: the end of one dictionary, and the start of the next.
  private static final String BETWEEN = "[\\s,;\\[{}\"]*+(?:\\w+\\s*=\\s*\\{\\s*)?";
  private static final String NUMBER = "([-+]?[\\d.]++(?:[eE][-+]?\\d+)?)";
  private static final Pattern FIELD =
      Pattern.compile(
          "[\\s,;{}]*+(?:\\w+\\s*=\\s*\\{\\s*)?(?:\\(\\s*"
              + NAME
              + "\\s*,\\s*\\)|('[^']*+'|\"[^\"]*+\"|[-\\w.\\[\\]]++))\\s*:\\s*"
              + NUMBER);
  private static final Pattern FIELDS = Pattern.compile("\\s*\\{\\s*" + FIELD + "\\s*(?:[,}]|$)");
  private static final Pattern CONSTANT =
      Pattern.compile(
          "(?:[\\s,]*\\}[\\s,}{]*+|\\s*+(?=[^)]*\\)\\s*$))"
              + NUMBER
              + "\\s*(?:,\\s*'(SPIN|BINARY)'\\s*)?(?:\\)|$)");
  private static final Pattern OFFSET =
      Pattern.compile("(?i)\\s*(?:offset|constant)\\s*[=:]\\s*(\\S+)\\s*");
  private static final Pattern TUPLE =
      Pattern.compile(
          BETWEEN
              + "\\(\\s*"
              + NAME
              + "\\s*,\\s*"
              + NAME
              + "\\s*(?:,\\s*"
              + VALUE
              + "\\s*\\)|\\)\"?(?:[\\s:,;=]*"
              + VALUE
              + ")?)");
  private static final Pattern ATTRIBUTE =
      Pattern.compile("['\"]([^'\"]+)['\"]\\s*:\\s*('[^']*'|\"[^\"]*\"|[^,}]+)");
  private static final Pattern NUMPY = Pattern.compile("np\\.\\w+\\(([^()]*)\\)");
  private static final Pattern OPENING =
      Pattern.compile("^\\s*(\\w+\\s*=\\s*|\\w+:\\s*(?=\\{))?(\\w*\\((<[^>]*>,\\s*)?(?=[\\[{]))?");

  // Weights: above any header; and above all but one that names both ends.
  private static final double CERTAIN = 100;
  private static final double LIKELY = 30;

  private final Table table;
  private final Entries entries;
  private final String key;
  private final Set<String> unused = new LinkedHashSet<>();
  private int weighted;

  private PythonReader(Table table, String key, Entries entries) {
    this.table = table;
    this.key = key;
    this.entries = entries;
  }

  /** Its weight as a reading of the table. Cells that only hold tuples are a list's names. */
  static double weight(Table table) {
    List<String> lines =
        table.sampleWords().stream()
            .filter(row -> !row.isComment())
            .limit(3)
            .map(row -> String.join(" ", row.cells().subList(0, Math.min(50, row.cells().size()))))
            .map(line -> withoutOpening(withoutNumpy(line)))
            .toList();
    if (lines.stream().anyMatch(line -> PAIR.matcher(line).matches())) {
      return CERTAIN;
    }
    boolean isList =
        table.sample(3).stream()
            .filter(row -> !row.isComment() && row.cell(0).startsWith("("))
            .anyMatch(
                row ->
                    isWhole(row.cell(0))
                        && isWhole(row.cell(1))
                        && (row.cells().size() > 2 || !Numbers.isNumber(row.cell(1)))
                        && !row.cell(2).startsWith("(")
                        && !row.cell(0).matches(".*,.*,.*"));
    return !isList
            && lines.stream()
                .anyMatch(
                    line -> TUPLE.matcher(line).lookingAt() || FIELDS.matcher(line).lookingAt())
        ? LIKELY
        : Role.NEVER;
  }

  private static boolean isWhole(String cell) {
    return cell.matches("[^(){}:]+|\\([^{}]*\\)");
  }

  private static String withoutNumpy(String line) {
    return NUMPY.matcher(line).replaceAll("$1");
  }

  private static String withoutOpening(String line) {
    return OPENING.matcher(line).replaceFirst("");
  }

  /** The key of the weight may be empty, for NetworkX's own. */
  static Entries read(Table table, String key) {
    Entries entries = new Entries();
    PythonReader reader = new PythonReader(table, key.isEmpty() ? "weight" : key, entries);
    table.splitAt('\n');
    for (boolean first = true; table.next(); first = false) {
      reader.line(table.text(0), first);
    }
    if (entries.size() == 0) {
      throw new InputException(table.name, "the file lists no edges");
    }
    if (reader.weighted == 0 && !key.matches("|none")) {
      throw new InputException(table.name, "no edge has the attribute " + Table.quote(key));
    }
    if (reader.weighted > 0 && reader.weighted < entries.size()) {
      table.warn(
          Text.count(entries.size() - reader.weighted, "edge") + " without a weight taken as 1");
    }
    for (String attribute : reader.unused) {
      if (reader.weighted == 0 && key.isEmpty()) {
        table.warn(
            "the attribute "
                + Table.quote(attribute)
                + " holds numbers, and is not used; --columns weight="
                + attribute
                + " takes it as the weight");
      } else {
        table.note("attribute " + Table.quote(attribute) + " not used");
      }
    }
    entries.unweighted = reader.weighted == 0;
    entries.form = "from Python's notation" + (reader.weighted == 0 ? ", every weight 1" : "");
    return entries;
  }

  private void line(String text, boolean first) {
    String plain = withoutNumpy(text);
    Matcher offset = OFFSET.matcher(plain);
    if (offset.matches()) {
      entries.offset += number(offset.group(1));
      return;
    }
    String line = withoutOpening(plain);
    for (Pattern whole : List.of(PAIR, NODES)) {
      Matcher edge = whole.matcher(line);
      if (edge.matches()) {
        add(edge.group(1), edge.group(2), edge.group(3));
        return;
      }
    }
    int end = 0;
    for (int next = item(line, end); next > end; next = item(line, end)) {
      end = next;
    }
    String rest = line.substring(end);
    if (first && end == 0 && !rest.matches(".*[({\\[].*")) {
      table.warn("line " + table.line() + " was skipped as a title or a header");
    } else if (!rest.matches("[\\s,;\\[\\]{}()\"]*(#.*)?")) {
      throw table.error("expected two names and perhaps a weight, not " + Table.quote(rest));
    }
  }

  /**
   * Reads a pair, a single name with its value, or the constant that follows the dictionaries.
   * Returns where it ends.
   */
  private int item(String line, int from) {
    Matcher tuple = TUPLE.matcher(line).region(from, line.length());
    if (tuple.lookingAt()) {
      add(tuple.group(1), tuple.group(2), tuple.group(3) == null ? tuple.group(4) : tuple.group(3));
      return tuple.end();
    }
    Matcher field = FIELD.matcher(line).region(from, line.length());
    if (field.lookingAt()) {
      String name = field.group(field.group(1) == null ? 2 : 1);
      add(name, name, field.group(3));
      return field.end();
    }
    Matcher constant = CONSTANT.matcher(line).region(from, line.length());
    if (entries.size() == 0 || !constant.lookingAt()) {
      return from;
    }
    entries.offset += number(constant.group(1));
    entries.kind =
        constant.group(2) == null
            ? entries.kind
            : DimodJsonReader.kind(table.name, constant.group(2));
    return constant.end();
  }

  private double number(String text) {
    double value = Numbers.parse(text.strip());
    if (!(Math.abs(value) <= Limits.MAGNITUDE)) {
      throw table.error("the weight " + Table.quote(text) + " is no usable number");
    }
    return value;
  }

  private void add(String from, String to, @Nullable String given) {
    String text = given != null && given.startsWith("{") ? attribute(given) : given;
    double value = text == null ? 1 : number(text);
    weighted += text == null ? 0 : 1;
    entries.add(entries.vertex(unquoted(from)), entries.vertex(unquoted(to)), value);
  }

  private @Nullable String attribute(String dictionary) {
    String weight = null;
    for (Matcher attribute = ATTRIBUTE.matcher(dictionary); attribute.find(); ) {
      if (attribute.group(1).equals(key)) {
        weight = unquoted(attribute.group(2));
      } else if (Numbers.isNumber(attribute.group(2).strip())) {
        unused.add(attribute.group(1));
      }
    }
    return weight;
  }

  private static String unquoted(String name) {
    return name.length() > 2 && "'\"".indexOf(name.charAt(0)) >= 0
        ? name.substring(1, name.length() - 1)
        : name;
  }
}
