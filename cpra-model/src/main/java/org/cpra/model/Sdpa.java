package org.cpra.model;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.SolverOptions;
import org.cpra.core.UnsuitableProblemException;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Presolve;
import org.cpra.core.spi.SolveContext;
import org.cpra.model.internal.Draft;
import org.cpra.model.internal.formula.Notation;
import org.cpra.verify.Term;

/**
 * Writes the canonical dual as a semidefinite program in SDPA's sparse format (Fujisawa, Kojima and
 * Nakata, 1995), for CSDP and its like. Its optimal value is minus the bound.
 *
 * <p>It is the relaxation that the matrix solver takes, after {@link Presolve}: scaled, with (x −
 * l)(x − u) ≤ 0 for a finite range, and without linear equalities.
 */
public final class Sdpa {
  private final CanonicalProblem problem;
  private final int[] places;

  private final List<Double> costs = new ArrayList<>();
  // By matrix, block, row and column. Block 1 is G with its border, block 2 is diagonal, and each
  // further one belongs to a term of V.
  private final Map<List<Integer>, Double> entries =
      new TreeMap<>((a, b) -> Arrays.compare(a.toArray(Integer[]::new), b.toArray(Integer[]::new)));
  private int order = 1;
  private int diagonal;
  private int blocks = 2;

  private Sdpa(CanonicalProblem problem) {
    this.problem = problem;
    places = new int[problem.variables()];
  }

  /**
   * Leaves the writer open.
   *
   * @throws org.cpra.core.UnsuitableProblemException if V has a term other than squares, ranges and
   *     constraints
   */
  public static void write(CanonicalProblem problem, Writer out) throws IOException {
    Presolve presolved = Presolve.of(problem, new SolveContext(SolverOptions.defaults()));
    Sdpa program = new Sdpa(presolved.problem());
    program.assemble();
    program.put(0, 1, 1, 1, -presolved.offset() / presolved.unit());
    out.write(
        "\" The canonical dual. Its optimal value is minus the bound on the canonical form's minimum.\n");
    out.write(
        program.costs.size()
            + "\n"
            + program.blocks
            + "\n"
            + program.order
            + " -"
            + Math.max(1, program.diagonal)
            + " 2".repeat(program.blocks - 2)
            + "\n");
    out.write(
        program.costs.stream()
            .map(cost -> Notation.number(cost * presolved.unit()))
            .collect(Collectors.joining(" ", "", "\n")));
    for (Map.Entry<List<Integer>, Double> entry : program.entries.entrySet()) {
      if (entry.getValue() != 0) {
        out.write(
            entry.getKey().stream().map(String::valueOf).collect(Collectors.joining(" "))
                + " "
                + Notation.number(entry.getValue())
                + "\n");
      }
    }
  }

  private void assemble() {
    Program program = Program.of(problem);
    List<List<Term>> measures = program.measures.stream().map(Draft::terms).toList();
    List<Term> objective = Draft.terms(program.objective);
    Stream.concat(measures.stream(), Stream.of(objective))
        .flatMap(List::stream)
        .filter(term -> term.j() != Term.ONE)
        .flatMap(term -> Stream.of(term.i(), term.j()))
        .distinct()
        .sorted()
        .forEach(i -> places[i] = ++order);
    // A variable that enters only linearly stays out of the cone: its slope must be zero, which
    // takes two signs.
    for (int i = 0; i < places.length; i++) {
      places[i] = places[i] > 0 ? places[i] : -(diagonal += 2);
    }
    add(0, -1, objective);
    put(unknown(-1), 1, 1, 1, -1);
    int k = 0;
    for (CanonicalFunction term : problem.function().terms()) {
      addTerm(
          term.formula().orElseGet(() -> new CanonicalFunction.Formula("", List.of())),
          measures.get(k));
      k += term.size();
    }

    if (diagonal == 0) {
      put(0, 2, 1, 1, -1);
    }
  }

  private void addTerm(CanonicalFunction.Formula formula, List<Term> measure) {
    List<Double> numbers = formula.parameters();
    switch (formula.name()) {
      case "equality", "inequality" ->
          addConstraint(
              Stream.concat(measure.stream(), Stream.of(Term.of(-numbers.get(0)))).toList(),
              formula.name().equals("equality"));
      case "squares" -> {
        // τ ≥ σ²/2w.
        int sigma = unknown(numbers.get(1));
        add(sigma, 1, measure);
        put(sigma, ++blocks, 1, 2, 1);
        put(unknown(1), blocks, 1, 1, 2);
        put(0, blocks, 2, 2, -numbers.get(0));
      }
      case "ranges" -> {
        // (2τ + wd²)(w − 2σ) ≥ (wd)².
        double moment = numbers.get(0) * numbers.get(1);
        int sigma = unknown(0);
        add(sigma, 1, measure);
        put(sigma, ++blocks, 2, 2, -2);
        put(unknown(1), blocks, 1, 1, 2);
        put(0, blocks, 1, 1, -moment * numbers.get(1));
        put(0, blocks, 1, 2, -moment);
        put(0, blocks, 2, 2, -numbers.get(0));
      }
      default ->
          throw new UnsuitableProblemException(
              "SDPA can hold squares, ranges and constraints, but no other term of V, such as an exponential");
    }
  }

  private void addConstraint(List<Term> row, boolean isEquality) {
    if (row.stream().allMatch(term -> term.coefficient() == 0)) {
      return;
    }
    int sigma = unknown(0);
    add(sigma, 1, row);
    if (!isEquality) {
      put(sigma, 2, ++diagonal, diagonal, 1);
    }
  }

  private int unknown(double cost) {
    costs.add(cost);
    return costs.size();
  }

  /** Adds a quadratic, as a form in (1, x). */
  private void add(int matrix, double sign, List<Term> quadratic) {
    for (Term term : quadratic) {
      int row = term.i() == Term.ONE ? 1 : places[term.i()];
      int column = term.j() == Term.ONE ? 1 : places[term.j()];
      double value = sign * term.coefficient();
      if (row < 0) {
        put(matrix, 2, -row - 1, -row - 1, value);
        put(matrix, 2, -row, -row, -value);
      } else {
        put(
            matrix,
            1,
            Math.min(row, column),
            Math.max(row, column),
            row == column ? value : value / 2);
      }
    }
  }

  private void put(int matrix, int block, int row, int column, double value) {
    entries.merge(List.of(matrix, block, row, column), value, Double::sum);
  }
}
