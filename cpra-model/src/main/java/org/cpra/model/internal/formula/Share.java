package org.cpra.model.internal.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A formula with its weight in a sum.
 *
 * @param <W> the kind of number
 */
record Share<W>(W weight, Formula formula) {
  /**
   * A sum of sums as one sum, of nodes without parts. It neither recurses nor visits a shared sum
   * twice.
   */
  static <W> List<Share<W>> flatten(
      List<Share<W>> terms,
      Function<Formula, List<Share<W>>> parts,
      BinaryOperator<W> times,
      BinaryOperator<W> plus) {
    IdentityHashMap<Formula, Integer> parents = new IdentityHashMap<>();
    IdentityHashMap<Formula, List<Share<W>>> sums = new IdentityHashMap<>();
    List<Formula> leaves = new ArrayList<>();
    Deque<Formula> open = new ArrayDeque<>();
    for (List<Share<W>> own = terms; ; ) {
      for (int t = own.size() - 1; t >= 0; t--) {
        if (parents.merge(own.get(t).formula, 1, Integer::sum) == 1) {
          open.push(own.get(t).formula);
        }
      }
      if (open.isEmpty()) {
        break;
      }
      Formula node = open.pop();
      own = parts.apply(node);
      if (own.isEmpty()) {
        leaves.add(node);
      } else {
        sums.put(node, own);
      }
    }
    IdentityHashMap<Formula, W> weights = new IdentityHashMap<>();
    Consumer<Share<W>> add =
        term -> {
          weights.merge(term.formula, term.weight, plus);
          if (parents.merge(term.formula, -1, Integer::sum) == 0
              && sums.containsKey(term.formula)) {
            open.push(term.formula);
          }
        };
    terms.forEach(add);
    while (!open.isEmpty()) {
      W weight = Objects.requireNonNull(weights.get(open.element()));
      Objects.requireNonNull(sums.get(open.pop()))
          .forEach(term -> add.accept(new Share<>(times.apply(weight, term.weight), term.formula)));
    }
    return leaves.stream()
        .map(leaf -> new Share<>(Objects.requireNonNull(weights.get(leaf)), leaf))
        .toList();
  }
}
