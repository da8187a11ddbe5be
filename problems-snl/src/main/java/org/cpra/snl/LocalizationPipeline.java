package org.cpra.snl;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.Start;
import org.cpra.core.Status;
import org.cpra.core.Termination;
import org.cpra.core.UnsuitableProblemException;
import org.cpra.core.certify.CertificateChecker;
import org.cpra.core.certify.OptimalityTest;
import org.cpra.core.spi.SolveContext;
import org.cpra.core.spi.Text;
import org.cpra.global.GlobalSolver;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.snl.internal.canonical.LiftedPositions;
import org.cpra.snl.internal.canonical.LocalizationProblem;
import org.cpra.snl.internal.model.NormalizedNetwork;
import org.cpra.snl.internal.model.Piece;
import org.cpra.snl.internal.model.RangeGraph;
import org.cpra.snl.internal.rigidity.Assessment;
import org.cpra.snl.internal.rigidity.Framing;
import org.cpra.snl.internal.search.MultiStart;
import org.cpra.snl.internal.search.NewtonRefinement;
import org.cpra.snl.internal.statistics.CommonOffset;
import org.cpra.snl.internal.statistics.NoisePool;
import org.cpra.snl.internal.statistics.OutlierDetection;
import org.cpra.snl.internal.statistics.SuspectLinks;

/** One localization from start to end: screen the links, fit, bound, and assess. */
record LocalizationPipeline(Localizer settings, Network network, SolveContext context) {
  // A solver's share of a time limit; the rest is for refinement and the verdicts.
  private static final double SOLVER_SHARE = 0.9;

  // Above this many sensors, the relaxation needs several columns, of which each costs a round to
  // find.
  private static final int LARGE = 200;

  // Above this many, its further digits cost far more than they are worth beside its gap.
  private static final int FULL_ACCURACY = 600;
  private static final double LARGE_ACCURACY = 1e-2;
  private static final String FIRST_COLUMNS = "7";
  // The squared loss's minimum lies next to the range loss's, and is refined to rounding level.
  private static final double POLISH_TOLERANCE = 1e-13;
  private static final int POLISH_STEPS = 100;

  /** Positions for all nodes, and whether they have settled enough to be judged. */
  private record Fit(
      List<Piece> pieces,
      double[] x,
      boolean finished,
      String method,
      int iterations,
      Claim claim) {}

  /** What can be said of a fit, before its gap is weighed. */
  private record Claim(
      Status status, Termination termination, String message, Optional<LossBound> bound) {}

  Localization locate() {
    network.warnings().forEach(context::warn);
    Calibration calibration = Calibration.of(settings, network, trial -> search(trial).x, context);
    FittedLinks links = calibration.links();
    Solver solver = settings.solver;
    boolean global = solver != null && solver.capabilities().contains(Solver.Capability.GLOBAL);
    Fit fit = solver == null || global ? search(links) : solveWith(solver, links);
    boolean branches =
        settings.proof == Localizer.Proof.EXACT
            && (links.variableLoss(fit.x) > links.negligibleLoss()
                || (context.options().proof()
                    && fit.pieces.stream().anyMatch(piece -> piece.ranges().links() > 0)));
    fit =
        branches ? prove(solver != null && global ? solver : new GlobalSolver(), links, fit) : fit;
    if (!fit.finished) {
      context.warn(
          "the positions are unfinished"
              + (solver == null || global ? "" : "; the auto method is the one for real networks"));
    }
    return conclude(
        calibration,
        fit,
        !branches && (solver == null || global) ? seekBound(links, fit) : fit.claim);
  }

  private Fit prove(Solver solver, FittedLinks links, Fit fit) {
    GlobalFit found = GlobalFit.of(solver, links, fit.x, context, SOLVER_SHARE);
    return new Fit(
        Piece.split(links.ranges(), found.x()),
        found.x(),
        fit.finished,
        solver.name(),
        found.nodes(),
        new Claim(
            found.status(),
            found.termination(),
            "explored "
                + Text.count(found.nodes(), "node")
                + (found.termination().reason() == Termination.Reason.GAP_CLOSED
                    ? ""
                    : ", " + found.termination().message()),
            Optional.of(
                new LossBound(
                    found.bound(),
                    Vectors.filled(links.dropped().length, Double.NaN),
                    found.proof()))));
  }

  private Fit search(FittedLinks links) {
    List<Piece> pieces = Piece.split(links.ranges(), links.start());
    AtomicInteger steps = new AtomicInteger();
    AtomicBoolean limited = new AtomicBoolean();
    AtomicInteger starts = new AtomicInteger();
    AtomicInteger allowed = new AtomicInteger();
    Piece.forEach(
        pieces,
        context,
        piece -> {
          boolean main = 2 * piece.ranges().free > links.ranges().free;
          MultiStart.Found found =
              new MultiStart(piece.ranges(), piece.x(), context, main)
                  .solve(settings.robust ? piece.x() : null);
          piece.moveTo(found.x());
          // Pieces are searched side by side, each under the whole limit.
          steps.accumulateAndGet(found.steps(), Math::max);
          limited.compareAndSet(false, found.limited());
          starts.addAndGet(found.starts());
          allowed.addAndGet(found.mostStarts());
        });
    boolean finished = !context.shouldStop() && !limited.get();
    Termination termination =
        finished
            ? new Termination(
                Termination.Reason.SEARCH_ENDED,
                starts.get(),
                allowed.get(),
                "the best local minimum found")
            : context.limitReached(steps.get()).orElseThrow();
    double[] x = polished(links, Piece.gather(pieces, links.start()));
    return new Fit(
        links.squared() ? Piece.split(links.ranges(), x) : pieces,
        x,
        finished,
        "auto",
        steps.get(),
        new Claim(
            finished ? Status.CRITICAL_POINT : Status.LIMIT_REACHED,
            termination,
            termination.message(),
            Optional.empty()));
  }

  /** The search works on ranges; under the squared loss its answer needs a last refinement. */
  private double[] polished(FittedLinks links, double[] x) {
    if (!links.squared()) {
      return x;
    }
    List<Piece> pieces = Piece.split(links.fitted(), x);
    Piece.forEach(
        pieces,
        context,
        piece ->
            new NewtonRefinement(piece.ranges(), piece.ranges().dim, true, context)
                .refine(piece.x(), POLISH_TOLERANCE, POLISH_STEPS));
    return Piece.gather(pieces, x);
  }

  private Fit solveWith(Solver solver, FittedLinks links) {
    LocalizationProblem problem = links.problem(links.start());
    if (problem.variables() == 0) {
      throw new UnsuitableProblemException("no sensor has a usable range");
    }
    UnsuitableProblemException.check(solver, problem);
    Result result = solver.solve(problem, context.nested(SOLVER_SHARE).withDescent(false));
    context.absorb(result);
    if (result.safeguardSteps() > 0) {
      context.warn("the safeguard took " + Text.count(result.safeguardSteps(), "step"));
    }
    Optional<LossBound> bound = LossBound.of(result.certificate(), problem, links, context);
    double[] x = links.start().clone();
    if (result.status() != Status.BREAKDOWN) {
      problem.patch.put(result.x(), x);
    }
    boolean finished = result.isOptimal() || result.status() == Status.CRITICAL_POINT;
    String message = bound.isPresent() ? result.termination().message() : result.message();
    if (!result.isOptimal()
        && result.status() != Status.BREAKDOWN
        && !solver.capabilities().contains(Solver.Capability.CRITICAL_POINT)) {
      x =
          refined(
              links, x, new LiftedPositions(problem.patch, result.lifting(), links.ranges().nodes));
      finished = !context.shouldStop();
      x = polished(links, x);
      message = "positions refined from the relaxation (" + result.termination().message() + ")";
    }
    return new Fit(
        Piece.split(links.ranges(), x),
        x,
        finished,
        solver.name(),
        result.iterations(),
        new Claim(result.status(), result.termination(), message, bound));
  }

  private double[] refined(FittedLinks links, double[] x, LiftedPositions lifted) {
    List<Piece> pieces = Piece.split(links.ranges(), x);
    Piece.forEach(
        pieces,
        context,
        piece ->
            piece.moveTo(
                new MultiStart(piece.ranges(), piece.x(), context).improve(lifted.flatten(piece))));
    return Piece.gather(pieces, x);
  }

  /**
   * An exact fit is proved by σ = 0. Any other bound costs a relaxation, so it must be asked for.
   */
  private Claim seekBound(FittedLinks links, Fit fit) {
    Claim claim = fit.claim;
    boolean exact = links.variableLoss(fit.x) <= links.negligibleLoss();
    if (!exact && settings.proof == Localizer.Proof.NONE) {
      return new Claim(
          claim.status,
          claim.termination,
          claim.message + "; no bound was sought",
          Optional.empty());
    }
    LocalizationProblem problem = links.problem(fit.x);
    if (exact) {
      return new Claim(
          claim.status,
          claim.termination,
          claim.message,
          LossBound.of(
              new CertificateChecker(problem, context).checkZero(), problem, links, context));
    }
    boolean large = links.ranges().free > LARGE;
    Result result =
        (large ? Solver.named("lowrank").with("columns", FIRST_COLUMNS) : Solver.named("lowrank"))
            .solve(
                problem,
                context
                    .nested(SOLVER_SHARE)
                    .withGapTolerance(
                        links.ranges().free > FULL_ACCURACY && !context.options().hasGapTolerance()
                            ? LARGE_ACCURACY
                            : context.options().gapTolerance())
                    .withDescent(false)
                    .withStart(
                        Start.at(Arrays.copyOf(problem.patch.get(fit.x), problem.variables()))));
    context.absorb(result);
    boolean decides =
        fit.finished
            && (result.status() == Status.LIMIT_REACHED || result.status() == Status.DUALITY_GAP);
    return new Claim(
        decides ? result.status() : claim.status,
        decides ? result.termination() : claim.termination,
        claim.message + "; bound from the lowrank method (" + result.termination().message() + ")",
        LossBound.of(result.certificate(), problem, links, context));
  }

  private Localization conclude(Calibration calibration, Fit fit, Claim unweighed) {
    FittedLinks links = calibration.links();
    NormalizedNetwork normalized = links.normalized();
    NoisePool noise =
        new NoisePool(
            links.ranges(),
            fit.pieces,
            normalized.precision,
            settings.variance,
            links.repeats(),
            settings.fitsOffset ? 1 : 0);
    Framing framing = Framing.of(normalized, fit.pieces, noise, context);
    Assessment assessment = Assessment.of(normalized, framing, noise, fit.finished, context);
    double[] x = Piece.gather(framing.pieces(), fit.x);
    Claim claim = weigh(unweighed, links, x);
    SuspectLinks suspects =
        SuspectLinks.find(
            normalized,
            framing.pieces(),
            x,
            noise,
            settings.robust
                ? new OutlierDetection.Finding(links.dropped(), x, links.rivals())
                : null,
            context);
    assessment.doubtTorn(links.ranges(), normalized.ranges, suspects.unresolved());
    Optional<Localization.Offset> offset =
        settings.fitsOffset
            ? Optional.of(offset(calibration, x, assessment, noise, fit.finished))
            : Optional.empty();
    new FitWarnings(
            links,
            network.readings.haveTimes(),
            settings.fitsOffset,
            x,
            noise,
            framing.words(),
            assessment,
            suspects)
        .all()
        .forEach(context::warn);
    context.requireProof(
        claim.bound.flatMap(LossBound::proof),
        claim.bound.stream().mapToDouble(LossBound::value).findAny(),
        links.negligibleLoss());
    return new LocalizationResult(
        claim.status,
        claim.message,
        claim.termination,
        fit.method,
        context.backendName(),
        fit.iterations,
        context.seconds(),
        links.loss(x),
        claim.bound,
        context.warnings(),
        network,
        x,
        framing.words(),
        assessment,
        noise.fitted(),
        suspects,
        offset);
  }

  /** The offset's uncertainty passes on to the positions. Links between anchors tell of it too. */
  private Localization.Offset offset(
      Calibration calibration,
      double[] x,
      Assessment assessment,
      NoisePool noise,
      boolean finished) {
    RangeGraph ranges = calibration.links().ranges();
    CommonOffset evidence =
        assessment
            .offset()
            .plus(CommonOffset.of(ranges.keeping(e -> ranges.graph.from[e] >= ranges.free), x, 0));
    if (finished && !evidence.isIdentifiable()) {
      throw new UnsuitableProblemException(
          "these ranges cannot tell an offset from the positions; that takes a spare link, from another direction");
    }
    double variance = noise.shared().factor() / evidence.stiffness();
    assessment.allowForOffset(variance);
    double scale = network.normalized.frame.scale();
    return new Localization.Offset(calibration.offset() * scale, Math.sqrt(variance) * scale);
  }

  private Claim weigh(Claim claim, FittedLinks links, double[] x) {
    if (claim.bound.isEmpty()) {
      return new Claim(
          OptimalityTest.Gap.OPEN.status(claim.status),
          claim.termination,
          claim.message,
          claim.bound);
    }
    OptimalityTest.Gap gap = claim.bound.get().gap(links, x, context.options());
    return new Claim(
        gap.status(claim.status),
        gap.termination(claim.termination),
        claim.message + "; " + gap,
        claim.bound);
  }
}
