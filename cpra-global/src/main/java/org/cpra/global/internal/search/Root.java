package org.cpra.global.internal.search;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.Proof;
import org.cpra.core.Result;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.Program;
import org.cpra.core.internal.program.Propagator;
import org.cpra.core.spi.Descent;
import org.cpra.core.spi.Row;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.internal.bound.ExactSquares;
import org.cpra.global.internal.bound.Lattice;
import org.cpra.global.internal.lp.SumsOfSquares;
import org.cpra.global.internal.proof.Transcript;
import org.cpra.global.internal.store.Archive;
import org.cpra.global.internal.store.Journal;
import org.cpra.linalg.sparse.Vectors;

/** What is proved of the whole problem before any branch: its domain, and single σ's. */
public final class Root {

  final Program program;
  final Propagator propagator;
  final Descent descent;
  final double[] lengths;
  final Lattice lattice;
  final Transcript transcript;
  final Restatement restatement;

  /** Once the program is lifted, it has the further variables too. */
  Domain domain;

  /** The program with those variables. */
  Program lifted;

  private final CanonicalProblem problem;

  private final List<Propagator.Agenda> agendas = new ArrayList<>();
  private final List<Certificate> certificates = new ArrayList<>();

  private Root(CanonicalProblem problem, SolveContext context) {
    this(problem, Program.of(problem), Archive.fleeting(context, true).journal, context, false);
  }

  Root(
      CanonicalProblem problem,
      Program program,
      Journal journal,
      SolveContext context,
      boolean seeksLattice) {
    this.problem = problem;
    this.program = program;
    lifted = program;
    propagator = new Propagator(program);
    descent = new Descent(problem, context);
    lengths =
        units(program, program.isDisjunctive() ? new double[program.variables] : descent.lengths());
    restatement = new Restatement(program, lengths, context);
    transcript = new Transcript(program, journal);
    domain = new Domain(program, program.bounds);
    watch(List.of(propagator), Double.POSITIVE_INFINITY);
    lattice = seeksLattice ? Lattice.of(program, domain) : Lattice.ANY;
    transcript.round(lattice);
  }

  /** A proof that needs no tree. */
  public static Optional<Proof> proofOf(
      CanonicalProblem problem, Certificate certificate, SolveContext context) {
    return new Root(problem, context).proofOf(certificate);
  }

  /** The same for the result of a solver that records none. */
  public static Optional<Proof> proofOf(
      CanonicalProblem problem, Result result, SolveContext context) {
    Root root = new Root(problem, context);
    return root.transcript.proofOf(
        result.certificate().flatMap(root::proofOf),
        result.x(),
        Double.isFinite(result.objective()),
        result.unboundedPath());
  }

  private Optional<Proof> proofOf(Certificate certificate) {
    add(certificate);
    return transcript.proof(
        domain.isEmpty() ? domain.bound() : Math.min(domain.bound(), certificate.bound()),
        Optional.empty());
  }

  /**
   * The given lengths, each raised to the least move at which its variable alone matches a row's
   * limit. They were measured at one point, where a variable that rests on its bound may have none.
   */
  static double[] units(Program program, double[] lengths) {
    double[] least = Vectors.filled(program.variables, Double.POSITIVE_INFINITY);
    for (Row row : program.rows) {
      double side = Math.abs(row.limit() - row.constant());
      for (int t = 0; row.isConstraint() && side > 0 && t < row.size(); t++) {
        if (row.second(t) == NONE) {
          least[row.first(t)] = Math.min(least[row.first(t)], side / Math.abs(row.value(t)));
        }
      }
    }
    Arrays.setAll(
        least,
        i ->
            Math.max(
                lengths[i], Double.isFinite(least[i]) ? least[i] : program.isCurved(i) ? 0 : 1));
    return least;
  }

  /** Lifted variables show their sizes only at a good point. */
  void measureBy(double[] x) {
    Arrays.setAll(lengths, i -> Math.max(lengths[i], Math.abs(x[i])));
  }

  void keep(Certificate certificate) {
    certificates.add(certificate);
  }

  private void watch(List<Propagator> propagators, double cutoff) {
    transcript.followRoot(domain);
    agendas.clear();
    propagators.forEach(each -> agendas.add(each.new Agenda(domain).addAll()));
    propagate(cutoff);
  }

  void propagate(double cutoff) {
    agendas.forEach(agenda -> agenda.propagate(cutoff));
  }

  /**
   * From now on the rows shrink the domain in both their forms. Returns the new one's propagator.
   */
  Propagator lift(SumsOfSquares.Lifted next, double cutoff) {
    if (isAsStated(next.program())) {
      return propagator;
    }
    transcript.rewrite(next);
    return moveTo(next.program(), domain, cutoff);
  }

  /** To a program and a box that the transcript has reached. Returns that program's propagator. */
  Propagator moveTo(Program next, Box box, double cutoff) {
    Propagator further = isAsStated(next) ? propagator : new Propagator(next);
    lifted = next;
    domain = new Domain(next, box);
    watch(Stream.of(further, propagator).distinct().toList(), cutoff);
    return further;
  }

  private boolean isAsStated(Program next) {
    return next.rows.equals(program.rows) && next.objective.equals(program.objective);
  }

  /**
   * Its bound is restated for the domain, where a proof can hear of it, whether or not one listens.
   */
  void add(Certificate certificate) {
    keep(certificate);
    double bound = certificate.bound();
    if (bound > domain.bound()) {
      restatement
          .of(problem, certificate, domain)
          .ifPresent(proved -> proved.applyTo(domain, Double.POSITIVE_INFINITY));
    }
    if (Restatement.fallsShort(domain.bound(), bound)) {
      ExactSquares.of(program, problem.function(), certificate.sigma(), Double.isFinite(bound))
          .ifPresent(proved -> domain.raise(proved.bound(), proved));
    }
  }

  /**
   * The best. One far above a feasible point only shows that the data, to its last digit, has no
   * solution; the tree forgives such rounding, and so is left to decide.
   */
  Optional<Certificate> certificate(Goal goal) {
    double most =
        goal.hasPoint() ? 2 * goal.best().objective() - goal.enough() : Double.POSITIVE_INFINITY;
    return certificates.stream()
        .filter(proof -> proof.bound() <= most)
        .max(Comparator.comparingDouble(Certificate::bound));
  }

  /** Whether a range is open, or so wide beside the variable's length that it might as well be. */
  boolean isVast(Box box, int i) {
    return box.width(i) > Restatement.VAST * lengths[i];
  }
}
