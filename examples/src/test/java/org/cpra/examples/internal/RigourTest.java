package org.cpra.examples.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cpra.examples.internal.Polynomials.minimize;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.Duality;
import org.cpra.core.Quadratic;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.Violation;
import org.cpra.core.certify.OptimalityTest;
import org.cpra.examples.internal.Formula.Form;
import org.cpra.examples.internal.Formula.Kind;
import org.cpra.examples.internal.Formula.Term;
import org.cpra.linalg.sparse.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds bounds against exact arithmetic, with no tolerance at all. {@code -Dcases=N} runs more
 * problems.
 */
class RigourTest {
  private static final int CASES = Integer.getInteger("cases", 240);
  private static final List<String> SOLVERS =
      List.of("matrix", "lowrank", "linear", "local", "global");

  private final AtomicLong comparisons = new AtomicLong();
  private final AtomicLong sharp = new AtomicLong();

  @Test
  void noBoundExceedsTheExactObjectiveOfAFeasiblePoint() {
    IntStream.range(0, CASES).parallel().forEach(this::holdToAccount);
    System.out.println(
        CASES
            + " problems, "
            + comparisons
            + " bounds, of which "
            + sharp
            + " within 1e-9 of a feasible point");
    assertThat(sharp.get()).isGreaterThan(CASES);
  }

  private void holdToAccount(int seed) {
    Families.Case example = Families.create(seed, 1e7);
    SplittableRandom random = new SplittableRandom(seed);
    double[] witness = example.toGiven(example.witness());
    Formula formula = example.given();
    CanonicalProblem problem = formula.problem();
    List<Result> results =
        SOLVERS.stream()
            .map(Solver::named)
            .filter(solver -> solver.obstacle(problem).isEmpty())
            .map(
                solver ->
                    solver.solve(
                        problem, SolverOptions.defaults().withThreads(1).withIterationLimit(2000)))
            .toList();
    List<double[]> points = new ArrayList<>(List.of(witness));
    for (Result result : results) {
      for (double share : new double[] {0, 1e-15, 1e-13, 1e-9}) {
        points.add(Vectors.plus(result.x(), share, Vectors.plus(witness, -1, result.x())));
      }
    }
    Optional<BigDecimal> least =
        points.stream()
            .filter(formula::isExactlyFeasible)
            .map(formula::exactValue)
            .min(BigDecimal::compareTo);
    for (Result result : results) {
      compare(example.name(), result.bound(), least);
      double[] sigma = result.certificate().map(Certificate::sigma).orElse(result.sigma());
      for (int t = 0; t < 4; t++) {
        compare(
            example.name(),
            Certificate.check(problem, hostile(formula, sigma, t, random)).stream()
                .mapToDouble(Certificate::bound)
                .findAny(),
            least);
      }
    }
    Optional<Term> row = formula.terms().stream().filter(Term::isConstraint).findAny();
    if (row.isPresent() && seed % 5 == 0) {
      Result result =
          Solver.named(SOLVERS.get(seed % 2))
              .solve(contradicted(formula, row.get(), witness).problem());
      assertThat(result.objective()).as("%s: %s", example.name(), result).isInfinite();
    }
  }

  /** σ a few roundings off, far off, or with huge entries that cancel on repeated rows. */
  private static double[] hostile(
      Formula formula, double[] sigma, int kind, SplittableRandom random) {
    double[] changed =
        Arrays.stream(sigma)
            .map(
                value ->
                    value
                        * (1
                            + random.nextDouble(-1, 1) * (kind == 0 ? 1e-15 : kind == 1 ? 1e-8 : 0))
                        * (kind == 2 ? Math.pow(10, random.nextDouble(-18, 18)) : 1))
            .toArray();
    List<Term> terms = formula.terms();
    int twin = terms.indexOf(terms.get(terms.size() - 1));
    if (kind == 3 && terms.size() == sigma.length) {
      double huge = Math.pow(10, random.nextDouble(0, 40));
      changed[twin] += huge;
      changed[sigma.length - 1] -= huge;
    }
    return changed;
  }

  /** With a row that asks for the opposite of the given one, by a clear margin. */
  private static Formula contradicted(Formula formula, Term row, double[] witness) {
    Form form = row.forms().get(0);
    double margin = 0.01 * (Math.abs(row.target()) + Math.abs(form.exactly(witness).doubleValue()));
    Form negated = form.moved(Vectors.filled(formula.n(), 1), new double[formula.n()], -1);
    return new Formula(
        formula.n(),
        formula.objective(),
        Stream.concat(
                formula.terms().stream(),
                Stream.of(
                    new Term(Kind.AT_MOST, 0, -row.target() - (margin > 0 ? margin : 1), negated)))
            .toList());
  }

  private void compare(String name, OptionalDouble bound, Optional<BigDecimal> least) {
    if (bound.isPresent() && least.isPresent()) {
      assertThat(bound.getAsDouble()).as(name).isFinite();
      assertThat(new BigDecimal(bound.getAsDouble())).as(name).isLessThanOrEqualTo(least.get());
      comparisons.incrementAndGet();
      sharp.addAndGet(
          least.get().doubleValue() - bound.getAsDouble() <= 1e-9 * Math.abs(bound.getAsDouble())
              ? 1
              : 0);
    }
  }

  @Test
  void multipliersThatCancelProveNothingFalse() {
    CanonicalProblem problem = minimize(2, "-xx", "yy = 1", "xx = 1", "yy = 1").build();
    assertThat(Certificate.check(problem, new double[] {1e17, 2, -1e17}).orElseThrow().bound())
        .isBetween(-2.0, -1.0);
  }

  @Test
  void insideABoxEverySigmaProvesABound() {
    CanonicalProblem problem = minimize(2, "-xx + xy").bounds(0, -1, 2).bounds(1, 0, 1).build();
    SplittableRandom random = new SplittableRandom(1);
    for (int t = 0; t < 50; t++) {
      assertThat(
              Certificate.check(problem, random.doubles(4, 0, t / 10.0 + 1e-9).toArray())
                  .orElseThrow()
                  .bound())
          .isBetween(-20.0, -4.0);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-10, 1e-3, 1, 1e4, 1e10})
  void scalingARowOrAVariableExcusesNoMiss(double factor) {
    for (double[] scales : new double[][] {{factor, 1}, {1, factor}}) {
      double row = scales[0];
      double unit = scales[1];
      CanonicalProblem problem =
          CanonicalProblem.builder(2)
              .atMost(Quadratic.builder().b(1, -1).build(), 5)
              .equalTo(Quadratic.builder().c(0, 0, 2 * row / (unit * unit)).b(1, row).build(), 0)
              .build();
      assertThat(Duality.primal(problem, new double[] {unit * (2 + 1e-13), 4})).isZero();
      assertThat(Duality.primal(problem, new double[] {unit * (2 + 1e-9), 4}))
          .isEqualTo(row < 100 ? 0 : Double.POSITIVE_INFINITY);
      Violation violation =
          Duality.violation(problem, new double[] {unit * (2 + 1e-5), 4}).orElseThrow();
      assertThat(violation.isTolerated()).isFalse();
      assertThat(violation.measure()).isEqualTo(1);
      assertThat(violation.size() / row).isCloseTo(4e-5, within(1e-9));
    }
  }

  @Test
  void anObjectiveBelowTheBoundIsNotOptimal() {
    OptimalityTest test = new OptimalityTest(1e-6, 0);
    assertThat(test.compare(1, 1 + 1e-7).isClosed()).isTrue();
    assertThat(test.compare(0.9, 1).isClosed()).isFalse();
  }
}
