package org.cpra.snl.internal.io;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.cpra.io.internal.Heading;
import org.cpra.io.internal.Profile;
import org.cpra.io.internal.Units;

/** Finds the anchors' ids in the headings of a wide log. */
final class AnchorHeadings {
  // For each column whose heading has other words than those for a range; and more if it has both.
  private static final double MENTIONED = 6;
  private static final double LIKELY = 8;

  private static final List<String> LENGTHS =
      List.of((RangeList.DISTANCE_NAMES + " dis rtt twr uwb").split(" ", -1));
  static final List<String> RANGE_WORDS =
      LENGTHS.stream().filter(word -> word.length() > 1).toList();
  private static final List<String> PLAIN =
      List.of("to", "anchor", "a", "an", "anc", "ap", "beacon", "id", "in");
  private static final Pattern PIECE =
      Pattern.compile("\\p{Lu}?\\p{Ll}+|\\p{L}[\\p{L}&&\\P{Ll}]*|(?<![^_ ])-\\d+|\\d+");

  private AnchorHeadings() {}

  /** Without its unit. */
  static String bare(Profile column) {
    return column.heading.unit().isEmpty()
        ? column.title
        : column.title.replaceFirst(
            "(?i)[ _/(\\[]+" + Pattern.quote(column.heading.unit()) + "[)\\]]?$", "");
  }

  /**
   * Headings are of one family if they differ only in an anchor's id, as "A range" and "B range".
   */
  static List<Series> families(List<Profile> lengths, Anchors anchors) {
    Map<List<String>, Map<Integer, Series.Ends>> families = new LinkedHashMap<>();
    for (Profile column : anchors.ids.isEmpty() ? List.<Profile>of() : lengths) {
      Map<List<String>, String> found =
          mentions(anchors.find(column.title) == null ? bare(column) : column.title, anchors);
      found = found.isEmpty() ? mentions(column.title, anchors) : found;
      found.forEach(
          (rest, id) ->
              families
                  .computeIfAbsent(rest, key -> new LinkedHashMap<>())
                  .put(column.place, Series.Ends.of(id)));
    }
    List<Series> all = new ArrayList<>();
    families.forEach(
        (rest, ends) -> {
          Heading heading = new Heading(rest, "");
          boolean isPlain =
              rest.stream()
                  .allMatch(
                      word ->
                          PLAIN.contains(word)
                              || Units.isUnit(word)
                              || new Heading(List.of(word), "").mentions(LENGTHS));
          if (ends.size() > 1
              && !heading.isRemark()
              && !heading.mentions(ReadingRows.SIGMA.column().names())
              && !heading.mentions(List.of("x", "y", "z", "time", "id"))) {
            all.add(
                new Series(
                    ends,
                    ends.size()
                        * (isPlain ? Series.NAMED : heading.mentions(LENGTHS) ? LIKELY : MENTIONED),
                    isPlain
                        ? ""
                        : "the columns with '"
                            + String.join(" ", rest)
                            + "' were taken as the ranges to the anchors that they name"));
          }
        });
    return all;
  }

  /** The anchors with the longest ids in a heading, by the words beside them. */
  private static Map<List<String>, String> mentions(String title, Anchors anchors) {
    List<MatchResult> pieces = PIECE.matcher(title).results().limit(20).toList();
    Map<List<String>, String> found = new LinkedHashMap<>();
    Optional.ofNullable(anchors.find(title)).ifPresent(id -> found.put(List.of(), id));
    for (int span = pieces.size(); span > 0 && found.isEmpty(); span--) {
      for (int k = 0; k + span <= pieces.size(); k++) {
        int from = pieces.get(k).start();
        int to = pieces.get(k + span - 1).end();
        Optional.ofNullable(anchors.find(title.substring(from, to)))
            .ifPresent(
                id ->
                    found.put(
                        Heading.of(title.substring(0, from) + " " + title.substring(to) + " ")
                            .words(),
                        id));
      }
    }
    return found;
  }

  /** Whether it is a word for a range or an anchor, and a first number. */
  static boolean isCounted(String title) {
    Heading heading = Heading.of(title.replaceAll("\\d+", " "));
    return title.matches("\\D*0*[01]\\D*")
        && (heading.mentions(LENGTHS) || heading.mentions(PLAIN));
  }
}
