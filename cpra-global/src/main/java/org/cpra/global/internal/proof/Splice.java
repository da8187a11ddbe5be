package org.cpra.global.internal.proof;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import org.cpra.global.internal.store.Journal;

/**
 * Writes a tree of passages depth first, and fetches each piece of it from the journal when its
 * turn comes. A case ends at the first passage that is enough for the claim.
 *
 * @param suffices whether a passage with that bound is enough
 * @param wording the lines of a passage, with whatever was not known when it was made
 */
public record Splice(Journal journal, DoublePredicate suffices, Function<Passage, String> wording) {
  public void write(Passage first, Writer out) throws IOException {
    try (Journal.Access reader = journal.new Access()) {
      Deque<Passage> pending = new ArrayDeque<>(List.of(first));
      while (!pending.isEmpty()) {
        Passage step = pending.pop();
        int waiting = pending.size();
        if (!suffices.test(step.bound)) {
          step.pushSequels(pending);
          if (step.rest != null) {
            step.rest
                .excerpt(reader)
                .ifPresent(piece -> pending.push(Passage.unpack(piece.steps(), piece.parts())));
          }
        }
        boolean isLast = pending.size() == waiting;
        out.write(step.isNeeded || isLast ? wording.apply(step) : "");
        out.write(isLast ? "leaf\n" : "");
      }
    }
  }
}
