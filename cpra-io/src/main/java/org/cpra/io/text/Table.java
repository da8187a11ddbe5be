package org.cpra.io.text;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.cpra.io.InputException;

/**
 * The reading layer under every text format: rows of fields, without comments and empty rows. The
 * first rows can be looked at before the cursor starts, to tell formats apart and find the header.
 */
public final class Table {
  private static final int SAMPLE_LINES = 300;
  private static final int SAMPLE_BYTES = 1 << 20;
  private static final int QUOTED_LINES = 50;
  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand |sub)?totals?( \\w+)?|sum|summe|gesamt|mean|average|count):?");

  /** One of the first rows; a comment's cells lack its mark. */
  public record Row(long line, boolean isComment, List<String> cells) {

    /** One cell; empty past the row's end. */
    public String cell(int i) {
      return i >= 0 && i < cells.size() ? cells.get(i) : "";
    }
  }

  private record Held(long number, byte[] bytes) {}

  /** What messages call the input. */
  public final String name;

  final Fields fields = new Fields();
  final Map<String, String> statedColumns;
  private final Lines lines;
  private final Consumer<String> warnings;
  private final Numbers numbers = new Numbers();
  private final Deque<Held> held = new ArrayDeque<>();
  private final List<String> notes = new ArrayList<>();
  // The held lines as they were cut, by delimiter. Each reader looks at them again.
  private final Map<Byte, Map<Long, Row>> sampled = new HashMap<>();
  private byte delimiter;
  private long line;
  private long rows;
  private long disabledLine;
  private int emptyRows;

  /** Opens a table whose rows have at least that many columns. */
  public Table(Source source, int leastColumns, Consumer<String> warnings) {
    name = source.name;
    lines = new Lines(source);
    statedColumns = source.input.columns();
    this.warnings = warnings;
    List<byte[]> data = new ArrayList<>();
    for (int size = 0;
        data.size() < SAMPLE_LINES && size < SAMPLE_BYTES && lines.next();
        size += lines.to - lines.from + 8) {
      byte[] bytes = Arrays.copyOfRange(lines.bytes, lines.from, lines.to);
      held.add(new Held(lines.number, bytes));
      if (commentMark(bytes, 0, bytes.length) == 0 && hasContent(bytes)) {
        data.add(bytes);
      }
    }
    if (data.isEmpty() && !lines.next()) {
      throw new InputException(name, "the file holds no data");
    }
    if (data.isEmpty()) {
      throw new InputException(
          name, lines.number, "no data within the first " + SAMPLE_BYTES + " bytes");
    }
    delimiter = Delimiters.detect(data, leastColumns);
    joinHeld();
  }

  /** Makes one row of the sampled lines that a quoted cell runs over. */
  private void joinHeld() {
    List<Held> all = List.copyOf(held);
    held.clear();
    Fields cells = new Fields();
    for (int first = 0, last = 0; first < all.size(); first = ++last) {
      ByteArrayOutputStream joined = new ByteArrayOutputStream();
      joined.writeBytes(all.get(first).bytes);
      cells.split(joined.toByteArray(), 0, joined.size(), delimiter);
      boolean isData = commentMark(all.get(first).bytes, 0, joined.size()) == 0;
      while (isData && cells.openQuote && last + 1 < Math.min(all.size(), first + QUOTED_LINES)) {
        joined.write('\n');
        joined.writeBytes(all.get(++last).bytes);
        cells.split(joined.toByteArray(), 0, joined.size(), delimiter);
      }
      last = cells.openQuote ? first : last;
      held.add(
          last == first ? all.get(first) : new Held(all.get(first).number, joined.toByteArray()));
    }
  }

  boolean isCutAtSpaces() {
    return delimiter == Fields.SPACES;
  }

  private static boolean hasContent(byte[] bytes) {
    for (byte b : bytes) {
      if (" \t,;|\"".indexOf(b) < 0) {
        return true;
      }
    }
    return false;
  }

  /** The length of the mark, with its indent, if the line is a comment or a Markdown fence. */
  private static int commentMark(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && bytes[at] == ' ') {
      at++;
    }
    if (at + 1 < to && bytes[at] == '/' && bytes[at + 1] == '/') {
      return at + 2 - from;
    }
    if (at + 2 < to && bytes[at] == '`' && bytes[at + 1] == '`') {
      return to - from;
    }
    boolean spreadsheetGap = at + 3 < to && bytes[at + 1] == 'N' && bytes[at + 2] == '/';
    return at < to && (bytes[at] == '#' || bytes[at] == '%') && !spreadsheetGap ? at + 1 - from : 0;
  }

  /** The first rows that the cursor has not passed, comments included. */
  public List<Row> sample(int limit) {
    return sample(limit, delimiter);
  }

  /** The same, cut at spaces, for formats that announce themselves. */
  public List<Row> sampleWords() {
    return sample(Integer.MAX_VALUE, Fields.SPACES);
  }

  private List<Row> sample(int limit, byte cut) {
    List<Row> sample = new ArrayList<>();
    Fields cells = new Fields();
    Map<Long, Row> known = sampled.computeIfAbsent(cut, key -> new HashMap<>());
    int data = 0;
    for (Held line : held) {
      Row row = known.get(line.number);
      if (row == null) {
        int mark = commentMark(line.bytes, 0, line.bytes.length);
        cells.split(line.bytes, mark, line.bytes.length, cut);
        row = new Row(line.number, mark > 0, Collections.unmodifiableList(cells.texts()));
        known.put(line.number, row);
      }
      if (!row.cells.isEmpty()) {
        sample.add(row);
        data += row.isComment ? 0 : 1;
      }
      if (data == limit) {
        break;
      }
    }
    return sample;
  }

  /**
   * Overrides the detected delimiter; a space stands for any run of spaces and tabs, and a line
   * break leaves lines whole.
   */
  public void splitAt(char mark) {
    delimiter = (byte) mark;
  }

  /** Drops the sampled rows up to and including that line. */
  public void skipThrough(long lastLine) {
    while (!held.isEmpty() && held.getFirst().number <= lastLine) {
      held.removeFirst();
    }
  }

  /** Moves to the next row of data. At the end, it settles what the whole file left ambiguous. */
  public boolean next() {
    emptyRows = 0;
    for (int idle = 0; idle <= Limits.IDLE_LINES; idle++) {
      Held row = held.pollFirst();
      if (row == null && !lines.next()) {
        finish();
        return false;
      }
      line = row == null ? lines.number : row.number;
      if (row == null
          ? take(lines.bytes, lines.from, lines.to)
          : take(row.bytes, 0, row.bytes.length)) {
        if (++rows > Limits.RECORDS) {
          throw error("more rows than the limit of " + Limits.RECORDS);
        }
        return true;
      }
    }
    throw error("more than " + Limits.IDLE_LINES + " lines in a row without data");
  }

  private boolean take(byte[] bytes, int from, int to) {
    int mark = commentMark(bytes, from, to);
    int columns = fields.size;
    fields.split(bytes, from + mark, to, delimiter);
    if (mark > 0) {
      if (disabledLine == 0
          && fields.size >= Math.max(3, columns)
          && fields.from[0] == from + mark
          && Numbers.isNumber(text(fields.size - 1))) {
        disabledLine = line;
      }
      return false;
    }
    if (fields.openQuote) {
      joinQuoted(Arrays.copyOfRange(bytes, from, to));
    }
    emptyRows += fields.size == 0 ? 1 : 0;
    return fields.size > 0;
  }

  /** A quoted cell may hold line breaks. */
  private void joinQuoted(byte[] start) {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    joined.writeBytes(start);
    for (int count = 0; fields.openQuote; count++) {
      Held row = held.pollFirst();
      if (count == QUOTED_LINES || (row == null && !lines.next())) {
        throw error("a quotation mark is never closed");
      }
      joined.write('\n');
      joined.writeBytes(
          row == null ? Arrays.copyOfRange(lines.bytes, lines.from, lines.to) : row.bytes);
      fields.split(joined.toByteArray(), 0, joined.size(), delimiter);
    }
  }

  private void finish() {
    numbers.judge(name, delimiter, this::warn);
    if (fields.decoder.legacy) {
      warn("not UTF-8, so read as Windows-1252; name the encoding if the ids look wrong");
    }
    if (disabledLine > 0) {
      warn(
          "line "
              + disabledLine
              + " looks like data but is a comment; put an id that starts with # or % in quotes");
    }
  }

  /** The current row's line, counted from 1. */
  public long line() {
    return line;
  }

  /** The number of fields in the current row. */
  public int size() {
    return fields.size;
  }

  /** How many rows of delimiters alone came just before this one. */
  public int emptyRowsBefore() {
    return emptyRows;
  }

  /** A field of the current row; empty if there is none at that place. */
  public String text(int i) {
    return fields.text(i);
  }

  /** A field's value, or NaN if it is no number. */
  public double numberOrNaN(int i) {
    double value = i < 0 || i >= fields.size ? Double.NaN : numbers.read(fields, i, line);
    if (Math.abs(value) > Limits.MAGNITUDE) {
      throw error(quote(text(i)) + " is beyond the limit of 1e30");
    }
    return value;
  }

  /** A field that must be a number; {@code what} names it in the error. */
  public double number(int i, String what) {
    double value = numberOrNaN(i);
    if (Double.isNaN(value)) {
      throw error(
          text(i).isEmpty()
              ? "the " + what + " is missing"
              : "the " + what + " " + quote(text(i)) + " is not a number");
    }
    return value;
  }

  /** A field that must be a whole number within the limits, both included. */
  public int integer(int i, String what, int least, int most) {
    double value = number(i, what);
    if (value != Math.rint(value) || value < least || value > most) {
      throw error(
          "the "
              + what
              + " "
              + quote(text(i))
              + " is not a whole number from "
              + least
              + " to "
              + most);
    }
    return (int) value;
  }

  /** A fault on the current line. */
  public InputException error(String cause) {
    return new InputException(name, line, cause);
  }

  /** Passes on a warning, with the input's name. */
  public void warn(String warning) {
    warnings.accept(name + ": " + warning);
  }

  /** Adds a phrase to the account of how the file was read. */
  public void note(String phrase) {
    notes.add(phrase);
  }

  /** Those phrases, in order. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** Whether the current row is a spreadsheet's total, judged by its first cell alone. */
  public boolean isLabelledTotal() {
    int length = fields.to[0] - fields.from[0];
    return length >= 3
        && length <= 16
        && fields.bytes[fields.to[0] - 1] > '9'
        && TOTAL.matcher(text(0)).matches();
  }

  /** A user's text made safe and short for a message. */
  public static String quote(String text) {
    return "'"
        + (text.length() > 60 ? text.substring(0, 60) + "..." : text).replaceAll("\\p{Cc}", "?")
        + "'";
  }
}
