package org.cpra.io.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cpra.io.text.Numbers;

/** Weighs a layout as a whole: by the order of its guesses, what it leaves over, and its header. */
final class Coherence {
  /** For each of the first few columns that are left over without a header. */
  static final double NAMELESS_STRAY = -3;

  // Likewise under a heading that says nothing known; and for any column that is
  // not used as its heading says.
  private static final double STRAY = -1;
  private static final int STRAYS = 3;
  private static final double BELIED = -6;

  // The guessed columns come out even and in order; they do so among the ids and among the numbers;
  // and without a header, each is in its usual place. Order also breaks ties.
  private static final double EVEN = 6;
  private static final double SORTED = 2;
  private static final double USUAL = 3;
  private static final double TIE = 0.1;

  // Numerals stand in the header; or they count the columns, and are unlike the rows below.
  private static final double NUMERALS = -40;
  private static final double COUNTED = 2;

  // What is likely a sentence keeps this share of its weight, and so is a last resort.
  private static final double PROSE = 0.01;

  // No sentence has more commas than a list without a header has columns.
  private static final int USUAL_WIDTH = 4;

  private final Sample sample;
  private final Naming naming;
  private final Stated stated;
  private final int[] unknown;

  Coherence(Sample sample, Naming naming, Stated stated) {
    this.sample = sample;
    this.naming = naming;
    this.stated = stated;
    unknown =
        sample.columns().stream()
            .filter(column -> !isExplained(column))
            .mapToInt(column -> column.place)
            .toArray();
  }

  private boolean isExplained(Profile column) {
    return naming.asAny(column.place) >= Role.NAMED
        || column.heading.isRemark()
        || column.heading.isCode()
        || (column.cells().isEmpty() && column.place < sample.width)
        || (column.heading.words().isEmpty()
            && column.countsUp()
            && !sample.header.cells().isEmpty());
  }

  /** From the weight of its columns, one by one. */
  double adjust(Layout layout, double weight) {
    int[] strays = Arrays.stream(unknown).filter(layout::isSpare).toArray();
    double total =
        weight
            + order(layout, strays)
            + Math.min(strays.length, STRAYS) * (sample.isHeadless() ? NAMELESS_STRAY : STRAY)
            + (belies(layout) ? BELIED : 0)
            + numerals(layout);
    return total > 0 && !stated.settlesHeader() && isProse(layout, strays) ? PROSE * total : total;
  }

  private double order(Layout layout, int[] strays) {
    int[] guesses =
        Arrays.stream(layout.guesses())
            .filter(r -> layout.role(r).isEssential() || sample.isHeadless())
            .toArray();
    int[] places = Arrays.stream(guesses).map(layout::place).toArray();
    // One column of names needs no order to be told from others that are left over.
    boolean isLoneId =
        guesses.length == 1
            && !layout.role(guesses[0]).isNeeded()
            && layout.column(guesses[0]).holdsWords();
    boolean isEven =
        isLoneId
            || places.length == 0
            || strays.length == 0
            || (stated.hasPlaces() && strays[0] > places[places.length - 1]);
    if (isEven && isSorted(places)) {
      return EVEN
          + (sample.isHeadless() && places.length > 1 && Arrays.equals(guesses, places)
              ? USUAL
              : 0);
    }
    if (Arrays.stream(guesses).anyMatch(r -> !layout.role(r).isEssential())) {
      return Role.NEVER;
    }
    boolean isSorted =
        List.of(true, false).stream()
            .allMatch(
                ofIds ->
                    isSorted(
                        Arrays.stream(guesses)
                            .filter(r -> layout.role(r).isId() == ofIds)
                            .map(layout::place)
                            .toArray()));
    return !isSorted ? 0 : isEven ? SORTED : TIE;
  }

  private static boolean isSorted(int[] places) {
    return IntStream.range(1, places.length).allMatch(k -> places[k - 1] < places[k]);
  }

  private boolean belies(Layout layout) {
    return IntStream.range(0, sample.size())
            .anyMatch(i -> naming.asEssential(i) >= Role.LETTER && layout.isSpare(i))
        || Arrays.stream(layout.guesses())
            .map(layout::place)
            .anyMatch(i -> naming.asAny(i) >= Role.LETTER);
  }

  /** A row with numbers is data, unless they name a series or count the columns. */
  private double numerals(Layout layout) {
    if (sample.isNumbered()) {
      return sample.standsOut() ? COUNTED : sample.isCutAtSpaces ? -2 * COUNTED : -COUNTED;
    }
    int[] found =
        IntStream.range(0, sample.header.cells().size())
            .filter(
                i ->
                    sample.headings().get(i).words().isEmpty()
                        && Numbers.isNumber(sample.header.cell(i))
                        && !layout.format.series().contains(i))
            .toArray();
    if (found.length == 0 || stated.settlesHeader()) {
      return 0;
    }
    return Arrays.stream(found).allMatch(layout::isSpare) ? NUMERALS : Role.NEVER;
  }

  /** A comment or a title may hold the right words by chance, but then others stand among them. */
  private boolean isProse(Layout layout, int[] strays) {
    boolean isComment = sample.header.isComment();
    boolean isAligned = sample.size() == sample.width;
    boolean isTabular = isAligned && !sample.isCutAtSpaces && sample.width > USUAL_WIDTH;
    if (isTabular || (!isComment && (isAligned || !sample.isCutAtSpaces || sample.width == 0))) {
      return false;
    }
    int[] guesses = layout.guesses();
    boolean guessesMuch = Arrays.stream(guesses).anyMatch(r -> layout.role(r).isEssential());
    int[] others =
        IntStream.concat(
                Arrays.stream(strays),
                Arrays.stream(guesses)
                    .filter(r -> !layout.role(r).isEssential())
                    .map(layout::place))
            .toArray();
    int[] named =
        layout
            .roles()
            .filter(r -> layout.has(r) && layout.isNamed(r))
            .map(layout::place)
            .sorted()
            .toArray();
    boolean lacksId = layout.roles().anyMatch(r -> layout.role(r).isId() && !layout.has(r));
    boolean isShort = named.length + layout.format.series().size() < 3;
    if (isComment
        && lacksId
        && (Arrays.stream(named).anyMatch(i -> sample.header.cell(i).length() == 1)
            || (isShort && sample.size() > 2))) {
      return true;
    }
    if (isAligned && !sample.isCutAtSpaces) {
      // Such as "edges, from, to".
      boolean opensOddly =
          isShort
              && Arrays.stream(others).anyMatch(i -> i == 0)
              && !sample.column(0).countsUp()
              && sample.column(0).holdsWords() == sample.column(1).holdsWords()
              && sample.width == 3;
      return opensOddly
          || (guessesMuch
              && layout
                  .roles()
                  .anyMatch(r -> layout.role(r).isEssential() && layout.place(r) != r));
    }
    int last = named.length == 0 ? 0 : named[named.length - 1];
    return (isComment && (guessesMuch || last >= sample.width))
        || ((isShort || !isAligned)
            && Arrays.stream(others)
                .anyMatch(i -> i < last || (i < sample.width && sample.size() > sample.width)));
  }
}
