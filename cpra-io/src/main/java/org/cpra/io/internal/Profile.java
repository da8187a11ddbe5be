package org.cpra.io.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cpra.io.text.Numbers;
import org.cpra.io.text.Table;
import org.cpra.io.text.Table.Row;

/** One column of a table's first rows: what its heading says, and what it holds. */
public final class Profile {
  private static final Pattern DAY =
      Pattern.compile(
          "\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?|\\d\\d?[-/.]\\d\\d?[-/.]\\d{4}|\\d\\d?/\\d\\d?/\\d\\d");
  private static final Pattern CLOCK =
      Pattern.compile("((" + DAY + ")[T ])?\\d\\d?:\\d\\d(:\\d\\d([.,]\\d+)?)?( ?[-+ZUAP].*)?");
  private static final Pattern STATUS =
      Pattern.compile(
          "(?i)ok|good|bad|weak|poor|(in)?valid|true|false|yes|no|n?los|fail.*|success|error");

  /** Counted from 0. */
  public final int place;

  /** Its cell in the header; empty without one. */
  public final String title;

  public final Heading heading;

  /** By row; NaN where there is no number. */
  public final double[] values;

  private final List<String> cells;
  private final double[] numbers;

  Profile(int place, String title, Heading heading, List<Row> rows) {
    this.place = place;
    this.title = title;
    this.heading = heading;
    values = new double[rows.size()];
    Arrays.setAll(values, r -> Units.value(rows.get(r).cell(place)));
    numbers = Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray();
    cells =
        rows.stream().map(row -> row.cell(place)).filter(cell -> !Numbers.isMissing(cell)).toList();
  }

  /** Such as "column 'cost'" or "column 3". */
  public String label() {
    return "column " + (title.isEmpty() ? place + 1 : Table.quote(title));
  }

  /** The cells that are not blank. */
  public List<String> cells() {
    return cells;
  }

  /** Whether more than half of those pass. */
  public boolean mostly(Predicate<String> test) {
    int passed = 0;
    // Most tests fail on every cell, so the first few may decide against.
    for (int r = 0; r < cells.size() && (passed > 0 || r < 8); r++) {
      passed += test.test(cells.get(r)) ? 1 : 0;
    }
    return 2 * passed > cells.size();
  }

  public boolean holdsNumbers() {
    return 2 * numbers.length > cells.size();
  }

  public boolean holdsWords() {
    return 2 * numbers.length < cells.size();
  }

  public boolean holdsFractions() {
    return holdsNumbers() && Arrays.stream(numbers).anyMatch(value -> value % 1 != 0);
  }

  public boolean holdsNegatives() {
    return 2 * Arrays.stream(numbers).filter(value -> value < 0 && value != -1).count()
        > cells.size();
  }

  /** Whether it holds amounts, and no times, keys or codes. */
  public boolean isQuantity() {
    return holdsNumbers() && !holdsTimes() && !heading.words().isEmpty() && !heading.isCode();
  }

  boolean hasGaps() {
    return 2 * cells.size() < values.length;
  }

  boolean holdsStatus() {
    return mostly(cell -> STATUS.matcher(cell).matches());
  }

  /** Dates without a time of day. */
  boolean holdsDays() {
    return holdsWords() && mostly(cell -> DAY.matcher(cell).matches());
  }

  /** Dates, times of day, or the seconds since 1970 or a thousandth part of them. */
  public boolean holdsTimes() {
    return holdsWords()
        ? holdsDays() || mostly(cell -> CLOCK.matcher(cell).matches())
        : numbers.length > 1
            && DoubleStream.of(1e9, 1e12, 1e15, 1e18)
                .anyMatch(
                    epoch ->
                        Arrays.stream(numbers)
                            .allMatch(
                                value ->
                                    value > epoch
                                        && value < 3 * epoch
                                        && Math.abs(value - numbers[0]) < epoch / 100));
  }

  /** Whether it grows, and seldom falls. */
  boolean rises() {
    return holdsNumbers()
        && numbers[numbers.length - 1] > numbers[0]
        && 10 * IntStream.range(1, numbers.length).filter(r -> numbers[r] < numbers[r - 1]).count()
            < numbers.length;
  }

  /** Whether it numbers the rows. */
  public boolean countsUp() {
    return values.length > 0
        && (values[0] == 0 || values[0] == 1)
        && IntStream.range(0, values.length).allMatch(r -> values[r] == values[0] + r);
  }

  /** What it holds, in a word or two. */
  String content() {
    if (cells.isEmpty()) {
      return "blank";
    }
    return holdsTimes()
        ? "times"
        : holdsFractions() ? "numbers" : holdsNumbers() ? "whole numbers" : "words";
  }
}
