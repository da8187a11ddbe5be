package org.cpra.io.internal;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cpra.io.text.Table;
import org.cpra.io.text.Table.Row;

/** The columns that a user has named outright, and why they fit no layout if they do not. */
final class Stated {
  static final String HEADER = "header";
  private static final String NONE = "none";
  private static final String ANY = "any";
  private static final String PLACE = "\\d{1,6}";

  private final Map<String, String> columns;
  private final OptionalLong header;
  private String fault = "";
  private int progress = -1;

  Stated(Map<String, String> columns) {
    this.columns = new LinkedHashMap<>(columns);
    String line = columns.getOrDefault(HEADER, "");
    header =
        line.matches(PLACE + "|" + NONE)
            ? OptionalLong.of(line.equals(NONE) ? 0 : Long.parseLong(line))
            : OptionalLong.empty();
    header.ifPresent(any -> this.columns.remove(HEADER));
  }

  /** The header's line; 0 if there is none. */
  OptionalLong header() {
    return header;
  }

  /** Whether the user has told which row is the header. */
  boolean settlesHeader() {
    return hasHeadings() || header.isPresent();
  }

  boolean wants(Role role) {
    return ANY.equals(columns.get(role.name()));
  }

  boolean hasPlaces() {
    return columns.values().stream().anyMatch(place -> !place.equals(ANY));
  }

  private boolean hasHeadings() {
    return !headings().isEmpty();
  }

  private List<String> headings() {
    return columns.values().stream()
        .filter(
            place ->
                !place.matches(PLACE + "|" + NONE + "|" + ANY) && Format.series(place).isEmpty())
        .toList();
  }

  /** The objection of the attempt that came furthest. */
  String fault() {
    return fault;
  }

  private Optional<Map<Integer, Integer>> object(int stage, String cause) {
    fault = stage > progress ? cause : fault;
    progress = Math.max(stage, progress);
    return Optional.empty();
  }

  /** The stated places by role, with −1 for none. Empty if they do not suit. */
  Optional<Map<Integer, Integer>> places(Sample sample, Format format) {
    if (headings().stream().anyMatch(heading -> find(sample.header, heading) < 0)) {
      return object(
          0,
          "no row has the headings of --columns: "
              + headings().stream().map(Table::quote).collect(Collectors.joining(", ")));
    }
    List<String> roles = format.roles().stream().map(Role::name).toList();
    Map<Integer, Integer> places = new HashMap<>();
    for (Map.Entry<String, String> entry : columns.entrySet()) {
      String place = entry.getValue();
      int r = roles.indexOf(entry.getKey());
      if (place.equals(ANY)
          || (!format.series().isEmpty() && format.series().equals(Format.series(place)))) {
        continue;
      }
      if (r < 0) {
        return object(
            1,
            "--columns names "
                + Table.quote(entry.getKey())
                + ", but the columns here are "
                + String.join(", ", roles));
      }
      int found = place.matches(PLACE) ? Integer.parseInt(place) - 1 : find(sample.header, place);
      if (place.equals(NONE)
          ? format.roles().get(r).isNeeded()
          : found < 0
              || found >= sample.size()
              || places.containsValue(found)
              || format.series().contains(found)) {
        return object(
            2,
            "--columns cannot take "
                + Table.quote(place)
                + " as "
                + entry.getKey()
                + ": there is no such column, or it has another use");
      }
      places.put(r, place.equals(NONE) ? -1 : found);
    }
    return Optional.of(places);
  }

  private static int find(Row row, String heading) {
    int exact = row.cells().indexOf(heading);
    return exact >= 0
        ? exact
        : IntStream.range(0, row.cells().size())
            .filter(i -> row.cell(i).equalsIgnoreCase(heading))
            .findFirst()
            .orElse(-1);
  }
}
