package org.cpra.cli.internal.solve;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.cpra.cli.internal.shell.UsageException;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.cpra.io.text.Source;

/** What a file looks like, so that one under the wrong command gets a word about the right one. */
public enum Content {
  MAT("a MAT file of ranges", "snl solve FILE", "\\AMATLAB \\d"),
  PROOF("a proof", "verify INPUT FILE", "\\Acpra.proof"),
  STUDY("a study's spec", "experiment run FILE", "^\\s*problems?\\s*=\\s*\\w"),
  MODEL(
      "a model with constraints",
      "solve FILE",
      "\\Ag\\d.*\\R\\s*\\d+ \\d+ \\d+ \\d+ \\d+|^ROWS\\s*\\R\\s+[NLGE]\\s|^\\s*(subject to|such that|s\\.t\\.|st)\\s*$|^\\s*(minimi[sz]e|maximi[sz]e)\\s*(#.*|\\R\\s*\\w+\\s*:.*)?$"),
  QUBO(
      "a QUBO",
      "qubo solve FILE",
      "^p\\s+qubo\\s|\"BinaryQuadraticModel\"(?![\\s\\S]*\"SPIN\")|^#\\s*(vartype=BINARY|ObjectiveOffset)"),
  ISING("a model of spins", "ising solve FILE", "\"BinaryQuadraticModel\"|^#\\s*vartype=SPIN"),
  GRAPH("a graph", "maxcut solve FILE", "^p\\s+[a-z]{2,}\\s+\\d+\\s+\\d+\\s*\\R[cnea]\\s"),
  POSITIONS(
      "a file of positions",
      "snl solve RANGES --anchors FILE",
      "\\A\\W*(id|name|node|anchor|sensor|label|point|station)\\W+(x|lat|latitude)(_\\w+|\\s*\\(\\w+\\))?\\W+(y|lon|longitude)(?![a-z])"),
  RANGES(
      "a list of ranges",
      "snl solve FILE",
      "\\A\\W*(time\\W+)?(from|source|tag)\\W+(to|target|anchor)\\W+(distance|range|dist)"),
  EDGES(
      "a list of edges or entries",
      "maxcut solve FILE' or 'cpra qubo solve FILE",
      "\\A%%MatrixMarket|\\A\\W*(from|source)\\W+(to|target)\\W+weight|\\A\\s*\\d+ +\\d+ *\\R(\\s*\\d+ +\\d+ +[-\\d.]+ *(\\R|\\z)){1,3}"),
  UNKNOWN("", "", "\\A");

  private static final int OPENING = 4096;
  private final String noun;
  private final String command;
  private final String sign;

  Content(String noun, String command, String sign) {
    this.noun = noun;
    this.command = command;
    this.sign = sign;
  }

  /** Only a regular file can be looked at twice. */
  public static Content of(Path file) {
    if (!Files.isRegularFile(file)) {
      return UNKNOWN;
    }
    try (Source source = new Source(Input.of(file))) {
      String text =
          new String(source.bytes().readNBytes(OPENING), StandardCharsets.ISO_8859_1)
              .replace("\0", "");
      return Arrays.stream(values())
          .filter(content -> Pattern.compile("(?im)" + content.sign).matcher(text).find())
          .findFirst()
          .orElseThrow();
    } catch (IOException | InputException e) {
      return UNKNOWN;
    }
  }

  /**
   * Reads a file that should hold one of these. If that fails and it looks like something else, the
   * error says so.
   */
  public static <T> T read(Path file, Supplier<T> reader, Content... expected) {
    try {
      return reader.get();
    } catch (InputException e) {
      Content found = of(file);
      if (found == UNKNOWN
          || !String.valueOf(e.getMessage()).startsWith(file + ":")
          || Arrays.asList(expected).contains(found)) {
        throw e;
      }
      throw new UsageException(e.getMessage() + "\n" + found.advice(file));
    }
  }

  /** Refuses at once what a reader could take by mistake. */
  public static void refuse(Path file, Content... wrong) {
    Content found = of(file);
    if (Arrays.asList(wrong).contains(found)) {
      throw new UsageException(found.advice(file));
    }
  }

  private String advice(Path file) {
    return file
        + " looks like "
        + noun
        + "; use 'cpra "
        + command.replace("FILE", file.toString())
        + "'";
  }
}
