package org.cpra.io.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cpra.io.InputException;
import org.cpra.io.text.Columns.Column;
import org.cpra.io.text.Table;
import org.jspecify.annotations.Nullable;

/**
 * The one place that decides how a table is read. Readers offer what it could be, and each reading
 * gets a weight from its headings, its cells and their order. The heaviest is taken. A guess gives
 * a warning, and so does a rival that is not far behind; one that is close ends in a refusal.
 *
 * @param <T> what is read
 */
public final class Weighing<T> {
  static final double CLOSE = 1;
  private static final double DOUBT = 3;
  private static final int SHOWN = 12;

  private final Table table;
  private final Stated stated;
  private final List<Sample> samples;
  private final List<Reading<T>> readings = new ArrayList<>();

  /** A layout, or a form that has no roles, such as a matrix. */
  private record Reading<T>(
      double weight, @Nullable Layout layout, String form, String choice, Supplier<T> reader) {
    String words() {
      return layout == null
          ? form + " (" + choice + ")"
          : layout.words() + " (" + layout.option() + ")";
    }
  }

  /**
   * Looks at the table's first rows.
   *
   * @param usual the columns as they stand without a header
   */
  public Weighing(Table table, Map<String, String> stated, List<Column> usual) {
    this.table = table;
    this.stated = new Stated(stated);
    samples = Sample.all(table, usual, this.stated.header());
  }

  /** One for each row that may be the header, and perhaps one for none. */
  public List<Sample> samples() {
    return samples;
  }

  /** Offers each layout of a format, under each header. */
  public void offer(Format format, Function<Layout, T> reader) {
    samples.forEach(sample -> offer(sample, format, reader));
  }

  public void offer(Sample sample, Format format, Function<Layout, T> reader) {
    new Assignments(sample, format, stated)
        .forEach(
            (layout, weight) -> {
              if (weight > Role.NEVER) {
                readings.add(new Reading<>(weight, layout, "", "", () -> reader.apply(layout)));
              }
            });
  }

  /**
   * Offers a form without roles, unless the user has named columns.
   *
   * @param choice the option that would ask for it
   */
  public void offer(double weight, String form, String choice, Supplier<T> reader) {
    if (weight > Role.NEVER && !stated.hasPlaces() && stated.header().orElse(0) == 0) {
      readings.add(new Reading<>(weight, null, form, choice, reader));
    }
  }

  /** Whether the user has named columns, or some reading leaves nothing to guess. */
  public boolean isNamed() {
    return stated.hasPlaces()
        || readings.stream()
            .anyMatch(
                own -> own.weight > 0 && own.layout != null && own.layout.guesses().length == 0);
  }

  /** Reads the table in the heaviest way. */
  public T read() {
    readings.sort(Comparator.comparingDouble(reading -> -reading.weight));
    if (readings.isEmpty()) {
      throw new InputException(
          table.name,
          stated.fault().isEmpty() ? "no row holds the expected numbers" : stated.fault());
    }
    Reading<T> best = readings.get(0);
    Layout layout = best.layout;
    if (layout != null && best.weight < 0) {
      throw unexplained(layout);
    }
    List<Reading<T>> rivals =
        readings.stream()
            .skip(1)
            .takeWhile(other -> other.weight > best.weight - DOUBT)
            .filter(other -> layout == null || other.layout == null || !layout.isLike(other.layout))
            .toList();
    for (Reading<T> rival : rivals) {
      if (rival.weight > best.weight - CLOSE
          && !(layout != null && rival.layout != null && layout.partsAlike(rival.layout))) {
        throw refusal(
            Optional.ofNullable(layout).or(() -> Optional.ofNullable(rival.layout)),
            "the table can be read in two ways; choose " + best.words() + ", or " + rival.words());
      }
    }
    String guess = layout == null ? "" : guess(layout);
    if (!guess.isEmpty()) {
      table.warn(guess);
    }
    rivals.stream()
        .findFirst()
        .ifPresent(rival -> table.warn("it could also be read with " + rival.words()));
    try {
      return best.reader.get();
    } catch (InputException e) {
      if (guess.isEmpty() || String.valueOf(e.getMessage()).contains("--columns")) {
        throw e;
      }
      throw new InputException(
          table.name,
          String.valueOf(e.getMessage()).substring(table.name.length() + 2) + "; " + guess);
    }
  }

  /** Empty if each column is named, or stands in its usual place under no header. */
  private String guess(Layout layout) {
    int[] guesses =
        layout
            .roles()
            .filter(r -> layout.has(r) && !layout.isNamed(r))
            .filter(
                r ->
                    layout.role(r).isMeasured()
                        || (layout.role(r).equals(Role.TIME)
                            && (layout.sample.isHeadless() || stated.wants(Role.TIME))))
            .toArray();
    boolean isUsual =
        layout.sample.header.cells().isEmpty()
            && Arrays.stream(guesses).allMatch(r -> layout.place(r) == r);
    return guesses.length == 0 || isUsual
        ? ""
        : (layout.sample.isNumbered()
                ? "line " + layout.sample.header.line() + " was taken as the header, and "
                : "")
            + layout
                .words(Arrays.stream(guesses))
                .replaceFirst("(?s)^(column (\\d+|'.*?')) as ", "$1 was taken as ")
            + "; if that is wrong, change "
            + layout.option();
  }

  private InputException unexplained(Layout layout) {
    int[] lacking =
        layout.roles().filter(r -> layout.role(r).isNeeded() && !layout.has(r)).toArray();
    if (lacking.length == 0 && !stated.fault().isEmpty() && layout.guesses().length > 0) {
      return new InputException(table.name, stated.fault());
    }
    return refusal(
        Optional.of(layout),
        (lacking.length > 0
                ? "no column is left that could be " + layout.role(lacking[0]).name()
                : "too little tells the columns apart")
            + ". They are "
            + IntStream.range(0, Math.min(SHOWN, layout.sample.size()))
                .mapToObj(layout.sample::column)
                .map(
                    own ->
                        (own.place + 1)
                            + (own.title.isEmpty() ? "" : " " + Table.quote(own.title))
                            + " ("
                            + own.content()
                            + ")")
                .collect(Collectors.joining(", "))
            + (layout.sample.size() > SHOWN
                ? " and " + (layout.sample.size() - SHOWN) + " more"
                : "")
            + (lacking.length > 0
                ? "; the table needs "
                    + layout
                        .roles()
                        .filter(r -> layout.role(r).isEssential())
                        .mapToObj(r -> layout.role(r).name())
                        .collect(Collectors.joining(", "))
                    + ", which a header or --columns can name"
                : "; name them in a header, or as in " + layout.option()));
  }

  private InputException refusal(Optional<Layout> layout, String cause) {
    return layout
        .map(own -> own.sample.header)
        .map(
            header ->
                new InputException(
                    table.name, header.line() + (header.cells().isEmpty() ? 1 : 0), cause))
        .orElseGet(() -> new InputException(table.name, cause));
  }
}
