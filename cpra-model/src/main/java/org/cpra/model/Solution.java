package org.cpra.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.cpra.core.Outcome;
import org.cpra.core.Proof;
import org.cpra.core.Result;
import org.cpra.core.SolverOptions;
import org.cpra.core.Status;
import org.cpra.core.Termination;
import org.cpra.core.spi.SolveContext;
import org.cpra.core.spi.Text;
import org.cpra.global.GlobalSolver;
import org.cpra.model.internal.Binding;
import org.cpra.model.internal.Magnitudes;
import org.cpra.model.internal.formula.Duals;
import org.cpra.model.internal.formula.Graph;
import org.cpra.verify.Assessment;

/** A solver's answer to a model, in the model's own sense. Immutable. */
public final class Solution implements Outcome {
  // The miss that other solvers usually tolerate.
  private static final double NEARLY = 1e-6;

  private final Model model;
  private final Result result;
  private final double[] x;
  private final Optional<Assessment> point;
  private final Optional<Proof> proof;
  private final List<String> warnings;
  private final double dualSeconds;

  // Why the solver's own claim does not stand for the model as it was written, if it does not.
  private final Optional<String> objection;

  Solution(Model model, Result result, SolverOptions options) {
    this.model = model;
    this.result = result;
    dualSeconds =
        options.timeLimit().map(limit -> limit.toSeconds() + 1.0).orElse(Double.POSITIVE_INFINITY);
    double[] found = result.x();
    x =
        IntStream.range(0, model.stated())
            .mapToDouble(i -> (model.problem().isWhole(i) ? Math.rint(found[i]) : found[i]) + 0)
            .toArray();
    Assessment judged = model.judged.assess(x);
    boolean isClaimed = Double.isFinite(result.objective());
    point = isClaimed && judged.isFeasible() ? Optional.of(judged) : Optional.empty();
    objection =
        isClaimed && !judged.isFeasible()
            ? Optional.of(
                "the solver's point misses the model as it was written, by "
                    + Text.brief(judged.violation()))
            : Optional.empty();
    proof =
        options.proof() && model.draft.ownFunction().isEmpty()
            ? GlobalSolver.proofOfResult(model.problem(), result, options).map(this::restated)
            : Optional.empty();
    warnings = warnings(judged, options);
  }

  private List<String> warnings(Assessment last, SolverOptions options) {
    SolveContext notes = new SolveContext(options);
    model.warnings().forEach(notes::warn);
    Magnitudes.warnings(model.draft).forEach(notes::warn);
    notes.absorb(result);
    if (result.termination().reason() == Termination.Reason.INFEASIBLE
        && last.violation() <= NEARLY
        && !Double.isNaN(last.objective())) {
      notes.warn(
          "the model is infeasible only by a little: one point misses nothing by more than "
              + Text.brief(last.violation())
              + ", which other solvers may accept");
    }
    Optional<String> own = model.draft.ownFunction().filter(name -> options.proof());
    own.ifPresentOrElse(
        name ->
            notes.warn(
                "the proof file is missing, as its format does not have the function " + name),
        () -> notes.requireProof(proof, bound(), model.problem().negligibleGap()));
    return notes.warnings();
  }

  private Proof restated(Proof steps) {
    return new Proof(
        steps.problem(),
        model.value(steps.bound()),
        out -> {
          out.write(model.form.restatement());
          steps.claims().writeTo(out);
        });
  }

  /** Whether a feasible point was found. */
  public boolean hasPoint() {
    return point.isPresent();
  }

  /**
   * The most by which the point misses a constraint or a bound, each in its own units; NaN without
   * one.
   */
  public double violation() {
    return point.map(Assessment::violation).orElse(Double.NaN);
  }

  /**
   * The value of a variable at the point, or of any expression in them.
   *
   * @throws IllegalStateException if there is no point
   */
  public double value(Expression expression) {
    if (!hasPoint()) {
      throw new IllegalStateException("there is no feasible point: " + message());
    }
    return Graph.value(
        expression.formula,
        unknown -> {
          if (!unknown.owner().equals(model.owner) || unknown.index() >= model.stated()) {
            throw new IllegalArgumentException(
                "the variable " + unknown.name() + " is not one of this model's");
          }
          return x[unknown.index()];
        });
  }

  /** Each variable's value, by name and in order; none without a point. */
  public Map<String, Double> values() {
    Map<String, Double> values = new LinkedHashMap<>();
    for (String name : hasPoint() ? model.variables() : List.<String>of()) {
      values.put(name, x[values.size()]);
    }
    return Collections.unmodifiableMap(values);
  }

  /**
   * The constraints that hold with nothing to spare, and then such bounds of variables that are not
   * binary, each with that limit; none without a point. A constraint without a name has its place,
   * counted from 1.
   */
  public Map<String, Double> binding() {
    return hasPoint()
        ? Collections.unmodifiableMap(Binding.at(model.draft, model.form.completed(x)))
        : Map.of();
  }

  /**
   * For each of {@link Model#constraintNames}, the rate at which the objective changes with its
   * limit, while whole variables and the cases of disjunctions are held. They are computed at each
   * call, within about the solve's time limit again, and are not certified. Empty without a point,
   * or if that has no Lagrange multipliers.
   */
  public Optional<double[]> duals() {
    long start = System.nanoTime();
    return hasPoint()
        ? Duals.at(model.draft, x, () -> (System.nanoTime() - start) / 1e9 > dualSeconds)
        : Optional.empty();
  }

  /** The answer to the canonical form, with its σ. */
  public Result result() {
    return result;
  }

  @Override
  public Status status() {
    return objection.isPresent() && result.status() != Status.LIMIT_REACHED
        ? Status.STALLED
        : result.status();
  }

  @Override
  public String message() {
    return objection.orElseGet(result::message);
  }

  @Override
  public Termination termination() {
    return objection
        .map(words -> new Termination(Termination.Reason.NO_PROGRESS, words))
        .orElseGet(result::termination);
  }

  @Override
  public String method() {
    return result.method();
  }

  @Override
  public String backend() {
    return result.backend();
  }

  @Override
  public int iterations() {
    return result.iterations();
  }

  @Override
  public double seconds() {
    return result.seconds();
  }

  @Override
  public double objective() {
    return model.value(
        point
            .map(Assessment::objective)
            .orElse(objection.isPresent() ? Double.POSITIVE_INFINITY : result.objective()));
  }

  @Override
  public OptionalDouble bound() {
    return result.bound().stream().map(model::value).findAny();
  }

  @Override
  public Optional<Proof> proof() {
    return proof;
  }

  @Override
  public OptionalLong openSubproblems() {
    return result.openSubproblems();
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public String toString() {
    return Text.describe(this);
  }
}
