package org.cpra.io.internal;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.cpra.io.text.Numbers;

/**
 * What a header's cell says.
 *
 * @param words in lower case, without the unit and without what stands in brackets
 * @param unit of length; empty if there is none
 */
public record Heading(List<String> words, String unit) {
  private static final Pattern BREAK = Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern BRACKETS = Pattern.compile("(?s)(?<=.)[(\\[].*[)\\]]$");
  // Words that could stand beside any column's name without changing its meaning.
  private static final Set<String> FILLERS =
      Set.of(
          "id node vertex name index idx no nr num number edge link of the deg dd pos coord coordinate dev deviation field msg"
              .split(" ", -1));
  private static final List<String> CODES =
      List.of(
          "id index idx key no nr year date timestamp unnamed type label name color colour"
              .split(" ", -1));
  // What loggers write beside their ids and measurements.
  private static final List<String> REMARKS =
      List.of(
          ("status state quality valid flag error err rssi rss snr dbm power battery temp temperature"
                  + " seq sequence count counter channel note comment remark los nlos mode confidence successful attempted"
                  + " angle azimuth bearing aoa tdoa date")
              .split(" ", -1));

  public static Heading of(String cell) {
    if (cell.length() >= 100 || Numbers.isNumber(cell)) {
      return new Heading(List.of(), "");
    }
    List<String> all = split(cell);
    String unit =
        all.size() > 1 && Units.isUnit(all.get(all.size() - 1)) ? all.get(all.size() - 1) : "";
    List<String> words = split(BRACKETS.matcher(cell).replaceAll(""));
    while (words.size() > 1
        && !unit.isEmpty()
        && List.of(unit, "in").contains(words.get(words.size() - 1))) {
      words = words.subList(0, words.size() - 1);
    }
    return new Heading(words, unit);
  }

  private static List<String> split(String text) {
    return BREAK
        .splitAsStream(text)
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }

  /** Whether it is that name, or its plural. */
  public boolean is(String name) {
    return isForm(String.join("", words), name);
  }

  private static boolean isForm(String word, String name) {
    return word.equals(name) || (name.length() > 2 && word.equals(name + "s"));
  }

  private static boolean isAmong(String word, Collection<String> names) {
    return names.stream().anyMatch(name -> isForm(word, name));
  }

  /** Whether one of its words is such a name. */
  public boolean mentions(List<String> names) {
    return words.stream().anyMatch(word -> isAmong(word, names));
  }

  /** Whether it tells of something that is no id and no length. */
  public boolean isRemark() {
    return mentions(REMARKS);
  }

  /** Whether it tells of a key, a date or a category. */
  boolean isCode() {
    return mentions(CODES);
  }

  /** Whether it mentions such a name, and its other words are harmless or among those given. */
  boolean amountsTo(List<String> names, Collection<String> context) {
    return mentions(names)
        && words.stream()
            .allMatch(
                word -> isAmong(word, names) || FILLERS.contains(word) || isAmong(word, context));
  }
}
