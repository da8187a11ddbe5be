package org.cpra.core.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Duality;
import org.cpra.core.Progress;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.Start;
import org.cpra.core.Status;
import org.cpra.core.Termination;
import org.cpra.core.Termination.Reason;
import org.cpra.core.conformance.KnownProblems.Known;
import org.cpra.linalg.Backends;
import org.junit.jupiter.api.Test;

/**
 * The tests that every solver passes. It must solve one easy problem; on the others it may fail,
 * but may not claim more than is true. Extend it and return yours.
 */
public abstract class SolverConformance {
  private static final CanonicalProblem WELL = KnownProblems.TILTED_WELL.problem();
  private static final SolverOptions DEFAULTS = SolverOptions.defaults();

  protected abstract Solver solver();

  @Test
  public void provesAProblemWithAnInteriorOptimum() {
    Result result = solver().solve(WELL);
    assertThat(result.status()).as(result.message()).isEqualTo(Status.OPTIMAL);
    assertThat(result.x()[0]).isCloseTo(2.114908, within(1e-3));
    assertThat(result.method()).isEqualTo(solver().name());
    String backend = Backends.all().get(0).name();
    assertThat(solver().solve(WELL, DEFAULTS.withBackend(backend)).backend()).isEqualTo(backend);
  }

  @Test
  public void claimsNothingFalseHoweverEarlyItStops() {
    for (Known known : KnownProblems.ALL) {
      for (int limit : new int[] {0, 1, 3, 500}) {
        if (solver().obstacle(known.problem()).isEmpty()) {
          assertHonest(known, solver().solve(known.problem(), DEFAULTS.withIterationLimit(limit)));
        }
      }
    }
  }

  private void assertHonest(Known known, Result result) {
    boolean branches = solver().capabilities().contains(Solver.Capability.GLOBAL);
    String context = known.name() + ": " + result;
    assertThat(result.objective())
        .as(context)
        .isEqualTo(Duality.primal(known.problem(), result.x()));
    assertThat(result.sigma()).as(context).hasSize(known.problem().function().size());
    result
        .certificate()
        .ifPresent(
            certificate -> {
              assertThat(certificate.bound())
                  .as(context)
                  .isLessThanOrEqualTo(known.optimum() + 1e-12);
              assertThat(result.bound().orElseThrow())
                  .as(context)
                  .isBetween(
                      certificate.bound(),
                      branches ? known.optimum() + 1e-12 : certificate.bound());
            });
    assertThat(result.bound().orElse(known.optimum()))
        .as(context)
        .isLessThanOrEqualTo(known.optimum() + 1e-12);
    if (result.isOptimal()) {
      assertThat(branches ? result.bound().isPresent() : result.certificate().isPresent())
          .as(context)
          .isTrue();
      assertThat(result.objective()).as(context).isCloseTo(known.optimum(), within(1e-5));
    }
    Termination termination = result.termination();
    assertThat(termination.reason()).as(context).isNotEqualTo(Reason.UNSTATED);
    if (termination.reason() == Reason.CONVERGED) {
      assertThat(termination.measured()).as(context).isLessThanOrEqualTo(termination.threshold());
    }
  }

  @Test
  public void refusesJustWhatItSaysItCannotTake() {
    for (Known known : KnownProblems.ALL) {
      Optional<String> obstacle = solver().obstacle(known.problem());
      if (obstacle.isPresent()) {
        assertThatThrownBy(() -> solver().solve(known.problem()))
            .isInstanceOf(IllegalArgumentException.class)
            .hasMessage(obstacle.get());
      } else {
        assertThat(solver().solve(known.problem()).x()).hasSize(known.problem().variables());
      }
    }
  }

  @Test
  public void stopsAtEachLimitAndSaysWhich() {
    assertStops(DEFAULTS.withCancellation(() -> true), Reason.CANCELLED);
    assertStops(DEFAULTS.withTimeLimit(Duration.ZERO), Reason.TIME_LIMIT);
    Result result = assertStops(DEFAULTS.withIterationLimit(0), Reason.ITERATION_LIMIT);
    assertThat(result.iterations()).isZero();
    assertThat(result.termination().threshold()).isZero();
  }

  private Result assertStops(SolverOptions options, Reason reason) {
    Result result = solver().solve(WELL, options);
    assertThat(result.termination().reason()).isEqualTo(reason);
    assertThat(result.status()).isIn(Status.LIMIT_REACHED, Status.OPTIMAL);
    return result;
  }

  @Test
  public void reportsItsProgress() {
    List<Progress> reports = new ArrayList<>();
    solver().solve(WELL, DEFAULTS.withListener(reports::add));
    assertThat(reports)
        .isNotEmpty()
        .isSortedAccordingTo(Comparator.comparingDouble(Progress::seconds));
    assertThat(reports)
        .noneMatch(report -> report.bound() > KnownProblems.TILTED_WELL.optimum() + 1e-12);
  }

  @Test
  public void givesOneAnswerForASeedOnAnyThreads() {
    Solver shared = solver();
    double[] alone = shared.solve(WELL, DEFAULTS.withThreads(1)).x();
    assertThat(
            IntStream.rangeClosed(1, 4)
                .parallel()
                .mapToObj(threads -> shared.solve(WELL, DEFAULTS.withThreads(threads)).x())
                .toList())
        .allMatch(x -> Arrays.equals(x, alone));
  }

  @Test
  public void takesItsOwnResultAsAStart() {
    Start start = Start.from(solver().solve(WELL));
    assertHonest(KnownProblems.TILTED_WELL, solver().solve(WELL, DEFAULTS.withStart(start)));
  }

  @Test
  public void keepsItsResultFromTheCaller() {
    Result result = solver().solve(WELL);
    result.x()[0] = Double.NaN;
    result.sigma()[0] = Double.NaN;
    result.relaxedX()[0] = Double.NaN;
    assertThat(result.x()[0] + result.sigma()[0] + result.relaxedX()[0]).isFinite();
  }

  @Test
  public void takesItsOwnParametersAndNoOthers() {
    Solver solver = solver();
    solver
        .parameters()
        .forEach(
            (name, value) ->
                assertThat(solver.with(name, value).parameters()).isEqualTo(solver.parameters()));
    assertThatThrownBy(() -> solver.with("no-such-parameter", "1"))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  public void doesWhatItDeclares() {

    if (solver().capabilities().contains(Solver.Capability.RELAXATION)) {
      Result cycle = solver().solve(KnownProblems.FIVE_CYCLE.problem());
      assertThat(cycle.status()).isEqualTo(Status.DUALITY_GAP);
      assertThat(cycle.bound().orElseThrow())
          .isCloseTo(KnownProblems.FIVE_CYCLE_RELAXED, within(1e-5));
    }
    if (solver().capabilities().contains(Solver.Capability.GLOBAL)) {
      for (Known known : KnownProblems.ALL) {
        assertThat(solver().solve(known.problem()).status())
            .as(known.name())
            .isEqualTo(Status.OPTIMAL);
      }
    }
    if (solver().capabilities().contains(Solver.Capability.CRITICAL_POINT)) {
      double x = solver().solve(WELL).relaxedX()[0];
      assertThat(x * x * x / 2 - 2 * x - 0.5).isCloseTo(0, within(1e-5));
    }
  }
}
