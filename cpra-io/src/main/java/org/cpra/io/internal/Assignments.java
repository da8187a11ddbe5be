package org.cpra.io.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;

/** Lists the likely layouts of one format under one header, each with its weight. */
final class Assignments {
  // A layout that lacks a role which it needs serves only to explain that.
  private static final double LACKING = -1000;

  // The user wants some column in that role.
  private static final double WANTED = 6;

  private static final int CANDIDATES = 4;

  // So many rows of words belie a heading that is only like a number's.
  private static final int MANY = 4;

  private final Sample sample;
  private final Format format;
  private final List<Role> roles;
  private final Stated stated;
  private final Naming naming;
  private final List<List<Choice>> choices = new ArrayList<>();

  private record Choice(int place, double naming, double weight) {}

  Assignments(Sample sample, Format format, Stated stated) {
    this.sample = sample;
    this.format = format;
    this.stated = stated;
    roles = format.roles();
    naming = new Naming(sample, roles);
  }

  void forEach(ObjDoubleConsumer<Layout> taker) {
    if (naming.hasKnownName()
        || sample.isHeadless()
        || sample.isJustAboveData()
        || !format.series().isEmpty()
        || stated.settlesHeader()) {
      stated
          .places(sample, format)
          .ifPresent(
              places -> {
                IntStream.range(0, roles.size()).forEach(r -> choices.add(choices(r, places)));
                extend(new Choice[roles.size()], 0, new Coherence(sample, naming, stated), taker);
              });
    }
  }

  /** The likeliest columns for a role, and none. */
  private List<Choice> choices(int r, Map<Integer, Integer> fixed) {
    Role role = roles.get(r);
    Integer own = fixed.get(r);
    if (own != null) {
      return List.of(new Choice(own, Role.NAME, own < 0 ? 0 : Role.NAME));
    }
    // Without a header, a column is better in a role that it suits poorly than in none.
    boolean fillsUp =
        sample.isHeadless()
            && (role.column().numeric() ? !stated.hasPlaces() : role.equals(Role.TIME));
    double least = role.isEssential() ? Role.NEVER : fillsUp ? Coherence.NAMELESS_STRAY : 0;
    double bonus = stated.wants(role) ? WANTED : 0;
    List<Choice> found =
        new ArrayList<>(
            sample.columns().stream()
                .filter(
                    column ->
                        !fixed.containsValue(column.place)
                            && !format.series().contains(column.place))
                .map(
                    column ->
                        new Choice(
                            column.place, naming.of(r, column.place), weight(r, column) + bonus))
                .filter(choice -> choice.weight > least + bonus)
                .sorted(Comparator.comparingDouble(choice -> -choice.weight))
                .limit(CANDIDATES)
                .toList());
    // An optional number is left out, with a warning, where two columns suit it equally.
    if (role.column().numeric()
        && !role.isEssential()
        && !fillsUp
        && found.size() > 1
        && found.get(0).weight < found.get(1).weight + Weighing.CLOSE) {
      found.clear();
    }
    found.add(new Choice(-1, 0, role.isNeeded() ? LACKING : 0));
    return found;
  }

  private double weight(int r, Profile column) {
    Role role = roles.get(r);
    double name = naming.of(r, column.place);
    boolean isTrusted = name >= Role.LETTER && role.isEssential();
    boolean isWords =
        role.column().numeric()
            && column.holdsWords()
            && name < Role.NAME
            && (!isTrusted || sample.rows.size() >= MANY);
    boolean isTaken =
        !role.isEssential() && name < Role.NAMED && naming.asEssential(column.place) >= Role.HINT;
    if (isWords || isTaken) {
      return Role.NEVER;
    }
    double content = role.content().applyAsDouble(column);
    return name
        + (isTrusted && (role.isId() || name >= Role.NAME) ? Math.max(0, content) : content);
  }

  private void extend(
      Choice[] chosen, int r, Coherence coherence, ObjDoubleConsumer<Layout> taker) {
    if (r == chosen.length) {
      Layout layout =
          new Layout(
              sample,
              format,
              Arrays.stream(chosen).mapToInt(Choice::place).toArray(),
              Arrays.stream(chosen).mapToDouble(Choice::naming).toArray());
      double weight = Arrays.stream(chosen).mapToDouble(Choice::weight).sum();
      weight += weight > LACKING / 2 ? format.sense().applyAsDouble(layout) : 0;
      if (weight > Role.NEVER) {
        taker.accept(layout, coherence.adjust(layout, weight));
      }
      return;
    }
    for (Choice choice : choices.get(r)) {
      if (choice.place < 0
          || Arrays.stream(chosen, 0, r).noneMatch(other -> other.place == choice.place)) {
        chosen[r] = choice;
        extend(chosen, r + 1, coherence, taker);
      }
    }
  }
}
