package org.cpra.core;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cpra.core.internal.Services;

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

  String name();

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
