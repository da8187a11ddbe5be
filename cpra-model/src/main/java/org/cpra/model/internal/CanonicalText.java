package org.cpra.model.internal;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.internal.program.CurveLink;
import org.cpra.core.internal.program.Link;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.model.internal.formula.Notation;

/** A canonical problem in stock functions, written out for a person. */
public final class CanonicalText {
  private final List<String> names;
  private final Map<List<Integer>, StringBuilder> g =
      new TreeMap<>(
          Comparator.<List<Integer>>comparingInt(at -> at.get(0))
              .thenComparingInt(at -> at.get(1)));
  private final Map<Integer, StringBuilder> f = new TreeMap<>();

  private CanonicalText(List<String> names) {
    this.names = names;
  }

  /** Of the names, the first {@code stated} are the user's. */
  public static String of(
      CanonicalProblem problem, List<String> names, int stated, boolean negated) {
    CanonicalText entries = new CanonicalText(names);
    Program program = Program.of(problem);
    List<String> lines = new ArrayList<>();
    lines.add("Minimize V(Λ(x)) + U(x)" + (negated ? ", which is the objective negated" : ""));
    lines.add(
        "x = ("
            + String.join(", ", names)
            + ")"
            + (stated < names.size() ? ", lifted from " + names.get(stated) + " on" : ""));
    String whole =
        IntStream.range(0, names.size())
            .filter(problem::isWhole)
            .mapToObj(names::get)
            .collect(Collectors.joining(", "));
    lines.addAll(whole.isEmpty() ? List.of() : List.of("Whole: " + whole));
    lines.add("U(x) = " + entries.add(program.objective, ""));
    StringBuilder v = new StringBuilder();
    int k = 0;
    for (CanonicalFunction term : problem.function().terms()) {
      CanonicalFunction.Formula formula = term.formula().orElseThrow();
      String limit = addTerm(formula, k, term.size(), v);
      for (int end = k + term.size(); k < end; k++) {
        lines.add("Λ" + k + "(x) = " + entries.add(program.measure(k), "σ" + k) + limit);
      }
    }
    lines.add(
        "V(ξ) = "
            + Notation.finish(v)
            + (problem.function().terms().stream()
                    .anyMatch(term -> term.role(0) != CanonicalFunction.Role.PENALTY)
                ? ", where the constraints hold"
                : ""));
    for (Link link : program.links()) {
      if (link instanceof CurveLink own) {
        lines.add(
            "Link: "
                + names.get(own.value())
                + " = "
                + Notation.call(own.curve(), names.get(own.argument())));
      }
    }
    entries.g.forEach(
        (at, entry) ->
            lines.add(
                "G(σ)[" + names.get(at.get(0)) + ", " + names.get(at.get(1)) + "] = " + entry));
    entries.f.forEach((i, entry) -> lines.add("F(σ)[" + names.get(i) + "] = " + entry));
    return String.join("\n", lines) + "\n";
  }

  /** Adds a term to V; or returns the constraint that it is. */
  private static String addTerm(
      CanonicalFunction.Formula formula, int k, int size, StringBuilder v) {
    double first = formula.parameters().get(0);
    switch (formula.name()) {
      case "squares" -> {
        StringBuilder root = new StringBuilder("ξ" + k);
        Notation.append(root, -formula.parameters().get(1), "");
        Notation.append(
            v, first / 2, formula.parameters().get(1) == 0 ? root + "^2" : "(" + root + ")^2");
      }
      case "exponential" -> Notation.append(v, first, "exp(ξ" + k + ")");
      case "logSumExp" ->
          Notation.append(
              v,
              1 / first,
              IntStream.range(k, k + size)
                  .mapToObj(
                      own ->
                          " + exp("
                              + (first == 1 ? "" : Notation.number(first) + "*")
                              + "ξ"
                              + own
                              + ")")
                  .collect(Collectors.joining("", "log(1", ")")));
      default -> {
        return ", with ξ"
            + k
            + (formula.name().equals("equality") ? " = " : " ≤ ")
            + Notation.number(first);
      }
    }
    return "";
  }

  /** Adds a row's share to G and F, and returns it as text. */
  private String add(Row row, String multiplier) {
    StringBuilder text = new StringBuilder();
    for (int t = 0; t < row.size(); t++) {
      int i = row.first(t);
      int j = row.second(t);
      Notation.append(
          text, row.value(t), names.get(i) + (j == NONE ? "" : i == j ? "^2" : "*" + names.get(j)));
      StringBuilder entry =
          j == NONE
              ? f.computeIfAbsent(i, at -> new StringBuilder())
              : g.computeIfAbsent(List.of(i, j), at -> new StringBuilder());
      Notation.append(entry, (j == NONE ? -1 : i == j ? 2 : 1) * row.value(t), multiplier);
    }
    Notation.append(text, row.constant(), "");
    return Notation.finish(text);
  }
}
