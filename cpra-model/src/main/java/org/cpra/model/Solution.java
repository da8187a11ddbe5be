package org.cpra.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.cpra.core.Certificate;
import org.cpra.core.Outcome;
import org.cpra.core.Proof;
import org.cpra.core.Result;
import org.cpra.core.SolverOptions;
import org.cpra.core.Status;
import org.cpra.core.Termination;
import org.cpra.core.spi.Text;
import org.cpra.global.GlobalSolver;
import org.cpra.model.internal.formula.Evaluation;

/** A solver's answer to a model, in the model's own sense. Immutable. */
public final class Solution implements Outcome {
  private final Model model;
  private final Result result;
  private final Optional<Proof> proof;

  Solution(Model model, Result result, SolverOptions options) {
    this.model = model;
    this.result = result;
    Optional<Certificate> single = result.certificate().filter(found -> options.proof());
    proof =
        result
            .proof()
            .or(
                () ->
                    single.flatMap(found -> GlobalSolver.proofOf(model.problem(), found, options)))
            .map(steps -> new Proof(steps.problem(), model.value(steps.bound()), steps.claims()));
  }

  /** Whether a feasible point was found. */
  public boolean hasPoint() {
    return Double.isFinite(result.objective());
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
    double[] x = result.x();
    return new Evaluation(
                unknown -> {
                  if (!unknown.owner().equals(model.owner) || unknown.index() >= model.stated()) {
                    throw new IllegalArgumentException(
                        "the variable " + unknown.name() + " is not one of this model's");
                  }
                  return x[unknown.index()];
                })
            .of(expression.formula)
        + 0;
  }

  /** Each variable's value, by name and in order; none without a point. */
  public Map<String, Double> values() {
    Map<String, Double> values = new LinkedHashMap<>();
    double[] x = result.x();
    for (String name : hasPoint() ? model.variables() : List.<String>of()) {
      values.put(name, x[values.size()] + 0);
    }
    return Collections.unmodifiableMap(values);
  }

  /** The answer to the canonical form, with its σ. */
  public Result result() {
    return result;
  }

  @Override
  public Status status() {
    return result.status();
  }

  @Override
  public String message() {
    return result.message();
  }

  @Override
  public Termination termination() {
    return result.termination();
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
    return model.value(result.objective());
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
  public List<String> warnings() {
    return Stream.concat(model.warnings().stream(), result.warnings().stream()).toList();
  }

  @Override
  public String toString() {
    return Text.describe(this);
  }
}
