package org.cpra.core;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A method for canonical problems. Solvers are immutable, so threads may share one. */
public interface Solver {
  /** Every solver on the class path, by name. */
  static List<Solver> all() {
    return Services.all(Solver.class, Solver::name);
  }

  /**
   * The solver of that name.
   *
   * @throws IllegalArgumentException if there is none
   */
  static Solver named(String name) {
    return Services.named(Solver.class, Solver::name, "solver", name);
  }

  /** What a solver can declare of itself. Callers adapt to these, and never to its name. */
  enum Capability {
    /**
     * On converging it has solved the semidefinite relaxation, so any gap left is a duality gap.
     */
    RELAXATION,
    /** Its x is a critical point of P as it stands, and is not to be refined. */
    CRITICAL_POINT,
    /**
     * It keeps declared unit rows exactly, so a problem need not fix a row to break their symmetry.
     */
    UNIT_ROWS,
    /** It solves large relaxations, where each further digit of the bound is dear. */
    LARGE_RELAXATIONS,
    /** It is tuned for a V of squares, which a problem with a choice of V should give it. */
    SQUARES,
    /**
     * It branches until its bound meets the optimum, so that bound may be more than one σ proves.
     */
    GLOBAL
  }

  /** The name by which users choose it, in lower case. */
  String name();

  /** What it can do with its current parameters. One that declares nothing is still served. */
  default Set<Capability> capabilities() {
    return Set.of();
  }

  /** Its own parameters, with their current values. */
  Map<String, String> parameters();

  /**
   * A copy with one parameter changed.
   *
   * @throws IllegalArgumentException if it has no such parameter, or the value does not suit
   */
  Solver with(String parameter, String value);

  /** Why it cannot take this problem; empty if it can. */
  Optional<String> obstacle(CanonicalProblem problem);

  /**
   * Solves the problem.
   *
   * @throws IllegalArgumentException if there is an {@link #obstacle}
   */
  Result solve(CanonicalProblem problem, SolverOptions options);

  /** Solves with the default options. */
  default Result solve(CanonicalProblem problem) {
    return solve(problem, SolverOptions.defaults());
  }
}
