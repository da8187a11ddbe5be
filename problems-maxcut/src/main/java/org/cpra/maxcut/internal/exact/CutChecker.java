package org.cpra.maxcut.internal.exact;

import static org.cpra.core.spi.Row.NONE;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.certify.CertificateChecker;
import org.cpra.core.certify.Derivation;
import org.cpra.core.certify.Enclosures;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.Cut;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Minorant;
import org.cpra.global.internal.bound.Multipliers;
import org.cpra.global.internal.bound.NodeChecker;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.maxcut.internal.model.Component;
import org.cpra.maxcut.internal.model.CutProblem;
import org.cpra.maxcut.internal.model.OddCycle;
import org.cpra.maxcut.internal.model.Triangle;
import org.cpra.maxcut.internal.model.WeightedGraph;

/**
 * Puts a node to the global solver's {@link NodeChecker}, as a checker of proofs will see it: with
 * the component's own weights, on a variable of 0 or 1 for each merged vertex. It minimizes, so its
 * bounds are negated.
 */
record CutChecker(Component component, SolveContext context) {
  // The diagonal is raised by this share, so that the factorization ends.
  private static final double ADDED = 1e-14;

  Minorant check(Subproblem node, Reason reason) {
    Program program = program(node);
    Multipliers multipliers = new Multipliers(program, true);
    // An edge within a merged vertex leaves a square, which is 1 only because the spin is whole.
    Row cost = program.objective;
    for (int t = 0; t < cost.size(); t++) {
      if (cost.first(t) == cost.second(t)) {
        multipliers.addCut(new Cut.Split(cost.first(t), 0), cost.value(t));
      }
    }
    if (reason instanceof Reason.Cycles given) {
      for (int k = 0; k < given.cycles().size(); k++) {
        OddCycle cycle = given.cycles().get(k);
        multipliers.cycles.add(
            new Multipliers.Cycle(cycle.vertices(), cycle.signs(), given.multipliers()[k]));
      }
    } else if (reason instanceof Reason.Squares given) {
      addSquares(node.weights(), given, multipliers);
    }
    return NodeChecker.check(new Frame(program, program.bounds, new double[0]), multipliers);
  }

  private Program program(Subproblem node) {
    Adjacency graph = component.weights().graph();
    Row.Builder cost = new Row.Builder();
    Enclosures constant = new Enclosures(1);
    for (int e = 0; e < graph.edges(); e++) {
      int i = node.image()[graph.from[e]];
      int j = node.image()[graph.to[e]];
      int turn = node.sign()[graph.from[e]] * node.sign()[graph.to[e]];
      double w = turn * component.weights().weight()[e];
      cost.add(i, NONE, -w).add(j, NONE, -w).add(i, j, 2 * w);
      constant.add(0, turn < 0 ? w : 0);
    }
    BitSet whole = new BitSet();
    whole.set(0, node.weights().vertices());
    Box box = Box.of(whole.length(), i -> 0, i -> 1);
    return new Program(cost.build(NONE, Role.PENALTY, constant.lower(0), 0), List.of(), box, whole);
  }

  /** With the triangles and the squares of G(σ) taken off, only the diagonal is left. */
  private void addSquares(WeightedGraph weights, Reason.Squares given, Multipliers multipliers) {
    int n = weights.vertices();
    Optional<Derivation> found =
        new CertificateChecker(CutProblem.symmetric(weights, given.triangles()), context)
            .explain(given.sigma(), true);
    for (int k = 0; found.isPresent() && k < given.triangles().size(); k++) {
      Triangle t = given.triangles().get(k);
      int[] signs = {-t.s(), -t.s() * t.t(), -t.t()};
      multipliers.cycles.add(
          new Multipliers.Cycle(
              new int[] {t.i(), t.j(), t.k()}, signs, found.get().sigma()[n + k]));
    }
    found
        .flatMap(how -> how.factor(Vectors.filled(n, 1), Vectors.filled(n, ADDED), context))
        .ifPresent(multipliers::addSquares);
  }
}
