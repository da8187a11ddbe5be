package org.cpra.model;

import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import org.cpra.core.Outcome;
import org.cpra.io.Input;
import org.cpra.verify.Finding;
import org.cpra.verify.Statement;

/** Proofs as text. */
final class Proofs {
  private Proofs() {}

  static String text(Outcome outcome) {
    StringWriter out = new StringWriter();
    try {
      outcome.proof().orElseThrow().writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toString();
  }

  static Finding examine(Statement statement, String proof) {
    return statement.examine(Input.of("proof", proof.getBytes(StandardCharsets.UTF_8)));
  }

  static Finding examine(Model model, Outcome outcome) {
    return examine(model.statement(), text(outcome));
  }
}
