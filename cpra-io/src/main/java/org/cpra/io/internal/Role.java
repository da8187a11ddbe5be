package org.cpra.io.internal;

import java.util.Collection;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.cpra.io.text.Columns.Column;

/**
 * A use for a column, and the evidence for it. Weights add up, like the logarithms of odds.
 *
 * @param isNeeded whether a reading without it is none
 * @param hints names that suggest it, where it has none of its own
 * @param content the weight of what a column holds
 */
public record Role(
    Column column, boolean isNeeded, List<String> hints, ToDoubleFunction<Profile> content) {
  public static final double NEVER = Double.NEGATIVE_INFINITY;

  /** The weight of a heading that is the role's name. */
  public static final double NAME = 20;

  /** Such as "range_std" beside "range". */
  static final double PHRASE = 14;

  /** A single letter may mean much else. */
  static final double LETTER = 10;

  /** A name that only suggests the role; and the likeliest of those in a header. */
  static final double HINT = 7;

  private static final double FIRST_HINT = 9;

  /** The least weight of a heading that leaves nothing to guess. */
  static final double NAMED = 6;

  static final double MENTION = 4;

  // Of two names, the one that is listed first wins by this much for each place.
  private static final double RANK = 0.01;

  public static final Role TIME = new Role(Column.TIME, false, List.of(), Role::timeWeight);

  /** The day, where another column has the time of day. */
  public static final Role DATE =
      new Role(
          Column.optional("day"),
          false,
          List.of("date", "datum"),
          column -> column.holdsDays() ? 3 : NEVER);

  public static final Role UNIT = new Role(Column.UNIT, false, List.of(), Role::unitWeight);

  /** With the evidence that suits its kind. */
  public static Role of(Column column) {
    if (column.equals(Column.TIME) || column.equals(Column.UNIT)) {
      return column.equals(Column.TIME) ? TIME : UNIT;
    }
    return new Role(
        column,
        column.required(),
        List.of(),
        column.numeric() || !column.required() ? any -> 0 : Role::idWeight);
  }

  /** An id that a table may lack. */
  public static Role optionalId(String names, String hints) {
    return new Role(Column.text(names), false, List.of(hints.split(" ", -1)), Role::idWeight);
  }

  /** With further evidence. */
  public Role plus(ToDoubleFunction<Profile> more) {
    return new Role(
        column, isNeeded, hints, own -> content.applyAsDouble(own) + more.applyAsDouble(own));
  }

  private static double idWeight(Profile column) {
    if (column.heading.isRemark()) {
      return -NAME;
    }
    if (column.holdsWords() && (column.holdsTimes() || column.holdsStatus())) {
      return -12;
    }
    return column.hasGaps() ? -12 : column.holdsFractions() && !column.heading.isCode() ? -3 : 0;
  }

  private static double timeWeight(Profile column) {
    if (column.holdsTimes() && (column.holdsWords() || column.rises())) {
      return column.holdsDays() ? 3.5 : 5;
    }
    if (!column.rises()) {
      return -9;
    }
    return column.place > 0 ? -3 : column.holdsFractions() ? 3.5 : -0.5;
  }

  /** A "unit" may also be a device, and one such as "px" converts to nothing. */
  private static double unitWeight(Profile column) {
    if (column.holdsWords() && column.cells().stream().allMatch(Units::isUnit)) {
      return 2;
    }
    return column.holdsWords() && column.cells().stream().anyMatch(Units::isUnit)
        ? -NAME + 2
        : -2 * NAME;
  }

  public String name() {
    return column.names().get(0);
  }

  boolean isId() {
    return column.required() && !column.numeric();
  }

  /** Whether it is an id or a number, and so enters the answer. */
  boolean isMeasured() {
    return column.required() || column.numeric();
  }

  /** Whether to mistake it is to answer another question. */
  boolean isEssential() {
    return column.required();
  }

  /**
   * For each heading, its weight as this role's. Only the likeliest name counts in full.
   *
   * @param context words that may stand beside a name
   */
  double[] naming(List<Heading> headings, Collection<String> context, boolean isComment) {
    double[] weights = new double[headings.size()];
    if (headings.stream().allMatch(heading -> heading.words().isEmpty())) {
      return weights;
    }
    Heading best = null;
    for (int rank = 0; rank < column.names().size(); rank++) {
      String name = column.names().get(rank);
      for (int i = 0; i < weights.length; i++) {
        if (weights[i] == 0 && headings.get(i).is(name)) {
          boolean isTwin =
              headings.get(i).equals(best) && name.length() > 1 && isEssential() && !isComment;
          weights[i] =
              best != null && !isTwin
                  ? HINT - RANK * rank
                  : name.length() > 1 ? NAME : column.equals(Column.TIME) ? NAMED : LETTER;
          best = best == null ? headings.get(i) : best;
        }
      }
    }
    boolean isFirst = best == null;
    for (String hint : hints) {
      for (int i = 0; i < weights.length; i++) {
        if (weights[i] == 0
            && headings.get(i).amountsTo(List.of(hint), hints)
            && !headings.get(i).amountsTo(column.names(), context)) {
          weights[i] = isFirst ? FIRST_HINT : HINT;
          isFirst = false;
        }
      }
    }
    for (int i = 0; i < weights.length; i++) {
      weights[i] = weights[i] > 0 ? weights[i] : suggestion(headings.get(i), context, best == null);
    }
    return weights;
  }

  private double suggestion(Heading heading, Collection<String> context, boolean isOpen) {
    if (heading.amountsTo(column.names(), context)) {
      return isOpen ? PHRASE : MENTION;
    }
    boolean counts = isEssential() || column.equals(Column.TIME);
    return counts && heading.mentions(column.names()) ? MENTION : 0;
  }
}
