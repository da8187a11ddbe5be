package org.cpra.model.internal;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.ProblemBuilder;
import org.cpra.core.Quadratic;
import org.cpra.core.internal.program.Lifts;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.ProofText;
import org.cpra.core.spi.Row;

/**
 * A draft as a canonical problem, with the lines by which a proof derives it from the user's input.
 */
public final class CanonicalForm {
  /** The absolute gap at which solvers of such files usually stop. */
  public static final double NEGLIGIBLE_GAP = 1e-6;

  public final CanonicalProblem problem;

  public final Lifts lifts;

  private final Draft draft;
  private final ProblemBuilder builder;

  // The last variable, which is 1, and carries what a constant has beyond one double; or none.
  private final int one;
  private final boolean standsAsItIs;

  // For each measure that is no bound and no argument of V, the step that derives it.
  private final List<String> steps = new ArrayList<>();

  /** Version 1 of proofs dropped those tails of constants. */
  public CanonicalForm(Draft draft, boolean keepsTails) {
    this.draft = draft;
    one = keepsTails && draft.hasTails() ? draft.variables.size() : NONE;
    standsAsItIs = draft.formulas.isEmpty() && one == NONE;
    builder = CanonicalProblem.builder(Math.max(one + 1, draft.variables.size()));
    builder
        .objective(quadratic(draft.objective, draft.maximize ? -1 : 1))
        .negligibleGap(NEGLIGIBLE_GAP);
    for (Draft.ConvexTerm term : draft.penalties) {
      builder.add(
          term.function(),
          term.measures().stream().map(measure -> quadratic(measure, 1)).toArray(Quadratic[]::new));
    }
    draft.rows.forEach(
        row ->
            restrict(
                quadratic(row, 1),
                row.lower,
                row.upper,
                () -> "fact " + steps.size() + (standsAsItIs ? "" : " " + row.scale)));
    int first =
        draft.penalties.stream().mapToInt(term -> term.measures().size()).sum() + steps.size();
    int stated = steps.size();
    draft.definitions.forEach(
        row -> restrict(quadratic(row, 1), row.lower, row.upper, () -> row.name));
    BitSet definitions = new BitSet();
    definitions.set(first, first + steps.size() - stated);
    lifts =
        new Lifts(draft.stated(), first, definitions, List.copyOf(draft.links), draft.needsLinks);
    draft.variables.forEach(this::declare);
    draft.usual.forEach((i, range) -> builder.usualRange(i, range[0], range[1]));
    if (one != NONE) {
      builder.bounds(one, 1, 1);
    }
    if (one != NONE || draft.variables.size() > draft.named().size()) {
      builder.rounding(this::completed);
    }
    // A canonical problem needs a measure, even if nothing is constrained.
    if (one == NONE
        && draft.penalties.isEmpty()
        && steps.isEmpty()
        && draft.variables.stream()
            .allMatch(
                variable ->
                    Double.isInfinite(variable.lower) && Double.isInfinite(variable.upper))) {
      builder.atMost(Quadratic.builder().build(), 1);
    }
    problem = builder.build();
  }

  private void declare(Draft.Declaration variable) {
    if (variable.lower <= variable.upper) {
      builder.bounds(variable.index, variable.lower, variable.upper);
    } else {
      restrict(
          Quadratic.builder().b(variable.index, -1).build(),
          variable.lower,
          variable.upper,
          () -> "bound");
    }
    if (variable.whole) {
      builder.whole(variable.index);
    }
  }

  private Quadratic quadratic(Draft.Body body, double sign) {
    Quadratic.Builder quadratic = body.toRow().toQuadratic(sign);
    for (double tail : one == NONE ? List.<Double>of() : body.tails) {
      quadratic.b(one, -sign * tail);
    }
    return quadratic.build();
  }

  private void restrict(Quadratic measure, double lower, double upper, Supplier<String> step) {
    if (lower == upper) {
      builder.equalTo(measure, lower);
    } else if (Double.isFinite(lower)) {
      builder.atLeast(measure, lower);
    }
    if (Double.isFinite(lower)) {
      steps.add(step.get());
    }
    if (lower != upper && Double.isFinite(upper)) {
      builder.atMost(measure, upper);
      steps.add(step.get());
    }
  }

  /** The names of all its variables. */
  public List<String> names() {
    List<String> names =
        new ArrayList<>(draft.variables.stream().map(variable -> variable.name).toList());
    if (one != NONE) {
      names.add("_" + (draft.further.size() + 1));
    }
    return names;
  }

  /** With each further variable at the value that the user's own give it. */
  public double[] completed(double[] own) {
    double[] x = draft.completed(own);
    if (one != NONE) {
      x = Arrays.copyOf(x, one + 1);
      x[one] = 1;
    }
    return x;
  }

  /** The lines that restate the user's input as this problem, numbered as a proof's tree needs. */
  public String restatement() {
    Program program = Program.of(problem);
    ProofText text = new ProofText().line("restate");
    draft.steps.forEach(step -> step.accept(text));
    if (one != NONE) {
      text.line("let", 1);
    }
    int k = 0;
    int next = program.variables;
    for (Draft.ConvexTerm term : draft.penalties) {
      int first = next;
      for (int end = k + term.measures().size(); k < end; k++) {
        write(program.measure(k), text.line("let"));
        write(program.measure(k), text.line("identity")).term(-1, next++, NONE);
      }
      text.line(term.step().apply(first));
      next++;
    }

    for (String step : steps) {
      Row row = program.measure(k++);
      text.line(step);
      if (!(standsAsItIs && step.startsWith("fact"))) {
        write(row, text);
      }
    }
    for (Row bound : program.measures.subList(k, program.measures.size())) {
      write(bound, text.line(bound.role() == Role.EQUALITY ? "value" : "bound"));
    }
    return write(program.objective, text.line("minimize")).toString();
  }

  private static ProofText write(Row row, ProofText line) {
    for (int t = 0; t < row.size(); t++) {
      line.term(row.value(t), row.first(t), row.second(t));
    }
    return line.term(row.constant(), NONE, NONE).term(-row.limit(), NONE, NONE);
  }
}
