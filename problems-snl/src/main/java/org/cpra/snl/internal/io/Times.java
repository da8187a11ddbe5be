package org.cpra.snl.internal.io;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cpra.io.text.Numbers;
import org.cpra.io.text.Table;

/**
 * Reads a column of times. They are numbers, or dates and times of day as in ISO 8601; if the first
 * is neither, they are labels in order of appearance.
 */
final class Times {
  private static final double DAY = 86_400;
  private static final Pattern ISO =
      Pattern.compile(
          "(?:(\\d{4})[-/](\\d\\d?)[-/](\\d\\d?))?[T ]?(?:(\\d\\d?):(\\d\\d)(?::(\\d\\d(?:[.,]\\d+)?))?)? ?(?:Z|UTC|([+-])(\\d\\d):?(\\d\\d)?)?");

  private final Table table;
  private final int place;
  private final int datePlace;
  private final Map<String, Double> labels = new HashMap<>();
  private final Map<String, Integer> days = new HashMap<>();
  private final boolean spansDays;
  private String lastText = "";
  private double last = Double.NaN;
  private double midnight;

  /** Those at that place. The dates may have a column of their own, or −1. */
  Times(Table table, int place, int datePlace) {
    this.table = table;
    this.place = place;
    this.datePlace = datePlace;
    spansDays =
        datePlace >= 0
            && table.sample(Integer.MAX_VALUE).stream()
                    .filter(row -> !row.isComment())
                    .map(row -> row.cell(datePlace))
                    .filter(cell -> cell.matches("\\d.*"))
                    .distinct()
                    .count()
                > 1;
  }

  /** The current row's time as it was written; with its date, if there are several. */
  String label() {
    return (spansDays || days.size() > 1 ? table.text(datePlace) + " " : "") + table.text(place);
  }

  /** The time of the current row; NaN if it cannot be read. */
  double next() {
    String text = table.text(place);
    if (datePlace < 0) {
      return next(text);
    }
    int day = days.computeIfAbsent(table.text(datePlace), date -> days.size());
    double ofDay = text.indexOf(':') > 0 ? parse(text) : Double.NaN;
    return ofDay < DAY ? DAY * day + ofDay : next(Numbers.isNumber(text) ? text : label());
  }

  private double next(String text) {
    if (!text.equals(lastText) && !Numbers.isMissing(text)) {
      double value = parse(text);
      if (!labels.isEmpty() || (lastText.isEmpty() && Double.isNaN(value))) {
        value = labels.computeIfAbsent(text, label -> (double) labels.size());
      } else if (text.indexOf(':') > 0 && value < DAY) {
        // A clock without a date starts again at midnight.
        midnight += value + midnight < last - DAY / 2 ? DAY : 0;
        value += midnight;
      }
      last = value;
      lastText = text;
    }
    return Numbers.isMissing(text) ? Double.NaN : last;
  }

  /** NaN for what is no number, date or time of day. */
  static double parse(String text) {
    double number = Numbers.parse(text);
    Matcher iso = ISO.matcher(text);
    if (!Double.isNaN(number) || !iso.matches() || (iso.group(1) == null && iso.group(4) == null)) {
      return number;
    }
    double[] parts =
        IntStream.rangeClosed(0, 9)
            .mapToDouble(
                g -> g == 0 || g == 7 || iso.group(g) == null ? 0 : Numbers.parse(iso.group(g)))
            .toArray();
    try {
      long day =
          iso.group(1) == null
              ? 0
              : LocalDate.of((int) parts[1], (int) parts[2], (int) parts[3]).toEpochDay();
      return DAY * day
          + 3600 * parts[4]
          + 60 * parts[5]
          + parts[6]
          - ("-".equals(iso.group(7)) ? -1 : 1) * (3600 * parts[8] + 60 * parts[9]);
    } catch (DateTimeException e) {
      return Double.NaN;
    }
  }
}
