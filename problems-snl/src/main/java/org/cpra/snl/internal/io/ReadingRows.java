package org.cpra.snl.internal.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import org.cpra.core.spi.Text;
import org.cpra.io.internal.Profile;
import org.cpra.io.internal.Role;
import org.cpra.io.text.Columns;
import org.cpra.io.text.Columns.Column;
import org.cpra.io.text.Lengths;
import org.cpra.io.text.Numbers;
import org.cpra.io.text.Table;
import org.cpra.snl.internal.model.Readings;

/** Collects the readings of a list or of a wide log. */
final class ReadingRows {
  static final Role SIGMA =
      Role.of(
              Column.number(
                  false, "sigma sd std stddev stdev standarddeviation uncertainty stderr"))
          .plus(column -> column.holdsNegatives() || column.holdsTimes() ? -Role.NAME : 0);

  private final Table table;
  private final Columns columns;
  private final Lengths lengths;
  private final int sigma;
  private final int time;
  private final Readings readings = new Readings();
  private final Times times;
  private final Supplier<String> place;
  private int blanks;
  private long firstBlank;
  private int unsure;
  private long firstUnsure;
  private boolean isUntimed;
  private long firstUntimed;

  ReadingRows(Table table, Columns columns, List<Role> roles) {
    this.table = table;
    this.columns = columns;
    lengths = new Lengths(columns);
    sigma = roles.indexOf(SIGMA);
    time = roles.indexOf(Role.TIME);
    times = new Times(table, columns.place(time), columns.place(roles.indexOf(Role.DATE)));
    place = () -> "on line " + table.line() + " of " + table.name;
  }

  /** The weight of a column as one of ranges, by what it holds. */
  static double lengthWeight(Profile column) {
    if (column.holdsNumbers()
        && Arrays.stream(column.values).noneMatch(value -> value > 0)
        && !column.heading.isRemark()) {
      return -3 * Role.NAME / 2;
    }
    if (column.heading.isRemark() || column.holdsTimes() || column.holdsNegatives()) {
      return -Role.NAME;
    }
    return (column.heading.unit().isEmpty() ? 0 : 4) + (column.holdsFractions() ? 0.5 : 0);
  }

  /** A name for the one node that a log leaves unnamed. */
  static String onlyNode(Collection<String> others) {
    return others.contains("tag") ? "the tag" : "tag";
  }

  /** Moves to the next row, and takes its time. */
  boolean next() {
    boolean more = columns.next();
    if (more && columns.place(time) >= 0) {
      double now = times.next();
      isUntimed = Double.isNaN(now);
      readings.at(now, times.label());
    }
    return more;
  }

  /** The row is a fix of its own. Unless it is 0, its number is its time. */
  void beginFix(int row) {
    if (row > 0) {
      readings.at(row, Integer.toString(row));
    }
    readings.beginFix();
  }

  /** Whether the format's c-th column has a distance. A row without one may lack its ids too. */
  boolean hasReading(int c) {
    boolean isBlank =
        Double.isNaN(table.numberOrNaN(columns.place(c)))
            && Numbers.isMissing(table.text(columns.place(c)));
    firstBlank = isBlank && blanks++ == 0 ? table.line() : firstBlank;
    return !isBlank;
  }

  /**
   * Takes the distance in the format's c-th column, and returns whether its sigma is a large share
   * of it.
   */
  boolean add(int from, int to, int c) {
    double distance = lengths.read(c, "distance");
    double deviation = lengths.read(sigma, "sigma");
    // Without a header, a missing sigma may be the sign of a row that was cut wrongly.
    boolean isUnsure =
        columns.place(sigma) >= 0 && (columns.isUnnamed(sigma) ? deviation == 0 : !(deviation > 0));
    int before = size();
    try {
      readings.add(from, to, distance, isUnsure ? Readings.UNSTATED : deviation, place);
    } catch (IllegalArgumentException e) {
      throw table.error(
          e.getMessage()
              + (columns.isUnnamed(sigma)
                  ? "; if " + columns.label(sigma) + " is no sigma, say --columns sigma=none"
                  : ""));
    }
    if (size() > before) {
      firstUnsure = isUnsure && unsure++ == 0 ? table.line() : firstUnsure;
      firstUntimed = isUntimed && firstUntimed == 0 ? table.line() : firstUntimed;
    }
    return deviation > distance / 4;
  }

  int size() {
    return readings.size();
  }

  RangeFile finish(List<String> ids, String form) {
    if (blanks > 0) {
      table.warn(
          "set aside " + Text.count(blanks, "blank reading") + ", first on line " + firstBlank);
    }
    if (firstUntimed > 0) {
      table.warn(
          "the time on line " + firstUntimed + " cannot be read, so the nodes cannot be tracked");
    }
    if (unsure > 0) {
      readings.fillSigmas();
      table.warn(
          readings.haveSigma()
              ? Text.count(unsure, "reading")
                  + " without a positive sigma got the median of the others, first on line "
                  + firstUnsure
              : columns.label(sigma) + " has no positive sigma, so all readings count alike");
    }
    double metres = lengths.metres();
    readings.scale(Double.isNaN(metres) ? 1 : metres / lengths.commonest());
    List<String> phrases =
        new ArrayList<>(
            List.of(
                form,
                columns.place(sigma) < 0 || !readings.haveSigma()
                    ? "no sigmas"
                    : "sigmas from " + columns.label(sigma)));
    if (columns.place(time) >= 0) {
      phrases.add("times from " + columns.label(time));
    }
    phrases.addAll(table.notes());
    return new RangeFile(ids, readings, lengths.commonest(), String.join(", ", phrases));
  }
}
