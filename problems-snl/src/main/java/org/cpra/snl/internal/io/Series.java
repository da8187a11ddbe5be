package org.cpra.snl.internal.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.io.internal.Heading;
import org.cpra.io.internal.Profile;
import org.cpra.io.internal.Sample;
import org.cpra.io.text.Numbers;

/**
 * Columns that could be the ranges of a wide log, and whom they are to.
 *
 * @param ends by the place of each column of ranges
 * @param guess what the user should check; empty if the headings say it all
 */
record Series(Map<Integer, Ends> ends, double weight, String guess) {
  /** For each column whose heading names an anchor. The other weights are for all together. */
  static final double NAMED = 12;

  private static final double UNNAMED = 4;
  private static final double IN_ORDER = 1;

  private static final List<String> OTHER_ROLES =
      Arrays.stream(
              String.join(
                      " ",
                      RangeList.FROM_NAMES,
                      RangeList.TO_NAMES,
                      RangeList.DISTANCE_NAMES,
                      RangeList.NODES,
                      "time timestamp millis")
                  .split(" ", -1))
          .filter(name -> name.length() > 1 && !name.matches(".*\\d"))
          .toList();
  private static final Pattern PAIR =
      Pattern.compile(
          "(?:(?:d|r|dist|distance|range)[_ ])?(\\w+?) ?(?:-|_|->|–|/|_to_| to ) ?([^\\W_]+)( ?[(\\[]\\w+[)\\]])?");

  /**
   * Whom a column ranges.
   *
   * @param ids one node, or both; or none, and then each row names it at that place
   */
  record Ends(List<String> ids, int place) {
    static Ends of(String... ids) {
      return new Ends(List.of(ids), -1);
    }
  }

  /** Of the ranges, and of the ids that stand beside them. */
  List<Integer> places() {
    return Stream.concat(ends.keySet().stream(), ends.values().stream().map(Ends::place))
        .filter(place -> place >= 0)
        .sorted()
        .toList();
  }

  /** Those that a header suggests; or, if the user has stated their places, what those are. */
  static List<Series> in(Sample sample, Anchors anchors, List<Integer> stated) {
    if (stated.stream().anyMatch(place -> place >= sample.size())) {
      return List.of();
    }
    List<Profile> lengths =
        sample.columns().stream()
            .filter(
                column ->
                    stated.isEmpty()
                        ? !column.holdsWords() && !column.holdsTimes() && !column.holdsNegatives()
                        : stated.contains(column.place))
            .toList();
    List<Series> all = new ArrayList<>(AnchorHeadings.families(lengths, anchors));
    all.removeIf(series -> !isHeader(sample, series) && stated.isEmpty());
    List<Profile> plain =
        lengths.stream()
            .filter(
                column ->
                    !stated.isEmpty()
                        || !(isOther(column)
                            || (column.place == 0
                                && column.title.isEmpty()
                                && !sample.isHeadless())))
            .toList();
    boolean areAllNamed =
        all.stream()
            .anyMatch(
                series -> plain.stream().allMatch(column -> series.ends.containsKey(column.place)));
    all.addAll(groups(sample, anchors));
    inOrder(sample, plain, anchors, !stated.isEmpty()).forEach(all::add);
    if (!sample.isHeadless()
        && !areAllNamed
        && plain.size() > 1
        && plain.stream().noneMatch(column -> column.title.isEmpty())) {
      all.add(
          pairs(plain)
              .orElseGet(
                  () -> of(plain, plain.stream().map(AnchorHeadings::bare).toList(), UNNAMED, "")));
    }
    all.removeIf(series -> series.ends.values().stream().distinct().count() < series.ends.size());
    return stated.isEmpty()
        ? all
        : all.stream()
            .filter(series -> series.places().equals(stated))
            .limit(1)
            .map(series -> new Series(series.ends, NAMED * stated.size(), series.guess))
            .toList();
  }

  private static boolean isOther(Profile column) {
    Heading heading = column.heading;
    return heading.isRemark()
        || heading.mentions(ReadingRows.SIGMA.column().names())
        || (OTHER_ROLES.stream().anyMatch(heading::is) && !column.title.matches(".*\\d.*"));
  }

  private static Series of(List<Profile> columns, List<String> ids, double weight, String guess) {
    Map<Integer, Ends> ends = new LinkedHashMap<>();
    IntStream.range(0, ids.size())
        .forEach(k -> ends.put(columns.get(k).place, Ends.of(ids.get(k))));
    return new Series(ends, weight, guess);
  }

  /** Numerals in the first row of a list may be anchors' ids by chance. */
  private static boolean isHeader(Sample sample, Series series) {
    List<String> cells = sample.header.cells();
    if (cells.stream().noneMatch(Numbers::isNumber)) {
      return true;
    }
    return series.ends.size() > 2
        && !(sample.header.isComment() && series.ends.containsKey(0))
        && (Numbers.isNumber(cells.get(0))
            ? series.ends.keySet().stream()
                .allMatch(
                    place ->
                        sample.column(place).holdsFractions() && cells.get(place).matches("\\d+"))
            : sample.rows.stream().noneMatch(row -> row.cell(0).equals(cells.get(0))));
  }

  /**
   * As many columns as there are anchors are taken in their order: without a header, or with one
   * that only counts them, as d1, d2 and d3 do.
   */
  private static List<Series> inOrder(
      Sample sample, List<Profile> lengths, Anchors anchors, boolean isStated) {
    int count = anchors.ids.size();
    Collection<List<Profile>> families =
        sample.isHeadless() || isStated
            ? List.of(
                lengths.size() == count + 1 && lengths.get(0).place == 0 && !isStated
                    ? lengths.subList(1, count + 1)
                    : lengths)
            : lengths.stream()
                .filter(
                    column -> column.title.matches(".*\\d.*") && !Numbers.isNumber(column.title))
                .collect(Collectors.groupingBy(column -> column.title.replaceAll("\\d+", "")))
                .values();
    return families.stream()
        .filter(family -> count > 2 && family.size() == count)
        .filter(
            family -> isStated || !sample.isHeadless() || family.stream().noneMatch(anchors::fill))
        .filter(
            family ->
                AnchorHeadings.families(family, anchors).stream()
                    .allMatch(series -> series.ends.size() < count))
        .filter(
            family ->
                isStated || sample.isHeadless() || AnchorHeadings.isCounted(family.get(0).title))
        .map(
            family ->
                of(
                    family,
                    anchors.ids,
                    sample.isHeadless() ? IN_ORDER : NAMED * count - 4,
                    family.get(0).label()
                        + " to "
                        + family.get(count - 1).label()
                        + " were taken as the ranges to the anchors in the order of their file; to choose otherwise, head each with its anchor's id"))
        .toList();
  }

  /** Headings such as A-B, A-C and B-C, in which the nodes come again on both sides. */
  private static Optional<Series> pairs(List<Profile> lengths) {
    Map<Integer, Ends> ends = new LinkedHashMap<>();
    lengths.forEach(
        column ->
            Optional.of(PAIR.matcher(column.title))
                .filter(pair -> pair.matches() && !pair.group(1).equals(pair.group(2)))
                .ifPresent(pair -> ends.put(column.place, Ends.of(pair.group(1), pair.group(2)))));
    List<String> firsts = ends.values().stream().map(pair -> pair.ids.get(0)).toList();
    return Optional.of(new Series(ends, NAMED * ends.size(), ""))
        .filter(
            series ->
                ends.size() > 2
                    && ends.values().stream().anyMatch(pair -> firsts.contains(pair.ids.get(1))));
  }

  /**
   * Rows in which an anchor's id comes again and again, each time with its range a little further
   * on.
   */
  private static List<Series> groups(Sample sample, Anchors anchors) {
    int[] ids =
        sample.columns().stream()
            .filter(column -> !column.holdsFractions() && anchors.fill(column))
            .mapToInt(column -> column.place)
            .toArray();
    int stride = ids.length < 3 ? 0 : ids[1] - ids[0];
    List<Series> all = new ArrayList<>();
    for (int offset = 1;
        offset < stride
            && IntStream.range(1, ids.length).allMatch(k -> ids[k] - ids[k - 1] == stride);
        offset++) {
      Map<Integer, Ends> ends = new LinkedHashMap<>();
      for (int place : ids) {
        ends.put(place + offset, new Ends(List.of(), place));
      }
      Profile first = sample.column(ids[0] + offset);
      // An anchor's coordinates never change.
      boolean varies =
          sample.rows.stream()
                  .map(row -> List.of(row.cell(ids[0]), row.cell(first.place)))
                  .distinct()
                  .count()
              > Set.copyOf(sample.column(ids[0]).cells()).size();
      if (ids[ids.length - 1] + offset < sample.size() && first.holdsNumbers()) {
        all.add(
            new Series(
                ends,
                NAMED * ids.length + ReadingRows.lengthWeight(first) + (varies ? 4 : 0),
                first.label()
                    + " was taken as the range to the anchor in "
                    + sample.column(ids[0]).label()
                    + ", and so on along each row"));
      }
    }
    return all;
  }

  /** Whether only the lengths in them speak for these columns. */
  boolean isUnnamed() {
    return weight == UNNAMED;
  }

  boolean hasPairs() {
    return ends.values().stream().anyMatch(pair -> pair.ids.size() > 1);
  }
}
