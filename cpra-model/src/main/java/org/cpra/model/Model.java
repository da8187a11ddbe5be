package org.cpra.model;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.ProblemBuilder;
import org.cpra.core.Progress;
import org.cpra.core.Quadratic;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.Start;
import org.cpra.core.UnsuitableProblemException;
import org.cpra.core.certify.Enclosures;
import org.cpra.global.GlobalSolver;
import org.cpra.io.Input;
import org.cpra.model.internal.CanonicalText;
import org.cpra.model.internal.Draft;
import org.cpra.model.internal.ModelFamily;
import org.cpra.model.internal.ModelFiles;
import org.cpra.verify.Statement;

/**
 * A model with named variables, from a formula or a file, and its canonical form. That always
 * minimizes, so a maximum appears in it negated; {@link #value} turns it back. Immutable.
 */
public final class Model {
  // The absolute gap at which solvers of such files usually stop.
  private static final double NEGLIGIBLE_GAP = 1e-6;

  /** What its expressions' variables must belong to. */
  final Object owner;

  private final Draft draft;
  private final CanonicalProblem problem;

  Model(Draft draft, Object owner) {
    this.owner = owner;
    this.draft = draft;
    ProblemBuilder builder =
        CanonicalProblem.builder(draft.variables.size())
            .objective(draft.objective.toRow().toQuadratic(draft.maximize ? -1 : 1).build())
            .negligibleGap(NEGLIGIBLE_GAP);
    for (Draft.ConvexTerm term : draft.penalties) {
      builder.add(
          term.function(),
          term.measures().stream().map(Model::quadratic).toArray(Quadratic[]::new));
    }
    Stream.concat(draft.rows.stream(), draft.definitions.stream())
        .forEach(row -> restrict(builder, quadratic(row), row.lower, row.upper));
    if (!draft.further.isEmpty()) {
      builder.rounding(draft::completed);
    }
    draft.usual.forEach((i, range) -> builder.usualRange(i, range[0], range[1]));
    for (Draft.Declaration variable : draft.variables) {
      if (variable.lower <= variable.upper) {
        builder.bounds(variable.index, variable.lower, variable.upper);
      } else {
        restrict(
            builder,
            Quadratic.builder().b(variable.index, -1).build(),
            variable.lower,
            variable.upper);
        draft.warnings.add("the lower bound of '" + variable.name + "' is above its upper bound");
      }
      if (variable.whole) {
        builder.whole(variable.index);
      }
    }
    // A canonical problem needs a measure, even if nothing is constrained.
    if (draft.penalties.isEmpty()
        && draft.definitions.isEmpty()
        && draft.rows.stream().allMatch(row -> isFree(row.lower, row.upper))
        && draft.variables.stream().allMatch(variable -> isFree(variable.lower, variable.upper))) {
      builder.atMost(Quadratic.builder().build(), 1);
    }
    problem = builder.build();
  }

  /** Starts a model from a formula. */
  public static ModelBuilder builder() {
    return new ModelBuilder();
  }

  /**
   * Reads an LP, MPS, NL or QPLIB file, gzipped or not. The content decides the format.
   *
   * @throws org.cpra.io.InputException if it cannot be read whole
   */
  public static Model read(Input input) {
    return new Model(ModelFiles.read(input), input);
  }

  /** The global optimum, with the default options. */
  public Solution solve() {
    return solve(SolverOptions.defaults());
  }

  /** The global optimum, or the best point and bound when a limit is reached. */
  public Solution solve(SolverOptions options) {
    return solve(new GlobalSolver(), options);
  }

  /**
   * What that solver finds. The gap tolerance is 1e-4 unless you set it, and progress is in the
   * model's own sense.
   */
  public Solution solve(Solver solver, SolverOptions options) {
    UnsuitableProblemException.check(solver, problem);
    SolverOptions own =
        options.withListener(
            p ->
                options
                    .listener()
                    .onProgress(
                        new Progress(
                            p.stage(),
                            p.iteration(),
                            p.seconds(),
                            value(p.objective()),
                            value(p.bound()),
                            p.residual())));
    own = options.hasGapTolerance() ? own : own.withGapTolerance(ModelFamily.TOLERANCE);
    if (options.start().isEmpty() && !draft.start.isEmpty()) {
      own =
          own.withStart(
              Start.at(
                  draft.completed(
                      IntStream.range(0, draft.stated())
                          .mapToDouble(i -> draft.start.getOrDefault(i, 0.0))
                          .toArray())));
    }
    return new Solution(this, solver.solve(problem, own), own);
  }

  /**
   * Λ, V, G(σ) and F(σ) as text. Variables and measures are in the order that a proof counts them
   * in.
   */
  public String canonicalForm() {
    return CanonicalText.of(
        problem,
        draft.variables.stream().map(variable -> variable.name).toList(),
        draft.stated(),
        draft.maximize);
  }

  private static Quadratic quadratic(Draft.Body body) {
    return body.toRow().toQuadratic(1).build();
  }

  private static boolean isFree(double lower, double upper) {
    return Double.isInfinite(lower) && Double.isInfinite(upper);
  }

  private static void restrict(
      ProblemBuilder builder, Quadratic measure, double lower, double upper) {
    if (lower == upper) {
      builder.equalTo(measure, lower);
      return;
    }
    if (Double.isFinite(lower)) {
      builder.atLeast(measure, lower);
    }
    if (Double.isFinite(upper)) {
      builder.atMost(measure, upper);
    }
  }

  /**
   * The canonical form. Its variables are those of {@link #variables}, and then any that lifting
   * has added.
   */
  public CanonicalProblem problem() {
    return problem;
  }

  /**
   * What a proof about this model is checked against. The bound that it verifies is in the model's
   * own sense.
   */
  public Statement statement() {
    return new Statement(
        "model", List.of(Statements.minimization(problem)), bounds -> value(bounds[0]));
  }

  /** The names of the variables. */
  public List<String> variables() {
    return draft.variables.stream().limit(draft.stated()).map(variable -> variable.name).toList();
  }

  int stated() {
    return draft.stated();
  }

  /** The number of constraints, not counting bounds. */
  public int constraints() {
    return draft.rows.size();
  }

  /** Whether the objective is to be maximized. */
  public boolean maximizes() {
    return draft.maximize;
  }

  /** An objective or a bound of the canonical form, in the model's own sense. */
  public double value(double canonical) {
    return draft.maximize ? 0 - canonical : canonical + 0;
  }

  /** Conventions that the reading relied on, and oddities of the file. */
  public List<String> warnings() {
    return List.copyOf(draft.warnings);
  }

  /**
   * The most by which a point misses a constraint, a bound or a whole value, each in its own units.
   */
  public double violation(double[] values) {
    double[] x = draft.completed(values);
    double worst = 0;
    for (Draft.Declaration variable : draft.variables) {
      double value = x[variable.index];
      worst = Math.max(worst, Math.max(variable.lower - value, value - variable.upper));
      worst = Math.max(worst, variable.whole ? Math.abs(value - Math.rint(value)) : 0);
    }
    for (Draft.Body row : draft.rows) {
      Enclosures sum = new Enclosures(1);
      row.toRow().addTo(sum, 0, x);
      worst = Math.max(worst, Math.max(row.lower - sum.value(0), sum.value(0) - row.upper));
    }
    return worst;
  }
}
