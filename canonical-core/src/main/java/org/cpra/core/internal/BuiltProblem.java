package org.cpra.core.internal;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Quadratic;
import org.cpra.core.UnsuitableProblemException;
import org.cpra.core.certify.Enclosures;
import org.cpra.core.internal.program.Lifts;
import org.cpra.core.internal.program.Original;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.ScalarMatrices;

/** A problem that is given by its coefficients. Its Λ is exact to the last digit. */
public final class BuiltProblem implements CanonicalProblem {
  private final int variables;
  private final int copies;
  private final Quadratic objective;
  private final List<Quadratic> measures;
  private final CanonicalFunction function;
  private final Declared declared;
  private final CompiledProblem compiled;
  private final Program program;
  private Optional<Original> original = Optional.empty();
  private boolean isSealed;

  /** What a problem may declare beside its coefficients. */
  public record Declared(
      Optional<double[]> floor,
      Optional<double[]> interior,
      BitSet whole,
      UnaryOperator<double[]> rounding,
      double negligibleGap,
      Map<Integer, double[]> usual) {
    /** Only bounds on σ and an interior point. */
    public Declared(Optional<double[]> floor, Optional<double[]> interior) {
      this(floor, interior, new BitSet(), x -> x, Sensitivity.DEFAULT_GAP, Map.of());
    }
  }

  public BuiltProblem(
      int variables,
      int copies,
      Quadratic objective,
      List<Quadratic> measures,
      CanonicalFunction function,
      Declared declared) {
    this.variables = variables;
    this.copies = copies;
    this.objective = objective;
    this.measures = List.copyOf(measures);
    this.function = function;
    this.declared = declared;
    compiled =
        new CompiledProblem(variables / copies, copies, objective, measures.size(), measures::get);
    program = Program.read(this);
  }

  private BuiltProblem(BuiltProblem same, Program program) {
    variables = same.variables;
    copies = same.copies;
    objective = same.objective;
    measures = same.measures;
    function = same.function;
    declared = same.declared;
    compiled = same.compiled;
    this.program = program;
    original = same.original;
  }

  public BuiltProblem withOriginal(Original written, Lifts lifts) {
    BuiltProblem copy =
        new BuiltProblem(this, lifts.stated() == variables ? program : program.with(lifts));
    copy.original = Optional.of(written);
    copy.isSealed = lifts.isRelaxed();
    return copy;
  }

  public BuiltProblem unsealed() {
    return isSealed ? new BuiltProblem(this, program) : this;
  }

  /** Why it keeps its coefficients to itself, if it does. */
  public Optional<String> obstacle() {
    return isSealed
        ? Optional.of(
            "the model has functions that no quadratic measure states; use the solver global or local")
        : Optional.empty();
  }

  private <T> T unlessSealed(T coefficients) {
    if (isSealed) {
      throw new UnsuitableProblemException(obstacle().orElseThrow());
    }
    return coefficients;
  }

  public Optional<Original> original() {
    return original;
  }

  public Program program() {
    return program;
  }

  @Override
  public int variables() {
    return variables;
  }

  @Override
  public int copies() {
    return copies;
  }

  @Override
  public CanonicalFunction function() {
    return function;
  }

  @Override
  public double[] lambda(double[] x) {
    Enclosures values = new Enclosures(measures.size());
    double[] xi = new double[measures.size()];
    for (int k = 0; k < xi.length; k++) {
      program.measure(k).addTo(values, k, x);
      values.add(k, program.measure(k).limit());
      xi[k] = values.value(k);
    }
    return xi;
  }

  @Override
  public SparseMatrix g(double[] sigma) {
    return ScalarMatrices.toSparse(unlessSealed(compiled).g(sigma));
  }

  @Override
  public double[] f(double[] sigma) {
    return unlessSealed(compiled).f(sigma);
  }

  @Override
  public Quadratic measure(int k) {
    return unlessSealed(measures).get(k);
  }

  @Override
  public Quadratic quadraticPart() {
    return unlessSealed(objective);
  }

  @Override
  public Optional<double[]> sigmaFloor() {
    return declared.floor.map(double[]::clone);
  }

  @Override
  public Optional<double[]> interior() {
    return declared.interior.map(double[]::clone);
  }

  @Override
  public boolean isWhole(int variable) {
    return declared.whole.get(variable);
  }

  @Override
  public double[] round(double[] x) {
    return declared.rounding.apply(x);
  }

  @Override
  public double negligibleGap() {
    return declared.negligibleGap;
  }

  @Override
  public Optional<double[]> usualRange(int variable) {
    return Optional.ofNullable(declared.usual.get(variable)).map(double[]::clone);
  }
}
