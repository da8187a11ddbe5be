package org.cpra.core;

import java.io.IOException;
import java.io.Writer;

/**
 * The steps by which a bound was proved, for a checker that trusts no solver. The format is in
 * docs/proof-format.md.
 *
 * @param problem the words that say how the input is to be read
 * @param bound what the steps prove, in the sense and the units of the outcome that has them
 * @param claims the file's body
 */
public record Proof(String problem, double bound, Claims claims) {
  /** Writes each claim with its tree. */
  public interface Claims {
    /** Writes them all, leaving the writer open. */
    void writeTo(Writer out) throws IOException;
  }

  /** Writes the whole file, leaving the writer open. */
  public void writeTo(Writer out) throws IOException {
    out.write("cpra-proof 2\nproblem " + problem + "\n");
    claims.writeTo(out);
    out.write("end\n");
  }
}
