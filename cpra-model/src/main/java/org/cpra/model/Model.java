package org.cpra.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Progress;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.Start;
import org.cpra.core.UnsuitableProblemException;
import org.cpra.core.internal.program.Original;
import org.cpra.global.GlobalSolver;
import org.cpra.io.Input;
import org.cpra.model.internal.CanonicalForm;
import org.cpra.model.internal.CanonicalText;
import org.cpra.model.internal.Draft;
import org.cpra.model.internal.Judge;
import org.cpra.model.internal.ModelFamily;
import org.cpra.model.internal.ModelFiles;
import org.cpra.verify.Minimization;
import org.cpra.verify.Statement;

/**
 * A model with named variables, from a formula or a file, and its canonical form. That always
 * minimizes, so a maximum appears in it negated; {@link #value} turns it back. Immutable.
 */
public final class Model {

  /** What its expressions' variables must belong to. */
  final Object owner;

  final Draft draft;
  final CanonicalForm form;
  private final CanonicalProblem problem;

  /** The model as it was written, on which points are judged. */
  final Minimization judged;

  Model(Draft draft, Object owner) {
    this.owner = owner;
    this.draft = draft;
    form = new CanonicalForm(draft, true);
    for (Draft.Declaration variable : draft.variables) {
      if (variable.lower > variable.upper) {
        draft.warnings.add("the lower bound of '" + variable.name + "' is above its upper bound");
      }
    }
    judged = draft.statement();
    int firstRow = draft.penalties.stream().mapToInt(term -> term.measures().size()).sum();
    problem = new Judge(judged, firstRow, this::written).behind(form.problem, form.lifts);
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
      own = own.withStart(startAt(draft.start));
    }
    return new Solution(
        this,
        solver.solve(problem, own.withProof(own.proof() && draft.ownFunction().isEmpty())),
        own);
  }

  /**
   * A start from values of some or all of the variables, by name. The others keep the model's own
   * initial values; failing those, a real one begins near zero, and a whole one is left to the
   * search.
   *
   * @throws IllegalArgumentException if a name is no variable's, or a value is not finite
   */
  public Start start(Map<String, Double> values) {
    Map<String, Integer> places = new HashMap<>();
    draft.named().forEach(variable -> places.put(variable.name, variable.index));
    Map<Integer, Double> known = new HashMap<>(draft.start);
    values.forEach(
        (name, value) -> {
          Integer place = places.get(name);
          if (place == null || !Double.isFinite(value)) {
            throw new IllegalArgumentException(
                place == null
                    ? "the model has no variable '" + name + "'"
                    : "the start of '" + name + "' is not finite");
          }
          known.put(place, value);
        });
    return startAt(known);
  }

  private Start startAt(Map<Integer, Double> known) {
    double[] own = new double[stated()];
    Arrays.setAll(own, i -> known.getOrDefault(i, undecided(draft.variables.get(i))));
    return Start.at(form.completed(own));
  }

  /** A search holds a whole variable only where its start is whole. */
  private static double undecided(Draft.Declaration variable) {
    double nearest = Math.max(variable.lower, Math.min(variable.upper, 0));
    return !Double.isFinite(nearest)
        ? 0
        : !variable.whole || variable.lower == variable.upper
            ? nearest
            : nearest + (nearest < variable.upper ? 0.5 : -0.5);
  }

  /**
   * Λ, V, G(σ) and F(σ) as text. Variables and measures are in the order that a proof counts them
   * in.
   */
  public String canonicalForm() {
    return CanonicalText.of(
        Original.unsealed(problem), form.names(), draft.named().size(), draft.maximize);
  }

  /**
   * The canonical form. Its variables are those of {@link #variables}, and then any that lifting
   * has added. If it needs links, it refuses to give G, F and its measures, which would be only a
   * relaxation of it.
   */
  public CanonicalProblem problem() {
    return problem;
  }

  /**
   * What a proof about this model is checked against. The bound that it verifies is in the model's
   * own sense.
   */
  public Statement statement() {
    return new Statement("model", List.of(written()), bounds -> value(bounds[0]));
  }

  private Minimization written() {
    Minimization written = draft.statement();
    written.negligibleGap(CanonicalForm.NEGLIGIBLE_GAP);
    written.restateBy(form::restatement);
    written.inVersionOne(this::inVersionOne);
    return written;
  }

  private Minimization inVersionOne() {
    Draft former = draft.inVersionOne();
    Minimization statement = Statements.minimization(new CanonicalForm(former, false).problem);
    if (former.isRounded || former.hasTails()) {
      statement.markRounded();
    }
    return statement;
  }

  /** The names of the variables. */
  public List<String> variables() {
    return draft.named().stream().map(variable -> variable.name).toList();
  }

  int stated() {
    return draft.stated();
  }

  /** The number of constraints, not counting bounds. */
  public int constraints() {
    return draft.constraints();
  }

  /** Their names, in order. One that has none is called by its place, counted from 1. */
  public List<String> constraintNames() {
    return IntStream.range(0, constraints()).mapToObj(draft::nameOf).toList();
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
    double[] x = Arrays.copyOf(values, stated());
    draft.disjunctions.settle(x, x.length, false);
    return judged.assess(x).violation();
  }
}
