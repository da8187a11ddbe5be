package org.cpra.verify;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.cpra.io.Input;

/**
 * What a proof is about. It is made from the user's own input, and nothing in it comes from the
 * proof.
 *
 * @param problem the words that name it in a proof's second line
 * @param parts independent problems, each of which gets a lower bound
 * @param bound the bound on the user's objective, in its own sense and units, from those of the
 *     parts
 */
public record Statement(
    String problem, List<Minimization> parts, ToDoubleFunction<double[]> bound) {
  /**
   * Checks a proof.
   *
   * @throws org.cpra.io.InputException if it cannot be read
   */
  public Verification verify(Input proof) {
    return examine(proof).verification();
  }

  /**
   * Checks a proof, and judges its point as well.
   *
   * @throws org.cpra.io.InputException if it cannot be read
   */
  public Finding examine(Input proof) {
    try (ProofFile file = new ProofFile(proof)) {
      return file.examine(this);
    }
  }
}
