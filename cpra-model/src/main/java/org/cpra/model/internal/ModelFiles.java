package org.cpra.model.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.cpra.io.text.Source;
import org.cpra.io.text.TextLines;
import org.cpra.model.internal.formula.Transformation;

/** Tells a model's format from its first lines, whatever the file is called. */
public final class ModelFiles {
  /** The comment by which Gurobi marks its LP files. */
  static final String GUROBI = "LP format - for model browsing";

  // Later comments say nothing of the writer.
  private static final int OPENING_COMMENTS = 20;

  private ModelFiles() {}

  public static Draft read(Input input) {
    try (Source source = new Source(input)) {
      Draft draft = isBinaryNl(source) ? NlReader.readBinary(source) : readText(source, input);
      if (draft.variables.isEmpty()) {
        throw new InputException(source.name, "the model has no variables");
      }
      return draft.formulas.isPresent() || draft.disjunctions.isEmpty()
          ? draft
          : Transformation.of(draft);
    }
  }

  /** A QPLIB file may have such a name too, but no numbers follow it. */
  private static boolean isBinaryNl(Source source) {
    String[] lines = source.opening().split("\\R", 3);
    return (source.startsWith("b") || source.startsWith("B"))
        && NlReader.HEADER.matcher(lines[0]).matches()
        && (lines.length == 1 || lines[1].matches("\\s*(\\d.*)?"));
  }

  private static Draft readText(Source source, Input input) {
    TextLines lines = new TextLines(source);
    Draft draft = read(lines, input);
    if (lines.isLegacy()) {
      draft.warnings.add(
          source.name
              + ": not UTF-8, so read as Windows-1252; name the encoding if the names look wrong");
    }
    return draft;
  }

  private static Draft read(TextLines lines, Input input) {
    List<String> comments = new ArrayList<>();
    if (!advance(lines, comments)) {
      throw new InputException(lines.name(), "there is no model in it");
    }
    String first = lines.text().strip();
    long number = lines.number();
    boolean isNl = NlReader.HEADER.matcher(first).matches();
    if (isNl && first.split("\\s+").length > 1) {
      return NlReader.readText(lines);
    }
    lines.keep();
    if (LpTokens.SECTION.matcher(first).lookingAt()) {
      return readLp(
          lines,
          input,
          comments.stream().anyMatch(line -> line.replaceAll("\\p{Pd}", "-").contains(GUROBI)));
    }
    if (MpsReader.SECTIONS.contains(first.split("\\s+", 2)[0].toUpperCase(Locale.ROOT))) {
      return new MpsReader(lines).read(comments);
    }
    lines.next();
    if (advance(lines) && (isNl || QplibReader.TYPE.matcher(lines.text()).matches())) {
      lines.keep();
      return QplibReader.TYPE.matcher(lines.text()).matches()
          ? new QplibReader(lines).read()
          : NlReader.readText(lines);
    }
    throw new InputException(
        lines.name(),
        number,
        Values.quoted(first)
            + " begins no model: LP begins with Minimize or Maximize, MPS with NAME or ROWS, NL with g or b, and QPLIB with a name and a type");
  }

  /** A file without Gurobi's comment is read in that dialect only if it makes sense in no other. */
  private static Draft readLp(TextLines lines, Input input, boolean isSpaced) {
    LpReader usual = new LpReader(lines, isSpaced);
    try {
      return usual.read();
    } catch (InputException fault) {
      if (!usual.mayBeSpaced() || input.name().equals(Input.of(Path.of("-")).name())) {
        throw fault;
      }
      return readSpaced(input).orElseThrow(() -> fault);
    }
  }

  private static Optional<Draft> readSpaced(Input input) {
    try (Source source = new Source(input)) {
      TextLines lines = new TextLines(source);
      advance(lines);
      lines.keep();
      LpReader reader = new LpReader(lines, true);
      Draft draft = reader.read();
      draft.warnings.add(
          source.name + ": read in Gurobi's dialect, in which a name may hold a hyphen");
      return Optional.of(draft).filter(found -> !reader.hasStrayHyphen());
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  /** Moves to the next line that is no comment, and says whether there was one. */
  static boolean advance(TextLines lines) {
    return advance(lines, new ArrayList<>());
  }

  private static boolean advance(TextLines lines, List<String> comments) {
    while (lines.next()) {
      if (!isComment(lines.text())) {
        return true;
      }
      if (comments.size() < OPENING_COMMENTS) {
        comments.add(lines.text().strip());
      }
    }
    return false;
  }

  /** By the sign of any of the three formats. */
  private static boolean isComment(String line) {
    return line.isBlank() || "\\*!%#".indexOf(line.strip().charAt(0)) >= 0;
  }
}
