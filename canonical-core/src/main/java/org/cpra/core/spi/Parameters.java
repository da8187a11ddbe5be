package org.cpra.core.spi;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A solver's named parameters, each with a default and a rule for its values. Immutable. */
public final class Parameters {

  /** The value that leaves a number to the solver. */
  public static final String AUTO = "auto";

  private record Rule(String value, String expected, Predicate<String> allowed) {}

  private final Map<String, Rule> entries;

  /** Starts with none declared. */
  public Parameters() {
    this(Map.of());
  }

  private Parameters(Map<String, Rule> entries) {
    this.entries = entries;
  }

  /**
   * Declares a number strictly between two limits; one whose default is {@code auto} takes that
   * too.
   */
  public Parameters number(String name, String initial, double above, double below) {
    String expected =
        "a number"
            + (Double.isInfinite(above) ? "" : " above " + above)
            + (Double.isInfinite(below) ? "" : " and below " + below);
    return put(
        name,
        new Rule(initial, expected, text -> text.equals(initial) || isBetween(text, above, below)));
  }

  /** Declares a positive number. */
  public Parameters positive(String name, String initial) {
    return number(name, initial, 0, Double.POSITIVE_INFINITY);
  }

  /** Declares a whole number that is not negative. */
  public Parameters count(String name, String initial) {
    return put(
        name, new Rule(initial, "a whole number from 0 on", text -> text.matches("\\d{1,6}")));
  }

  /** Declares a choice, whose first word is the default. */
  public Parameters choice(String name, String... words) {
    return put(name, new Rule(words[0], String.join(" or ", words), List.of(words)::contains));
  }

  /**
   * A copy with one value changed; a wrong name or value is an {@link IllegalArgumentException}.
   */
  public Parameters with(String name, String value) {
    Rule entry = entry(name);
    if (!entry.allowed.test(value)) {
      throw new IllegalArgumentException(
          "parameter " + name + " must be " + entry.expected + ", not '" + value + "'");
    }
    return put(name, new Rule(value, entry.expected, entry.allowed));
  }

  /** Whether the parameter has that value. */
  public boolean is(String name, String word) {
    return entry(name).value.equals(word);
  }

  /** A number's value. */
  public double get(String name) {
    return Double.parseDouble(entry(name).value);
  }

  /** The number, or the given one if the parameter is {@code auto}. */
  public double get(String name, double automatic) {
    return is(name, AUTO) ? automatic : get(name);
  }

  /** Every value, in the order of declaration. */
  public Map<String, String> asMap() {
    Map<String, String> map = new LinkedHashMap<>();
    entries.forEach((name, entry) -> map.put(name, entry.value));
    return Collections.unmodifiableMap(map);
  }

  private Rule entry(String name) {
    Rule entry = entries.get(name);
    if (entry == null) {
      throw new IllegalArgumentException(
          "unknown parameter '" + name + "'; known: " + String.join(", ", entries.keySet()));
    }
    return entry;
  }

  private Parameters put(String name, Rule entry) {
    Map<String, Rule> copy = new LinkedHashMap<>(entries);
    copy.put(name, entry);
    return new Parameters(copy);
  }

  private static boolean isBetween(String text, double above, double below) {
    try {
      double value = Double.parseDouble(text);
      // Java would take "1d" and "1f" for 1.
      return value > above && value < below && !text.matches("(?i).*[df]\\s*");
    } catch (NumberFormatException e) {
      return false;
    }
  }
}
