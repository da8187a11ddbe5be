package org.cpra.io.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cpra.io.text.Columns;
import org.cpra.io.text.Numbers;
import org.cpra.io.text.Table;

/** One use of a table's columns: the place of each role of a format, or −1. */
public final class Layout {
  public final Sample sample;
  public final Format format;
  final int[] places;

  /** By role: the weight of its column's heading. */
  final double[] naming;

  Layout(Sample sample, Format format, int[] places, double[] naming) {
    this.sample = sample;
    this.format = format;
    this.places = places;
    this.naming = naming;
  }

  public boolean has(int role) {
    return places[role] >= 0;
  }

  public int place(int role) {
    return places[role];
  }

  public Profile column(int role) {
    return sample.column(places[role]);
  }

  /** Whether its heading says so, or the user. */
  public boolean isNamed(int role) {
    return naming[role] >= Role.NAMED;
  }

  /** Whether its heading is the role's own name, and not only suggests it. */
  public boolean isCertain(int role) {
    return naming[role] >= Role.LETTER;
  }

  public boolean isSpare(int place) {
    for (int own : places) {
      if (own == place) {
        return false;
      }
    }
    return !format.series().contains(place);
  }

  IntStream roles() {
    return IntStream.range(0, places.length);
  }

  Role role(int r) {
    return format.roles().get(r);
  }

  /** The roles of ids and numbers whose columns are guessed. */
  int[] guesses() {
    return roles().filter(r -> has(r) && !isNamed(r) && role(r).isMeasured()).toArray();
  }

  /** The table's rows. Their columns are the roles', and then the series'. */
  public Columns open(Table table) {
    List<Columns.Column> columns =
        IntStream.range(0, places.length + format.series().size())
            .mapToObj(
                c ->
                    c < places.length
                        ? columnOf(role(c))
                        : Columns.Column.number(true, Format.SERIES))
            .toList();
    return Columns.under(
        table,
        sample.header,
        columns,
        IntStream.concat(Arrays.stream(places), format.series().stream().mapToInt(i -> i))
            .toArray());
  }

  /** Beside a series, a label such as "Total" is no id. */
  private Columns.Column columnOf(Role role) {
    Columns.Column own = role.column();
    return format.series().isEmpty() ? own : new Columns.Column(own.numeric(), false, own.names());
  }

  /** Such as "column 'km' as the weight". */
  String words(IntStream roles) {
    return roles
        .mapToObj(r -> column(r).label() + " as " + (role(r).isId() ? "" : "the ") + role(r).name())
        .collect(Collectors.joining(", "));
  }

  String words() {
    String own = words(roles().filter(this::has));
    return format.series().isEmpty()
        ? own
        : own + (own.isEmpty() ? "" : ", ") + "columns " + format.span() + " as distances";
  }

  /** The option that asks for it. */
  String option() {
    return roles()
            .filter(r -> has(r) || role(r).isEssential())
            .mapToObj(r -> role(r).name() + "=" + (has(r) ? places[r] + 1 : "none"))
            .collect(Collectors.joining(",", "--columns ", ""))
        + (format.series().isEmpty() ? "" : "," + Format.SERIES + "=" + format.span())
        + (sample.header.isComment() || sample.header.cells().stream().anyMatch(Numbers::isNumber)
            ? "," + Stated.HEADER + "=" + sample.header.line()
            : "");
  }

  /** Whether the two would give one answer, but for the direction of links. */
  boolean isLike(Layout other) {
    return sample.header.line() == other.sample.header.line()
        && format.series().equals(other.format.series())
        && essentials(true).equals(other.essentials(true))
        && essentials(false).equals(other.essentials(false));
  }

  private List<Integer> essentials(boolean ofIds) {
    IntStream own =
        roles()
            .filter(r -> has(r) && role(r).isEssential() && role(r).isId() == ofIds)
            .map(r -> places[r]);
    return (ofIds ? own.sorted() : own).boxed().toList();
  }

  /** Whether the two differ only in what the nodes are called. */
  boolean partsAlike(Layout other) {
    return format.series().equals(other.format.series())
        && essentials(false).equals(other.essentials(false))
        && essentials(true).size() + other.essentials(true).size() > 0
        && parts().equals(other.parts());
  }

  /** For each row, the first that has the same ids. */
  private List<Integer> parts() {
    List<Integer> ids = essentials(true);
    List<List<String>> keys =
        sample.rows.stream().map(row -> ids.stream().map(row::cell).toList()).toList();
    List<Integer> parts = keys.stream().map(keys::indexOf).toList();
    // Where no key comes twice, nothing shows that two columns agree.
    return parts.stream().distinct().count() < parts.size() || ids.size() < 2 ? parts : ids;
  }
}
