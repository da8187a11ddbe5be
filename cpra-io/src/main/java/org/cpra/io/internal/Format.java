package org.cpra.io.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A kind of table.
 *
 * @param series the places of columns that have no role, but are the table's measurements
 * @param sense the weight of what a layout would mean as a whole
 */
public record Format(List<Role> roles, List<Integer> series, ToDoubleFunction<Layout> sense) {
  /** The role by which a user names a series. */
  public static final String SERIES = "distance";

  private static final Pattern RUN = Pattern.compile("(\\d{1,5})(?:-(\\d{1,5}))?");

  public Format(List<Role> roles, ToDoubleFunction<Layout> sense) {
    this(roles, List.of(), sense);
  }

  /** The series as a user states it, such as "2-5+7". */
  String span() {
    StringBuilder text = new StringBuilder();
    for (int k = 0; k < series.size(); k++) {
      boolean follows = k > 0 && series.get(k) == series.get(k - 1) + 1;
      boolean goesOn = k + 1 < series.size() && series.get(k + 1) == series.get(k) + 1;
      text.append(
          follows && goesOn ? "" : (follows ? "-" : k > 0 ? "+" : "") + (series.get(k) + 1));
    }
    return text.toString();
  }

  /** The places, from 0, in such a text; none unless it is one, and has several. */
  public static List<Integer> series(String span) {
    List<Integer> places = new ArrayList<>();
    for (String part : span.split("\\+", -1)) {
      Matcher run = RUN.matcher(part);
      if (!run.matches()) {
        return List.of();
      }
      int last = Integer.parseInt(run.group(run.group(2) == null ? 1 : 2));
      for (int i = Math.max(1, Integer.parseInt(run.group(1))); i <= last; i++) {
        places.add(i - 1);
      }
    }
    return places.size() > 1 ? places.stream().distinct().toList() : List.of();
  }
}
