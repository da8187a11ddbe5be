package org.cpra.core.internal.program;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.Curve;
import org.cpra.core.internal.curve.Curves;
import org.cpra.core.spi.Row;

/**
 * The order in which further variables follow from those before them: each by a link, or by an
 * equation that has it to the first power. That is the user's formula again, as a tape.
 */
public final class Definitions {
  // A variable that would depend on more stays free, since its products would be dense.
  private static final int MOST_SOURCES = 48;

  // Up to the first number of parameters are few, if each has the second number of definitions.
  private static final int FEW = 12;
  private static final int MANY = 5;

  public final List<Definition> steps = new ArrayList<>();

  /** The user's variables, and those further ones that nothing defines. */
  public final BitSet free = new BitSet();

  /** The measures that hold by themselves once the steps are followed. */
  public final BitSet implied = new BitSet();

  /** The few variables from which many are derived, as in a fit; they are the ones to branch on. */
  final BitSet parameters = new BitSet();

  /**
   * The definitions that stay constraints, as they would be dense; and those that define nothing.
   */
  final BitSet releasing = new BitSet();

  final BitSet redundant = new BitSet();

  private final IntPredicate staysFree;

  private final Program program;

  private final int[][] sources;
  private final BitSet known = new BitSet();

  // The roots and absolute values whose own equations are still to come.
  private final BitSet rooted = new BitSet();
  private final Map<Integer, List<CurveLink>> linksFrom = new HashMap<>();

  /** How one variable follows. */
  public sealed interface Definition {
    int variable();
  }

  /** By an equation. */
  public record ByRow(int variable, Row row) implements Definition {}

  /** By a link. */
  public record ByLink(int variable, Curve curve, int argument) implements Definition {}

  /** An absolute value that passes the test stays free, above its two lines. */
  public Definitions(Program program, IntPredicate staysFree) {
    this.staysFree = staysFree;
    this.program = program;
    sources = new int[program.variables][0];
    Lifts lifts = program.lifts;
    BitSet linked = new BitSet();
    for (Link link : program.links()) {
      if (link instanceof CurveLink own) {
        linksFrom.computeIfAbsent(own.argument(), i -> new ArrayList<>()).add(own);
        linked.set(own.value());
      }
    }
    IntStream.range(0, lifts.stated()).forEach(this::release);
    for (int i = lifts.stated(); i < program.variables; i++) {
      if (!linked.get(i) && !known.get(i) && program.isNumber(i)) {
        learn(i);
      }
    }
    lifts.definitions().stream().mapToObj(program::measure).forEach(this::take);
    IntStream.range(0, program.variables).filter(i -> !known.get(i)).forEach(this::release);
    steps.forEach(step -> Arrays.stream(sources[step.variable()]).forEach(parameters::set));
    if (parameters.cardinality() > FEW || steps.size() < MANY * parameters.cardinality()) {
      parameters.clear();
    }
  }

  boolean isDerived(int i) {
    return !parameters.isEmpty() && !free.get(i) && i < sources.length;
  }

  /**
   * The measures that do not hold by themselves. One on a single further variable may look like a
   * bound.
   */
  public List<Row> constraints() {
    Set<Row> rows = new HashSet<>(program.rows);
    return program.measures.stream()
        .filter(
            row ->
                rows.contains(row)
                    ? !implied.get(row.measure())
                    : row.measure() < program.lifts.written() && !free.get(row.first(0)))
        .toList();
  }

  /** The free variables on which it depends, in rising order; none for a number. */
  public int[] sources(int i) {
    return sources[i];
  }

  /** Those of all the row's variables. */
  public int[] sources(Row row) {
    return Arrays.stream(row.variables())
        .flatMap(i -> Arrays.stream(sources[i]))
        .distinct()
        .sorted()
        .toArray();
  }

  private void take(Row row) {
    int[] unknown = Arrays.stream(row.variables()).filter(i -> !known.get(i)).toArray();
    int[] all = sources(row);
    int k = row.measure();
    int highest = Arrays.stream(row.variables()).max().orElse(NONE);
    if (row.role() != Role.EQUALITY) {
      implied.set(k, !free.get(highest));
    } else if (unknown.length == 1 && all.length <= MOST_SOURCES) {
      sources[unknown[0]] = all;
      steps.add(new ByRow(unknown[0], row));
      implied.set(k);
      learn(unknown[0]);
    } else if (unknown.length > 0) {
      releasing.set(k);
      Arrays.stream(unknown).filter(i -> !known.get(i)).forEach(this::release);
    } else {
      implied.set(k);
      redundant.set(k, highest == NONE || !rooted.get(highest));
      rooted.clear(Math.max(0, highest));
    }
  }

  private void release(int i) {
    free.set(i);
    sources[i] = new int[] {i};
    learn(i);
  }

  private void learn(int first) {
    known.set(first);
    for (Deque<Integer> news = new ArrayDeque<>(List.of(first)); !news.isEmpty(); ) {
      for (CurveLink link : linksFrom.getOrDefault(news.pop(), List.of())) {
        if (!known.get(link.value())) {
          known.set(link.value());
          boolean isFree = link.curve().equals(Curves.ABS) && staysFree.test(link.value());
          rooted.set(
              link.value(), link.curve().equals(Curves.ABS) || link.curve().equals(Curves.SQRT));
          free.set(link.value(), isFree);
          sources[link.value()] = isFree ? new int[] {link.value()} : sources[link.argument()];
          steps.addAll(
              isFree
                  ? List.of()
                  : List.of(new ByLink(link.value(), link.curve(), link.argument())));
          news.push(link.value());
        }
      }
    }
  }
}
