package org.cpra.global.internal.bound;

import static org.cpra.core.spi.Row.NONE;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;

/**
 * The variables that are 0 or 1 on a box, and those that equations w = a·b make products of them.
 */
public final class BitProducts {
  private final Map<Integer, Conjunction> variables = new HashMap<>();

  /**
   * The monomial xᵢxⱼ, or xᵢ where j is none.
   *
   * @param bits whose product it is
   * @param definitions the rows that say so, each after those that it rests on
   */
  public record Conjunction(int i, int j, SortedSet<Integer> bits, List<Row> definitions) {}

  /**
   * A product is 1 if others that have all its bits are (Del Pia and Khajavirad's flower
   * inequalities, SIAM J. Optim. 28, 2018).
   */
  public record Flower(Row row, Conjunction centre, List<Row> definitions) implements Lemma {}

  public BitProducts(Program program, Box box) {
    IntPredicate isUnit = i -> box.lower(i) >= 0 && box.upper(i) <= 1;
    IntStream.range(0, program.variables)
        .filter(i -> program.isWhole(i) && isUnit.test(i))
        .forEach(
            i -> variables.put(i, new Conjunction(i, NONE, new TreeSet<>(Set.of(i)), List.of())));
    for (Row row : program.rows) {
      boolean isDefinition =
          row.role() == Role.EQUALITY
              && row.size() == 2
              && row.constant() == row.limit()
              && row.value(0) == -row.value(1);
      for (int t = 0; isDefinition && t < 2; t++) {
        int w = row.first(t);
        if (row.second(t) == NONE
            && row.second(1 - t) != NONE
            && isUnit.test(w)
            && Math.abs(row.value(t)) == 1) {
          of(row.first(1 - t), row.second(1 - t))
              .map(
                  product ->
                      new Conjunction(
                          w, NONE, product.bits, join(product.definitions, List.of(row))))
              .ifPresent(product -> variables.putIfAbsent(w, product));
        }
      }
    }
  }

  private static List<Row> join(List<Row> first, List<Row> second) {
    return Stream.concat(first.stream(), second.stream()).distinct().toList();
  }

  /** Empty if that monomial is no product of bits. */
  public Optional<Conjunction> of(int i, int j) {
    Conjunction first = variables.get(i);
    Conjunction second = j == NONE ? first : variables.get(j);
    if (first == null || second == null) {
      return Optional.empty();
    }
    SortedSet<Integer> bits = new TreeSet<>(first.bits);
    bits.addAll(second.bits);
    return Optional.of(new Conjunction(i, j, bits, join(first.definitions, second.definitions)));
  }

  /** Σ petals − centre ≤ their number less one. Empty unless they have all its bits. */
  public static Optional<Lemma> flower(Conjunction centre, Set<Conjunction> petals) {
    Row.Builder terms = new Row.Builder().add(centre.i, centre.j, -1);
    List<Row> definitions = centre.definitions;
    Set<Integer> left = new HashSet<>(centre.bits);
    for (Conjunction petal : petals) {
      terms.add(petal.i, petal.j, 1);
      definitions = join(definitions, petal.definitions);
      left.removeAll(petal.bits);
    }
    return left.isEmpty() && !petals.contains(centre)
        ? Optional.of(
            new Flower(
                terms.build(NONE, Role.INEQUALITY, 0, petals.size() - 1), centre, definitions))
        : Optional.empty();
  }
}
