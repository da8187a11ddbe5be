package org.cpra.io.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cpra.io.text.Numbers;

/** The units of length that a file may state. */
public final class Units {
  private static final Pattern QUANTITY = Pattern.compile("(.{0,60}[\\d.]) ?(\\p{L}{1,12})\\.?");
  private static final Map<String, Double> METRES =
      Map.ofEntries(
              Map.entry("um µm μm micrometre micrometer micron", 1e-6),
              Map.entry("mm millimetre millimeter", 1e-3),
              Map.entry("cm centimetre centimeter", 1e-2),
              Map.entry("dm decimetre decimeter", 0.1),
              Map.entry("m metre meter", 1.0),
              Map.entry("km kilometre kilometer", 1e3),
              Map.entry("in inch inche", 0.0254),
              Map.entry("ft foot feet", 0.3048),
              Map.entry("yd yard", 0.9144),
              Map.entry("mi mile", 1609.344),
              Map.entry("nmi", 1852.0))
          .entrySet()
          .stream()
          .flatMap(
              unit ->
                  Arrays.stream(unit.getKey().split(" ", -1))
                      .map(name -> Map.entry(name, unit.getValue())))
          .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));

  private Units() {}

  /** A unit's length, or NaN if the word is none. It may stand in brackets. */
  public static double metres(String word) {
    String name = word.toLowerCase(Locale.ROOT);
    name =
        name.length() > 2 && "([".indexOf(name.charAt(0)) >= 0
            ? name.substring(1, name.length() - 1)
            : name;
    // "ms" and "us" are times, so only a whole word has a plural.
    return METRES.getOrDefault(
        name.length() > 3 && name.endsWith("s") ? name.substring(0, name.length() - 1) : name,
        Double.NaN);
  }

  public static boolean isUnit(String word) {
    return !Double.isNaN(metres(word));
  }

  /** The number and the unit of a cell such as "5.2 m". */
  public static Optional<List<String>> split(String cell) {
    Matcher parts = QUANTITY.matcher(cell);
    return parts.matches() && Numbers.isNumber(parts.group(1)) && isUnit(parts.group(2))
        ? Optional.of(List.of(parts.group(1), parts.group(2)))
        : Optional.empty();
  }

  /** The number in a cell, whatever its unit; NaN if there is none. */
  public static double value(String cell) {
    double number = Numbers.parse(cell);
    return Double.isNaN(number) && !cell.isEmpty() && !Character.isLetter(cell.charAt(0))
        ? split(cell).map(parts -> Numbers.parse(parts.get(0))).orElse(Double.NaN)
        : number;
  }

  /** Whether a cell is a number, with or without a unit. */
  public static boolean isQuantity(String cell) {
    return !Double.isNaN(value(cell));
  }
}
