package org.cpra.global.internal.search;

import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.Propagator;
import org.cpra.global.internal.proof.ProofWriter;

/**
 * One thread's domain in a tree, with the two that listen to it: the propagator and the proof
 * writer.
 */
final class Scope {
  final Domain domain;

  private final Propagator.Agenda agenda;
  private final ProofWriter writer;
  private final boolean propagates;
  private double cutoff;

  /** A box of the tree, the steps that lead to it, and the cutoff that it has seen. */
  record Place(Domain.Mark mark, ProofWriter.Position position, double cutoff) {}

  Scope(Tree tree, boolean isProved) {
    domain = new Domain(tree.strategy.relaxation().program(), tree.rootBox);
    agenda = tree.strategy.propagator().new Agenda(domain);
    writer = tree.board.root.transcript.follow(domain, isProved);
    propagates = tree.board.settings.has("propagation");
  }

  Place place() {
    return new Place(domain.mark(), writer.position(), cutoff);
  }

  void moveTo(Place place) {
    domain.moveTo(place.mark);
    writer.moveTo(place.position);
    cutoff = place.cutoff;
    agenda.restart(cutoff);
  }

  /** Returns the arithmetic spent. */
  double propagate(double newCutoff) {
    cutoff = newCutoff;
    return propagates ? Ledger.TERM_WORK * agenda.propagate(cutoff) : 0;
  }
}
