package org.cpra.model.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import org.cpra.io.InputException;
import org.cpra.io.text.TextLines;
import org.cpra.model.internal.formula.Disjunctions;

/**
 * The ordered sets, indicators and semi-continuous variables of a file, while it is being read.
 * They count only at its end, when all bounds are known.
 */
final class Declarations {
  private final Draft draft;
  private final Faults faults;
  private final List<OrderedSet> sets = new ArrayList<>();
  private final Map<Draft.Body, Indicator> indicators = new HashMap<>();
  private final Set<Draft.Declaration> semiContinuous = new LinkedHashSet<>();

  /** Words a fault at an earlier position in the file. */
  interface Faults {
    InputException fault(long position, String cause);
  }

  /** Its members are known by their weights. */
  record OrderedSet(int span, Map<Integer, Double> weights, long position) {}

  private record Indicator(Draft.Declaration bit, boolean value, long position) {}

  Declarations(Draft draft, Faults faults) {
    this.draft = draft;
    this.faults = faults;
  }

  Declarations(Draft draft, TextLines lines) {
    this(draft, (line, cause) -> new InputException(lines.name(), line, cause));
  }

  void beginSet(int span, long position) {
    sets.add(new OrderedSet(span, new LinkedHashMap<>(), position));
  }

  /** To the last set. Without a weight, it follows the others. */
  void addMember(Draft.Declaration variable, OptionalDouble weight, long position) {
    if (sets.isEmpty()) {
      throw faults.fault(position, "expected S1 or S2 before the members of a set");
    }
    Map<Integer, Double> weights = sets.get(sets.size() - 1).weights;
    if (weights.put(variable.index, weight.orElse(weights.size() + 1) + 0) != null) {
      throw faults.fault(position, Values.quoted(variable.name) + " is twice in one set");
    }
  }

  void indicator(Draft.Body row, Draft.Declaration bit, double value, long position) {
    if (value != 0 && value != 1) {
      throw faults.fault(position, "an indicator's value must be 0 or 1");
    }
    if (indicators.put(row, new Indicator(bit, value == 1, position)) != null) {
      throw faults.fault(position, Values.quoted(row.name) + " has two indicators");
    }
  }

  void semiContinuous(Draft.Declaration variable) {
    semiContinuous.add(variable);
  }

  /** Hands them to the draft. */
  void finish() {
    for (int k = 0; k < draft.rows.size(); k++) {
      Draft.Body row = draft.rows.get(k);
      Indicator own = indicators.get(row);
      if (own != null && !own.bit.isBit()) {
        throw faults.fault(
            own.position, "the indicator " + Values.quoted(own.bit.name) + " is not binary");
      }
      if (own != null) {
        draft.disjunctions.indicator(
            own.bit.index, own.value, Disjunctions.Clause.ofRow(k, row.lower, row.upper));
        row.lower = Double.NEGATIVE_INFINITY;
        row.upper = Double.POSITIVE_INFINITY;
      }
    }
    for (OrderedSet set : sets) {
      if (set.span == 2 && Set.copyOf(set.weights.values()).size() < set.weights.size()) {
        throw faults.fault(
            set.position, "two weights of this SOS2 set are equal, so its order is not known");
      }
      draft.disjunctions.orderedSet(
          set.span,
          set.weights.entrySet().stream()
              .sorted(Map.Entry.comparingByValue())
              .map(Map.Entry::getKey)
              .toList());
    }
    semiContinuous.stream()
        .filter(variable -> variable.lower == 0)
        .findFirst()
        .ifPresent(
            variable ->
                draft.warnings.add(
                    "the semi-continuous "
                        + Values.quoted(variable.name)
                        + " has the lower bound 0, and so no gap; some programs would take 1"));
    semiContinuous.forEach(draft.disjunctions::semiContinuous);
  }
}
