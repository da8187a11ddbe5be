package org.cpra.snl;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cpra.core.Certificate;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.Start;
import org.cpra.core.Status;
import org.cpra.core.internal.Prover;
import org.cpra.core.internal.Run;
import org.cpra.core.internal.Text;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.snl.internal.Assessment;
import org.cpra.snl.internal.Diagnosis;
import org.cpra.snl.internal.Framework;
import org.cpra.snl.internal.Lifted;
import org.cpra.snl.internal.LinkProblem;
import org.cpra.snl.internal.Noise;
import org.cpra.snl.internal.Outliers;
import org.cpra.snl.internal.Piece;
import org.cpra.snl.internal.Refiner;
import org.cpra.snl.internal.Residuals;
import org.cpra.snl.internal.Search;
import org.cpra.snl.internal.Survey;

/** One localization from start to end: screen, fit, bound, judge. */
final class Locating {
  private final Localizer settings;
  private final Network network;
  private final Survey survey;
  private final Run run;
  private final boolean squared;
  private final double[] x;
  private final boolean[] dropped;
  private final AtomicInteger iterations = new AtomicInteger();
  // The links that are fitted: as ranges, and as the chosen loss sees them.
  private Framework ranges;
  private Framework fitted;
  private boolean finished;
  private Status status = Status.CRITICAL_POINT;
  private String message = "the best local minimum found";
  private String method = "auto";
  private OptionalDouble bound = OptionalDouble.empty();
  private double[] multipliers = new double[0];

  Locating(Localizer settings, Network network, Run run) {
    this.settings = settings;
    this.network = network;
    this.run = run;
    survey = network.survey;
    squared = settings.loss == Loss.SQUARED;
    x = survey.fixed.clone();
    dropped = new boolean[network.links()];
    ranges = survey.framework;
    fitted = squared ? survey.squared() : ranges;
    network.warnings().forEach(run::warn);
  }

  Localization locate() {
    if (settings.robust) {
      dropOutliers();
    }
    List<Piece> pieces = settings.solver == null ? search() : solveWith(settings.solver);

    if (!finished) {
      run.warn(
          "the positions are unfinished"
              + (settings.solver == null ? "" : "; the auto method is the one for real networks"));
    }
    if (settings.solver == null) {
      seekBound();
    }
    Noise noise = Noise.of(pieces, survey.hasSigma, repeatedVariance());
    Assessment assessment = new Assessment(survey, pieces, noise, finished, run);
    Piece.gather(pieces, x);
    double objective = loss(link -> true) + lossOfRepeats();
    if (bound.isPresent()) {
      weighBound(objective);
    }
    Diagnosis diagnosis = new Diagnosis(survey, x, run);
    int[] suspects = diagnosis.suspects(pieces, settings.robust ? dropped : null);
    diagnosis.warn(assessment, noise, ranges, suspects.length, settings.robust);
    BitSet suspect = new BitSet();
    for (int link : suspects) {
      suspect.set(link);
    }
    return new Located(
        status,
        message,
        method,
        run.backendName(),
        iterations.get(),
        run.seconds(),
        objective,
        bound,
        run.warnings(),
        network,
        x,
        assessment,
        noise.factor(),
        suspects,
        suspect,
        multipliers);
  }

  private void dropOutliers() {
    Framework medians = survey.medians();
    List<Piece> pieces = Piece.split(medians, x);
    Piece.forEach(
        pieces,
        run,
        piece -> {
          Outliers.Finding finding =
              Outliers.find(piece.framework(), piece.x(), survey.hasSigma, run);
          piece.moveTo(finding.x());
          for (int e = 0; e < finding.dropped().length; e++) {
            dropped[piece.patch().links()[e]] = finding.dropped()[e];
          }
        });
    Piece.gather(pieces, x);
    Residuals residuals = new Residuals(medians, x, survey.hasSigma);
    for (int e = 0; e < dropped.length; e++) {
      dropped[e] |= medians.graph.from[e] >= medians.free && residuals.isSuspect(e);
    }
    ranges = medians.keeping(e -> !dropped[e]);
    fitted =
        squared
            ? ranges.with(
                ranges.distance,
                Vectors.scale(ranges.weight.clone(), Math.pow(survey.frame.scale(), 2)))
            : ranges;
  }

  private List<Piece> search() {
    List<Piece> pieces = Piece.split(ranges, x);

    Piece.forEach(
        pieces,
        run,
        piece -> {
          Search search =
              new Search(
                  piece.framework(), piece.x(), run, 2 * piece.framework().free > ranges.free);
          piece.moveTo(search.solve(settings.robust ? piece.x() : null));
          iterations.addAndGet(search.steps());
        });
    finished = !run.shouldStop();
    if (!finished) {
      status = Status.LIMIT_REACHED;
      message = run.stopReason();
    }
    return polished(pieces);
  }

  /** The search works on ranges; under the squared loss its answer needs a last refinement. */
  private List<Piece> polished(List<Piece> pieces) {
    Piece.gather(pieces, x);
    if (!squared) {
      return pieces;
    }
    List<Piece> refined = Piece.split(fitted, x);
    Piece.forEach(
        refined,
        run,
        piece ->
            new Refiner(piece.framework(), ranges.dim, true, run).refine(piece.x(), 1e-13, 100));
    Piece.gather(refined, x);
    return Piece.split(ranges, x);
  }

  private List<Piece> solveWith(Solver solver) {
    LinkProblem problem = new LinkProblem(fitted, x, squared);
    method = solver.name();
    if (problem.variables() == 0) {
      throw new IllegalArgumentException("no sensor has a usable range");
    }
    Result result = solver.solve(problem, run.nested(0.9));
    run.absorb(result);
    status = result.status();
    message = result.message();
    iterations.set(result.iterations());
    result.certificate().ifPresent(certificate -> takeBound(problem, certificate));
    if (result.safeguardSteps() > 0) {
      run.warn("the safeguard took " + Text.count(result.safeguardSteps(), "step"));
    }
    if (status != Status.BREAKDOWN) {
      problem.patch.put(result.x(), x);
    }
    List<Piece> pieces = Piece.split(ranges, x);
    finished = status == Status.OPTIMAL || status == Status.CRITICAL_POINT;
    if (solver.name().equals("linear") || result.isOptimal() || status == Status.BREAKDOWN) {
      return pieces;
    }
    message = "positions refined from the relaxation (" + message.split("; ", 2)[0] + ")";
    Lifted lifted = new Lifted(problem.patch, result.lifting(), ranges.nodes);
    Piece.forEach(
        pieces,
        run,
        piece ->
            piece.moveTo(
                new Search(piece.framework(), piece.x(), run).improve(lifted.flatten(piece))));
    finished = !run.shouldStop();
    return polished(pieces);
  }

  /**
   * An exact fit is proved by σ = 0. Any other bound costs a relaxation, so it must be asked for.
   */
  private void seekBound() {
    boolean exact =
        loss(link -> !isBetweenAnchors(link)) <= LinkProblem.negligible(fitted, squared);
    if (!exact && !settings.bound) {
      message += "; no bound was sought";
      return;
    }
    LinkProblem problem = new LinkProblem(fitted, x, squared);
    if (exact) {
      new Prover(problem, run)
          .proveAtZero()
          .ifPresent(certificate -> takeBound(problem, certificate));
      return;
    }
    Result result =
        Solver.named("lowrank")
            .solve(
                problem,
                run.nested(0.9)
                    .withStart(Start.at(Arrays.copyOf(problem.patch.get(x), problem.variables()))));
    run.absorb(result);
    message += "; bound from the lowrank method (" + result.message().split("; ", 2)[0] + ")";
    result.certificate().ifPresent(certificate -> takeBound(problem, certificate));
    status =
        status == Status.LIMIT_REACHED || result.status() == Status.LIMIT_REACHED
            ? Status.LIMIT_REACHED
            : result.status() == Status.DUALITY_GAP ? Status.DUALITY_GAP : status;
  }

  private void takeBound(LinkProblem problem, Certificate certificate) {
    bound =
        OptionalDouble.of(
            problem.unit * certificate.bound() + loss(this::isBetweenAnchors) + lossOfRepeats());
    double[] sigma = certificate.sigma();
    int[] kept = IntStream.range(0, dropped.length).filter(e -> !dropped[e]).toArray();
    multipliers = new double[dropped.length];
    for (int k = 0; k < sigma.length; k++) {
      multipliers[kept[problem.patch.links()[k]]] =
          sigma[k] * problem.unit / Math.pow(survey.frame.scale(), 2);
    }
  }

  private void weighBound(double objective) {
    double gap = objective - bound.getAsDouble();
    double allowed =
        run.options.gapTolerance() * loss(link -> !isBetweenAnchors(link))
            + LinkProblem.negligible(fitted, squared)
            + 4 * Math.ulp(objective);
    status =
        gap <= allowed ? Status.OPTIMAL : status == Status.OPTIMAL ? Status.CRITICAL_POINT : status;
    message =
        message.replaceFirst("; gap .*", "")
            + "; gap "
            + Text.brief(Math.max(0, gap))
            + (gap <= allowed ? " is within " : " exceeds ")
            + Text.brief(allowed);
  }

  private boolean isBetweenAnchors(int link) {
    return fitted.graph.from[link] >= fitted.free;
  }

  private double loss(IntPredicate counted) {
    double sum = 0;
    for (int e = 0; e < fitted.links(); e++) {
      if (counted.test(e)) {
        sum +=
            fitted.misfit(x, e)
                * (squared ? Math.pow(fitted.length(x, e) + fitted.distance[e], 2) : 1);
      }
    }
    return sum / 2;
  }

  /** The part of the loss that no position can change: how far repeats differ among themselves. */
  private double lossOfRepeats() {
    return scatter(fitted, squared);
  }

  private double repeatedVariance() {
    return survey.repeats() == 0 ? 0 : 2 * scatter(ranges, false) / survey.repeats();
  }

  private double scatter(Framework merged, boolean squaredLoss) {
    double sum = 0;
    for (int e = 0; survey.repeats() > 0 && !settings.robust && e < merged.links(); e++) {
      sum += survey.scatter(e, merged.distance[e], squaredLoss);
    }
    return sum;
  }
}
