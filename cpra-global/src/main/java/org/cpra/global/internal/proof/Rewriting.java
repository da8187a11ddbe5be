package org.cpra.global.internal.proof;

import static org.cpra.core.spi.Row.NONE;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.certify.Directed;
import org.cpra.core.internal.program.Penalty;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.ProofText;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.lp.SumsOfSquares;
import org.cpra.global.internal.store.Packer;
import org.cpra.global.internal.store.Unpacker;
import org.jspecify.annotations.Nullable;

/**
 * Numbers a program's variables and rows, and derives those that {@link SumsOfSquares} adds. In a
 * proof, each term of V's arguments and its value come between the problem's variables and any
 * further ones.
 */
final class Rewriting {
  final Labels labels;

  private final Program old;
  // For each term of V its first argument, and last the first further variable.
  private final int[] terms;
  private final Map<Row, Integer> facts = new HashMap<>();
  private final ProofText text = new ProofText();
  private int derived;

  Rewriting(Program old) {
    this.old = old;
    terms = new int[old.penalties().size() + 1];
    terms[0] = old.variables;
    old.penalties()
        .forEach(term -> terms[term.number() + 1] = terms[term.number()] + term.size() + 1);
    facts.put(old.objective, old.measures.size());
    labels =
        new Labels(
            i -> i < old.variables ? i : i - old.variables + terms[terms.length - 1],
            row -> facts.getOrDefault(row, row.measure()));
  }

  /** Of the further rows, the linear ones define the further variables. */
  ProofText derive(SumsOfSquares.Lifted lifted) {
    List<Row> rows = lifted.program().rows;
    for (Row row : rows.stream().skip(old.rows.size()).filter(Row::isLinear).toList()) {
      text.line("let");
      for (int t = 0; t < row.size(); t++) {
        text.term(row.first(t) < old.variables ? row.value(t) : 0, row.first(t), NONE);
      }
      number(row);
    }
    for (Row row : rows) {
      if (!facts.containsKey(row) && !row.equals(old.measure(row.measure()))) {
        derive(row, lifted.origins().get(row));
      }
    }
    Row objective = lifted.program().objective;
    if (!objective.equals(old.objective)) {
      begin(Integer.toString(labels.of(old.objective)), "+", objective, old.objective.constant());
      Arrays.stream(terms).skip(1).forEach(end -> text.term(1, end - 1, NONE));
    }
    return text;
  }

  /** A row without an origin is an identity. */
  private void derive(Row row, SumsOfSquares.@Nullable Origin origin) {
    if (origin == null) {
      begin("zero", "=", row, 0);
      return;
    }
    String way = row.role() != Role.INEQUALITY ? "=" : origin.sign() > 0 ? "+" : "-";
    begin(
        Integer.toString(origin.row().measure()),
        way,
        row,
        origin.sign() * origin.row().constant());
    for (Penalty term : row.isConstraint() ? List.<Penalty>of() : old.penalties()) {
      int k = row.measure() - term.first();
      text.term(k >= 0 && k < term.size() ? -1 : 0, terms[term.number()] + k, NONE);
    }
  }

  private void begin(String source, String way, Row row, double oldConstant) {
    text.line("rewrite").word(source).word(way);
    for (int t = 0; t < row.size(); t++) {
      text.term(row.value(t), labels.of(row.first(t)), labels.of(row.second(t)));
    }
    text.term(Directed.addUp(row.constant(), -oldConstant), NONE, NONE);
    number(row);
  }

  void number(Row row) {
    facts.put(row, old.measures.size() + ++derived);
  }

  void alias(Row copy, Row row) {
    facts.put(copy, labels.of(row));
  }

  /** Writes the numbers of those rows. */
  void save(List<Row> rows, Packer out) {
    out.index(derived).indices(rows.stream().mapToInt(labels::of).toArray());
  }

  void restore(List<Row> rows, Unpacker in) {
    derived = in.index();
    int[] numbers = in.indices();
    IntStream.range(0, numbers.length).forEach(r -> facts.put(rows.get(r), numbers[r]));
  }
}
