package org.cpra.core.internal.presolve;

import static org.cpra.core.spi.Row.NONE;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Quadratic;
import org.cpra.core.Start;
import org.cpra.core.internal.BuiltProblem;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.PrimalDual;
import org.cpra.core.spi.Row;
import org.cpra.linalg.Backend;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.Lsqr;
import org.cpra.linalg.sparse.Vectors;

/**
 * A problem on the plane of its linear equalities and fixed variables: x = x₀ + Zz, where z is a
 * subset of x. They would leave the relaxation no interior, and substituting also implies their
 * products with every variable. Z fills the rows in, so a large problem loses only its fixed
 * variables.
 */
public final class Elimination implements Substitution {
  // Up to this many variables, a dense substitution takes less time than a solve.
  private static final int LARGEST = 400;

  // Rows are of unit size, so what is left below this after cancellation is rounding.
  private static final double ROUNDING = 1e-12;

  // A purely linear variable is the pivot even at this share of the largest, as it fills nothing
  // in.
  private static final double LINEAR_PREFERENCE = 1e-2;

  // The equalities' multipliers are wanted to rounding level.
  private static final double LSQR_TOLERANCE = 1e-15;

  private final CanonicalProblem original;
  private final Program program;
  private final Box box;
  private final Backend backend;
  private final int[] free;
  private final int[] kept;
  private final List<Map<Integer, Double>> forms;
  private final CanonicalProblem problem;

  private Elimination(
      CanonicalProblem original,
      Box box,
      Map<Integer, Map<Integer, Double>> solved,
      Backend backend) {
    this.original = original;
    this.box = box;
    this.backend = backend;
    program = Program.of(original);
    free = IntStream.range(0, program.variables).filter(i -> !solved.containsKey(i)).toArray();
    forms =
        IntStream.range(0, program.variables)
            .mapToObj(i -> renumbered(solved.getOrDefault(i, Map.of(i, 1.0))))
            .toList();
    List<Quadratic> all =
        IntStream.rangeClosed(0, program.measures.size()).mapToObj(this::substituted).toList();
    kept =
        IntStream.range(0, program.measures.size())
            .filter(k -> !program.measure(k).isConstraint() || !all.get(k).isConstant())
            .toArray();
    // A problem needs a measure, if only −1 ≤ 0.
    int[] source = kept.length > 0 ? kept : new int[] {-1};
    List<Quadratic> measures =
        Arrays.stream(source)
            .mapToObj(k -> k < 0 ? Quadratic.builder().constant(-1).build() : all.get(k))
            .toList();
    problem =
        new BuiltProblem(
            free.length,
            1,
            all.get(program.measures.size()),
            measures,
            new RescaledFunction(original.function(), source, Vectors.filled(source.length, 1), 1),
            new BuiltProblem.Declared(
                original.sigmaFloor().filter(floor -> kept.length > 0).map(this::picked),
                Optional.empty()));
  }

  /**
   * The problem must be scaled. It stays as it is if nothing, or everything, would be eliminated.
   */
  public static Substitution of(
      CanonicalProblem problem, Box box, boolean byRows, Backend backend) {
    Program program = Program.of(problem);
    Map<Integer, Map<Integer, Double>> solved = new HashMap<>();
    for (int i = 0; problem.copies() == 1 && i < program.variables; i++) {
      if (box.isFixed(i)) {
        solved.put(i, new TreeMap<>(Map.of(NONE, box.lower(i))));
      }
    }

    for (int k = 0;
        byRows
            && problem.copies() == 1
            && program.variables <= LARGEST
            && k < program.measures.size();
        k++) {
      if (isEquation(program.measure(k))) {
        solve(program, program.measure(k), solved);
      }
    }
    return solved.isEmpty() || solved.size() == program.variables
        ? new Identity(problem)
        : new Elimination(problem, box, solved, backend);
  }

  private static boolean isEquation(Row row) {
    return row.role() == Role.EQUALITY && row.isLinear();
  }

  /** One step of Gauss and Jordan. A row that the others imply, or contradict, is passed over. */
  private static void solve(Program program, Row row, Map<Integer, Map<Integer, Double>> solved) {
    Map<Integer, Double> equation = new TreeMap<>(Map.of(NONE, row.constant()));
    for (int t = 0; t < row.size(); t++) {
      add(equation, row.value(t), solved.getOrDefault(row.first(t), Map.of(row.first(t), 1.0)));
    }
    equation.values().removeIf(value -> Math.abs(value) < ROUNDING);
    equation.entrySet().stream()
        .filter(term -> term.getKey() != NONE)
        .max(
            Comparator.comparingDouble(
                term ->
                    Math.abs(term.getValue())
                        * (program.isCurved(term.getKey()) ? LINEAR_PREFERENCE : 1)))
        .map(Map.Entry::copyOf)
        .ifPresent(
            pivot -> {
              equation.remove(pivot.getKey());
              equation.replaceAll((i, value) -> -value / pivot.getValue());
              for (Map<Integer, Double> form : solved.values()) {
                Double share = form.remove(pivot.getKey());
                if (share != null) {
                  add(form, share, equation);
                }
              }
              solved.put(pivot.getKey(), equation);
            });
  }

  private static void add(Map<Integer, Double> target, double factor, Map<Integer, Double> form) {
    form.forEach((i, value) -> target.merge(i, factor * value, Double::sum));
  }

  private Map<Integer, Double> renumbered(Map<Integer, Double> form) {
    Map<Integer, Double> renumbered = new TreeMap<>();
    form.forEach(
        (i, value) -> renumbered.put(i == NONE ? NONE : Arrays.binarySearch(free, i), value));
    return renumbered;
  }

  /** Writes the row as Σ xᵢ × (a form in z), and then substitutes for xᵢ too. */
  private Quadratic substituted(int k) {
    Map<Integer, Map<Integer, Double>> partners = new TreeMap<>();
    Row old = program.measure(k);
    for (int t = 0; t < old.size(); t++) {
      add(
          partners.computeIfAbsent(old.first(t), i -> new TreeMap<>()),
          old.value(t),
          old.second(t) == NONE ? Map.of(NONE, 1.0) : forms.get(old.second(t)));
    }
    Map<Integer, Map<Integer, Double>> terms = new TreeMap<>();
    for (Map.Entry<Integer, Map<Integer, Double>> partner : partners.entrySet()) {
      for (Map.Entry<Integer, Double> left : forms.get(partner.getKey()).entrySet()) {
        for (Map.Entry<Integer, Double> right : partner.getValue().entrySet()) {
          terms
              .computeIfAbsent(Math.max(left.getKey(), right.getKey()), key -> new TreeMap<>())
              .merge(
                  Math.min(left.getKey(), right.getKey()),
                  left.getValue() * right.getValue(),
                  Double::sum);
        }
      }
    }
    double constant = old.constant() + terms.getOrDefault(NONE, Map.of()).getOrDefault(NONE, 0.0);
    terms.remove(NONE);
    Row.Builder row = new Row.Builder();
    terms.forEach(
        (a, line) -> line.forEach((b, v) -> row.add(a, b, Math.abs(v) < ROUNDING ? 0 : v)));
    return row.build(k, old.role(), constant, 0).toQuadratic(1).build();
  }

  private double[] picked(double[] sigma) {
    return Arrays.stream(kept).mapToDouble(k -> sigma[k]).toArray();
  }

  @Override
  public CanonicalProblem problem() {
    return problem;
  }

  @Override
  public Start apply(Start start) {
    double[] x = start.x();
    DenseMatrix r = start.lifting();
    DenseMatrix lifting = new DenseMatrix(free.length, r.columns());
    Arrays.setAll(lifting.data(), at -> r.get(free[at / r.columns()], at % r.columns()));
    return Start.at(
        Arrays.stream(free).mapToDouble(i -> x[i]).toArray(),
        start.sigma().length == 0 ? new double[0] : picked(start.sigma()),
        lifting);
  }

  @Override
  public PrimalDual restore(PrimalDual point) {
    double[] x = new double[program.variables];
    DenseMatrix r = new DenseMatrix(x.length, point.lifting().columns());
    for (int i = 0; i < x.length; i++) {
      for (Map.Entry<Integer, Double> term : forms.get(i).entrySet()) {
        x[i] += term.getValue() * (term.getKey() == NONE ? 1 : point.x()[term.getKey()]);
        for (int c = 0; term.getKey() != NONE && c < r.columns(); c++) {
          r.data()[i * r.columns() + c] += term.getValue() * point.lifting().get(term.getKey(), c);
        }
      }
    }
    double[] sigma = new double[program.measures.size()];
    for (int k = 0; k < kept.length; k++) {
      sigma[kept[k]] = point.sigma()[k];
    }
    return new PrimalDual(x, Vectors.plus(sigma, 1, equationMultipliers(x, sigma)), r);
  }

  /** Those that make x stationary, by least squares. Fixed variables need not be. */
  private double[] equationMultipliers(double[] x, double[] sigma) {
    CompiledProblem compiled = CompiledProblem.of(original);
    double[] slope = compiled.stationarity(compiled.g(sigma), sigma, x, 1);
    Arrays.setAll(slope, i -> box.isFixed(i) ? 0 : -slope[i]);
    SparseMatrix.Builder normals = SparseMatrix.builder(x.length, sigma.length);
    for (int k = 0; k < sigma.length; k++) {
      Row row = program.measure(k);
      boolean dropped = isEquation(row) && Arrays.binarySearch(kept, k) < 0;
      for (int t = 0; dropped && t < row.size(); t++) {
        normals.add(row.first(t), k, box.isFixed(row.first(t)) ? 0 : row.value(t));
      }
    }
    return Lsqr.solve(
        backend.operator(normals.build()),
        sigma.length,
        slope,
        LSQR_TOLERANCE,
        2 * LARGEST,
        () -> false);
  }
}
