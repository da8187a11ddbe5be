package org.cpra.global.internal.search;

import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.Propagator;
import org.cpra.global.internal.Setting;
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

  /** A box of the tree, and the steps that lead to it. */
  record Place(Domain.Mark mark, ProofWriter.Position position) {}

  Scope(Tree tree) {
    domain = new Domain(tree.strategy.relaxation().program(), tree.rootBox);
    agenda = tree.strategy.propagator().new Agenda(domain);
    writer = tree.board.root.transcript.follow(domain);
    propagates = tree.board.settings.has(Setting.PROPAGATION);
  }

  Place place() {
    return new Place(domain.mark(), writer.position());
  }

  void moveTo(Place place) {
    domain.moveTo(place.mark);
    writer.moveTo(place.position);
    agenda.restart();
  }

  /** Returns the arithmetic spent. */
  double propagate(double cutoff) {
    return propagates ? Ledger.TERM_WORK * agenda.propagate(cutoff) : 0;
  }
}
